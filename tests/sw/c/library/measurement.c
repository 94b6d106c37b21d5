// What benchmarks call to measure themselves, and to set up.
#include <fenv.h>
#include <malloc.h>
#include <sched.h>
#include <sys/resource.h>
#include <sys/sysinfo.h>
#include <sys/times.h>
#include <time.h>
#include <unistd.h>

#include "compare.h"

static void clocks(void) {
  long time();
  struct tms used;
  struct rusage usage;
  const clock_t start = times(&used);
  while (clock() < CLOCKS_PER_SEC / 50) continue;
  SHOW("%d %ld", times(&used) > start, sysconf(_SC_CLK_TCK));
  SHOW("%d", used.tms_utime < 1000 && used.tms_cutime == 0 && time(0) >= 0);
  SHOW("%d", getrusage(RUSAGE_SELF, &usage));
  SHOW("%d", usage.ru_utime.tv_usec + usage.ru_stime.tv_usec >= 15000 && usage.ru_nswap == 0);
  SHOW("%d", getrusage(77, &usage));
  puts(error());

  struct timespec end, now;
  clock_gettime(CLOCK_MONOTONIC, &end);
  end.tv_nsec = end.tv_nsec / 100000 * 100000 + 99999;
  SHOW("%d", clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &end, NULL));
  clock_gettime(CLOCK_MONOTONIC, &now);
  SHOW("%d", now.tv_sec > end.tv_sec || now.tv_nsec >= end.tv_nsec);
  SHOW("%d", nanosleep(&(struct timespec){0, 1000000000}, NULL));
  puts(error());
  SHOW("%d", clock_getres(CLOCK_PROCESS_CPUTIME_ID, &now) == 0 && now.tv_nsec > 0);
  SHOW("%d", get_nprocs() == sysconf(_SC_NPROCESSORS_ONLN) && getpagesize() >= 4096);
  SHOW("%d", (int)((size_t)valloc(10) % (size_t)getpagesize()));
}

static void floating_point(void) {
#ifndef SOFT_FLOAT
  femode_t mode;
  fexcept_t flags;
  fesetround(FE_UPWARD), fegetmode(&mode), fesetmode(FE_DFL_MODE), fesetexcept(FE_OVERFLOW);
  SHOW("%d", fegetround() == FE_TONEAREST);
  fesetmode(&mode), fegetexceptflag(&flags, FE_ALL_EXCEPT);
  SHOW("%d", fegetround() == FE_UPWARD);
  SHOW("%d", fetestexceptflag(&flags, FE_OVERFLOW | FE_INVALID) == FE_OVERFLOW);
  SHOW("%d %d", fedisableexcept(FE_ALL_EXCEPT), fegetexcept());
#endif
}

static void sets_of_cores(void) {
  cpu_set_t one, other, *large = CPU_ALLOC(2000);
  CPU_ZERO(&one);
  CPU_ZERO(&other);
  CPU_SET(1, &one), CPU_SET(33, &one), CPU_SET(33, &one), CPU_SET(33, &other), CPU_SET(9, &other);
  CPU_XOR(&other, &one, &other);
  SHOW("%d %d %d", CPU_COUNT(&other), CPU_ISSET(33, &other), CPU_ISSET(9, &other));
  CPU_AND(&other, &one, &other), CPU_CLR(33, &one);
  SHOW("%d", CPU_EQUAL(&one, &other));
  CPU_ZERO_S(CPU_ALLOC_SIZE(2000), large);
  CPU_SET_S(1999, CPU_ALLOC_SIZE(2000), large);
  SHOW("%d", CPU_COUNT_S(CPU_ALLOC_SIZE(2000), large));
  SHOW("%d", sched_setaffinity(0, CPU_ALLOC_SIZE(2000), large));
  puts(error());
  CPU_FREE(large);

  CPU_ZERO(&one);
  CPU_SET(sched_getcpu(), &one);
  SHOW("%d", sched_setaffinity(getpid(), sizeof one, &one));
  SHOW("%d", sched_getaffinity(0, sizeof other, &other) == 0 && CPU_EQUAL(&one, &other));
}

int main(void) { clocks(), floating_point(), sets_of_cores(); }
