// What the programs that are compared with the host share. They print nothing that depends on the
// width of a long or of a long double, or on the byte order.
#pragma once

#include <errno.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/// A slow CPU tries only every so many of the samples.
#ifndef STRIDE
#define STRIDE 1
#endif

#define COUNT(array) (sizeof(array) / sizeof *(array))
#define FOR_EACH(each, array) \
  for (__typeof__(&(array)[0]) each = (array); each != (array) + COUNT(array); ++each)

/// The name of errno's value, which it then clears.
static inline const char* error(void) {
  const int number = errno;
  errno = 0;
#define NAME(name) number == name ? #name:
  return NAME(0) NAME(EDOM) NAME(ERANGE) NAME(EINVAL) NAME(ENOENT) NAME(ENOMEM) NAME(EBADF)
      NAME(EOVERFLOW) NAME(EBUSY) NAME(ETIMEDOUT) NAME(EDEADLK) NAME(ENOTSUP) NAME(EEXIST)
          NAME(ENOTDIR) NAME(EISDIR) "another error";
}

/// Prints an expression, and its value.
#define SHOW(format, ...) printf("%s: " format "\n", #__VA_ARGS__, __VA_ARGS__)

static inline uint64_t any(void) {
  static uint64_t state = 1;
  state = state * 2862933555777941757ULL + 3037000493;
  return state ^ state >> 31;
}

static inline double from_bits(uint64_t bits) {
  double value;
  memcpy(&value, &bits, sizeof value);
  return value;
}

/// Every NaN gives the same bits.
static inline unsigned long long bits_of(double value) {
  uint64_t bits;
  memcpy(&bits, &value, sizeof bits);
  return value != value ? ~0ULL >> 1 : bits;
}

/// Of either sign, with an exponent from `least` to `most`, and any number of digits.
static inline double any_double(int least, int most) {
  const uint64_t exponent = (uint64_t)(1023 + least) + any() % (uint64_t)(most - least + 1);
  const unsigned zeros = any() % 2 ? 0 : any() % 53;
  return from_bits((any() & 0x800fffffffffffff) >> zeros << zeros | exponent << 52);
}
