// The transactions that the STAMP benchmarks use when they are built with -DHTM.
#pragma once

#include <atomesh/tm.h>

#ifdef __cplusplus
extern "C" {
#endif

#if !defined(ATOMESH_SYNC_STM)

#define TM_BeginClosed() begin_transaction()
#define TM_EndClosed() end_transaction()
#define _TM_Abort() abort_transaction()

#elif defined(HTM) && defined(TM_H)

// STAMP's lib/tm.h is including this file. It defines its accesses to shared data afterwards, and
// makes them from the macros below if STM is defined.
#define STM 1

void __atomesh_locals_begin(int restarted);
void __atomesh_locals_save(volatile void* place, size_t size);
void __atomesh_locals_end(void);

#define TM_BeginClosed()                       \
  do {                                         \
    if (setjmp(*__atomesh_stm_begin()) == 0) { \
      __atomesh_locals_begin(0);               \
    } else {                                   \
      __atomesh_locals_begin(1);               \
    }                                          \
  } while (0)
#define TM_EndClosed() (end_transaction(), __atomesh_locals_end())
#define _TM_Abort() abort_transaction()

#define STM_READ TM_READ
#define STM_READ_P TM_READ
#define STM_READ_F TM_READ
#define STM_WRITE TM_WRITE
#define STM_WRITE_P TM_WRITE
#define STM_WRITE_F TM_WRITE

/// For a thread's private data: it is written in place, and restored if the transaction restarts.
#define STM_LOCAL_WRITE(place, new_value)            \
  __extension__({                                    \
    __typeof__(place)* const __local = &(place);     \
    __atomesh_locals_save(__local, sizeof *__local); \
    *__local = (new_value);                          \
  })
#define STM_LOCAL_WRITE_P STM_LOCAL_WRITE
#define STM_LOCAL_WRITE_F STM_LOCAL_WRITE

#else

// Other programs make plain accesses, which a software transaction would not see.
void TM_BeginClosed(void) __asm__("__atomesh_lock_begin");
void TM_EndClosed(void) __asm__("__atomesh_lock_end");
void _TM_Abort(void) __asm__("__atomesh_lock_abort") __attribute__((__noreturn__));

#endif

static __inline__ void TM_Release(const volatile void* address) { release_line(address); }

#ifdef __cplusplus
}
#endif
