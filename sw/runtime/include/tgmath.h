// Type-generic mathematics. newlib's header does not compile.
#pragma once

#ifdef __cplusplus
#include <ctgmath>
#else

#include <complex.h>
#include <math.h>

#define __atomesh_forms(name) __builtin_##name##f, __builtin_##name, __builtin_##name##l
#define __atomesh_either(of_real, of_complex, ...) \
  __builtin_tgmath(__atomesh_forms(of_real), __atomesh_forms(of_complex), __VA_ARGS__)
#define __atomesh_only(name, ...) __builtin_tgmath(__atomesh_forms(name), __VA_ARGS__)

#define acos(x) __atomesh_either(acos, cacos, x)
#define asin(x) __atomesh_either(asin, casin, x)
#define atan(x) __atomesh_either(atan, catan, x)
#define acosh(x) __atomesh_either(acosh, cacosh, x)
#define asinh(x) __atomesh_either(asinh, casinh, x)
#define atanh(x) __atomesh_either(atanh, catanh, x)
#define cos(x) __atomesh_either(cos, ccos, x)
#define sin(x) __atomesh_either(sin, csin, x)
#define tan(x) __atomesh_either(tan, ctan, x)
#define cosh(x) __atomesh_either(cosh, ccosh, x)
#define sinh(x) __atomesh_either(sinh, csinh, x)
#define tanh(x) __atomesh_either(tanh, ctanh, x)
#define exp(x) __atomesh_either(exp, cexp, x)
#define log(x) __atomesh_either(log, clog, x)
#define sqrt(x) __atomesh_either(sqrt, csqrt, x)
#define fabs(x) __atomesh_either(fabs, cabs, x)
#define pow(x, y) __atomesh_either(pow, cpow, x, y)

#define cbrt(x) __atomesh_only(cbrt, x)
#define ceil(x) __atomesh_only(ceil, x)
#define erf(x) __atomesh_only(erf, x)
#define erfc(x) __atomesh_only(erfc, x)
#define exp2(x) __atomesh_only(exp2, x)
#define expm1(x) __atomesh_only(expm1, x)
#define floor(x) __atomesh_only(floor, x)
#define ilogb(x) __atomesh_only(ilogb, x)
#define lgamma(x) __atomesh_only(lgamma, x)
#define llrint(x) __atomesh_only(llrint, x)
#define llround(x) __atomesh_only(llround, x)
#define log10(x) __atomesh_only(log10, x)
#define log1p(x) __atomesh_only(log1p, x)
#define log2(x) __atomesh_only(log2, x)
#define logb(x) __atomesh_only(logb, x)
#define lrint(x) __atomesh_only(lrint, x)
#define lround(x) __atomesh_only(lround, x)
#define nearbyint(x) __atomesh_only(nearbyint, x)
#define rint(x) __atomesh_only(rint, x)
#define round(x) __atomesh_only(round, x)
#define tgamma(x) __atomesh_only(tgamma, x)
#define trunc(x) __atomesh_only(trunc, x)
#define atan2(x, y) __atomesh_only(atan2, x, y)
#define copysign(x, y) __atomesh_only(copysign, x, y)
#define fdim(x, y) __atomesh_only(fdim, x, y)
#define fmax(x, y) __atomesh_only(fmax, x, y)
#define fmin(x, y) __atomesh_only(fmin, x, y)
#define fmod(x, y) __atomesh_only(fmod, x, y)
#define frexp(x, y) __atomesh_only(frexp, x, y)
#define hypot(x, y) __atomesh_only(hypot, x, y)
#define ldexp(x, y) __atomesh_only(ldexp, x, y)
#define nextafter(x, y) __atomesh_only(nextafter, x, y)
#define nexttoward(x, y) __atomesh_only(nexttoward, x, y)
#define remainder(x, y) __atomesh_only(remainder, x, y)
#define scalbln(x, y) __atomesh_only(scalbln, x, y)
#define scalbn(x, y) __atomesh_only(scalbn, x, y)
#define fma(x, y, z) __atomesh_only(fma, x, y, z)
#define remquo(x, y, z) __atomesh_only(remquo, x, y, z)

#define carg(z) __atomesh_only(carg, z)
#define cimag(z) __atomesh_only(cimag, z)
#define conj(z) __atomesh_only(conj, z)
#define cproj(z) __atomesh_only(cproj, z)
#define creal(z) __atomesh_only(creal, z)

#endif
