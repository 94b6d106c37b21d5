// What makes each call on a stream atomic.
//
// A transaction that does I/O runs in serial mode, and would wait for ever for a lock whose holder
// that has stopped. So in a program with transactions, a call on a stream that may be shared is a
// transaction too. stdout and stderr need none: a transaction prints without their lock.
#include "streams.h"

static bool may_be_shared(const struct __lock* lock) {
  return lock->opener != self || lock->threads_started != self->threads_started;
}

static bool try_hold(struct __lock* lock, bool as_transaction) {
  if (lock->owner != self) {
    if (as_transaction) begin_library_transaction();
    if (!try_lock(&lock->held)) {
      if (as_transaction) end_library_transaction();
      return false;
    }
    lock->owner = self;
    lock->is_transaction = as_transaction;
    if (lock->opener != self) lock->opener = NULL;
  }
  ++lock->depth;
  return true;
}

/// In the order of arrival, or a thread that prints without pause would keep the stream for ever.
/// Nobody in the queue gives up its core, so it gives up on a holder that may need one.
static bool try_hold_in_turn(struct __lock* lock) {
  enum { MOST_SPINS = 1 << 14 };
  if (lock->owner == self || lock->next_ticket == lock->served) {
    if (try_hold(lock, false)) return true;
  }
  const unsigned ticket = __sync_fetch_and_add(&lock->next_ticket, 1);
  while (lock->served != ticket) continue;
  for (unsigned spins = 0; lock->held && spins < MOST_SPINS; ++spins) continue;
  const bool is_held = try_hold(lock, false);
  lock->served = ticket + 1;
  return is_held;
}

static void hold(struct __lock* lock, bool as_transaction) {
  const bool queues = !as_transaction && !in_hardware_transaction();
  while (!(queues ? try_hold_in_turn(lock) : try_hold(lock, as_transaction))) {
    outwait(&lock->held, 1);
  }
}

static void let_go(struct __lock* lock) {
  if (--lock->depth > 0) return;
  const bool is_transaction = lock->is_transaction;
  lock->owner = NULL;
  drop_lock(&lock->held);
  if (is_transaction) end_library_transaction();
}

static bool is_needless(const struct __lock* lock) {
  return lock->is_terminal && in_hardware_transaction();
}

void __retarget_lock_acquire_recursive(_LOCK_T lock) {
  make_irrevocable();
  ++self->stream_calls;
  if (is_needless(lock)) return;
  const bool as_transaction = !lock->is_terminal && has_hardware_transactions() &&
                              !in_hardware_transaction() && may_be_shared(lock);
  hold(lock, as_transaction);
}

void __retarget_lock_release_recursive(_LOCK_T lock) {
  --self->stream_calls;
  flush_terminal();
  if (!is_needless(lock)) let_go(lock);
}

WEAK int ftrylockfile(FILE* file) {
  make_irrevocable();
  return is_needless(file->_lock) || try_hold(file->_lock, false) ? 0 : -1;
}

WEAK void flockfile(FILE* file) {
  make_irrevocable();
  if (!is_needless(file->_lock)) hold(file->_lock, false);
}

WEAK void funlockfile(FILE* file) {
  if (!is_needless(file->_lock)) let_go(file->_lock);
}
