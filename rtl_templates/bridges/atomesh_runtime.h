/* Transactions and atomics for a CPU behind atomesh_wishbone_adapter. For C, C++ and assembly.
 *
 *   if (begin_transaction()) {
 *     total += 1;
 *     end_transaction();
 *   }
 *
 * An abort rolls memory back, the stack included, and the checkpoint brings back the registers. So
 * nothing needs to be volatile, and a transaction may end in another function than it began in.
 *
 * The checkpoint is written for 32-bit RISC-V. For another CPU, define atomesh_begin() and
 * atomesh_restart() in assembly.
 */
#ifndef ATOMESH_RUNTIME_H
#define ATOMESH_RUNTIME_H

#include "atomesh_defs.h"

/* Bits of ATOMESH_REG_STATUS. */
#define ATOMESH_ABORTED 1
#define ATOMESH_CANCELLED 2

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

#endif
#else

#include <stdint.h>

/* Inline at every level of optimization: code that transactions share can make them conflict. */
#define ATOMESH_INLINE static inline __attribute__((always_inline))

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

#ifdef __riscv_32e
#define ATOMESH_HIGH_REGISTERS
#else
#define ATOMESH_HIGH_REGISTERS                                                               \
  "a6", "a7", "s2", "s3", "s4", "s5", "s6", "s7", "s8", "s9", "s10", "s11", "t3", "t4", "t5", \
      "t6",
#endif

#ifdef __riscv_flen
#define ATOMESH_FLOAT_REGISTERS                                                                 \
  "f0", "f1", "f2", "f3", "f4", "f5", "f6", "f7", "f8", "f9", "f10", "f11", "f12", "f13", "f14", \
      "f15", "f16", "f17", "f18", "f19", "f20", "f21", "f22", "f23", "f24", "f25", "f26", "f27", \
      "f28", "f29", "f30", "f31",
#else
#define ATOMESH_FLOAT_REGISTERS
#endif

/* The checkpoint is a frame on the stack: where to go after an abort, s0, gp and tp. The compiler
 * is told that all other registers are lost, so it keeps on the stack just those that it needs. */
ATOMESH_INLINE void atomesh_begin(void) {
  __asm__ volatile(
      "   addi sp, sp, -16\n"
      "   jal  t0, 1f\n"
      /* After an abort. */
      "   lw   s0, 4(sp)\n"
      "   lw   gp, 8(sp)\n"
      "   lw   tp, 12(sp)\n"
      "   lw   t0, %[status](zero)\n"
      "   andi t0, t0, %[cancelled]\n"
      "   beqz t0, 2f\n"
      "   j    3f\n"
      /* The first time. */
      "1: sw   t0, 0(sp)\n"
      "   sw   s0, 4(sp)\n"
      "   sw   gp, 8(sp)\n"
      "   sw   tp, 12(sp)\n"
      "2: sw   sp, %[begin](zero)\n"
      "3: addi sp, sp, 16\n"
      :
      : [status] "i"((int32_t)ATOMESH_REG_STATUS), [cancelled] "i"(ATOMESH_CANCELLED),
        [begin] "i"((int32_t)ATOMESH_REG_BEGIN)
      : "ra", "t0", "t1", "t2", "s1", "a0", "a1", "a2", "a3", "a4", "a5",
        ATOMESH_HIGH_REGISTERS ATOMESH_FLOAT_REGISTERS "memory");
}

/* Trusts no register. */
ATOMESH_INLINE void atomesh_restart(void) {
  __asm__ volatile(
      "lw sp, %[checkpoint](zero)\n"
      "sw sp, %[resume](zero)\n"
      "lw t0, 0(sp)\n"
      "jr t0\n"
      :
      : [checkpoint] "i"((int32_t)ATOMESH_REG_CHECKPOINT),
        [resume] "i"((int32_t)ATOMESH_REG_RESUME)
      : "memory");
}

#else

/* Pushes the registers that a call preserves, writes the stack pointer to ATOMESH_REG_BEGIN, and
 * returns. */
