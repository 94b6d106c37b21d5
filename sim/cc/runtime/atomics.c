// Atomics of 8 bytes, which GCC leaves to a library.
#include "runtime.h"

/// `ldd` and `std` are atomic, but nothing updates a doubleword. So all its updates take one lock.
static volatile int doubleword_lock ALONE_IN_LINE;

#define UPDATE(name, new_value)                                             \
  uint64_t name(volatile void* place, uint64_t operand, UNUSED int order) { \
    take_lock(&doubleword_lock, CALLER, "an atomic of 8 bytes");            \
    const uint64_t old = *(volatile uint64_t*)place;                        \
    *(volatile uint64_t*)place = new_value;                                 \
    drop_lock(&doubleword_lock);                                            \
    return old;                                                             \
  }

UPDATE(__atomic_exchange_8, operand)
UPDATE(__atomic_fetch_add_8, old + operand)
UPDATE(__atomic_fetch_sub_8, old - operand)
UPDATE(__atomic_fetch_and_8, old& operand)
UPDATE(__atomic_fetch_or_8, old | operand)
UPDATE(__atomic_fetch_xor_8, old ^ operand)

uint64_t __atomic_load_8(const volatile void* place, int order) {
  return __atomic_fetch_or_8((void*)place, 0, order);
}
void __atomic_store_8(volatile void* place, uint64_t value, int order) {
  __atomic_exchange_8(place, value, order);
}

bool compare_exchange(volatile uint64_t* place, uint64_t* expected,
                      uint64_t value) __asm__("__atomic_compare_exchange_8");
bool compare_exchange(volatile uint64_t* place, uint64_t* expected, uint64_t value) {
  take_lock(&doubleword_lock, CALLER, "an atomic of 8 bytes");
  const uint64_t old = *place;
  const bool equal = old == *expected;
  if (equal) *place = value;
  drop_lock(&doubleword_lock);
  *expected = old;
  return equal;
}
