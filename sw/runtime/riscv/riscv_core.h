// platform/cpu.h, for RV32IM on the cluster.
#pragma once

#include <atomesh/cluster.h>
#include <atomesh/riscv.h>
#include <stdbool.h>
#include <stdint.h>

#include "common/attributes.h"

#define MAX_CORES ATOMESH_CLUSTER_MAX_CORES
#define COUNTS_OPEN_CHILDREN false
#define HAS_ATOMIC_INSTRUCTIONS false
#define HAS_DOUBLEWORD_ACCESSES false
#define LINKER_INDEXES_FRAMES false
#define ALIGNS_WIDE_ARGUMENTS true

/// The ABI starts a thread's `__thread` variables at tp. Its context follows them.
register char* thread_pointer __asm__("tp");
extern char __atomesh_tls_size[];
#define self ((struct context*)(thread_pointer + (uintptr_t)__atomesh_tls_size))
#define set_self(context) (thread_pointer = (char*)(context) - (uintptr_t)__atomesh_tls_size)

/// The linker script defines no global pointer, so gp is free for this.
register uintptr_t running_stack __asm__("gp");
#define stack_start() running_stack

// Floating point is in software, and has no state.
static inline uint32_t read_fsr(void) { return 0; }
static inline void write_fsr(UNUSED uint32_t fsr) {}

#define LOADER(name) (((const uint32_t*)ATOMESH_MEMORY)[ATOMESH_LOADER_##name])

static inline bool is_on_board(void) { return LOADER(CONSOLE) != 0; }
static inline bool system_has_tm(void) { return LOADER(HAS_TM) != 0; }

#define CHANGE_INTERRUPTS(instruction)                                 \
  __asm__ volatile(".option push\n .option arch, +zicsr\n" instruction \
                   " mstatus, 8\n .option "                            \
                   "pop")

/// The interrupt is masked until that of an error has ended. That of an abort stays.
static inline void try_abort(void) {
  CHANGE_INTERRUPTS("csrci");
  __atomesh_abort();
  atomesh_take_error();
  atomesh_read(ATOMESH_REG_STATUS);
  CHANGE_INTERRUPTS("csrsi");
}

/// The CPU cannot stop. A division keeps it off the bus for a while.
static inline void sleep_core(void) { __asm__ volatile("div zero, zero, zero" : : : "memory"); }
static inline void wake_core(UNUSED unsigned core) {}

static inline void pause_core(uint32_t cycles) {
  enum { LONGEST_SLEEP = 64 };
  for (; cycles >= LONGEST_SLEEP; cycles -= LONGEST_SLEEP) sleep_core();
}

static inline void report_unstarted(UNUSED int change) {}
static inline void report_displaced(UNUSED unsigned count) {}

/// The stack frame in which context_switch.c saves a thread.
struct frame {
  void* saved[12];  // s0 to s11.
  void (*resume)(void);
  char* thread_pointer;
  char* stack_start;
  uint32_t padding;
};

void switch_threads(struct frame** leave, struct frame* enter) __asm__("__atomesh_switch_threads");

/// Calls s0(s1, s2).
void __atomesh_enter_thread(void);

static inline struct frame* first_frame(char* start, char* end, void* function, void* a, void* b) {
  struct frame* const first = (struct frame*)end - 1;
  *first = (struct frame){
      .saved = {function, a, b}, .resume = __atomesh_enter_thread, .stack_start = start};
  return first;
}
