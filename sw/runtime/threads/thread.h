// A thread's record, and the steps of its life.
#pragma once

#include <pthread.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "platform/context.h"

#define run_main_thread __atomesh_run_main_thread
#define run_thread __atomesh_run_thread
#define create_thread __atomesh_create_thread
#define join_thread __atomesh_join_thread
#define is_joinable __atomesh_is_joinable
#define end_thread __atomesh_end_thread
#define main_thread_id __atomesh_main_thread_id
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
  volatile bool cancel_requested;
  bool has_settings;  // In optional/thread_settings.c.
  struct thread* next;
};

/// Gives a new thread to the scheduler.
typedef void (*thread_placer)(struct thread* thread, const pthread_attr_t* attributes);

// The plain pthread_create() and pthread_join(), for the versions in optional/.
int create_thread(pthread_t* id, const pthread_attr_t* attributes, void* (*function)(void*),
                  void* argument, const void* caller, thread_placer place);
int join_thread(pthread_t id, void** result);

/// Whether the calling thread may wait for this one.
bool is_joinable(const struct thread* thread);
/// pthread_exit(), after the cleanup handlers.
_Noreturn void end_thread(void* result);
pthread_t main_thread_id(void);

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
