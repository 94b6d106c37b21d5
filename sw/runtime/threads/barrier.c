// Barriers. V8 could add to a shared count only in a loop of compare-and-swap, whose time grows
// with the square of the threads. So the threads form a queue, and each takes its number from the
// one before it. More threads than the count may arrive at once; the first after a full group
// starts the next round.
#include <errno.h>
#include <pthread.h>
#include <stdbool.h>
#include <stdint.h>

#include "common/attributes.h"
#include "threads/wait.h"

/// Rounds are odd, and so differ from any address of an arrival.
enum { NEXT_ROUND = 2 };

/// On a waiting thread's stack.
struct arrival {
  unsigned round;
  volatile unsigned number;  // From 1, once it is known.
};

int pthread_barrier_init(pthread_barrier_t* barrier, UNUSED const pthread_barrierattr_t* attributes,
                         unsigned count) {
  barrier->count = count;
  barrier->latest = barrier->round = new_nonce();
  return count == 0 ? EINVAL : 0;
}

static bool is_round(uintptr_t latest) { return latest % 2 == 1; }

int pthread_barrier_destroy(pthread_barrier_t* barrier) {
  return is_round(barrier->latest) ? 0 : EBUSY;
}

int pthread_barrier_wait(pthread_barrier_t* barrier) {
  const void* const caller = CALLER;
  static const char what[] = "pthread_barrier_wait";
  const unsigned count = barrier->count;
  struct arrival own = {0};
  const uintptr_t latest = __atomic_exchange_n(&barrier->latest, (uintptr_t)&own, __ATOMIC_ACQ_REL);

  unsigned number = 1;
  own.round = latest;
  if (!is_round(latest)) {
    struct arrival* const before = (struct arrival*)latest;
    if (before->number == 0) await_change(&before->number, 0, caller, what);
    number = __atomic_load_n(&before->number, __ATOMIC_ACQUIRE) % count + 1;
    own.round = before->round + (number == 1 ? NEXT_ROUND : 0);
    if (number == 1) __atomic_store_n(&before->number, 0, __ATOMIC_RELEASE);  // Releases `before`.
  }
  if (number == 1 && barrier->round != own.round) {
    await_change(&barrier->round, (int)(own.round - NEXT_ROUND), caller, what);
  }
  __atomic_store_n(&own.number, number, __ATOMIC_RELEASE);

  if (number < count) {
    await_change(&barrier->round, (int)own.round, caller, what);
    return 0;
  }
  if (!__sync_bool_compare_and_swap(&barrier->latest, (uintptr_t)&own, own.round + NEXT_ROUND)) {
    await_change(&own.number, (int)count, caller, what);
  }
  __atomic_store_n(&barrier->round, own.round + NEXT_ROUND, __ATOMIC_RELEASE);
  return PTHREAD_BARRIER_SERIAL_THREAD;
}
