// What makes each call on a stream atomic.
//
// A transaction that does I/O runs in serial mode, and would wait for ever for a lock whose holder
// that has stopped. So in a program with transactions, a call on a stream is a
// transaction too, once there are threads. stdout and stderr need none: a transaction prints
// without their lock, unless the program holds that by flockfile().
#include "streams.h"

static bool has_threads(void) { return !self->is_main || self->threads_started > 0; }

static void outwait_holder(const volatile int* word, int value) {
  outwait(word, value, CALLER, "another thread holds the stream by flockfile");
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
    outwait_holder(&lock->held, 1);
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

static bool is_anothers(const struct __lock* lock) {
  return lock->flocks > 0 && lock->owner != self;
}

/// In place of a needless lock. It comes before the output, while the transaction can start again.
static void heed_flockfile(const struct __lock* lock) {
  if (is_anothers(lock)) outwait_holder(&lock->flocks, lock->flocks);
}

void __retarget_lock_acquire_recursive(_LOCK_T lock) {
  make_irrevocable();
  if (is_needless(lock)) {
    heed_flockfile(lock);
    leave_open_level();
  } else {
    hold(lock, !lock->is_terminal && has_hardware_transactions() && !in_hardware_transaction() &&
                   has_threads());
  }
  if (lock->is_terminal) ++self->stream_calls;
}

void __retarget_lock_release_recursive(_LOCK_T lock) {
  if (lock->is_terminal) {
    --self->stream_calls;
    flush_terminal();
  }
  if (!is_needless(lock)) let_go(lock);
}

/// A transaction goes without a needless lock that another thread has only for one call.
WEAK int ftrylockfile(FILE* file) {
  make_irrevocable();
  struct __lock* const lock = file->_lock;
  if (!try_hold(lock, false)) return is_needless(lock) && !is_anothers(lock) ? 0 : -1;
  ++lock->flocks;
  return 0;
}

WEAK void flockfile(FILE* file) {
  make_irrevocable();
  struct __lock* const lock = file->_lock;
  if (is_needless(lock)) {
    heed_flockfile(lock);
    if (!try_hold(lock, false)) return;
  } else {
    hold(lock, false);
  }
  ++lock->flocks;
}

WEAK void funlockfile(FILE* file) {
  struct __lock* const lock = file->_lock;
  if (lock->owner != self) return;
  --lock->flocks;
  let_go(lock);
}
