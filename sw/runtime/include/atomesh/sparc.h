// What <atomesh/tm.h> is made of on the harness's SPARC cores: writes of state registers. The core
// itself saves and restores the registers.
#pragma once

#include <atomesh/machine.h>

/// Only for functions with an instruction in them. Under -fgnu-tm, GCC refuses to inline one that
/// has no effect.
#define ATOMESH_INLINE static __inline__ __attribute__((__always_inline__))

#define ATOMESH_WRITE_ASR(number, value) \
  __asm__ volatile("wr %1, %%asr%0" : : "n"(number), "rI"(value) : "memory")
#define ATOMESH_READ_ASR(number)                                      \
  __extension__({                                                     \
    unsigned __value;                                                 \
    __asm__ volatile("rd %%asr%1, %0" : "=r"(__value) : "n"(number)); \
    __value;                                                          \
  })

#define __atomesh_mark_region(begins) ATOMESH_WRITE_ASR(ATOMESH_ASR_REGION, begins)
#define __atomesh_depth() ATOMESH_READ_ASR(ATOMESH_ASR_TRANSACTION)
#define __atomesh_tries() ATOMESH_READ_ASR(ATOMESH_ASR_TRIES)
#define __atomesh_begin() ATOMESH_WRITE_ASR(ATOMESH_ASR_TRANSACTION, ATOMESH_BEGIN)
#define __atomesh_begin_open() ATOMESH_WRITE_ASR(ATOMESH_ASR_TRANSACTION, ATOMESH_BEGIN_OPEN)
#define __atomesh_end() ATOMESH_WRITE_ASR(ATOMESH_ASR_TRANSACTION, ATOMESH_END)
#define __atomesh_abort() ATOMESH_WRITE_ASR(ATOMESH_ASR_TRANSACTION, ATOMESH_ABORT)
#define __atomesh_cancel(code)               \
  ATOMESH_WRITE_ASR(ATOMESH_ASR_TRANSACTION, \
                    (unsigned)(code) << ATOMESH_CODE_SHIFT | ATOMESH_CANCEL)
#define __atomesh_release_line(address) ATOMESH_WRITE_ASR(ATOMESH_ASR_RELEASE, address)
#define __atomesh_set_log_address(address) ATOMESH_WRITE_ASR(ATOMESH_ASR_LOG_ADDRESS, address)
#define __atomesh_set_log_size(bytes) ATOMESH_WRITE_ASR(ATOMESH_ASR_LOG_SIZE, bytes)

#define __atomesh_try(declaration)                                                  \
  __extension__({                                                                   \
    register unsigned __status __asm__("g1") = ATOMESH_STARTED;                     \
    declaration;                                                                    \
    __asm__ volatile("wr %2, %%asr%1"                                               \
                     : "+r"(__status)                                               \
                     : "n"(ATOMESH_ASR_TRANSACTION), "n"(ATOMESH_BEGIN_BEST_EFFORT) \
                     : "memory");                                                   \
    __status;                                                                       \
  })
