// Waits that end at a given time. They poll. All clocks are the same.
#define _GNU_SOURCE
#include <errno.h>
#include <pthread.h>
#include <semaphore.h>
#include <time.h>

#include "common/attributes.h"
#include "threads/thread.h"
#include "threads/wait.h"

/// The result of `attempt` once that is not EBUSY, or else of the wait.
#define RETRY_UNTIL(end, attempt)                                    \
  ({                                                                 \
    int error;                                                       \
    unsigned polls = 0;                                              \
    while ((error = (attempt)) == EBUSY &&                           \
           (error = poll_until(end, &polls, CALLER, __func__)) == 0) \
      continue;                                                      \
    error;                                                           \
  })

int pthread_mutex_timedlock(pthread_mutex_t* mutex, const struct timespec* end) {
  if (mutex->type == PTHREAD_MUTEX_ERRORCHECK && mutex->owner == pthread_self()) return EDEADLK;
  return RETRY_UNTIL(end, pthread_mutex_trylock(mutex));
}

int pthread_rwlock_timedrdlock(pthread_rwlock_t* lock, const struct timespec* end) {
  return RETRY_UNTIL(end, pthread_rwlock_tryrdlock(lock));
}

int pthread_rwlock_timedwrlock(pthread_rwlock_t* lock, const struct timespec* end) {
  return RETRY_UNTIL(end, pthread_rwlock_trywrlock(lock));
}

int pthread_tryjoin_np(pthread_t id, void** result) {
  const struct thread* const thread = (struct thread*)id;
  return is_joinable(thread) && thread->state == RUNNING ? EBUSY : join_thread(id, result);
}

int pthread_timedjoin_np(pthread_t id, void** result, const struct timespec* end) {
  return RETRY_UNTIL(end, (pthread_testcancel(), pthread_tryjoin_np(id, result)));
}

int sem_timedwait(sem_t* semaphore, const struct timespec* end) {
  const int result =
      RETRY_UNTIL(end, (pthread_testcancel(), sem_trywait(semaphore) == 0 ? 0 : EBUSY));
  return result == 0 ? 0 : (errno = result, -1);
}

#define WITH_CLOCK(name, type, timed)                                          \
  int name(type* object, UNUSED clockid_t clock, const struct timespec* end) { \
    return timed(object, end);                                                 \
  }

WITH_CLOCK(pthread_mutex_clocklock, pthread_mutex_t, pthread_mutex_timedlock)
WITH_CLOCK(pthread_rwlock_clockrdlock, pthread_rwlock_t, pthread_rwlock_timedrdlock)
WITH_CLOCK(pthread_rwlock_clockwrlock, pthread_rwlock_t, pthread_rwlock_timedwrlock)
WITH_CLOCK(sem_clockwait, sem_t, sem_timedwait)

int pthread_cond_clockwait(pthread_cond_t* condition, pthread_mutex_t* mutex,
                           UNUSED clockid_t clock, const struct timespec* end) {
  return pthread_cond_timedwait(condition, mutex, end);
}
