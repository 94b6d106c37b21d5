// Locks, conditions and semaphores. A waiter spins on its own copy of the line.
#include <atomesh/tm.h>
#include <errno.h>
#include <pthread.h>
#include <semaphore.h>
#include <stdbool.h>

#include "common/attributes.h"
#include "common/spin_lock.h"
#include "platform/context.h"
#include "platform/host.h"
#include "platform/transactions.h"
#include "threads/cancellation.h"
#include "threads/scheduler.h"
#include "threads/wait.h"

void require_no_transaction(const void* caller, const char* what) {
  if (!in_hardware_transaction() && self->core->depth == 0) return;
  fail(caller, what, " would block inside a transaction; end the transaction first");
}

void await_change(const volatile void* word, int value, const void* caller, const char* what) {
  require_no_transaction(caller, what);
  wait_while(word, value);
}

void wait_or_restart(const volatile int* word, int value, const void* caller, const char* what) {
  if (in_hardware_transaction()) {
    try_abort();
    fail(caller, what,
         ", and this transaction can neither wait nor start again: it has done input or output, "
         "read the time, or outgrown its version store; make the call before that");
  }
  if (self->core->depth == 0) return wait_while(word, value);
  while (*word == value) continue;
}

/// The pauses grow, so that a long wait is cheap to simulate and a short one ends promptly.
static void pause_between_polls(const struct timespec* now, const struct timespec* end,
                                unsigned polls) {
  enum { BILLION = 1000 * 1000 * 1000, CYCLES_PER_POLL = 16 };
  const unsigned seconds =
      end->tv_sec - now->tv_sec > 1 ? 2 : (unsigned)(end->tv_sec - now->tv_sec);
  const unsigned left =
      (seconds * BILLION + end->tv_nsec - now->tv_nsec) / (BILLION / DEVICE(TIMER_HERTZ));
  pause_core(polls < left / CYCLES_PER_POLL ? polls * CYCLES_PER_POLL : left);
}

int poll_until(const struct timespec* end, unsigned* polls, const void* caller, const char* what) {
  require_no_transaction(caller, what);
  if (end->tv_nsec < 0 || end->tv_nsec >= 1000 * 1000 * 1000) return EINVAL;
  struct timespec now;
  clock_gettime(CLOCK_REALTIME, &now);
  if (now.tv_sec != end->tv_sec ? now.tv_sec > end->tv_sec : now.tv_nsec >= end->tv_nsec)
    return ETIMEDOUT;
  yield_core();
  if (self->core->parked == 0 && run_queue.first == NULL) pause_between_polls(&now, end, ++*polls);
  return 0;
}

WEAK int sched_yield(void) {
  yield_core();
  return 0;
}

WEAK int pthread_yield(void) { return sched_yield(); }
WEAK int sched_getcpu(void) { return (int)self->core->number; }

int pthread_spin_init(pthread_spinlock_t* lock, UNUSED int shared) { return *lock = 0; }
int pthread_spin_destroy(pthread_spinlock_t* lock) { return *lock != 0 ? EBUSY : 0; }

int pthread_spin_lock(pthread_spinlock_t* lock) {
  acquire_lock(lock, CALLER, "pthread_spin_lock");
  return 0;
}

int pthread_spin_trylock(pthread_spinlock_t* lock) { return try_lock(lock) ? 0 : EBUSY; }

int pthread_spin_unlock(pthread_spinlock_t* lock) {
  release_lock(lock);
  return 0;
}

int pthread_mutex_init(pthread_mutex_t* mutex, const pthread_mutexattr_t* attributes) {
  *mutex = (pthread_mutex_t){.type = attributes != NULL ? attributes->type : PTHREAD_MUTEX_NORMAL};
  return 0;
}

int pthread_mutex_destroy(pthread_mutex_t* mutex) { return mutex->locked != 0 ? EBUSY : 0; }

/// With a null `caller` this is a trylock.
static int lock_mutex(pthread_mutex_t* mutex, const void* caller) {
  const bool has_owner = mutex->type != PTHREAD_MUTEX_NORMAL;
  if (has_owner && mutex->owner == pthread_self()) {
    if (mutex->type != PTHREAD_MUTEX_RECURSIVE) return caller != NULL ? EDEADLK : EBUSY;
  } else if (caller != NULL) {
    acquire_lock(&mutex->locked, caller, "pthread_mutex_lock");
  } else if (pthread_spin_trylock(&mutex->locked) != 0) {
    return EBUSY;
  }
  if (has_owner) {
    mutex->owner = pthread_self();
    ++mutex->count;
  }
  return 0;
}

int pthread_mutex_lock(pthread_mutex_t* mutex) { return lock_mutex(mutex, CALLER); }
int pthread_mutex_trylock(pthread_mutex_t* mutex) { return lock_mutex(mutex, NULL); }

int pthread_mutex_unlock(pthread_mutex_t* mutex) {
  if (mutex->type != PTHREAD_MUTEX_NORMAL) {
    if (mutex->owner != pthread_self()) return EPERM;
    if (--mutex->count > 0) return 0;
    mutex->owner = 0;
  }
  release_lock(&mutex->locked);
  return 0;
}

int pthread_cond_init(pthread_cond_t* condition, UNUSED const pthread_condattr_t* attributes) {
  return (int)(condition->signals = 0);
}

int pthread_cond_destroy(UNUSED pthread_cond_t* condition) { return 0; }

