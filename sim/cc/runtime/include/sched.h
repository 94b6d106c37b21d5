// A thread has its core to itself, so there is nothing to schedule.
#pragma once

static __inline__ int sched_yield(void) { return 0; }
