// Arithmetic that needs the runtime's helpers, and the heap. The host must print the same.
#include <complex.h>
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static uint64_t state = 1;
static uint64_t sums[8];

/// Of any length.
static uint64_t any(void) {
  state = state * 6364136223846793005ULL + 1442695040888963407ULL;
  return (state ^ state << 29) >> (state >> 58);
}

static void mix(int which, uint64_t value) { sums[which] = sums[which] * 1000003 + value; }

static uint64_t bits_of(double value) {
  uint64_t bits;
  memcpy(&bits, &value, sizeof bits);
  return bits;
}

static void try_helpers(uint64_t a, uint64_t b) {
  const int64_t c = (int64_t)(a % 2 ? a : -a);
  const int64_t d = (int64_t)(b % 4 < 2 ? b : -b);
  mix(0, a / b), mix(0, a % b), mix(1, c / d), mix(1, c % d);
  mix(2, a << b % 64), mix(2, a >> b % 64), mix(2, c >> b % 64);
  mix(3, bits_of(a)), mix(3, bits_of(c)), mix(4, bits_of((float)a)), mix(4, bits_of((float)c));
  mix(5, (uint64_t)(a / 3.0)), mix(5, (int64_t)(c / 3.0)), mix(5, (int64_t)(c / 3.0F));
  mix(6, __builtin_clzll(b)), mix(6, __builtin_ctzll(b)), mix(6, __builtin_popcountll(a));
  mix(6, __builtin_parityll(a)), mix(6, __builtin_ffsll(c)), mix(6, __builtin_bswap64(a));
  mix(7, bits_of(sqrt(a)));
}

/// Blocks keep their bytes, whatever happens to the others.
static int try_heap(void) {
  enum { SLOTS = 64 };
  unsigned char* blocks[SLOTS] = {0};
  size_t sizes[SLOTS] = {0};
  for (int iter = 0; iter < 4000; ++iter) {
    const size_t slot = any() % SLOTS;
    for (size_t at = 0; at < sizes[slot]; ++at) {
      if (blocks[slot][at] != slot) return 0;
    }
    const size_t size = 1 + any() % (iter % 16 == 0 ? 40000 : 900);
    if (iter % 3 == 0) {
      blocks[slot] = realloc(blocks[slot], size);
    } else {
      free(blocks[slot]);
      const size_t alignment = iter % 3 == 1 ? 8 : 256;
      if (posix_memalign((void**)&blocks[slot], alignment, size) != 0) return 0;
      if ((uintptr_t)blocks[slot] % alignment != 0) return 0;
    }
    memset(blocks[slot], (int)slot, sizes[slot] = size);
  }
  return 1;
}

int main(void) {
  for (int iter = 0; iter < 20000; ++iter) {
    const uint64_t a = any();
    try_helpers(a, any() | 1ULL << iter % 40);
  }
  for (int which = 0; which < 8; ++which) printf("%016llx\n", (unsigned long long)sums[which]);
  const double complex z = state % 5 + 7 * I;
  const double complex quotient =
      z * z / (z + 1) / (z + 20) * (float complex)z / (float complex)(z + 2);
  printf("%.6f %.6f\n", creal(quotient), cimag(quotient));
  printf("%d\n", try_heap());
  printf("%.9f %g\n", sin(state % 10) + pow(1.5, state % 7), strtod("1e-7", NULL));
}
