// The floating-point environment, which is the FPU's state register. Each thread has its own.
#pragma once

#include <sys/cdefs.h>

typedef unsigned fenv_t;
typedef unsigned fexcept_t;
typedef unsigned femode_t;

#define FE_TONEAREST 0

#ifdef __riscv
// Floating point is in software, which has no flags and no other direction of rounding.
#define FE_ALL_EXCEPT 0
#else
#define FE_INEXACT 0x20
#define FE_DIVBYZERO 0x40
#define FE_UNDERFLOW 0x80
#define FE_OVERFLOW 0x100
#define FE_INVALID 0x200
#define FE_ALL_EXCEPT 0x3e0

#define FE_TOWARDZERO 1
#define FE_UPWARD 2
#define FE_DOWNWARD 3
#endif

__BEGIN_DECLS

extern const fenv_t __atomesh_default_fenv;
#define FE_DFL_ENV (&__atomesh_default_fenv)
#define FE_DFL_MODE (&__atomesh_default_fenv)

int feclearexcept(int);
int feraiseexcept(int);
int fetestexcept(int);
int fegetexceptflag(fexcept_t*, int);
int fesetexceptflag(const fexcept_t*, int);
int fegetround(void);
int fesetround(int);
int fegetenv(fenv_t*);
int fesetenv(const fenv_t*);
int feholdexcept(fenv_t*);
int feupdateenv(const fenv_t*);

// From C23.
int fesetexcept(int);
int fetestexceptflag(const fexcept_t*, int);
int fegetmode(femode_t*);
int fesetmode(const femode_t*);

// From GNU. No exception can cause a trap, so an attempt to enable one gives -1.
int feenableexcept(int);
int fedisableexcept(int);
int fegetexcept(void);

__END_DECLS
