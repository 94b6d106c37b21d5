// platform/cpu.h, for the harness's SPARC cores.
#pragma once

#include <atomesh/sparc.h>
#include <stdbool.h>
#include <stdint.h>

#include "common/attributes.h"

#define MAX_CORES 1024
#define COUNTS_OPEN_CHILDREN true
#define HAS_ATOMIC_INSTRUCTIONS true
#define HAS_DOUBLEWORD_ACCESSES true
#define LINKER_INDEXES_FRAMES true
#define ALIGNS_WIDE_ARGUMENTS false

register struct context* self __asm__("g7");
#define set_self(context) (self = (context))

static inline uint32_t read_fsr(void) {
  uint32_t fsr;
  __asm__ volatile("st %%fsr, %0" : "=m"(fsr));
  return fsr;
}

static inline void write_fsr(uint32_t fsr) { __asm__ volatile("ld %0, %%fsr" : : "m"(fsr)); }

#define stack_start() ATOMESH_READ_ASR(ATOMESH_ASR_STACK_START)
#define is_on_board() false
#define system_has_tm() (ATOMESH_READ_ASR(ATOMESH_ASR_HAS_TM) != 0)
#define try_abort() ATOMESH_WRITE_ASR(ATOMESH_ASR_TRANSACTION, ATOMESH_TRY_ABORT)
#define sleep_core() ATOMESH_WRITE_ASR(ATOMESH_ASR_SLEEP, 0)
#define wake_core(core) ATOMESH_WRITE_ASR(ATOMESH_ASR_WAKE, core)
#define pause_core(cycles) ATOMESH_WRITE_ASR(ATOMESH_ASR_PAUSE, cycles)
#define report_unstarted(change) ATOMESH_WRITE_ASR(ATOMESH_ASR_UNSTARTED, change)

static inline void report_displaced(unsigned count) {
  ATOMESH_WRITE_ASR(ATOMESH_ASR_DISPLACED, count);
}

/// The stack frame in which start.S saves a thread.
struct frame {
  struct context* context;
  char* stack_start;
  char* stack_end;
  uint32_t other_locals[5];
  void* arguments[6];
  struct frame* caller;
  uintptr_t call;  // The address of the call instruction.
  uint32_t fsr;
  uint32_t rest[7];
};

void switch_threads(struct frame** leave, struct frame* enter) __asm__("__atomesh_switch_threads");

/// switch_threads() returns from this frame, as if `function` had been called from the one above.
static ALWAYS_INLINE struct frame* first_frame(char* start, char* end, void* function, void* a,
                                               void* b) {
  enum { RETURN_OFFSET = 8 };  // A return goes over the call and its delay slot.
  struct frame* const first = (struct frame*)end - 2;
  *first = (struct frame){.stack_start = start,
                          .stack_end = end,
                          .arguments = {a, b},
                          .caller = first + 1,
                          .call = (uintptr_t)function - RETURN_OFFSET};
  return first;
}
