// A program in the manner of the STAMP benchmarks, on <simapi.h> and <tmapi.h>.
#ifdef HTM
#define TM_H  // As the header does through which STAMP includes these two.
#endif
#include <simapi.h>
#include <tmapi.h>

#include "library/team.h"

#ifndef STM
#define STM_READ(place) (place)
#define STM_WRITE(place, value) ((place) = (value))
#define STM_LOCAL_WRITE(place, value) ((place) = (value))
#endif

static long total CACHE_ALIGNED;
static int restarts;

static void add(unsigned number) {
  static __thread int added;
  (void)number;
  for (int step = 0; step < 10; ++step) {
    TM_BeginClosed();
    STM_LOCAL_WRITE(added, added + 1);
    STM_WRITE(total, STM_READ(total) + 1);
    TM_Release(&total);
    if (restarts && transaction_tries() == 0) _TM_Abort();
    TM_EndClosed();
  }
  assert(added == 10);
}

__attribute__((noinline)) void thread_shutdown(void) { Sim_Print1("total %ld\n", total); }

void mainX(int argc, const char** argv, const char** envp) {
  assert(argc == 2 && envp != NULL);
  restarts = strcmp(argv[1], "restart") == 0;
  goto_real();
  assert(!inSimulation);
  goto_sim();
  const int cores = Sim_GetNumCpus();
  goto_real();

  goto_sim();
  assert(inSimulation);
  together(cores, add);
  goto_real();
  assert(strcmp(argv[1], "assert") != 0);
  if (strcmp(argv[1], "exit") == 0) exit(1);

  goto_sim();
  thread_shutdown();
}
