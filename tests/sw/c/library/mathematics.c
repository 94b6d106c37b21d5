// <math.h> and <fenv.h>. A result that must be exact is printed as its bits. Any other is printed
// after a ~, as its rank among the numbers of its type, and may be a few ulps from the host's.
#include <complex.h>
#include <fenv.h>
#include <float.h>
#include <math.h>

#include "compare.h"

static const double specials[] = {0,
                                  -0.0,
                                  1,
                                  -1,
                                  0.5,
                                  -0.5,
                                  1.5,
                                  2.5,
                                  -2.5,
                                  2,
                                  3,
                                  -3,
                                  10,
                                  1000,
                                  0.49999999999999994,
                                  0x1p-1074,
                                  0x1p-140,
                                  DBL_MIN,
                                  DBL_MAX,
                                  -DBL_MAX,
                                  0x1p52 + 1,
                                  -0x1p52 + 0.5,
                                  0x1p23 + 1,
                                  INFINITY,
                                  -INFINITY,
                                  NAN};

enum { ITERS = COUNT(specials) + 40, PAIRS = COUNT(specials) * COUNT(specials) + 100 };

static double argument(unsigned iter) {
  if (iter < COUNT(specials)) return specials[iter];
  return iter % 4 ? any_double(-3, 3) : any_double(-62, 62);
}

static void pair(unsigned iter, double* x, double* y) {
  const unsigned count = COUNT(specials);
  *x = argument(iter < count * count ? iter / count : iter);
  *y = argument(iter < count * count ? iter % count : iter);
}

static void show_exact(double result, float narrow) {
  printf(" %llx %llx\n", bits_of(result), bits_of(narrow));
}

static void show_near(double result, float narrow) {
  uint32_t bits;
  memcpy(&bits, &narrow, sizeof bits);
  isfinite(result) && result != 0 ? printf(" ~%llx", bits_of(result))
                                  : printf(" %llx", bits_of(result));
  isfinite(narrow) && narrow != 0 ? printf(" ~%x\n", bits) : printf(" %llx\n", bits_of(narrow));
}

