// What threads.c and scheduler.c share.
#pragma once

#include "runtime.h"

#define run_thread __atomesh_run_thread
#define finish_thread __atomesh_finish_thread
#define thread_overhead __atomesh_thread_overhead
#define living_threads __atomesh_living_threads
#define reserve_stack __atomesh_reserve_stack
#define schedule __atomesh_schedule
#define await_thread __atomesh_await_thread
#define work_while __atomesh_work_while

enum state { RUNNING, DETACHED, FINISHED };

struct thread {
  void* (*function)(void*);
  void* value;  // Its argument, and then its result.
  volatile int state;
  uint32_t fsr;       // Its creator's.
  size_t stack_size;  // That it has asked for or been granted, or 0.
  char* stack;        // From the heap, unless it runs on one that is there.
  volatile bool queued;
  bool has_grant;  // It is a guest that asked for no size.
  struct thread* next;
};

// threads.c
void run_thread(struct core* core, struct thread* thread);
/// Once its stack is no longer in use.
void finish_thread(struct thread* thread);
/// The most that the runtime takes of a thread's stack.
size_t thread_overhead(void);
unsigned living_threads(void);

// scheduler.c
/// Takes the stack from the heap if a core's own would be too small. False if there is no room.
bool reserve_stack(struct thread* thread);
void schedule(struct thread* thread);

// These wait as wait_while() does, and meanwhile start the threads that have found no core.
void await_thread(struct thread* thread);
void work_while(const volatile int* word, int value);
