// <math.h> for a long double of 128 bits. Each function has the precision of a double, as on SPARC.
// newlib has sqrtl(), hypotl() and nanl().
#include <math.h>

#include "common/attributes.h"

typedef long double wide;

#define OF_ONE(type, name) \
  WEAK type name##l(wide x) { return name((double)x); }
#define OF_TWO(name, second) \
  WEAK wide name##l(wide x, second y) { return name((double)x, y); }

// clang-format off
OF_ONE(wide, acos)  OF_ONE(wide, asin)  OF_ONE(wide, atan)
OF_ONE(wide, cos)   OF_ONE(wide, sin)   OF_ONE(wide, tan)
OF_ONE(wide, acosh) OF_ONE(wide, asinh) OF_ONE(wide, atanh)
OF_ONE(wide, cosh)  OF_ONE(wide, sinh)  OF_ONE(wide, tanh)
OF_ONE(wide, exp)   OF_ONE(wide, exp2)  OF_ONE(wide, expm1)  OF_ONE(wide, cbrt)
OF_ONE(wide, log)   OF_ONE(wide, log2)  OF_ONE(wide, log10)  OF_ONE(wide, log1p) OF_ONE(wide, logb)
OF_ONE(wide, erf)   OF_ONE(wide, erfc)  OF_ONE(wide, lgamma) OF_ONE(wide, tgamma)
OF_ONE(wide, ceil)  OF_ONE(wide, floor) OF_ONE(wide, trunc)  OF_ONE(wide, round)
OF_ONE(wide, rint)  OF_ONE(wide, nearbyint)
OF_ONE(long, lrint) OF_ONE(long, lround) OF_ONE(long long, llrint) OF_ONE(long long, llround)
OF_ONE(int, ilogb)

OF_TWO(atan2, wide) OF_TWO(pow, wide)  OF_TWO(fmod, wide) OF_TWO(remainder, wide)
OF_TWO(fdim, wide)  OF_TWO(fmax, wide) OF_TWO(fmin, wide) OF_TWO(nextafter, wide)
OF_TWO(frexp, int*) OF_TWO(ldexp, int) OF_TWO(scalbn, int) OF_TWO(scalbln, long)

WEAK wide fabsl(wide x) { return __builtin_fabsl(x); }
// clang-format on
WEAK wide copysignl(wide x, wide y) { return __builtin_copysignl(x, y); }
WEAK wide fmal(wide x, wide y, wide z) { return fma(x, y, z); }
WEAK wide remquol(wide x, wide y, int* quotient) { return remquo(x, y, quotient); }

WEAK wide modfl(wide x, wide* whole) {
  double narrow_whole;
  const double fraction = modf(x, &narrow_whole);
  *whole = narrow_whole;
  return fraction;
}

WEAK wide nexttowardl(wide from, wide to) { return nextafterl(from, to); }

#define NEXT_TOWARD(type, suffix)                                       \
  WEAK type nexttoward##suffix(type from, wide to) {                    \
    if (!islessgreater(from, to)) return isnan(from) ? from : (type)to; \
    return nextafter##suffix(from, from < to ? INFINITY : -INFINITY);   \
  }
NEXT_TOWARD(double, )
NEXT_TOWARD(float, f)
