// The atomics that GCC leaves to a library, under the names of its libatomic and libgcc.
//
// Nothing updates more than a word. So a wider update is a transaction, or holds a lock that its
// address chooses. `atomesh cc` has GCC call for every `__atomic` operation, since its own store of
// a doubleword would take no lock.
#include <fenv.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>

#include "common/atomic_library.h"
#include "common/attributes.h"
#include "common/hash.h"
#include "common/spin_lock.h"
#include "platform/transactions.h"
#include "threads/wait.h"

enum { LOCK_BITS = 6 };

static struct { volatile int held CACHE_ALIGNED; } wide_locks[1 << LOCK_BITS];

/// Mutual exclusion for one object: a lock, a new transaction, or nothing inside a transaction.
struct guard {
  volatile int* lock;
  bool is_transaction;
};

static inline struct guard guard(const volatile void* place) {
  if (has_hardware_transactions()) {
    if (in_hardware_transaction()) return (struct guard){0};
    begin_library_transaction();
    return (struct guard){.is_transaction = true};
  }
  volatile int* const lock = &wide_locks[hash_of((uintptr_t)place) >> (32 - LOCK_BITS)].held;
  while (!try_lock(lock)) wait_or_restart(lock, 1, NULL, "an atomic object is in use");
  return (struct guard){.lock = lock};
}

static inline void unguard(const struct guard* guard) {
  if (guard->is_transaction) end_library_transaction();
  // Unlike a store, this lets no later load overtake the update.
  if (guard->lock != NULL) __atomic_exchange_n(guard->lock, 0, __ATOMIC_RELEASE);
}

/// Guards the object until the end of the block.
#define GUARD(place) const struct guard guarded __attribute__((cleanup(unguard))) = guard(place)

/// Under total store order, only a store can be overtaken.
static inline void after_store(int order) {
  if (order == __ATOMIC_SEQ_CST) __sync_synchronize();
}

// Any size.

DEFINE(void, __atomic_load, size_t size, const void* place, void* value, UNUSED int order) {
  GUARD(place);
  memcpy(value, place, size);
}

DEFINE(void, __atomic_store, size_t size, void* place, const void* value, UNUSED int order) {
  GUARD(place);
  memcpy(place, value, size);
}

DEFINE(void, __atomic_exchange, size_t size, char* place, const char* value, char* old,
       UNUSED int order) {
  GUARD(place);
  for (size_t at = 0; at < size; ++at) {
    const char byte = value[at];  // `old` may be `value`.
    old[at] = place[at];
    place[at] = byte;
  }
}

DEFINE(bool, __atomic_compare_exchange, size_t size, void* place, void* expected,
       const void* value) {
  GUARD(place);
  const bool equal = memcmp(place, expected, size) == 0;
  memmove(equal ? place : expected, equal ? value : place, size);
  return equal;
}

DEFINE(bool, __atomic_is_lock_free, size_t size, const void* place) {
  return (size == 1 || size == 2 || size == 4) && (uintptr_t)place % size == 0;
}

// Up to a word. An update is one of the CPU's instructions, and also a fence. A CPU without such
// instructions has its updates in its own folder.

#if HAS_ATOMIC_INSTRUCTIONS

#define NARROW_OPERATION(name, result, size, type)                          \
  DEFINE(type, __atomic_fetch_##name##_##size, type* place, type operand) { \
    return __atomic_fetch_##name(place, operand, __ATOMIC_ACQUIRE);         \
  }                                                                         \
  DEFINE(type, __atomic_##name##_fetch_##size, type* place, type operand) { \
    return __atomic_##name##_fetch(place, operand, __ATOMIC_ACQUIRE);       \
  }

#define NARROW_UPDATES(size, type)                                                          \
  DEFINE(type, __atomic_exchange_##size, type* place, type value) {                         \
    return __atomic_exchange_n(place, value, __ATOMIC_ACQUIRE);                             \
  }                                                                                         \
  DEFINE(bool, __atomic_compare_exchange_##size, type* place, type* expected, type value) { \
    return __atomic_compare_exchange_n(place, expected, value, false, __ATOMIC_ACQUIRE,     \
                                       __ATOMIC_ACQUIRE);                                   \
  }                                                                                         \
  FOR_EACH_OPERATION(NARROW_OPERATION, size, type)

#else
#define NARROW_UPDATES(size, type)
#endif