void atomesh_begin(void) __asm__("atomesh_begin");

/* Loads the stack pointer from ATOMESH_REG_CHECKPOINT, writes it to ATOMESH_REG_RESUME, and pops
 * the registers. Returns from atomesh_begin(), which runs again unless ATOMESH_CANCELLED is set. */
void atomesh_restart(void) __asm__("atomesh_restart");

#endif

/* ---------------------------------------------------------------- What the adapter knows */

ATOMESH_INLINE unsigned atomesh_core(void) { return atomesh_read(ATOMESH_REG_CORE); }

/* 0 outside a transaction. */
ATOMESH_INLINE unsigned atomesh_depth(void) { return atomesh_read(ATOMESH_REG_STATUS) >> 8 & 255; }

/* How often the latest transaction has aborted, and the ATOMESH_STATUS_ of the last time. */
ATOMESH_INLINE unsigned atomesh_tries(void) { return atomesh_read(ATOMESH_REG_TRIES); }
ATOMESH_INLINE unsigned atomesh_cause(void) { return atomesh_read(ATOMESH_REG_STATUS) >> 16 & 255; }

/* The ATOMESH_STATUS_ of the last error since the last call, or 0. */
ATOMESH_INLINE unsigned atomesh_take_error(void) {
  const unsigned error = atomesh_read(ATOMESH_REG_STATUS) >> 24;
  atomesh_write(ATOMESH_REG_STATUS, 0);
  return error;
}

/* These need the adapter's parameter COUNTERS. Reading a lower half keeps the upper one. */
ATOMESH_INLINE uint64_t atomesh_counter(unsigned index) {
  const uint32_t low = atomesh_read(ATOMESH_REG_COUNTERS + 4 * index);
  return (uint64_t)atomesh_read(ATOMESH_REG_COUNTER_HIGH) << 32 | low;
}

ATOMESH_INLINE uint64_t atomesh_commits(void) { return atomesh_counter(0); }
ATOMESH_INLINE uint64_t atomesh_aborts(unsigned status) { return atomesh_counter(status); }
ATOMESH_INLINE uint64_t atomesh_cycles(unsigned phase) { return atomesh_counter(16 + phase); }

/* ---------------------------------------------------------------- Transactions */

/* Whether an abort interrupts the CPU. At first it does not, and resets it. */
ATOMESH_INLINE void atomesh_abort_by_interrupt(int on) {
  atomesh_write(ATOMESH_REG_INTERRUPT, on != 0);
}

/* Restarts an aborted transaction now, in case the interrupt is late or masked. */
ATOMESH_INLINE void validate_transaction(void) {
  if (atomesh_read(ATOMESH_REG_STATUS) & ATOMESH_ABORTED) atomesh_restart();
}

/* Returns 1, and the outermost does so again for each retry. Returns 0 if none can begin; so does
 * the outermost after cancel_transaction(). */
ATOMESH_INLINE int begin_transaction(void) {
  const unsigned depth = atomesh_depth();
  atomesh_begin();
  const uint32_t status = atomesh_read(ATOMESH_REG_STATUS);
  if (status & ATOMESH_ABORTED) atomesh_restart();
  return (status >> 8 & 255) > depth;
}

ATOMESH_INLINE void end_transaction(void) {
  atomesh_write(ATOMESH_REG_END, 0);
  validate_transaction();
}

/* These two return only with an error: outside a transaction, or in an irrevocable one. */
ATOMESH_INLINE void abort_transaction(void) {
  atomesh_write(ATOMESH_REG_ABORT, 0);
  validate_transaction();
}

ATOMESH_INLINE void cancel_transaction(void) {
  atomesh_write(ATOMESH_REG_CANCEL, 0);
  validate_transaction();
}

ATOMESH_INLINE void store_log_address(void* log) {
  atomesh_write(ATOMESH_REG_LOG_ADDRESS, (uint32_t)(uintptr_t)log);
}

ATOMESH_INLINE void store_log_size(uint32_t bytes) { atomesh_write(ATOMESH_REG_LOG_SIZE, bytes); }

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
