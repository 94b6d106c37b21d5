// spinners ROUNDS [hang]: threads spin in loops of many shapes, while the main thread disturbs
// their lines at all points of their periods. They still spin when each region ends, and at the
// exit.
#include <atomesh/tm.h>

#include "library/team.h"

enum { SHAPES = 6, REGIONS = 8, WAY_WORDS = 4096 };

static volatile struct {
  unsigned long long wide_round;
  unsigned round, neighbor;
} shared CACHE_ALIGNED;

// The same word of each row is in the same set of the cache.
static volatile unsigned rows[6][WAY_WORDS] CACHE_ALIGNED;

static __attribute__((noipa)) unsigned read_round(void) { return shared.round; }
static __attribute__((noipa)) unsigned read_in_a_new_window(void) { return read_round() + 1; }

static void await_round(unsigned shape, unsigned round) {
  int held CACHE_ALIGNED = 1;
  switch (shape) {
    case 0:
      while (shared.round < round) continue;
      break;
    case 1:
      while (shared.wide_round < round) continue;
      break;
    case 2:
      while (shared.round < round) __sync_synchronize();
      break;
    case 3:
      while (read_in_a_new_window() <= round) continue;
      break;
    case 4:
      while (shared.round < round) __atomic_exchange_n(&held, 1, __ATOMIC_ACQUIRE);
      break;
    default:
      while (shared.round < round) (void)(rows[0][99] + rows[1][99] + rows[2][99] + rows[3][99]);
      // What this evicts depends on where the loop has stopped.
      (void)(rows[4][99] + rows[0][99] + rows[5][99] + rows[2][99]);
  }
}

static void* spin(void* number) {
  for (unsigned round = 1;; ++round) await_round(((unsigned)number + round) % SHAPES, round);
  return NULL;
}

static void disturb(unsigned round) {
  delay(60 + round % 7);
  shared.neighbor = round;
  delay(60 + round % 5);
  begin_transaction();
  shared.neighbor = 0;
  if (round % 4 == 0) putchar('.');  // Starts a round of serial mode.
  end_transaction();
  delay(60 + round % 3);
  shared.wide_round = shared.round = round;
}

int main(int argc, char** argv) {
  const unsigned rounds = atoi(argv[1]);
  setvbuf(stdout, NULL, _IONBF, 0);
  for (unsigned at = 1; at < atomesh_cores(); ++at) {
    pthread_t thread;
    pthread_create(&thread, NULL, spin, (void*)at);
  }
  for (unsigned region = 0, round = 1; region < REGIONS; ++region) {
    atomesh_roi_begin();
    while (round <= rounds * (region + 1) / REGIONS) disturb(round++);
    delay(100 + region);
    if (argc > 2) await_round(0, rounds + 1);
    atomesh_roi_end();
  }
  printf("%llu\n", atomesh_cycles());
}
