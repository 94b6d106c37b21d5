// `--sync elide`: a critical section runs as a best-effort transaction, which reads its mutex and
// leaves it free. A thread that takes the mutex therefore conflicts with all that have elided it.
//
// Nested mutexes share one transaction, which commits when the last is unlocked, in any order. A
// critical section that does I/O, or that would block, aborts and takes the mutex. The linker sends
// the program's calls to the __wrap_ functions here.
#include <atomesh/tm.h>
#include <errno.h>
#include <pthread.h>
#include <stdbool.h>

#include "common/attributes.h"
#include "platform/transactions.h"
#include "threads/wait.h"

int __real_pthread_mutex_lock(pthread_mutex_t*);
int __real_pthread_mutex_trylock(pthread_mutex_t*);
int __real_pthread_mutex_unlock(pthread_mutex_t*);
int __real_pthread_cond_wait(pthread_cond_t*, pthread_mutex_t*);
int __real_pthread_cond_timedwait(pthread_cond_t*, pthread_mutex_t*, const struct timespec*);

enum { MAX_ATTEMPTS = 8, MAX_ELIDED = 8 };

/// For cancel_transaction().
enum { CANNOT_ELIDE = 0xff00, MUTEX_IS_TAKEN };

/// The mutexes that this thread has elided; a recursive one once for each time that it is locked.
/// Only the transaction writes this, so a rollback empties it.
static __thread struct {
  unsigned count;
  pthread_mutex_t* mutexes[MAX_ELIDED];
} elided;

static pthread_mutex_t** find_elided(const pthread_mutex_t* mutex) {
  for (unsigned index = elided.count; index-- > 0;) {
    if (elided.mutexes[index] == mutex) return &elided.mutexes[index];
  }
  return NULL;
}

static int elide(pthread_mutex_t* mutex) {
  if (mutex->locked != 0) cancel_transaction(MUTEX_IS_TAKEN);
  if (elided.count == MAX_ELIDED) cancel_transaction(CANNOT_ELIDE);
  elided.mutexes[elided.count++] = mutex;
  return 0;
}

static bool has_taken(const pthread_mutex_t* mutex) {
  return mutex->type != PTHREAD_MUTEX_NORMAL && mutex->owner == pthread_self();
}

static bool is_recursive(const pthread_mutex_t* mutex) {
  return mutex->type == PTHREAD_MUTEX_RECURSIVE;
}

/// For a mutex inside a critical section that is elided.
static int lock_nested(pthread_mutex_t* mutex) {
  if (find_elided(mutex) != NULL && !is_recursive(mutex)) cancel_transaction(CANNOT_ELIDE);
  return elide(mutex);
}

int __wrap_pthread_mutex_lock(pthread_mutex_t* mutex) {
  if (has_taken(mutex)) return __real_pthread_mutex_lock(mutex);
  if (elided.count > 0) return lock_nested(mutex);
  for (unsigned attempt = 0; attempt < MAX_ATTEMPTS && !in_hardware_transaction(); ++attempt) {
    // Without this wait, one thread that takes the mutex would make all others take it too.
    if (mutex->locked != 0) await_change(&mutex->locked, 1, CALLER, "pthread_mutex_lock");
    const unsigned status = try_transaction();
    if (status == ATOMESH_STARTED) return elide(mutex);
    if (!atomesh_is_conflict(status) && ATOMESH_CODE(status) != MUTEX_IS_TAKEN) break;
  }
  return __real_pthread_mutex_lock(mutex);
}

/// This takes the mutex, because a transaction could not tell whether another has elided it.
int __wrap_pthread_mutex_trylock(pthread_mutex_t* mutex) {
  if (find_elided(mutex) == NULL) return __real_pthread_mutex_trylock(mutex);
  return is_recursive(mutex) ? lock_nested(mutex) : EBUSY;
}

int __wrap_pthread_mutex_unlock(pthread_mutex_t* mutex) {
  pthread_mutex_t** const entry = find_elided(mutex);
  if (entry == NULL) return __real_pthread_mutex_unlock(mutex);
  *entry = elided.mutexes[--elided.count];
  if (elided.count == 0) end_transaction();
  return 0;
}

int __wrap_pthread_cond_wait(pthread_cond_t* condition, pthread_mutex_t* mutex) {
  if (elided.count > 0) cancel_transaction(CANNOT_ELIDE);
  return __real_pthread_cond_wait(condition, mutex);
}

int __wrap_pthread_cond_timedwait(pthread_cond_t* condition, pthread_mutex_t* mutex,
                                  const struct timespec* end) {
  if (elided.count > 0) cancel_transaction(CANNOT_ELIDE);
  return __real_pthread_cond_timedwait(condition, mutex, end);
}
