// platform/calls.h, for SPARC.
#pragma once

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

#include "common/attributes.h"

static inline bool is_call(uint32_t instruction) { return instruction >> 30 == 1; }

static inline bool is_branch_or_jump(uint32_t instruction) {
  enum { SETHI = 4, JMPL = 0x38 };
  return (instruction >> 30 == 0 && (instruction >> 22 & 7) != SETHI) ||
         (instruction >> 30 == 2 && (instruction >> 19 & 63) == JMPL);
}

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

/// The caller's local and in registers, which a flush saves at its stack pointer.
enum { KEPT_REGISTERS = 16 };

#define RETURNS_AGAIN(name, word, unless) uint32_t name(uint32_t word, ...)
#define CALLERS_STACK __builtin_frame_address(0)
#define CALL_SITE CALLER

/// Saves every register window in its frame.
static inline void flush_windows(void) { __asm__ volatile("ta 3" : : : "memory"); }

static ALWAYS_INLINE void keep_registers(uint32_t* registers, const void* stack) {
  flush_windows();
  memcpy(registers, stack, KEPT_REGISTERS * sizeof *registers);
}

#define RETURN_AGAIN(stack, call, registers, result)                   \
  do {                                                                 \
    flush_windows();                                                   \
    memcpy(stack, registers, KEPT_REGISTERS * sizeof(uint32_t));       \
    register void* o0 __asm__("o0") = (stack);                         \
    register void* o1 __asm__("o1") = (call);                          \
    register uint32_t o2 __asm__("o2") = (result);                     \
    __asm__ volatile("mov %0, %%fp\n jmp %1 + 8\n restore %2, 0, %%o0" \
                     :                                                 \
                     : "r"(o0), "r"(o1), "r"(o2)                       \
                     : "memory");                                      \
    __builtin_unreachable();                                           \
  } while (0)
