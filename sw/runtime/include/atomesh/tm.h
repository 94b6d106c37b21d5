// Transactions for C programs. `atomesh cc --sync` chooses their implementation: hardware
// transactions, one global lock, or a software transactional memory.
//
//   begin_transaction();
//   TM_WRITE(total, TM_READ(total) + 1);
//   end_transaction();
//
// Only the software one needs TM_READ and TM_WRITE. For the others they are plain accesses.
#pragma once

#include <atomesh/machine.h>
#include <stddef.h>

#ifdef __riscv
#include <atomesh/riscv.h>
#else
#include <atomesh/sparc.h>
#endif

#ifdef __cplusplus
extern "C" {
#endif

/// With `--set fast-forward=on`, only the regions of interest run on the RTL. Any thread may call
/// these. A region lasts until there have been as many ends as begins.
ATOMESH_INLINE void atomesh_roi_begin(void) { __atomesh_mark_region(1); }
ATOMESH_INLINE void atomesh_roi_end(void) { __atomesh_mark_region(0); }

unsigned atomesh_cores(void);
unsigned atomesh_core(void);
unsigned long long atomesh_cycles(void);

/// The parts of try_transaction()'s result: an ATOMESH_CAUSE_ constant, and the code of a cancel.
#define ATOMESH_CAUSE(status) ((status) & ((1U << ATOMESH_CODE_SHIFT) - 1))
#define ATOMESH_CODE(status) ((status) >> ATOMESH_CODE_SHIFT)

/// Whether another core's access caused the abort, so that a retry may succeed.
static __inline__ int atomesh_is_conflict(unsigned status) {
  return status == ATOMESH_CAUSE_CONFLICT || status == ATOMESH_CAUSE_OVERFLOW ||
         status == ATOMESH_CAUSE_CYCLE;
}

/// 0 outside a hardware transaction.
ATOMESH_INLINE unsigned atomesh_transaction_depth(void) { return __atomesh_depth(); }

/// Rolls back every level. The outermost must be a try_transaction(), which then returns `code`.
ATOMESH_INLINE __attribute__((__noreturn__)) void cancel_transaction(unsigned short code) {
  __atomesh_cancel(code);
  __builtin_unreachable();
}

#if defined(ATOMESH_SYNC_STM)

#include <setjmp.h>

jmp_buf* __atomesh_stm_begin(void);
unsigned __atomesh_stm_load(const volatile void* word);
void __atomesh_stm_store(volatile void* word, unsigned value);
void __atomesh_stm_read(void* value, const volatile void* place, size_t size);
void __atomesh_stm_write(volatile void* place, const void* value, size_t size);

/// As after any setjmp, a retry must not rely on a local variable that the attempt has changed, and
/// the function must not return before the transaction ends.
#define begin_transaction() ((void)setjmp(*__atomesh_stm_begin()))
#define begin_open_transaction() begin_transaction()
void end_transaction(void) __asm__("__atomesh_stm_end");
void abort_transaction(void) __asm__("__atomesh_stm_abort") __attribute__((__noreturn__));
unsigned transaction_tries(void) __asm__("__atomesh_stm_tries");

#define ATOMESH_BOX(place)            \
  union {                             \
    __typeof__((void)0, place) value; \
    unsigned word;                    \
  }
#define ATOMESH_IS_WORD(place) (sizeof(place) == 4 && __alignof__(place) == 4)

#define TM_READ(place)                                      \
  __extension__({                                           \
    ATOMESH_BOX(place) __read;                              \
    if (ATOMESH_IS_WORD(place)) {                           \
      __read.word = __atomesh_stm_load(&(place));           \
    } else {                                                \
      __atomesh_stm_read(&__read, &(place), sizeof(place)); \
    }                                                       \
    __read.value;                                           \
  })
#define TM_WRITE(place, new_value)                              \
  __extension__({                                               \
    ATOMESH_BOX(place) __written = {(new_value)};               \
    if (ATOMESH_IS_WORD(place)) {                               \
      __atomesh_stm_store(&(place), __written.word);            \
    } else {                                                    \
      __atomesh_stm_write(&(place), &__written, sizeof(place)); \
    }                                                           \
  })

#else

#define TM_READ(place) (place)
#define TM_WRITE(place, new_value) ((void)((place) = (new_value)))

#endif

#if defined(ATOMESH_SYNC_LOCK)

void begin_transaction(void) __asm__("__atomesh_lock_begin");
void end_transaction(void) __asm__("__atomesh_lock_end");
/// An error: a lock cannot roll back.
void abort_transaction(void) __asm__("__atomesh_lock_abort") __attribute__((__noreturn__));
#define begin_open_transaction() begin_transaction()
static __inline__ unsigned transaction_tries(void) { return 0; }

#endif

#if defined(ATOMESH_SYNC_STM) || defined(ATOMESH_SYNC_LOCK)

static __inline__ unsigned try_transaction(void) { return ATOMESH_CAUSE_NO_HARDWARE; }
static __inline__ void release_line(const volatile void* address) { (void)address; }
static __inline__ void store_log_address(void* address) { (void)address; }
static __inline__ void store_log_size(size_t bytes) { (void)bytes; }

#else

/// Emits no instruction. It defines a symbol from which the runtime learns that the program has
/// transactions.
#define ATOMESH_DECLARE_TRANSACTIONS() \
  __asm__(".weak __atomesh_has_transactions; .set __atomesh_has_transactions, 1")

/// An abort restores the registers and memory, the stack too, and comes back here.
ATOMESH_INLINE void begin_transaction(void) {
  ATOMESH_DECLARE_TRANSACTIONS();
  __atomesh_begin();
}
ATOMESH_INLINE void begin_open_transaction(void) {
  ATOMESH_DECLARE_TRANSACTIONS();
  __atomesh_begin_open();
}
ATOMESH_INLINE void end_transaction(void) { __atomesh_end(); }

/// Begins a best-effort transaction, and returns ATOMESH_STARTED. An abort does not retry it, but
/// returns from here again, with the cause. It never runs in serial mode, so it needs a fallback.
ATOMESH_INLINE unsigned try_transaction(void) {
  return __atomesh_try(ATOMESH_DECLARE_TRANSACTIONS());
}

/// Rolls back, and starts again.
ATOMESH_INLINE void abort_transaction(void) { __atomesh_abort(); }

/// Early release: other threads may then write the whole line that holds this address, and need not
/// abort this transaction. It does nothing to a written line, or outside a transaction.
ATOMESH_INLINE void release_line(const volatile void* address) { __atomesh_release_line(address); }

/// How often this transaction has aborted: the one thing that a rollback does not restore.
ATOMESH_INLINE unsigned transaction_tries(void) { return __atomesh_tries(); }

/// Call these outside a transaction. The log must start at a line boundary, in memory that no core
/// has ever accessed.
ATOMESH_INLINE void store_log_address(void* address) { __atomesh_set_log_address(address); }
ATOMESH_INLINE void store_log_size(size_t bytes) { __atomesh_set_log_size(bytes); }

#endif

#ifdef __cplusplus
}
#endif
