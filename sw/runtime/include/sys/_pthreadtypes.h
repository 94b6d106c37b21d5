// The types of <pthread.h>, which newlib's <sys/types.h> includes. All zeros is a valid initial
// value for each but a barrier.
#pragma once

typedef unsigned long pthread_t;
typedef unsigned pthread_key_t;
typedef volatile int pthread_spinlock_t;
typedef volatile int pthread_once_t;

typedef struct {
  unsigned long __bits[32];
} __cpu_set_t;

typedef struct {
  int detach_state;
  __SIZE_TYPE__ stack_size;
  __SIZE_TYPE__ guard_size;
  int inherit_sched;
  int has_affinity;
  __cpu_set_t affinity;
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

typedef struct {
  unsigned char shared;
  unsigned char clock;     // Of a condition.
  unsigned char protocol;  // This and `type` are of a mutex.
  unsigned char type;
} pthread_mutexattr_t, pthread_condattr_t, pthread_rwlockattr_t, pthread_barrierattr_t;
