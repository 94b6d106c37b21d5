// platform/calls.h, for RV32IM.
#pragma once

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

#include "common/attributes.h"
#include "riscv/saved_registers.h"

enum { OPCODE_AUIPC = 0x17, OPCODE_BRANCH = 0x63, OPCODE_JALR = 0x67, OPCODE_JAL = 0x6f };

static inline unsigned opcode_of(uint32_t instruction) { return instruction & 0x7f; }

static inline const void* next_transfer(const void* call) {
  for (const uint32_t* at = (const uint32_t*)call + 1;; ++at) {
    const unsigned opcode = opcode_of(*at);
    if (opcode == OPCODE_BRANCH || opcode == OPCODE_JALR || opcode == OPCODE_JAL) return at;
  }
}

static inline uint32_t offset_of_jal(uint32_t word) {
  return (uint32_t)((int32_t)word >> 31) << 20 | (word & 0xff000) | (word >> 9 & 0x800) |
         (word >> 20 & 0x7fe);
}

/// A call is `auipc` and `jalr`, unless the linker has shortened it to `jal`.
static inline bool calls(const void* instruction, const void* function) {
  const uint32_t* const at = instruction;
  const uint32_t distance = (uintptr_t)function - (uintptr_t)at;
  if (opcode_of(*at) == OPCODE_JAL) return offset_of_jal(*at) == distance;
  return opcode_of(*at) == OPCODE_JALR && opcode_of(at[-1]) == OPCODE_AUIPC &&
         (at[-1] & 0xfffff000) + (uint32_t)((int32_t)*at >> 20) == distance + sizeof *at;
}

/// A stub puts the caller's registers in a frame of this many words, and calls the function's body.
enum { KEPT_REGISTERS = 16, KEPT_RETURN_ADDRESS = 12 };

// clang-format off
#define RETURNS_AGAIN(name, word, unless)                              \
  static __attribute__((noipa)) uint32_t name##_body(uint32_t word);   \
  __attribute__((naked)) uint32_t name(UNUSED uint32_t word) {         \
    __asm__("   andi t0, a0, %[once]\n"                                \
            "   beqz t0, 1f\n"                                         \
            "   tail %[body]\n"                                        \
            "1: addi sp, sp, -%[frame]\n"                              \
                FOR_SAVED_REGISTERS("sw", "sp")                        \
            "   call %[body]\n"                                        \
            "   lw   ra, %[ra](sp)\n"                                  \
            "   addi sp, sp, %[frame]\n"                               \
            "   ret\n"                                                 \
            :                                                          \
            : [once] "i"(unless), [body] "i"(name##_body),             \
              [frame] "i"(4 * KEPT_REGISTERS), [ra] "i"(4 * KEPT_RETURN_ADDRESS)); \
  }                                                                    \
  static uint32_t name##_body(uint32_t word)
// clang-format on

#define STUB_FRAME ((uint32_t*)__builtin_frame_address(0))
#define CALLERS_STACK (STUB_FRAME + KEPT_REGISTERS)
#define CALL_SITE ((uint32_t*)STUB_FRAME[KEPT_RETURN_ADDRESS] - 1)

static inline void keep_registers(uint32_t* registers, const void* stack) {
  memcpy(registers, (const uint32_t*)stack - KEPT_REGISTERS, KEPT_REGISTERS * sizeof *registers);
}

#define RETURN_AGAIN(stack, call, registers, result)                   \
  do {                                                                 \
    register uint32_t a0 __asm__("a0") = (result);                     \
    register const uint32_t* a1 __asm__("a1") = (registers);           \
    register void* a2 __asm__("a2") = (stack);                         \
    __asm__ volatile(FOR_SAVED_REGISTERS("lw", "a1") "mv sp, a2\n ret" \
                     :                                                 \
                     : "r"(a0), "r"(a1), "r"(a2)                       \
                     : "memory");                                      \
    __builtin_unreachable();                                           \
  } while (0)
