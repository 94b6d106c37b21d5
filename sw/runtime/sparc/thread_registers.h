// The registers that the runtime sets up for each thread.
#pragma once

#include <stdint.h>

/// The thread pointer. platform/context.h has the structure.
register struct context* self __asm__("g7");

// The floating-point state register.
static inline uint32_t read_fsr(void) {
  uint32_t fsr;
  __asm__ volatile("st %%fsr, %0" : "=m"(fsr));
  return fsr;
}

static inline void write_fsr(uint32_t fsr) { __asm__ volatile("ld %0, %%fsr" : : "m"(fsr)); }
