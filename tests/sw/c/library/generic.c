// <tgmath.h>: the arguments choose the function.
#include <tgmath.h>

#include "compare.h"

#define TRY(call)                          \
  printf("%s: %s %.5g\n", #call,           \
         _Generic(call, float              \
                  : "float", double        \
                  : "double", long double  \
                  : "long double", default \
                  : "other"),              \
         (double)creal(call))

int main(void) {
  static volatile float narrow = 2.5F;
  static volatile double usual = 0.75;
  static volatile long double wide = 6.25L;
  static volatile int whole = 3;
  int exponent;
  TRY(sqrt(narrow)), TRY(sqrt(whole)), TRY(floor(wide)), TRY(sqrt(-usual + I));
  TRY(pow(narrow, narrow)), TRY(pow(narrow, whole)), TRY(fmod(wide, usual)), TRY(fabs(narrow * I));
  TRY(frexp(narrow, &exponent)), TRY(lround(usual)), TRY(fma(narrow, usual, whole));
  TRY(log2(narrow)), TRY(nexttoward(narrow, wide)), TRY(carg(usual));
}
