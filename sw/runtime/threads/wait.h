// Waits that check for a transaction first. `caller` and `what` are for the error message. locks.c
// defines the functions.
#pragma once

#include <time.h>

#include "common/hash.h"
#include "common/spin_lock.h"
#include "platform/context.h"

#define require_no_transaction __atomesh_require_no_transaction
#define await_change __atomesh_await_change
#define poll_until __atomesh_poll_until
#define wait_or_restart __atomesh_wait_or_restart

/// Ends the run if it is called in a transaction. A transaction that waited would either be aborted
/// by the event that it waits for, or prevent that event.
void require_no_transaction(const void* caller, const char* what);

/// Spins while `*word` is `value`. It is not allowed in a transaction.
void await_change(const volatile void* word, int value, const void* caller, const char* what);

/// The same, for a wait inside the library that the program did not ask for. It is allowed in a
/// transaction: a hardware transaction restarts, and if it cannot, the run ends with `what`.
void wait_or_restart(const volatile int* word, int value, const void* caller, const char* what);

/// One iteration of a wait with a timeout. Returns 0 to go on, or else ETIMEDOUT or EINVAL. It is
/// not allowed in a transaction. `*polls` counts the iterations, from 0.
int poll_until(const struct timespec* end, unsigned* polls, const void* caller, const char* what);

static inline void acquire_lock(volatile int* lock, const void* caller, const char* what) {
  while (!try_lock(lock)) await_change(lock, 1, caller, what);
}

/// An odd first value for a word that threads wait on. A program may free or reinitialize a barrier
/// or a condition before all the woken threads have read it; they must not find the old value.
static inline unsigned new_nonce(void) {
  return hash_of(++self->core->nonces << 11 | self->core->number << 1 | 1);
}
