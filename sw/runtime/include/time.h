// newlib's <time.h>, and what it declares only for systems that it knows.
#pragma once

#define _CLOCKS_PER_SEC_ 1000000  // As POSIX asks.

#include_next <time.h>

// The unit of times(), as on Linux.
#undef CLK_TCK
#define CLK_TCK 100

// All clocks give the same time.
#define CLOCK_PROCESS_CPUTIME_ID ((clockid_t)2)
#define CLOCK_THREAD_CPUTIME_ID ((clockid_t)3)
#define CLOCK_MONOTONIC ((clockid_t)4)
#define TIME_UTC 1

__BEGIN_DECLS

int clock_gettime(clockid_t, struct timespec*);
int clock_getres(clockid_t, struct timespec*);
int clock_nanosleep(clockid_t, int, const struct timespec*, struct timespec*);
int nanosleep(const struct timespec*, struct timespec*);
int timespec_get(struct timespec*, int);

#if __MISC_VISIBLE
time_t timegm(struct tm*);
#endif

#if __MISC_VISIBLE || __XSI_VISIBLE
extern long timezone __asm__("_timezone");
extern int daylight __asm__("_daylight");
#endif

__END_DECLS
