// Best-effort transactions, of which the adapter only limits the length.
#include <atomesh/tm.h>
#include <stdbool.h>
#include <stdint.h>

#include "common/attributes.h"
#include "platform/cpu.h"
#include "platform/host.h"

static bool was_cancelled(void) { return atomesh_read(ATOMESH_REG_STATUS) & ATOMESH_CANCELLED; }

static _Noreturn void cancel_and_wait(void) {
  atomesh_write(ATOMESH_REG_CANCEL, 0);
  for (;;) continue;
}

unsigned __atomesh_refusal(void) {
  if (__atomesh_depth() > 0)
    return __atomesh_is_best_effort() ? ATOMESH_STARTED : ATOMESH_CAUSE_NESTED;
  return system_has_tm() ? ATOMESH_STARTED : ATOMESH_CAUSE_NO_HARDWARE;
}

/// A rollback leaves the adapter's registers alone, so one of them carries the code.
void __atomesh_cancel(unsigned code) {
  if (__atomesh_depth() == 0 || !__atomesh_is_best_effort()) {
    fail(CALLER, "cancel_transaction() is outside a transaction that try_transaction() has begun",
         "");
  }
  atomesh_write(ATOMESH_REG_ATOMIC_VALUE, code);
  cancel_and_wait();
}

/// The cache takes the next transaction for a retry, and may run it in serial mode, unknown to the
/// CPU. There it could become irrevocable. Only a cancel or a commit makes the cache forget.
static __attribute__((noinline)) void forget_aborts(void) {
  do {
    if (__atomesh_begin_once()) cancel_and_wait();
  } while (!was_cancelled());
}

/// The adapter's own cancel has another cause than the program's, and no code.
unsigned __atomesh_abort_status(void) {
  const unsigned cause = atomesh_cause();
  if (was_cancelled() && cause == ATOMESH_CAUSE_EXPLICIT)
    return atomesh_read(ATOMESH_REG_ATOMIC_VALUE) << ATOMESH_CODE_SHIFT | cause;
  if (!was_cancelled() && __atomesh_depth() == 0) forget_aborts();
  return cause;
}
