// rand() and random(), each one sequence for the process: the upper word of a linear congruential
// generator of 64 bits, with the multiplier of Knuth's MMIX.
//
// No instruction updates 64 bits atomically. So threads share only the seed and a count of the
// numbers drawn, and each thread advances its own state to that count.
#include <stdint.h>
#include <stdlib.h>

#include "common/attributes.h"

struct sequence {
  volatile unsigned seed CACHE_ALIGNED;
  volatile unsigned drawn;
};

struct position {
  unsigned seed;
  unsigned drawn;
  uint64_t state;
};

/// Two steps of such a generator are one step of another, so this loops once for each bit of
/// `steps`.
static uint64_t advanced(uint64_t state, unsigned steps) {
  for (uint64_t factor = 6364136223846793005, addend = 1;; factor *= factor) {
    if (steps % 2 != 0) state = state * factor + addend;
    if ((steps /= 2) == 0) return state;
    addend *= factor + 1;
  }
}

static int draw(struct sequence* sequence, struct position* last) {
  const unsigned drawn = __atomic_add_fetch(&sequence->drawn, 1, __ATOMIC_ACQUIRE);
  const unsigned seed = sequence->seed;
  if (seed != last->seed || drawn < last->drawn) *last = (struct position){seed, 0, seed};
  *last = (struct position){seed, drawn, advanced(last->state, drawn - last->drawn)};
  return (int)(last->state >> 32) & RAND_MAX;
}

static struct sequence for_rand = {.seed = 1}, for_random = {.seed = 1};
static __thread struct position in_rand, in_random;

WEAK void srand(unsigned seed) { for_rand = (struct sequence){seed, 0}; }
WEAK void srandom(unsigned seed) { for_random = (struct sequence){seed, 0}; }
WEAK int rand(void) { return draw(&for_rand, &in_rand); }
WEAK long random(void) { return draw(&for_random, &in_random); }
