// Replaces what GCC predefines for RV32IM, where that does not suit the cluster. Every compilation
// for RISC-V reads these macros first.
#pragma once

#include <atomesh_defs.h>

// To the CPU, `fence` is no operation. The stores that it should wait for are in the cache's write
// buffer. Under total store order, only the strongest fence has to.
#define __sync_synchronize()                                                          \
  __extension__({                                                                     \
    __asm__ volatile("sw zero, %0(zero)" : : "i"((int)ATOMESH_REG_FENCE) : "memory"); \
  })
#define __atomic_thread_fence(order) \
  ((order) == __ATOMIC_SEQ_CST ? __sync_synchronize() : __atomic_signal_fence(__ATOMIC_SEQ_CST))

// For these GCC calls no library: it emits plain accesses, or for a doubleword nothing at all.
#define __atomic_test_and_set(flag, order) \
  (__atomic_exchange_n((volatile char*)(flag), 1, order) != 0)
#define __atomic_clear(flag, order) ((void)__atomic_exchange_n((volatile char*)(flag), 0, order))
#define __sync_lock_release(place, ...) __atomic_store_n(place, 0, __ATOMIC_RELEASE)

// The library's atomics of up to a word take no lock.
#define __atomic_always_lock_free(size, place) ((size) == 1 || (size) == 2 || (size) == 4)
#undef __GCC_ATOMIC_BOOL_LOCK_FREE
#undef __GCC_ATOMIC_CHAR_LOCK_FREE
#undef __GCC_ATOMIC_CHAR8_T_LOCK_FREE
#undef __GCC_ATOMIC_CHAR16_T_LOCK_FREE
#undef __GCC_ATOMIC_CHAR32_T_LOCK_FREE
#undef __GCC_ATOMIC_WCHAR_T_LOCK_FREE
#undef __GCC_ATOMIC_SHORT_LOCK_FREE
#undef __GCC_ATOMIC_INT_LOCK_FREE
#undef __GCC_ATOMIC_LONG_LOCK_FREE
#undef __GCC_ATOMIC_POINTER_LOCK_FREE
#define __GCC_ATOMIC_BOOL_LOCK_FREE 2
#define __GCC_ATOMIC_CHAR_LOCK_FREE 2
#define __GCC_ATOMIC_CHAR8_T_LOCK_FREE 2
#define __GCC_ATOMIC_CHAR16_T_LOCK_FREE 2
#define __GCC_ATOMIC_CHAR32_T_LOCK_FREE 2
#define __GCC_ATOMIC_WCHAR_T_LOCK_FREE 2
#define __GCC_ATOMIC_SHORT_LOCK_FREE 2
#define __GCC_ATOMIC_INT_LOCK_FREE 2
#define __GCC_ATOMIC_LONG_LOCK_FREE 2
#define __GCC_ATOMIC_POINTER_LOCK_FREE 2

// int32_t is int, by the compiler's flags, so its constants are too.
#undef __INT32_C
#undef __UINT32_C
#undef __INT32_MAX__
#undef __UINT32_MAX__
#undef __INT_LEAST32_MAX__
#undef __UINT_LEAST32_MAX__
#define __INT32_C(number) number
#define __UINT32_C(number) number##U
#define __INT32_MAX__ 0x7fffffff
#define __UINT32_MAX__ 0xffffffffU
#define __INT_LEAST32_MAX__ __INT32_MAX__
#define __UINT_LEAST32_MAX__ __UINT32_MAX__
