// Short names for GCC's attributes and built-ins.
#pragma once

#define ALWAYS_INLINE inline __attribute__((always_inline))
#define UNUSED __attribute__((unused))
#define WEAK __attribute__((weak))

/// The instruction that has called this function.
#ifdef __riscv
#define CALLER ((char*)__builtin_return_address(0) - 4)
#else
#define CALLER __builtin_return_address(0)
#endif

/// The longest cache line that a design can have.
enum { LINE_BYTES = 64 };
#define CACHE_ALIGNED __attribute__((aligned(LINE_BYTES)))