#define NARROW(size, type)                                                           \
  DEFINE(type, __atomic_load_##size, const volatile type* place) { return *place; }  \
  DEFINE(void, __atomic_store_##size, volatile type* place, type value, int order) { \
    *place = value;                                                                  \
    after_store(order);                                                              \
  }                                                                                  \
  NARROW_UPDATES(size, type)

NARROW(1, uint8_t)
NARROW(2, uint16_t)
NARROW(4, uint32_t)

// A doubleword. A structure of that size need not be aligned as one.

static inline bool is_one_access(const void* place) {
  return HAS_DOUBLEWORD_ACCESSES && (uintptr_t)place % 8 == 0;
}

static inline uint64_t read_wide(const void* place) {
  if (is_one_access(place)) return __atomic_load_n((const uint64_t*)place, __ATOMIC_RELAXED);
  uint64_t value;
  memcpy(&value, place, sizeof value);
  return value;
}

/// Leaving out a store that changes nothing keeps it from undoing a `__sync_lock_release`, which
/// on SPARC is always a bare `std`.
static inline void change_wide(void* place, uint64_t old, uint64_t value) {
  if (value == old) return;
  if (is_one_access(place)) return __atomic_store_n((uint64_t*)place, value, __ATOMIC_RELAXED);
  memcpy(place, &value, sizeof value);
}

#define WIDE_UPDATE(name, result, returned)               \
  DEFINE(uint64_t, name, void* place, uint64_t operand) { \
    GUARD(place);                                         \
    const uint64_t old = read_wide(place);                \
    change_wide(place, old, result);                      \
    return returned;                                      \
  }

#define WIDE_OPERATION(name, result, size)                    \
  WIDE_UPDATE(__atomic_fetch_##name##_##size, result, old)    \
  WIDE_UPDATE(__sync_fetch_and_##name##_##size, result, old)  \
  WIDE_UPDATE(__atomic_##name##_fetch_##size, result, result) \
  WIDE_UPDATE(__sync_##name##_and_fetch_##size, result, result)

FOR_EACH_OPERATION(WIDE_OPERATION, 8)
WIDE_UPDATE(__atomic_exchange_8, operand, old)

DEFINE(uint64_t, __atomic_load_8, const void* place) {
  if (is_one_access(place)) return read_wide(place);
  GUARD(place);
  return read_wide(place);
}

DEFINE(void, __atomic_store_8, void* place, uint64_t value) {
  if (!is_one_access(place) || !has_hardware_transactions()) {
    library__atomic_exchange_8(place, value);
  } else {
    __atomic_store_n((uint64_t*)place, value, __ATOMIC_SEQ_CST);
  }
}

DEFINE(uint64_t, __sync_val_compare_and_swap_8, void* place, uint64_t expected, uint64_t value) {
  GUARD(place);
  const uint64_t old = read_wide(place);
  if (old == expected) change_wide(place, old, value);
  return old;
}

DEFINE(bool, __sync_bool_compare_and_swap_8, void* place, uint64_t expected, uint64_t value) {
  return library__sync_val_compare_and_swap_8(place, expected, value) == expected;
}

DEFINE(bool, __atomic_compare_exchange_8, void* place, void* expected, uint64_t value) {
  const uint64_t wanted = read_wide(expected);
  const uint64_t old = library__sync_val_compare_and_swap_8(place, wanted, value);
  change_wide(expected, wanted, old);
  return old == wanted;
}

// What `+=` on an atomic float raises at its end, and the macros of <stdatomic.h> that C also has
// as functions.

DEFINE(void, __atomic_feraiseexcept, int exceptions) { feraiseexcept(exceptions); }

WEAK void(atomic_thread_fence)(memory_order order) { after_store(order); }
WEAK void(atomic_signal_fence)(UNUSED memory_order order) {}
WEAK bool(atomic_flag_test_and_set)(volatile atomic_flag* flag) {
  return atomic_flag_test_and_set(flag);
}
WEAK bool(atomic_flag_test_and_set_explicit)(volatile atomic_flag* flag,
                                             UNUSED memory_order order) {
  return atomic_flag_test_and_set(flag);
}
WEAK void(atomic_flag_clear)(volatile atomic_flag* flag) { atomic_flag_clear(flag); }
WEAK void(atomic_flag_clear_explicit)(volatile atomic_flag* flag, UNUSED memory_order order) {
  atomic_flag_clear(flag);
}
