// What the runtime needs of a CPU. Each CPU's header defines all of these.
//
//   self, set_self(context)   the running thread's `struct context`
//   read_fsr(), write_fsr()   the floating-point environment
//   stack_start()             the lowest address of the running stack
//   is_on_board()             there is no host, and memory starts with anything in it
//   system_has_tm()
//   try_abort()               aborts the transaction, unless it is irrevocable
//   sleep_core(), wake_core(core), pause_core(cycles)   a sleep or a pause may end for no reason
//   report_unstarted(change), report_displaced(count)   for the report of a hang; see machine.h
//   switch_threads(&leave, enter)   saves this thread in a `struct frame`, and resumes another
//   first_frame(start, end, function, a, b)   a frame that calls function(a, b) on a new stack
//
//   MAX_CORES
//   COUNTS_OPEN_CHILDREN      in `self`. If not, an open child's store there merges the levels
//   HAS_ATOMIC_INSTRUCTIONS   GCC has inline code for updates of up to a word
//   HAS_DOUBLEWORD_ACCESSES   an aligned load or store of 8 bytes is atomic
//   LINKER_INDEXES_FRAMES     the linker has --eh-frame-hdr
//   ALIGNS_WIDE_ARGUMENTS     in a va_list, an argument of two words starts at an even word
#pragma once

#ifdef __riscv
#include "riscv/riscv_core.h"
#else
#include "sparc/sparc_core.h"
#endif
