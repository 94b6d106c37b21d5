// The functions of <math.h> that newlib gets wrong for some arguments.
#include <errno.h>
#include <float.h>
#include <math.h>
#include <stdint.h>

#include "common/attributes.h"

/// Without this, newlib's functions leave errno alone, though `math_errhandling` promises it.
_LIB_VERSION_TYPE _LIB_VERSION = _POSIX_;

WEAK long long llround(double x) { return (long long)round(x); }
WEAK long long llrint(double x) { return (long long)rint(x); }
WEAK long long llrintf(float x) { return (long long)rintf(x); }
WEAK long lrint(double x) { return (long)rint(x); }
WEAK long lrintf(float x) { return (long)rintf(x); }

/// A pole is a range error, not a domain error.
#define WRAP_POLES(type, name)                        \
  type __real_##name(type);                           \
  type __wrap_##name(type x) {                        \
    const type result = __real_##name(x);             \
    if (isinf(result) && isfinite(x)) errno = ERANGE; \
    return result;                                    \
  }

WRAP_POLES(double, atanh)
WRAP_POLES(float, atanhf)
WRAP_POLES(double, lgamma)
WRAP_POLES(float, lgammaf)

WEAK double fdim(double x, double y) { return islessequal(x, y) ? 0 : x - y; }
WEAK float fdimf(float x, float y) { return islessequal(x, y) ? 0 : x - y; }

WEAK float remquof(float x, float y, int* quotient) { return (float)remquo(x, y, quotient); }

WEAK double modf(double x, double* whole) {
  *whole = trunc(x);
  return copysign(isinf(x) ? 0 : x - *whole, x);
}

WEAK float modff(float x, float* whole) {
  *whole = truncf(x);
  return copysignf(isinf(x) ? 0 : x - *whole, x);
}

#define DEFINE_NEXTAFTER(name, type, bits_type, least) \
  WEAK type name(type from, type to) {                 \
    if (isunordered(from, to)) return from + to;       \
    if (from == to) return to;                         \
    if (from == 0) return to > 0 ? least : -least;     \
    union {                                            \
      type number;                                     \
      bits_type bits;                                  \
    } next = {from};                                   \
    next.bits += (from < to) == (from > 0) ? 1 : -1;   \
    if (!isnormal(next.number)) errno = ERANGE;        \
    return next.number;                                \
  }

DEFINE_NEXTAFTER(nextafter, double, int64_t, DBL_TRUE_MIN)
DEFINE_NEXTAFTER(nextafterf, float, int32_t, FLT_TRUE_MIN)

/// The exponential of lgamma() is accurate only where that is small. So the argument is brought
/// between 1 and 2 by gamma(x + 1) = x gamma(x), which also makes factorials exact.
WEAK double tgamma(double x) {
  enum { BEYOND_RANGE = 200 };
  if (isnan(x) || x == INFINITY) return x;
  if (x < 0 && x == floor(x)) return errno = EDOM, NAN;
  if (x < -BEYOND_RANGE) return errno = ERANGE, fmod(floor(x), 2) == 0 ? 0.0 : -0.0;
  if (x > BEYOND_RANGE) return errno = ERANGE, INFINITY;
  int sign;
  const int steps = (int)floor(x) - 1;
  double result = exp(lgamma_r(x - steps, &sign));
  for (int step = steps; step > 0; --step) result *= x - step;
  for (int step = steps; step < 0; ++step) result /= x - (step + 1);
  if (!isnormal(result)) errno = ERANGE;
  return result;
}

WEAK float tgammaf(float x) {
  const float result = (float)tgamma(x);
  if (isfinite(x) && isinf(result)) errno = ERANGE;
  return result;
}
