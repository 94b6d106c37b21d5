/* The registers of atomesh_wishbone_adapter, and a RISC-V CPU's checkpoint and recovery. For C, C++
 * and assembly. Programs include atomesh_runtime.h or <atomesh/tm.h>, which are built on this.
 */
#ifndef ATOMESH_ADAPTER_H
#define ATOMESH_ADAPTER_H

#include "atomesh_defs.h"

/* Bits of ATOMESH_REG_STATUS. */
#define ATOMESH_ABORTED 1
#define ATOMESH_CANCELLED 2
#define ATOMESH_BEST_EFFORT 4

/* Bits of ATOMESH_REG_INTERRUPT. */
#define ATOMESH_ON_ABORT 1
#define ATOMESH_ON_ERROR 2

/* clang-format off */
#ifdef __ASSEMBLER__
#ifdef __riscv

/* A register's address as a signed offset from 0. */
#define ATOMESH_OFFSET(reg) ((reg) - 0x100000000)

/* Goes to `label` unless the CPU has to recover from an abort. Changes only `scratch`. */
.macro atomesh_unless_aborted scratch, label
  lw   \scratch, ATOMESH_OFFSET(ATOMESH_REG_STATUS)(zero)
  andi \scratch, \scratch, ATOMESH_ABORTED
  beqz \scratch, \label
.endm

/* Recovers: restores sp, and leaves in `target` the address to jump or return to. */
.macro atomesh_resume target
  lw sp, ATOMESH_OFFSET(ATOMESH_REG_CHECKPOINT)(zero)
  sw sp, ATOMESH_OFFSET(ATOMESH_REG_RESUME)(zero)
  lw \target, 0(sp)
.endm

/* The start of a trap handler in machine mode; it needs the extension Zicsr. After an abort it
 * returns to the checkpoint, whatever the trap: an exception may come from what the CPU has read
 * since the rollback. Otherwise it goes on, having changed only `scratch`. */
.macro atomesh_recover_from_trap scratch
  atomesh_unless_aborted \scratch, .Lnot_aborted\@
  atomesh_resume \scratch
  csrw mepc, \scratch
  mret
.Lnot_aborted\@:
.endm

#endif
#else
/* clang-format on */

#include <stdint.h>

/* Inline at every level of optimization: code that transactions share can make them conflict. */
#define ATOMESH_INLINE static __inline__ __attribute__((__always_inline__))

/* The compiler moves no access to memory across either of these. */
ATOMESH_INLINE uint32_t atomesh_read(uint32_t reg) {
  __asm__ volatile("" ::: "memory");
  const uint32_t value = *(volatile uint32_t*)(uintptr_t)reg;
  __asm__ volatile("" ::: "memory");
  return value;
}

ATOMESH_INLINE void atomesh_write(uint32_t reg, uint32_t value) {
  __asm__ volatile("" ::: "memory");
  *(volatile uint32_t*)(uintptr_t)reg = value;
  __asm__ volatile("" ::: "memory");
}

/* ---------------------------------------------------------------- The checkpoint */

#if defined(__riscv) && __riscv_xlen == 32

/* clang-format off */
#ifdef __riscv_32e
#define ATOMESH_HIGH_REGISTERS
#else
#define ATOMESH_HIGH_REGISTERS                                                                \
  "a6", "a7", "s2", "s3", "s4", "s5", "s6", "s7", "s8", "s9", "s10", "s11", "t3", "t4", "t5", \
  "t6",
#endif

#ifdef __riscv_flen
#define ATOMESH_FLOAT_REGISTERS                                                                  \
  "f0", "f1", "f2", "f3", "f4", "f5", "f6", "f7", "f8", "f9", "f10", "f11", "f12", "f13", "f14", \
  "f15", "f16", "f17", "f18", "f19", "f20", "f21", "f22", "f23", "f24", "f25", "f26", "f27",     \
  "f28", "f29", "f30", "f31",
#else
#define ATOMESH_FLOAT_REGISTERS
#endif