#define EXACT(name) \
  { #name, name, name##f, show_exact }
#define NEAR(name) \
  { #name, name, name##f, show_near }

static const struct {
  const char* name;
  double (*wide)(double);
  float (*narrow)(float);
  void (*show)(double, float);
} of_one[] = {EXACT(ceil), EXACT(floor), EXACT(trunc), EXACT(round), EXACT(rint), EXACT(nearbyint),
              EXACT(fabs), EXACT(sqrt),  EXACT(logb),  NEAR(exp),    NEAR(exp2),  NEAR(exp10),
              NEAR(expm1), NEAR(log),    NEAR(log2),   NEAR(log10),  NEAR(log1p), NEAR(cbrt),
              NEAR(sin),   NEAR(cos),    NEAR(tan),    NEAR(asin),   NEAR(acos),  NEAR(atan),
              NEAR(sinh),  NEAR(cosh),   NEAR(tanh),   NEAR(asinh),  NEAR(acosh), NEAR(atanh),
              NEAR(erf),   NEAR(erfc),   NEAR(tgamma), NEAR(lgamma)};

static const struct {
  const char* name;
  double (*wide)(double, double);
  float (*narrow)(float, float);
  void (*show)(double, float);
} of_two[] = {EXACT(fmod),     EXACT(remainder), EXACT(fdim), EXACT(nextafter),
              EXACT(copysign), NEAR(pow),        NEAR(atan2), NEAR(hypot)};

static void try_tables(void) {
  FOR_EACH(function, of_one) for (unsigned iter = 0; iter < ITERS; iter += STRIDE) {
    const double x = argument(iter);
    error();
    const double result = function->wide(x);
    const char* const why = error();
    // Libraries differ in errno for an underflow, and for an infinite argument.
    printf("%s %llx %s", function->name, bits_of(x), fabs(result) < DBL_MIN || isinf(x) ? "" : why);
    function->show(result, function->narrow((float)x));
  }
  FOR_EACH(function, of_two) for (unsigned iter = 0; iter < PAIRS; iter += STRIDE) {
    double x, y;
    pair(iter, &x, &y);
    printf("%s %llx %llx", function->name, bits_of(x), bits_of(y));
    function->show(function->wide(x, y), function->narrow((float)x, (float)y));
  }
}

static void round_to_wholes(double x) {
  const float narrow = (float)x;
  printf("wholes %llx", bits_of(x));
  if (fabs(x) < 0x1p62) {
    printf(" %lld %lld %lld %lld %lld", llround(x), llrint(x), llroundf(narrow), llrintf(narrow),
           llroundl(x));
  }
  if (fabs(x) < 0x1p30)
    printf(" %ld %ld %ld %ld", lround(x), lrint(x), lroundf(narrow), lrintf(narrow));
  show_exact(rint(x), nearbyintf(narrow));
}

static void take_apart(double x, double y) {
  int exponent = 0, narrow_exponent = 0;
  double whole;
  float narrow_whole;
  printf("frexp %llx", bits_of(x));
  show_exact(frexp(x, &exponent), frexpf((float)x, &narrow_exponent));
  printf("exponents %d %d %d\nmodf", exponent, narrow_exponent,
         isfinite(x) && x != 0 ? ilogb(x) : 0);
  show_exact(modf(x, &whole), modff((float)x, &narrow_whole));
  show_exact(whole, narrow_whole);
  const int shift = (int)(any() % 2400) - 1200;
  printf("ldexp %llx %d", bits_of(x), shift);
  show_exact(ldexp(x, shift), scalbnf((float)x, shift / 8));
  printf("remquo %llx %llx", bits_of(x), bits_of(y));
  const double rest = remquo(x, y, &exponent);
  const float narrow_rest = remquof((float)x, (float)y, &narrow_exponent);
  printf(" %d %d", isnan(rest) ? 0 : exponent % 8, isnan(narrow_rest) ? 0 : narrow_exponent % 8);
  show_exact(rest, narrow_rest);
  printf("extremes %llx %llx", bits_of(x), bits_of(y));
  show_exact(fmax(x, y) + 0, fminf((float)x, (float)y) + 0);
}

static void fuse(double x, double y, double z) {
  printf("fma %llx %llx %llx", bits_of(x), bits_of(y), bits_of(z));
  show_exact(fma(x, y, z), fmaf((float)x, (float)y, (float)z));
}

static void try_fusing(void) {
  for (unsigned iter = 0; iter < PAIRS; iter += STRIDE) {
    double x, y;
    pair(iter, &x, &y);
    fuse(x, y, specials[any() % COUNT(specials)]);
  }
  for (unsigned iter = 0; iter < 400; iter += STRIDE) {
    const int range = iter % 4 == 0 ? 540 : iter % 4 == 1 ? 70 : 15;
    const double x = any_double(-range, range), y = any_double(-range, range);
    fuse(x, y, iter % 3 ? any_double(-range, range) : -x * y);
  }
  fuse(1 + 0x1p-23, 0x1p-24 - 0x1p-47, 1 + 0x1p-23);  // A float that rounding twice would spoil.
}

/// Software has no other mode, and no flags.
#ifndef SOFT_FLOAT
static void try_rounding_modes(void) {
  static const int modes[] = {FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO, FE_TONEAREST};
  static volatile double one = 1, zero = 0, result;
  FOR_EACH(mode, modes) {
    fesetround(*mode);
    result = -one / 10;
    printf("mode %d: %llx\n", fegetround() == *mode, bits_of(result));
    for (unsigned iter = 0; iter < ITERS; iter += STRIDE) round_to_wholes(argument(iter));
    for (unsigned iter = 0; iter < 20; iter += STRIDE) {
      const double x = any_double(-9, 9), y = any_double(-9, 9);
      fuse(x, y, any_double(-80, 80));
    }
    fuse(one, one, -one);
  }
  fenv_t held;
  feclearexcept(FE_ALL_EXCEPT);
  result = one / zero;
  feholdexcept(&held);
  SHOW("%d", fetestexcept(FE_ALL_EXCEPT));
  result = zero / zero;
  feupdateenv(&held);
  SHOW("%d", fetestexcept(FE_ALL_EXCEPT) == (FE_DIVBYZERO | FE_INVALID));
  fesetenv(FE_DFL_ENV);
  SHOW("%d", fetestexcept(FE_ALL_EXCEPT));
}
#else
static void try_rounding_modes(void) {}
#endif

static void try_long_doubles(void) {
  static volatile long double x = 2.75, y = -0.5;
  long double whole;
  int number;
#define WIDE(...) SHOW("%.12Lg", (long double)(__VA_ARGS__))
  WIDE(sqrtl(x)), WIDE(powl(x, y)), WIDE(sinl(x)), WIDE(logl(x)), WIDE(atan2l(x, y));
  WIDE(floorl(y)), WIDE(fabsl(y)), WIDE(copysignl(x, y)), WIDE(fmodl(x, y)), WIDE(fmal(x, y, x));
  WIDE(ldexpl(x, 3)), WIDE(frexpl(x, &number)), WIDE(number), WIDE(modfl(x, &whole)), WIDE(whole);
  WIDE(remquol(x, y, &number)), WIDE(lroundl(x)), WIDE(ilogbl(x)), WIDE(hypotl(x, y));
  show_exact(nexttoward(1, x), nexttowardf(1, y));
}

static void show_complex(const char* name, double complex z) {
  printf("%s %.10g %.10g\n", name, creal(z), cimag(z));
}

static void try_complex(void) {
  for (unsigned iter = 0; iter < 12; iter += STRIDE) {
    const double x = any_double(-2, 1);
    const double complex z = x + I * any_double(-2, 1);
#define TRY(function) show_complex(#function, function(z))
    TRY(cabs), TRY(carg), TRY(csqrt), TRY(cexp), TRY(clog), TRY(csin), TRY(ccos), TRY(ctan);
    TRY(casin), TRY(cacos), TRY(catan), TRY(csinh), TRY(ctanh), TRY(casinh), TRY(cacosh),
        TRY(catanh);
    show_complex("cpow", cpow(z, z));
  }
}

int main(void) {
  try_tables();
  for (unsigned iter = 0; iter < 400; iter += STRIDE) round_to_wholes(any_double(-2, 62));
  for (unsigned iter = 0; iter < PAIRS; iter += STRIDE) {
    double x, y;
    pair(iter, &x, &y);
    take_apart(x, y);
  }
  try_fusing();
  try_rounding_modes();
  try_long_doubles();
  try_complex();
  // Programs cast these to integers.
  for (int power = 0; power < 63; ++power) {
    printf("powers %d %a %a %a %a", power, log2(ldexp(1, power)), exp2(power), pow(2, power),
           log2f(ldexpf(1, power)));
    if (power <= 22) printf(" %a %a", pow(10, power), log10(pow(10, power)));
    puts("");
  }
}
