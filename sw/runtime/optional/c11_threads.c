// <threads.h>. Programs from before C11 may use these names for their own purposes.
#include <errno.h>
#include <pthread.h>
#include <stdint.h>
#include <threads.h>

#include "common/attributes.h"

static int c11_result(int error) {
  switch (error) {
    case 0: return thrd_success;
    case EBUSY: return thrd_busy;
    case EAGAIN:
    case ENOMEM: return thrd_nomem;
    case ETIMEDOUT: return thrd_timedout;
    default: return thrd_error;
  }
}

/// A function returns an int in the same register as a pointer.
WEAK int thrd_create(thrd_t* thread, thrd_start_t function, void* argument) {
  return c11_result(pthread_create(thread, NULL, (void* (*)(void*))(void*)function, argument));
}

WEAK int thrd_join(thrd_t thread, int* result) {
  void* value;
  const int error = pthread_join(thread, &value);
  if (error == 0 && result != NULL) *result = (int)(intptr_t)value;
  return c11_result(error);
}

WEAK int thrd_detach(thrd_t thread) { return c11_result(pthread_detach(thread)); }
WEAK void thrd_exit(int result) { pthread_exit((void*)(intptr_t)result); }
WEAK thrd_t thrd_current(void) { return pthread_self(); }
WEAK int thrd_equal(thrd_t one, thrd_t other) { return pthread_equal(one, other); }
WEAK void thrd_yield(void) { sched_yield(); }
WEAK void call_once(once_flag* once, void (*function)(void)) { pthread_once(once, function); }

/// -1 would mean a signal.
WEAK int thrd_sleep(const struct timespec* length, struct timespec* left) {
  return nanosleep(length, left) == 0 ? 0 : -2;
}

WEAK int mtx_init(mtx_t* mutex, int type) {
  const pthread_mutexattr_t recursive = {.type = PTHREAD_MUTEX_RECURSIVE};
  return c11_result(pthread_mutex_init(mutex, (type & mtx_recursive) != 0 ? &recursive : NULL));
}

WEAK void mtx_destroy(mtx_t* mutex) { pthread_mutex_destroy(mutex); }
WEAK int mtx_lock(mtx_t* mutex) { return c11_result(pthread_mutex_lock(mutex)); }
WEAK int mtx_trylock(mtx_t* mutex) { return c11_result(pthread_mutex_trylock(mutex)); }
WEAK int mtx_unlock(mtx_t* mutex) { return c11_result(pthread_mutex_unlock(mutex)); }

WEAK int mtx_timedlock(mtx_t* mutex, const struct timespec* end) {
  return c11_result(pthread_mutex_timedlock(mutex, end));
}

WEAK int cnd_init(cnd_t* condition) { return c11_result(pthread_cond_init(condition, NULL)); }
WEAK void cnd_destroy(cnd_t* condition) { pthread_cond_destroy(condition); }
WEAK int cnd_signal(cnd_t* condition) { return c11_result(pthread_cond_signal(condition)); }
WEAK int cnd_broadcast(cnd_t* condition) { return c11_result(pthread_cond_broadcast(condition)); }

WEAK int cnd_wait(cnd_t* condition, mtx_t* mutex) {
  return c11_result(pthread_cond_wait(condition, mutex));
}

WEAK int cnd_timedwait(cnd_t* condition, mtx_t* mutex, const struct timespec* end) {
  return c11_result(pthread_cond_timedwait(condition, mutex, end));
}

WEAK int tss_create(tss_t* key, tss_dtor_t destructor) {
  return pthread_key_create(key, destructor) == 0 ? thrd_success : thrd_error;
}

WEAK void tss_delete(tss_t key) { pthread_key_delete(key); }
WEAK void* tss_get(tss_t key) { return pthread_getspecific(key); }

WEAK int tss_set(tss_t key, void* value) {
  return pthread_setspecific(key, value) == 0 ? thrd_success : thrd_error;
}
