// Every atomic operation, at every size, in one thread. The host must print the same.
#include <fenv.h>
#include <stdatomic.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

#define SHOW(call) \
  (printf(#call " %llx", (unsigned long long)(call)), printf(" %llx\n", (unsigned long long)x))

#define TRY_OPERATION(name)                                        \
  SHOW(__atomic_fetch_##name(&x, next(), __ATOMIC_SEQ_CST)),       \
      SHOW(__atomic_##name##_fetch(&x, next(), __ATOMIC_RELAXED)), \
      SHOW(__sync_fetch_and_##name(&x, next())), SHOW(__sync_##name##_and_fetch(&x, next()))

#define TRY_INTEGER(type)                                                                        \
  {                                                                                              \
    static type x;                                                                               \
    type seen = 1;                                                                               \
    __atomic_store_n(&x, next(), __ATOMIC_SEQ_CST);                                              \
    SHOW(__atomic_load_n(&x, __ATOMIC_ACQUIRE));                                                 \
    SHOW(__atomic_exchange_n(&x, next(), __ATOMIC_SEQ_CST));                                     \
    TRY_OPERATION(add), TRY_OPERATION(sub), TRY_OPERATION(or), TRY_OPERATION(and);               \
    TRY_OPERATION(xor), TRY_OPERATION(nand);                                                     \
    SHOW(__atomic_compare_exchange_n(&x, &seen, next(), 0, __ATOMIC_SEQ_CST, __ATOMIC_SEQ_CST)); \
    SHOW(__atomic_compare_exchange_n(&x, &seen, next(), 0, __ATOMIC_SEQ_CST, __ATOMIC_SEQ_CST)); \
    SHOW(__sync_val_compare_and_swap(&x, seen, 5));                                              \
    SHOW(__sync_bool_compare_and_swap(&x, x, 6));                                                \
    SHOW(__sync_lock_test_and_set(&x, 1));                                                       \
    SHOW((__sync_lock_release(&x), 0));                                                          \
  }

#define TRY_STRUCTURE(size)                                               \
  {                                                                       \
    typedef struct {                                                      \
      char text[size];                                                    \
    } type;                                                               \
    static _Atomic type object;                                           \
    type first, second, seen;                                             \
    memset(&first, 'a', size), memset(&second, 'a', size);                \
    second.text[size - 1] = 'b';                                          \
    object = first;                                                       \
    seen = atomic_exchange(&object, second);                              \
    printf("%.*s", size, seen.text);                                      \
    printf(" %d", atomic_compare_exchange_strong(&object, &seen, first)); \
    printf(" %.*s", size, seen.text);                                     \
    printf(" %d", atomic_compare_exchange_strong(&object, &seen, first)); \
    seen = object;                                                        \
    printf(" %.*s\n", size, seen.text);                                   \
  }

static uint64_t next(void) {
  static uint64_t state;
  return state += 0x9e3779b97f4a7c15;
}

_Static_assert(__atomic_always_lock_free(4, 0), "words take no lock");

int main(void) {
  TRY_INTEGER(uint8_t);
  TRY_INTEGER(uint16_t);
  TRY_INTEGER(uint32_t);
  TRY_INTEGER(uint64_t);
  TRY_STRUCTURE(1);
  TRY_STRUCTURE(3);
  TRY_STRUCTURE(4);
  TRY_STRUCTURE(8);
  TRY_STRUCTURE(12);
  TRY_STRUCTURE(16);
  TRY_STRUCTURE(100);

  static _Atomic float narrow = 1;
  static _Atomic double real = 1.5;
  static _Atomic _Complex double both = 2;
  narrow *= 3, real += 1, both -= 0.5;
  printf("%g %g %g", narrow, real, (double)both);
#ifndef SOFT_FLOAT
  feclearexcept(FE_ALL_EXCEPT);
  real /= 0.0;
  printf(" %d\n", fetestexcept(FE_ALL_EXCEPT) == FE_DIVBYZERO);
#endif

  static atomic_int word;
  static _Atomic struct { char text[100]; } large;
  atomic_flag flag = ATOMIC_FLAG_INIT;
  printf("%d %d %d", ATOMIC_INT_LOCK_FREE, atomic_is_lock_free(&word), atomic_is_lock_free(&large));
  printf(" %d", (atomic_flag_test_and_set)(&flag));
  printf(" %d", (atomic_flag_test_and_set_explicit)(&flag, memory_order_acquire));
  (atomic_flag_clear)(&flag), (atomic_thread_fence)(memory_order_seq_cst);
  printf(" %d\n", atomic_flag_test_and_set(&flag));
}