/// The count is 0 until the first wait, and then odd.
static unsigned signals_so_far(pthread_cond_t* condition) {
  if (condition->signals == 0) __sync_bool_compare_and_swap(&condition->signals, 0, new_nonce());
  return condition->signals;
}

int pthread_cond_wait(pthread_cond_t* condition, pthread_mutex_t* mutex) {
  const unsigned seen = signals_so_far(condition);
  pthread_mutex_unlock(mutex);
  await_change_or_cancel(&condition->signals, (int)seen, CALLER, "pthread_cond_wait");
  const int error = pthread_mutex_lock(mutex);
  pthread_testcancel();
  return error;
}

int pthread_cond_timedwait(pthread_cond_t* condition, pthread_mutex_t* mutex,
                           const struct timespec* end) {
  require_no_transaction(CALLER, __func__);
  const unsigned seen = signals_so_far(condition);
  pthread_mutex_unlock(mutex);
  int error = 0;
  unsigned polls = 0;
  while (error == 0 && condition->signals == seen && !is_cancelled())
    error = poll_until(end, &polls, CALLER, __func__);
  if (condition->signals != seen) error = 0;
  pthread_mutex_lock(mutex);
  pthread_testcancel();
  return error;
}

int pthread_cond_broadcast(pthread_cond_t* condition) {
  if (condition->signals != 0) __atomic_fetch_add(&condition->signals, 2, __ATOMIC_SEQ_CST);
  return 0;
}

/// POSIX lets a signal wake more than one.
int pthread_cond_signal(pthread_cond_t* condition) { return pthread_cond_broadcast(condition); }

int pthread_rwlock_init(pthread_rwlock_t* lock, UNUSED const pthread_rwlockattr_t* attributes) {
  return lock->readers = 0;
}

int pthread_rwlock_destroy(pthread_rwlock_t* lock) { return lock->readers != 0 ? EBUSY : 0; }

int pthread_rwlock_rdlock(pthread_rwlock_t* lock) {
  for (;;) {
    const int readers = lock->readers;
    if (readers < 0) await_change(&lock->readers, readers, CALLER, "pthread_rwlock_rdlock");
    if (readers >= 0 && __sync_bool_compare_and_swap(&lock->readers, readers, readers + 1))
      return 0;
  }
}

int pthread_rwlock_wrlock(pthread_rwlock_t* lock) {
  for (;;) {
    const int readers = lock->readers;
    if (readers != 0) await_change(&lock->readers, readers, CALLER, "pthread_rwlock_wrlock");
    if (readers == 0 && __sync_bool_compare_and_swap(&lock->readers, 0, -1)) return 0;
  }
}

int pthread_rwlock_tryrdlock(pthread_rwlock_t* lock) {
  for (int readers; (readers = lock->readers) >= 0;) {
    if (__sync_bool_compare_and_swap(&lock->readers, readers, readers + 1)) return 0;
  }
  return EBUSY;
}

int pthread_rwlock_trywrlock(pthread_rwlock_t* lock) {
  return lock->readers == 0 && __sync_bool_compare_and_swap(&lock->readers, 0, -1) ? 0 : EBUSY;
}

int pthread_rwlock_unlock(pthread_rwlock_t* lock) {
  __atomic_fetch_add(&lock->readers, lock->readers < 0 ? 1 : -1, __ATOMIC_SEQ_CST);
  return 0;
}

enum { ONCE_NEW, ONCE_UNDER_WAY, ONCE_DONE };

static void reset_once(void* once) { *(pthread_once_t*)once = ONCE_NEW; }

static void run_once(pthread_once_t* once, void (*function)(void)) {
  if (!has_cancellation()) return function();
  pthread_cleanup_push(reset_once, (void*)once);
  function();
  pthread_cleanup_pop(false);
}

int pthread_once(pthread_once_t* once, void (*function)(void)) {
  while (__atomic_load_n(once, __ATOMIC_ACQUIRE) != ONCE_DONE) {
    if (*once == ONCE_NEW) make_irrevocable();
    if (*once == ONCE_NEW && __sync_bool_compare_and_swap(once, ONCE_NEW, ONCE_UNDER_WAY)) {
      run_once(once, function);
      __atomic_store_n(once, ONCE_DONE, __ATOMIC_RELEASE);
    } else if (*once == ONCE_UNDER_WAY) {
      wait_or_restart(once, ONCE_UNDER_WAY, CALLER, "pthread_once is under way in another thread");
    }
  }
  return 0;
}

int sem_init(sem_t* semaphore, UNUSED int shared, unsigned value) {
  semaphore->value = (int)value;
  return 0;
}

int sem_destroy(UNUSED sem_t* semaphore) { return 0; }

static bool take_one(sem_t* semaphore) {
  for (int value; (value = semaphore->value) > 0;) {
    if (__sync_bool_compare_and_swap(&semaphore->value, value, value - 1)) return true;
  }
  return false;
}

int sem_trywait(sem_t* semaphore) {
  if (take_one(semaphore)) return 0;
  errno = EAGAIN;
  return -1;
}

int sem_wait(sem_t* semaphore) {
  for (;;) {
    pthread_testcancel();
    if (take_one(semaphore)) return 0;
    await_change_or_cancel(&semaphore->value, 0, CALLER, "sem_wait");
  }
}

int sem_post(sem_t* semaphore) {
  __atomic_fetch_add(&semaphore->value, 1, __ATOMIC_SEQ_CST);
  return 0;
}

int sem_getvalue(sem_t* semaphore, int* value) {
  *value = semaphore->value;
  return 0;
}
