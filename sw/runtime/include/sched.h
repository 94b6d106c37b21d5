// Scheduling. A program can only yield its core.
#pragma once

int sched_yield(void);
