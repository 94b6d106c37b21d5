// Short names for GCC's attributes and built-ins.
#pragma once

#define ALWAYS_INLINE inline __attribute__((always_inline))
#define CALLER __builtin_return_address(0)
#define UNUSED __attribute__((unused))
#define WEAK __attribute__((weak))

/// The longest cache line that a design can have.
enum { LINE_BYTES = 64 };
#define CACHE_ALIGNED __attribute__((aligned(LINE_BYTES)))
