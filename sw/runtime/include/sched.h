// Scheduling, of which a program can only give up its core.
#pragma once

int sched_yield(void);
