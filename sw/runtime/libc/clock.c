// Time is the timer's count of cycles, from 0. So a program that reads it still repeats exactly.
#include <atomesh/tm.h>
#include <errno.h>
#include <pthread.h>
#include <reent.h>
#include <stdint.h>
#include <sys/resource.h>
#include <sys/time.h>
#include <sys/times.h>
#include <time.h>
#include <unistd.h>

#include "common/attributes.h"
#include "platform/cpu.h"
#include "platform/host.h"
#include "threads/cancellation.h"
#include "threads/scheduler.h"

enum { MILLION = 1000 * 1000, BILLION = 1000 * MILLION };

unsigned long long atomesh_cycles(void) {
  const uint32_t low = DEVICE(TIMER_LOW);
  const uint64_t cycles = (uint64_t)DEVICE(TIMER_HIGH) << 32 | low;
  // A board does not latch the upper word.
  return is_on_board() && DEVICE(TIMER_LOW) < low ? atomesh_cycles() : cycles;
}

/// Only the simulator's cycle is always a whole number of nanoseconds.
static uint64_t nanoseconds(void) {
  if (!is_on_board()) return atomesh_cycles() * (BILLION / DEVICE(TIMER_HERTZ));
  const uint64_t cycles = atomesh_cycles();
  const uint32_t hertz = DEVICE(TIMER_HERTZ);
  return cycles / hertz * BILLION + cycles % hertz * BILLION / hertz;
}

static int pause_for(uint64_t length) {
  const uint64_t end = nanoseconds() + length;
  yield_core();
  for (uint64_t now; (now = nanoseconds()) < end;) {
    const uint64_t cycles = (end - now) / (BILLION / DEVICE(TIMER_HERTZ));
    pause_core(cycles < UINT32_MAX ? (uint32_t)cycles : UINT32_MAX);
  }
  return 0;
}

WEAK int clock_gettime(UNUSED clockid_t clock, struct timespec* time) {
  const uint64_t now = nanoseconds();
  *time = (struct timespec){(time_t)(now / BILLION), (long)(now % BILLION)};
  return 0;
}

int _gettimeofday_r(UNUSED struct _reent* reent, struct timeval* time, UNUSED void* zone) {
  const uint64_t now = nanoseconds() / 1000;
  *time = (struct timeval){(time_t)(now / MILLION), (suseconds_t)(now % MILLION)};
  return 0;
}

WEAK int gettimeofday(struct timeval* time, void* zone) {
  return _gettimeofday_r(_REENT, time, zone);
}

clock_t _times_r(UNUSED struct _reent* reent, struct tms* times) {
  *times = (struct tms){.tms_utime = (clock_t)(nanoseconds() / (BILLION / CLOCKS_PER_SEC))};
  return times->tms_utime;
}

WEAK clock_t times(struct tms* used) {
  const clock_t ticks = (clock_t)(nanoseconds() / (BILLION / CLK_TCK));
  if (used != NULL) *used = (struct tms){.tms_utime = ticks};
  return ticks;
}

WEAK int getrusage(int who, struct rusage* usage) {
  if (who < RUSAGE_CHILDREN || who > RUSAGE_THREAD) return errno = EINVAL, -1;
  *usage = (struct rusage){0};
  return who == RUSAGE_CHILDREN ? 0 : _gettimeofday_r(_REENT, &usage->ru_utime, NULL);
}

WEAK int clock_getres(UNUSED clockid_t clock, struct timespec* step) {
  if (step != NULL) *step = (struct timespec){0, (long)(BILLION / DEVICE(TIMER_HERTZ))};
  return 0;
}

WEAK int timespec_get(struct timespec* time, int base) {
  return base == TIME_UTC && clock_gettime(CLOCK_REALTIME, time) == 0 ? base : 0;
}

int pthread_getcpuclockid(UNUSED pthread_t id, clockid_t* clock) {
  *clock = CLOCK_THREAD_CPUTIME_ID;
  return 0;
}

/// A cancellation point, which looks for a request every 100 microseconds.
static int sleep_for(uint64_t length) {
  enum { STEP = 100 * 1000 };
  if (!has_cancellation()) return pause_for(length);
  const uint64_t end = nanoseconds() + length;
  for (;;) {
    pthread_testcancel();
    const uint64_t now = nanoseconds();
    if (now + STEP >= end) return pause_for(end > now ? end - now : 0);
    pause_for(STEP);
  }
}

WEAK int clock_nanosleep(UNUSED clockid_t clock, int flags, const struct timespec* time,
                         UNUSED struct timespec* left) {
  if (time->tv_sec < 0 || time->tv_nsec < 0 || time->tv_nsec >= BILLION) return EINVAL;
  const uint64_t given = (uint64_t)time->tv_sec * BILLION + (uint64_t)time->tv_nsec;
  const uint64_t start = (flags & TIMER_ABSTIME) != 0 ? nanoseconds() : 0;
  return sleep_for(given > start ? given - start : 0);
}

WEAK int nanosleep(const struct timespec* length, struct timespec* left) {
  const int error = clock_nanosleep(CLOCK_REALTIME, 0, length, left);
  return error == 0 ? 0 : (errno = error, -1);
}

WEAK int usleep(useconds_t length) { return sleep_for((uint64_t)length * 1000); }
WEAK unsigned sleep(unsigned length) { return (unsigned)sleep_for((uint64_t)length * BILLION); }
