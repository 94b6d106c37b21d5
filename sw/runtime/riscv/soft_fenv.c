// <fenv.h> for libgcc's floating point, which always rounds to nearest and has no exception flags.
#include <fenv.h>

#include "common/attributes.h"

const fenv_t __atomesh_default_fenv = 0;

WEAK int fegetround(void) { return FE_TONEAREST; }
WEAK int fesetround(int direction) { return direction != FE_TONEAREST; }

/// The state is empty, so there is nothing to test or change.
#define NO_EFFECT(name, ...) \
  WEAK int name(__VA_ARGS__) { return 0; }

NO_EFFECT(feclearexcept, UNUSED int which)
NO_EFFECT(feraiseexcept, UNUSED int which)
NO_EFFECT(fetestexcept, UNUSED int which)
NO_EFFECT(fegetexceptflag, UNUSED fexcept_t* flags, UNUSED int which)
NO_EFFECT(fesetexceptflag, UNUSED const fexcept_t* flags, UNUSED int which)
NO_EFFECT(fegetenv, UNUSED fenv_t* environment)
NO_EFFECT(fesetenv, UNUSED const fenv_t* environment)
NO_EFFECT(feholdexcept, UNUSED fenv_t* environment)
NO_EFFECT(feupdateenv, UNUSED const fenv_t* environment)
NO_EFFECT(fesetexcept, UNUSED int which)
NO_EFFECT(fetestexceptflag, UNUSED const fexcept_t* flags, UNUSED int which)
NO_EFFECT(fegetmode, UNUSED femode_t* mode)
NO_EFFECT(fesetmode, UNUSED const femode_t* mode)
NO_EFFECT(feenableexcept, UNUSED int which)
NO_EFFECT(fedisableexcept, UNUSED int which)
NO_EFFECT(fegetexcept, void)
