// The attributes of mutexes, conditions, read-write locks and barriers. Only a mutex's type has an
// effect: there is one process, one clock and one priority.
#include <errno.h>
#include <pthread.h>
#include <time.h>

#include "common/attributes.h"

#define DEFINE_ATTRIBUTES(kind)                                                                \
  int pthread_##kind##attr_init(pthread_##kind##attr_t* attributes) {                          \
    *attributes = (pthread_##kind##attr_t){.clock = CLOCK_REALTIME};                           \
    return 0;                                                                                  \
  }                                                                                            \
  int pthread_##kind##attr_destroy(UNUSED pthread_##kind##attr_t* attributes) { return 0; }    \
  int pthread_##kind##attr_setpshared(pthread_##kind##attr_t* attributes, int shared) {        \
    if (shared != PTHREAD_PROCESS_PRIVATE && shared != PTHREAD_PROCESS_SHARED) return EINVAL;  \
    attributes->shared = (unsigned char)shared;                                                \
    return 0;                                                                                  \
  }                                                                                            \
  int pthread_##kind##attr_getpshared(const pthread_##kind##attr_t* attributes, int* shared) { \
    *shared = attributes->shared;                                                              \
    return 0;                                                                                  \
  }

DEFINE_ATTRIBUTES(mutex)
DEFINE_ATTRIBUTES(cond)
DEFINE_ATTRIBUTES(rwlock)
DEFINE_ATTRIBUTES(barrier)

int pthread_mutexattr_settype(pthread_mutexattr_t* attributes, int type) {
  if (type < PTHREAD_MUTEX_NORMAL || type > PTHREAD_MUTEX_ERRORCHECK) return EINVAL;
  attributes->type = (unsigned char)type;
  return 0;
}

int pthread_mutexattr_gettype(const pthread_mutexattr_t* attributes, int* type) {
  *type = attributes->type;
  return 0;
}

int pthread_mutexattr_setprotocol(pthread_mutexattr_t* attributes, int protocol) {
  if (protocol < PTHREAD_PRIO_NONE || protocol > PTHREAD_PRIO_PROTECT) return EINVAL;
  attributes->protocol = (unsigned char)protocol;
  return 0;
}

int pthread_mutexattr_getprotocol(const pthread_mutexattr_t* attributes, int* protocol) {
  *protocol = attributes->protocol;
  return 0;
}

int pthread_condattr_setclock(pthread_condattr_t* attributes, clockid_t clock) {
  if (clock != CLOCK_REALTIME && clock != CLOCK_MONOTONIC) return EINVAL;
  attributes->clock = (unsigned char)clock;
  return 0;
}

int pthread_condattr_getclock(const pthread_condattr_t* attributes, clockid_t* clock) {
  *clock = attributes->clock;
  return 0;
}
