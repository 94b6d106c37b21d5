// Scheduling. There is one policy, with one priority, and a thread never leaves its core.
#pragma once

#include <sys/cdefs.h>
#include <sys/sched.h>
#include <sys/types.h>

__BEGIN_DECLS

int sched_yield(void);
int sched_get_priority_min(int);
int sched_get_priority_max(int);
int sched_getscheduler(pid_t);
int sched_setscheduler(pid_t, int, const struct sched_param*);
int sched_getparam(pid_t, struct sched_param*);
int sched_setparam(pid_t, const struct sched_param*);

#if __GNU_VISIBLE

typedef __cpu_set_t cpu_set_t;

int sched_getcpu(void);
int sched_getaffinity(pid_t, size_t, cpu_set_t*);
int sched_setaffinity(pid_t, size_t, const cpu_set_t*);

cpu_set_t* __atomesh_cpu_alloc(size_t count);
void __atomesh_cpu_free(cpu_set_t*);
int __atomesh_cpu_count(size_t size, const cpu_set_t*);
void __atomesh_cpu_combine(size_t size, cpu_set_t*, const cpu_set_t*, char, const cpu_set_t*);

static __inline__ int __atomesh_cpu_isset(size_t __cpu, size_t __size, const cpu_set_t* __set) {
  return __cpu / 8 < __size && (__set->__bits[__cpu / 32] >> __cpu % 32 & 1) != 0;
}

static __inline__ void __atomesh_cpu_put(size_t __cpu, size_t __size, cpu_set_t* __set, int __bit) {
  if (__cpu / 8 < __size && __atomesh_cpu_isset(__cpu, __size, __set) != __bit)
    __set->__bits[__cpu / 32] ^= 1UL << __cpu % 32;
}

#define CPU_SETSIZE 1024
#define CPU_ALLOC_SIZE(count) (((size_t)(count) + 31) / 32 * 4)
#define CPU_ALLOC(count) __atomesh_cpu_alloc(count)
#define CPU_FREE(set) __atomesh_cpu_free(set)

#define CPU_ZERO_S(size, set) ((void)__builtin_memset(set, 0, size))
#define CPU_SET_S(cpu, size, set) __atomesh_cpu_put(cpu, size, set, 1)
#define CPU_CLR_S(cpu, size, set) __atomesh_cpu_put(cpu, size, set, 0)
#define CPU_ISSET_S(cpu, size, set) __atomesh_cpu_isset(cpu, size, set)
#define CPU_COUNT_S(size, set) __atomesh_cpu_count(size, set)
#define CPU_EQUAL_S(size, one, other) (__builtin_memcmp(one, other, size) == 0)
#define CPU_AND_S(size, set, one, other) __atomesh_cpu_combine(size, set, one, '&', other)
#define CPU_OR_S(size, set, one, other) __atomesh_cpu_combine(size, set, one, '|', other)
#define CPU_XOR_S(size, set, one, other) __atomesh_cpu_combine(size, set, one, '^', other)

#define CPU_ZERO(set) CPU_ZERO_S(sizeof(cpu_set_t), set)
#define CPU_SET(cpu, set) CPU_SET_S(cpu, sizeof(cpu_set_t), set)
#define CPU_CLR(cpu, set) CPU_CLR_S(cpu, sizeof(cpu_set_t), set)
#define CPU_ISSET(cpu, set) CPU_ISSET_S(cpu, sizeof(cpu_set_t), set)
#define CPU_COUNT(set) CPU_COUNT_S(sizeof(cpu_set_t), set)
#define CPU_EQUAL(one, other) CPU_EQUAL_S(sizeof(cpu_set_t), one, other)
#define CPU_AND(set, one, other) CPU_AND_S(sizeof(cpu_set_t), set, one, other)
#define CPU_OR(set, one, other) CPU_OR_S(sizeof(cpu_set_t), set, one, other)
#define CPU_XOR(set, one, other) CPU_XOR_S(sizeof(cpu_set_t), set, one, other)

#endif

__END_DECLS
