// Time is the timer's count of cycles, from 0. So a program that reads it still repeats exactly.
#include <atomesh/tm.h>
#include <reent.h>
#include <stdint.h>
#include <sys/time.h>
#include <sys/times.h>
#include <time.h>
#include <unistd.h>

#include "common/attributes.h"
#include "platform/host.h"
#include "threads/scheduler.h"

enum { MILLION = 1000 * 1000, BILLION = 1000 * MILLION };

unsigned long long atomesh_cycles(void) {
  const uint32_t low = DEVICE(TIMER_LOW);
  return (uint64_t)DEVICE(TIMER_HIGH) << 32 | low;
}

static uint64_t nanoseconds(void) { return atomesh_cycles() * (BILLION / DEVICE(TIMER_HERTZ)); }

static int pause_for(uint64_t length) {
  const uint64_t end = nanoseconds() + length;
  yield_core();
  for (uint64_t now; (now = nanoseconds()) < end;) {
    const uint64_t cycles = (end - now) / (BILLION / DEVICE(TIMER_HERTZ));
    ATOMESH_WRITE_ASR(ATOMESH_ASR_PAUSE, cycles < UINT32_MAX ? (uint32_t)cycles : UINT32_MAX);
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

WEAK int nanosleep(const struct timespec* length, UNUSED struct timespec* left) {
  return pause_for((uint64_t)length->tv_sec * BILLION + (uint64_t)length->tv_nsec);
}

WEAK int usleep(useconds_t length) { return pause_for((uint64_t)length * 1000); }
WEAK unsigned sleep(unsigned length) { return (unsigned)pause_for((uint64_t)length * BILLION); }
