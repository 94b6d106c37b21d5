// Reads the calls in a program's code.
#pragma once

#include <stdbool.h>
#include <stdint.h>

static inline bool is_call(uint32_t instruction) { return instruction >> 30 == 1; }

static inline bool is_branch_or_jump(uint32_t instruction) {
  enum { SETHI = 4, JMPL = 0x38 };
  return (instruction >> 30 == 0 && (instruction >> 22 & 7) != SETHI) ||
         (instruction >> 30 == 2 && (instruction >> 19 & 63) == JMPL);
}

/// The first instruction that transfers control once `call` has returned.
static inline const void* next_transfer(const void* call) {
  const uint32_t* at = (const uint32_t*)call + 2;
  while (!is_call(*at) && !is_branch_or_jump(*at)) ++at;
  return at;
}

/// The assembler and the linker turn a tail call into a branch.
static inline bool calls(const void* instruction, const void* function) {
  enum { BRANCH_ALWAYS = 0x10800000 >> 22 };
  const uint32_t* const at = instruction;
  if (*at >> 22 == BRANCH_ALWAYS) return at + ((int32_t)(*at << 10) >> 10) == function;
  return is_call(*at) && (uintptr_t)at + (*at << 2) == (uintptr_t)function;
}
