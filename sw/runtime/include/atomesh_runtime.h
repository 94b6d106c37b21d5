/* Transactions and atomics for a CPU behind atomesh_wishbone_adapter, in a program that has its own
 * start-up code. For C, C++ and assembly.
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

#ifdef __atomesh__
#error "this header is for programs with their own start-up code; include <atomesh/tm.h> instead"
#endif

#include "atomesh_adapter.h"

#ifndef __ASSEMBLER__

/* ---------------------------------------------------------------- The checkpoint */

#if defined(__riscv) && __riscv_xlen == 32

/* Saves gp and tp too, which a reset may lose. */
ATOMESH_INLINE void atomesh_begin(void) {
  ATOMESH_CHECKPOINT(ATOMESH_REG_BEGIN,
                     "sw   gp, 8(sp)\n"
                     "sw   tp, 12(sp)\n",
                     "lw   gp, 8(sp)\n"
                     "lw   tp, 12(sp)\n"
                     "lw   t0, %[status](zero)\n"
                     "andi t0, t0, %[cancelled]\n"
                     "beqz t0, 2f\n"
                     "j    3f\n");
}

/* Trusts no register. */
ATOMESH_INLINE void atomesh_restart(void) {
  __asm__ volatile(
      "lw sp, %[checkpoint](zero)\n"
      "sw sp, %[resume](zero)\n"
      "lw t0, 0(sp)\n"
      "jr t0\n"
      :
      : [checkpoint] "i"((int32_t)ATOMESH_REG_CHECKPOINT), [resume] "i"((int32_t)ATOMESH_REG_RESUME)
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
  const uint32_t others = atomesh_read(ATOMESH_REG_INTERRUPT) & ATOMESH_ON_ERROR;
  atomesh_write(ATOMESH_REG_INTERRUPT, on ? others | ATOMESH_ON_ABORT : others);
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

#endif
#endif
