// A test-and-test-and-set lock. threads/wait.h has acquire_lock(), which waits for one.
#pragma once

#include <stdbool.h>

static inline bool try_lock(volatile int* lock) {
  return *lock == 0 && __atomic_exchange_n(lock, 1, __ATOMIC_ACQUIRE) == 0;
}

static inline void release_lock(volatile int* lock) { __atomic_store_n(lock, 0, __ATOMIC_RELEASE); }
