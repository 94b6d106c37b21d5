// A thread's record, and the steps of its life.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "platform/context.h"

#define run_main_thread __atomesh_run_main_thread
#define run_thread __atomesh_run_thread
#define finish_thread __atomesh_finish_thread
#define thread_overhead __atomesh_thread_overhead
#define living_threads __atomesh_living_threads
#define run_key_destructors __atomesh_run_key_destructors
#define libc_thread_begin __atomesh_libc_thread_begin
#define libc_thread_end __atomesh_libc_thread_end

enum state { RUNNING, DETACHED, FINISHED };

struct thread {
  void* (*function)(void*);
  void* value;  // Its argument, and then its result.
  volatile int state;
  uint32_t fsr;       // Inherited from its creator.
  size_t stack_size;  // As it has asked, or as the scheduler has chosen; or 0.
  char* stack;        // From the heap. Null if it runs on an existing stack.
  volatile bool queued;
  bool has_default_stack;  // It asked for no size, and has a stack from the heap.
  struct thread* next;
};

_Noreturn void run_main_thread(struct core* core, void* (*function)(void*));
void run_thread(struct core* core, struct thread* thread);
/// Call this once the thread's stack is no longer in use.
void finish_thread(struct thread* thread);
/// The most that the runtime takes of a thread's stack.
size_t thread_overhead(void);
unsigned living_threads(void);
void run_key_destructors(void);

// Hooks that the C library defines, for its state of the calling thread.
void libc_thread_begin(bool is_main);
void libc_thread_end(void);
