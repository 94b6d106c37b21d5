// Atomic updates of up to a word. RV32IM has no instructions for them, so the adapter does them.
#include <atomesh/atomesh_adapter.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "common/atomic_library.h"
#include "common/attributes.h"

/// Returns the old value. A byte or a halfword is replaced as a part of its word.
static ALWAYS_INLINE uint32_t compare_and_swap(volatile void* place, size_t size, uint32_t expected,
                                               uint32_t value) {
  if (size == 4) return atomesh_cas(place, expected, value);
  volatile uint32_t* const word = (volatile uint32_t*)((uintptr_t)place & ~3U);
  const unsigned shift = (uintptr_t)place % 4 * 8;
  for (uint32_t whole = *word, found;; whole = found) {
    const uint32_t old = whole >> shift & ((1U << 8 * size) - 1);
    if (old != expected) return old;
    found = atomesh_cas(word, whole, whole ^ (old ^ value) << shift);
    if (found == whole) return old;
  }
}

#define NAME_OPERATION(name, ...) OPERATION_##name,
enum { FOR_EACH_OPERATION(NAME_OPERATION) OPERATION_exchange };

/// Defines a function that stores `result`, and returns the old value.
#define UPDATE(name, result, size, type)                                                           \
  static ALWAYS_INLINE type name##_##size(volatile void* place, type operand) {                    \
    if (size == 4 && OPERATION_##name == OPERATION_exchange) return atomesh_swap(place, operand);  \
    if (size == 4 && OPERATION_##name == OPERATION_add) return atomesh_fetch_add(place, operand);  \
    if (size == 4 && OPERATION_##name == OPERATION_sub) return atomesh_fetch_add(place, -operand); \
    for (type old = *(volatile type*)place, found;; old = found) {                                 \
      found = compare_and_swap(place, size, old, (type)(result));                                  \
      if (found == old) return old;                                                                \
    }                                                                                              \
  }

#define ENTRY(name, update, returned, type)       \
  DEFINE(type, name, type* place, type operand) { \
    const type old = update(place, operand);      \
    return returned;                              \
  }

#define OPERATION(name, result, size, type)                          \
  UPDATE(name, result, size, type)                                   \
  ENTRY(__atomic_fetch_##name##_##size, name##_##size, old, type)    \
  ENTRY(__sync_fetch_and_##name##_##size, name##_##size, old, type)  \
  ENTRY(__atomic_##name##_fetch_##size, name##_##size, result, type) \
  ENTRY(__sync_##name##_and_fetch_##size, name##_##size, result, type)

#define UPDATES(size, type)                                                                   \
  FOR_EACH_OPERATION(OPERATION, size, type)                                                   \
  UPDATE(exchange, operand, size, type)                                                       \
  ENTRY(__atomic_exchange_##size, exchange_##size, old, type)                                 \
  DEFINE(type, __sync_val_compare_and_swap_##size, type* place, type expected, type value) {  \
    return compare_and_swap(place, size, expected, value);                                    \
  }                                                                                           \
  DEFINE(bool, __sync_bool_compare_and_swap_##size, type* place, type expected, type value) { \
    return compare_and_swap(place, size, expected, value) == expected;                        \
  }                                                                                           \
  DEFINE(bool, __atomic_compare_exchange_##size, type* place, type* expected, type value) {   \
    const type wanted = *expected;                                                            \
    const type old = compare_and_swap(place, size, wanted, value);                            \
    if (old != wanted) *expected = old;                                                       \
    return old == wanted;                                                                     \
  }

UPDATES(1, uint8_t)
UPDATES(2, uint16_t)
UPDATES(4, uint32_t)
