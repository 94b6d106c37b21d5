// <fenv.h>, of which newlib has only stubs for SPARC. No exception causes a trap.
#include <fenv.h>

#include "common/attributes.h"

enum { ROUNDING_SHIFT = 30 };

const fenv_t __atomesh_default_fenv = 0;

static fenv_t state(void) {
  fenv_t fsr;
  __asm__ volatile("st %%fsr, %0" : "=m"(fsr));
  return fsr;
}

static int set_bits(fenv_t which, fenv_t bits) {
  const fenv_t fsr = (state() & ~which) | (bits & which);
  __asm__ volatile("ld %0, %%fsr; nop; nop; nop" : : "m"(fsr));
  return 0;
}

WEAK int feclearexcept(int which) { return set_bits(which & FE_ALL_EXCEPT, 0); }
WEAK int feraiseexcept(int which) { return set_bits(which & FE_ALL_EXCEPT, ~0U); }
WEAK int fetestexcept(int which) { return (int)state() & which & FE_ALL_EXCEPT; }

WEAK int fegetexceptflag(fexcept_t* flags, int which) {
  *flags = (fexcept_t)fetestexcept(which);
  return 0;
}

WEAK int fesetexceptflag(const fexcept_t* flags, int which) {
  return set_bits(which & FE_ALL_EXCEPT, *flags);
}

WEAK int fegetround(void) { return (int)(state() >> ROUNDING_SHIFT); }

WEAK int fesetround(int direction) {
  if (direction < FE_TONEAREST || direction > FE_DOWNWARD) return 1;
  return set_bits(~0U << ROUNDING_SHIFT, (fenv_t)direction << ROUNDING_SHIFT);
}

WEAK int fegetenv(fenv_t* environment) {
  *environment = state();
  return 0;
}

WEAK int fesetenv(const fenv_t* environment) { return set_bits(~0U, *environment); }

WEAK int feholdexcept(fenv_t* environment) {
  fegetenv(environment);
  return feclearexcept(FE_ALL_EXCEPT);
}

WEAK int feupdateenv(const fenv_t* environment) {
  return set_bits(~0U, *environment | (state() & FE_ALL_EXCEPT));
}

WEAK int fesetexcept(int which) { return feraiseexcept(which); }
WEAK int fetestexceptflag(const fexcept_t* flags, int which) { return (int)*flags & which; }
WEAK int fegetmode(femode_t* mode) { return fegetenv(mode); }
WEAK int fesetmode(const femode_t* mode) { return set_bits(~0U << ROUNDING_SHIFT, *mode); }

WEAK int feenableexcept(int which) { return (which & FE_ALL_EXCEPT) == 0 ? 0 : -1; }
WEAK int fedisableexcept(UNUSED int which) { return 0; }
WEAK int fegetexcept(void) { return 0; }
