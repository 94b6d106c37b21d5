// The types of <pthread.h>, which newlib's <sys/types.h> includes. All zeros is a valid initial
// value for each but a barrier.
#pragma once

typedef unsigned long pthread_t;
typedef unsigned pthread_key_t;
typedef volatile int pthread_spinlock_t;
typedef volatile int pthread_once_t;

typedef struct {
  int detach_state;
  __SIZE_TYPE__ stack_size;
} pthread_attr_t;

typedef struct {
  volatile int locked;
  int type;
  volatile pthread_t owner;  // This and `count` are unused for a normal mutex.
  unsigned count;
} pthread_mutex_t;

typedef struct {
  volatile unsigned signals;
} pthread_cond_t;

typedef struct {
  volatile int readers;  // Or -1 for a writer.
} pthread_rwlock_t;

typedef struct {
  volatile __UINTPTR_TYPE__ latest;  // The last arrival, or the round if there is none yet.
  char padding[60];                  // Keeps arrivals out of the line that the waiters spin on.
  unsigned count;
  volatile unsigned round;
} pthread_barrier_t;

typedef int pthread_mutexattr_t;
typedef int pthread_condattr_t;
typedef int pthread_rwlockattr_t;
typedef int pthread_barrierattr_t;
