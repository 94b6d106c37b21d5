// What <atomesh/tm.h> is made of on a stock RISC-V CPU: accesses to its Wishbone adapter.
//
// Nothing here tests for an abort or an error, since either interrupts the CPU. Nor are gp and tp
// saved: only a change of thread writes them, and no transaction does that.
#pragma once

#include <atomesh/atomesh_adapter.h>
#include <atomesh/machine.h>

/// The marker does nothing, but the simulator sees it. The load waits for an earlier begin or end.
#define __atomesh_mark_region(begins)                             \
  do {                                                            \
    atomesh_read(ATOMESH_REG_STATUS);                             \
    __asm__ volatile("slti zero, zero, " #begins : : : "memory"); \
  } while (0)

/// Reads just that byte of the status, since a small CPU shifts slowly.
#define __atomesh_depth() ((unsigned)*(volatile uint8_t*)(ATOMESH_REG_STATUS + 1))
#define __atomesh_tries() (__atomesh_depth() > 0 ? atomesh_tries() : 0)

#define __atomesh_begin() ATOMESH_CHECKPOINT(ATOMESH_REG_BEGIN, "", "j 2f\n")
#define __atomesh_begin_open()                                \
  do {                                                        \
    __atomesh_guard_stack();                                  \
    ATOMESH_CHECKPOINT(ATOMESH_REG_BEGIN_OPEN, "", "j 2f\n"); \
  } while (0)
#define __atomesh_end() atomesh_write(ATOMESH_REG_END, 0)
#define __atomesh_abort() atomesh_write(ATOMESH_REG_ABORT, 0)
#define __atomesh_set_log_address(address) \
  atomesh_write(ATOMESH_REG_LOG_ADDRESS, (uintptr_t)(address)-ATOMESH_MEMORY)
#define __atomesh_set_log_size(bytes) atomesh_write(ATOMESH_REG_LOG_SIZE, bytes)

#ifdef __cplusplus
extern "C" {
#endif

/// Tells the adapter where this thread's stack lies. No open child may publish a store to it.
void __atomesh_guard_stack(void);
/// Why no best-effort transaction can begin here, or ATOMESH_STARTED if one can.
unsigned __atomesh_refusal(void);
/// The status of the best-effort transaction that has just been rolled back.
unsigned __atomesh_abort_status(void);
void __atomesh_cancel(unsigned code) __attribute__((__noreturn__));

#ifdef __cplusplus
}
#endif

/// Whether the outermost transaction is. Call this inside it.
ATOMESH_INLINE int __atomesh_is_best_effort(void) {
  return (atomesh_read(ATOMESH_REG_STATUS) & ATOMESH_BEST_EFFORT) != 0;
}

/// A best-effort transaction keeps the line, which may hold a mutex that it has elided.
ATOMESH_INLINE void __atomesh_release_line(const volatile void* address) {
  if (!__atomesh_is_best_effort()) atomesh_release(address);
}

/// Begins a transaction that is not retried. Returns 1, and after a rollback 0.
ATOMESH_INLINE int __atomesh_begin_once(void) {
  const unsigned depth = __atomesh_depth();
  ATOMESH_CHECKPOINT(ATOMESH_REG_TRY, "", "j 3f\n");
  return __atomesh_depth() > depth;
}

ATOMESH_INLINE unsigned __atomesh_try_begin(void) {
  const unsigned refusal = __atomesh_refusal();
  if (refusal != ATOMESH_STARTED) return refusal;
  return __atomesh_begin_once() ? (unsigned)ATOMESH_STARTED : __atomesh_abort_status();
}

#define __atomesh_try(declaration) (__extension__({ declaration; }), __atomesh_try_begin())
