// The locks that make each call on a stream atomic.
//
// A transaction that does I/O runs in serial mode, and would wait for ever for a lock whose holder
// serial mode has stopped. So in a program with transactions and threads, each call on a stream is
// a transaction too. stdout and stderr are exceptions: a transaction prints without their lock,
// unless the program holds it by flockfile().
#include <stdbool.h>
#include <stdio.h>

#include "common/attributes.h"
#include "common/spin_lock.h"
#include "platform/context.h"
#include "platform/transactions.h"
#include "stdio/stream_lock.h"
#include "stdio/terminal.h"
#include "threads/wait.h"

static bool has_threads(void) { return !self->is_main || self->threads_started > 0; }

static void wait_for_holder(const volatile int* word, int value) {
  wait_or_restart(word, value, CALLER, "another thread holds the stream by flockfile");
}

static bool try_lock_stream(struct __lock* lock, bool as_transaction) {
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

/// Serves threads in order of arrival; otherwise a thread that prints without pause would keep the
/// stream for ever. A queued thread does not yield its core, so it times out in case the holder
/// needs that core.
static bool try_lock_stream_in_order(struct __lock* lock) {
  enum { MAX_SPINS = 1 << 14 };
  if (lock->owner == self || lock->next_ticket == lock->served) {
    if (try_lock_stream(lock, false)) return true;
  }
  const unsigned ticket = __sync_fetch_and_add(&lock->next_ticket, 1);
  while (lock->served != ticket) continue;
  for (unsigned spins = 0; lock->held && spins < MAX_SPINS; ++spins) continue;
  const bool is_held = try_lock_stream(lock, false);
  lock->served = ticket + 1;
  return is_held;
}

static void lock_stream(struct __lock* lock, bool as_transaction) {
  const bool queues = !as_transaction && !in_hardware_transaction();
  while (!(queues ? try_lock_stream_in_order(lock) : try_lock_stream(lock, as_transaction))) {
    wait_for_holder(&lock->held, 1);
  }
}

static void unlock_stream(struct __lock* lock) {
  if (--lock->depth > 0) return;
  const bool is_transaction = lock->is_transaction;
  lock->owner = NULL;
  release_lock(&lock->held);
  if (is_transaction) end_library_transaction();
}

static bool can_skip_lock(const struct __lock* lock) {
  return lock->is_terminal && in_hardware_transaction();
}

static bool is_flocked_by_other(const struct __lock* lock) {
  return lock->flocks > 0 && lock->owner != self;
}

/// Replaces a lock that is skipped. It runs before the output, while the transaction can still
/// restart.
static void wait_for_flockfile(const struct __lock* lock) {
  if (is_flocked_by_other(lock)) wait_for_holder(&lock->flocks, lock->flocks);
}

void __retarget_lock_acquire_recursive(_LOCK_T lock) {
  make_irrevocable();
  if (can_skip_lock(lock)) {
    wait_for_flockfile(lock);
    leave_open_level();
  } else {
    lock_stream(lock, !lock->is_terminal && has_hardware_transactions() &&
                          !in_hardware_transaction() && has_threads());
  }
  if (lock->is_terminal) ++self->stream_calls;
}

void __retarget_lock_release_recursive(_LOCK_T lock) {
  if (lock->is_terminal) {
    --self->stream_calls;
    flush_terminal();
  }
  if (!can_skip_lock(lock)) unlock_stream(lock);
}

/// In a transaction, this also succeeds without the lock if that can be skipped and another thread
/// holds it only for one call.
WEAK int ftrylockfile(FILE* file) {
  make_irrevocable();
  struct __lock* const lock = file->_lock;
  if (!try_lock_stream(lock, false))
    return can_skip_lock(lock) && !is_flocked_by_other(lock) ? 0 : -1;
  ++lock->flocks;
  return 0;
}

WEAK void flockfile(FILE* file) {
  make_irrevocable();
  struct __lock* const lock = file->_lock;
  if (can_skip_lock(lock)) {
    wait_for_flockfile(lock);
    if (!try_lock_stream(lock, false)) return;
  } else {
    lock_stream(lock, false);
  }
  ++lock->flocks;
}

WEAK void funlockfile(FILE* file) {
  struct __lock* const lock = file->_lock;
  if (lock->owner != self) return;
  --lock->flocks;
  unlock_stream(lock);
}
