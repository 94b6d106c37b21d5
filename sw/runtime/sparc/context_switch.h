// The switch from one thread to another, which start.S implements.
#pragma once

#include <stdint.h>

/// The stack frame in which switch_threads() saves a thread.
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

/// A return goes this many bytes past its call: over the call and its delay slot.
enum { RETURN_OFFSET = 8 };

/// Saves the calling thread, stores the address of its frame in `*leave`, and resumes `enter`.
void switch_threads(struct frame** leave, struct frame* enter) __asm__("__atomesh_switch_threads");
