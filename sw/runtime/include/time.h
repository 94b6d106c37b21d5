// newlib's <time.h>, and what it declares only for systems that it knows.
#pragma once

#define _CLOCKS_PER_SEC_ 1000000  // As POSIX asks.

#include_next <time.h>

#define CLOCK_MONOTONIC ((clockid_t)4)

int clock_gettime(clockid_t, struct timespec*);
int nanosleep(const struct timespec*, struct timespec*);

#if __MISC_VISIBLE || __XSI_VISIBLE
extern long timezone __asm__("_timezone");
extern int daylight __asm__("_daylight");
#endif
