// x * y + z with one rounding, in integers of 128 bits. newlib's fma rounds twice.
#include <fenv.h>
#include <float.h>
#include <math.h>
#include <stdbool.h>
#include <stdint.h>

#include "common/attributes.h"

/// (high * 2^64 + low) * 2^exponent. The lowest bit is sticky: it is set if any bit was shifted
/// out.
struct long_real {
  uint64_t high, low;
  int exponent;
  bool negative;
};

/// Puts the significand in `low`, with its top bit as bit 62.
static struct long_real unpacked(double x) {
  int exponent;
  const uint64_t digits = (uint64_t)ldexp(frexp(fabs(x), &exponent), 63);
  return (struct long_real){0, digits, exponent - 63, x < 0};
}

static struct long_real times(struct long_real a, struct long_real b) {
  const uint64_t a1 = a.low >> 32, a0 = (uint32_t)a.low, b1 = b.low >> 32, b0 = (uint32_t)b.low;
  const uint64_t middle = a1 * b0 + a0 * b1 + (a0 * b0 >> 32);
  return (struct long_real){a1 * b1 + (middle >> 32), middle << 32 | (uint32_t)(a0 * b0),
                            a.exponent + b.exponent, a.negative != b.negative};
}

static void raise_exponent(struct long_real* x, int exponent) {
  for (; x->exponent < exponent && (x->high != 0 || x->low > 1); ++x->exponent) {
    x->low = x->high << 63 | x->low >> 1 | (x->low & 1);
    x->high >>= 1;
  }
  x->exponent = exponent;
}

static struct long_real plus(struct long_real a, struct long_real b) {
  a.exponent < b.exponent ? raise_exponent(&a, b.exponent) : raise_exponent(&b, a.exponent);
  if (a.high != b.high ? a.high < b.high : a.low < b.low) return plus(b, a);
  if (a.negative == b.negative) {
    a.low += b.low;
    a.high += b.high + (a.low < b.low);
  } else {
    a.high -= b.high + (a.low < b.low);
    a.low -= b.low;
  }
  return a;
}

/// Whether the two lowest bits round the magnitude up.
static ALWAYS_INLINE bool rounds_away(const struct long_real* x) {
#if FE_ALL_EXCEPT != 0
  const bool inexact = x->low % 4 != 0;
  const int direction = fegetround();
  const bool away = direction == FE_TONEAREST
                        ? x->low % 4 == 3 || x->low % 8 == 6
                        : inexact && direction == (x->negative ? FE_DOWNWARD : FE_UPWARD);
  if (inexact) feraiseexcept(FE_INEXACT);
  return away;
#else
  return x->low % 4 == 3 || x->low % 8 == 6;
#endif
}

/// For a type with so many digits, and that least exponent, as <float.h> gives them.
static double fused(double x, double y, double z, int digits, int least_exponent) {
  if (!isfinite(x) || !isfinite(y) || x == 0 || y == 0) return x * y + z;
  if (!isfinite(z)) return z;
  struct long_real sum = times(unpacked(x), unpacked(y));
  if (z != 0) sum = plus(sum, times(unpacked(z), unpacked(1)));
  if (sum.high == 0 && sum.low == 0) return z - z;

  // Two bits are kept beyond the result's last.
  const int length =
      sum.high != 0 ? 128 - __builtin_clzll(sum.high) : 64 - __builtin_clzll(sum.low);
  const int top = sum.exponent + length;
  const int last = (top > least_exponent ? top : least_exponent) - digits;
  for (; sum.exponent > last - 2; --sum.exponent) sum.low <<= 1;
  raise_exponent(&sum, last - 2);
  const bool away = rounds_away(&sum);
  return scalbn(copysign((double)(int64_t)(sum.low / 4 + away), sum.negative ? -1 : 1), last);
}

WEAK double fma(double x, double y, double z) { return fused(x, y, z, DBL_MANT_DIG, DBL_MIN_EXP); }
WEAK float fmaf(float x, float y, float z) {
  return (float)fused(x, y, z, FLT_MANT_DIG, FLT_MIN_EXP);
}