/* Begins a transaction, by a write to `reg`. Its checkpoint is a frame of four words on the stack:
 * where to go after an abort, s0, and what the instructions `save` add. The compiler is told that
 * all other registers are lost, so it keeps on the stack just those that are live. s0 cannot be
 * among them, as it may be the frame pointer.
 *
 * The frame is popped at once: a rollback brings it back. The instructions `recover` then run, and
 * jump to 2f to begin again, or to 3f to go on outside the transaction. */
#define ATOMESH_CHECKPOINT(reg, save, recover)                                       \
  __asm__ volatile(                                                                  \
      "   addi sp, sp, -16\n"                                                        \
      "   sw   s0, 4(sp)\n"                                                          \
      "   jal  t0, 1f\n"                                                             \
      "   lw   s0, 4(sp)\n"                                                          \
          recover                                                                    \
      "1: sw   t0, 0(sp)\n"                                                          \
          save                                                                       \
      "2: sw   sp, %[begin](zero)\n"                                                 \
      "3: addi sp, sp, 16\n"                                                         \
      :                                                                              \
      : [begin] "i"((int32_t)(reg)),                                                 \
        [status] "i"((int32_t)ATOMESH_REG_STATUS), [cancelled] "i"(ATOMESH_CANCELLED) \
      : "ra", "t0", "t1", "t2", "s1", "a0", "a1", "a2", "a3", "a4", "a5",            \
        ATOMESH_HIGH_REGISTERS ATOMESH_FLOAT_REGISTERS "memory")
/* clang-format on */

#endif

/* ---------------------------------------------------------------- What the adapter knows */

/* 0 outside a transaction. */
ATOMESH_INLINE unsigned atomesh_depth(void) { return atomesh_read(ATOMESH_REG_STATUS) >> 8 & 255; }

/* How often the latest transaction has aborted, and the ATOMESH_STATUS_ of the last time. */
ATOMESH_INLINE unsigned atomesh_tries(void) { return atomesh_read(ATOMESH_REG_TRIES); }
ATOMESH_INLINE unsigned atomesh_cause(void) { return atomesh_read(ATOMESH_REG_STATUS) >> 16 & 255; }

/* How many interrupts for an abort have ended in a reset. */
ATOMESH_INLINE unsigned atomesh_resets(void) { return atomesh_read(ATOMESH_REG_RESETS); }

/* The ATOMESH_STATUS_ of the last error since the last call, or 0. */
ATOMESH_INLINE unsigned atomesh_take_error(void) {
  const unsigned error = atomesh_read(ATOMESH_REG_STATUS) >> 24;
  atomesh_write(ATOMESH_REG_STATUS, 0);
  return error;
}

/* ---------------------------------------------------------------- Early release */

/* Takes the line at this address out of the read set. A child that is flattened keeps it. */
ATOMESH_INLINE void atomesh_release(const volatile void* address) {
  atomesh_write(ATOMESH_REG_RELEASE, (uint32_t)(uintptr_t)address);
}

/* ---------------------------------------------------------------- Atomics */

ATOMESH_INLINE void atomesh_fence(void) { atomesh_write(ATOMESH_REG_FENCE, 0); }

ATOMESH_INLINE uint32_t atomesh_atomic(uint32_t reg, volatile uint32_t* word, uint32_t operand) {
  atomesh_write(ATOMESH_REG_ATOMIC_ADDRESS, (uint32_t)(uintptr_t)word);
  atomesh_write(reg, operand);
  return atomesh_read(ATOMESH_REG_ATOMIC_VALUE);
}

/* Each returns the old word, and is a fence. */
ATOMESH_INLINE uint32_t atomesh_swap(volatile uint32_t* word, uint32_t value) {
  return atomesh_atomic(ATOMESH_REG_SWAP, word, value);
}

ATOMESH_INLINE uint32_t atomesh_fetch_add(volatile uint32_t* word, uint32_t addend) {
  return atomesh_atomic(ATOMESH_REG_FETCH_ADD, word, addend);
}

ATOMESH_INLINE uint32_t atomesh_cas(volatile uint32_t* word, uint32_t expected, uint32_t value) {
  atomesh_write(ATOMESH_REG_ATOMIC_VALUE, expected);
  return atomesh_atomic(ATOMESH_REG_CAS, word, value);
}

#endif
#endif
