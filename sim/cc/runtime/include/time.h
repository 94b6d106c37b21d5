// newlib's <time.h>, and the clocks that it declares only for systems that it knows.
#pragma once

#include_next <time.h>

#define CLOCK_MONOTONIC ((clockid_t)4)

int clock_gettime(clockid_t, struct timespec*);
int nanosleep(const struct timespec*, struct timespec*);
