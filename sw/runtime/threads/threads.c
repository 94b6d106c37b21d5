// A thread's life, from pthread_create() to pthread_join(). scheduler.c finds it a core.
#include <alloca.h>
#include <errno.h>
#include <pthread.h>
#include <setjmp.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "common/attributes.h"
#include "heap/heap.h"
#include "platform/context.h"
#include "platform/cpu.h"
#include "threads/scheduler.h"
#include "threads/thread.h"
#include "threads/wait.h"

static struct { volatile int count CACHE_ALIGNED; } unfinished;  // Apart from the main thread.

static struct thread main_thread;

// From the linker script. The last three are not variables: their addresses are the values.
extern char __atomesh_tls[], __atomesh_tls_initialized[], __atomesh_tls_size[],
    __atomesh_tls_alignment[];

static size_t context_alignment(void) {
  return (size_t)__atomesh_tls_alignment > LINE_BYTES ? (size_t)__atomesh_tls_alignment
                                                      : LINE_BYTES;
}

static size_t context_room(void) {
  return (size_t)__atomesh_tls_size + sizeof *self + context_alignment();
}

size_t thread_overhead(void) {
  enum { FRAMES = 2048 };
  return context_room() + sizeof *self + FRAMES;
}

unsigned living_threads(void) { return unfinished.count + 1; }

void run_thread(struct core* core, struct thread* thread) {
  const size_t tls_size = (size_t)__atomesh_tls_size;
  const size_t initialized = (size_t)__atomesh_tls_initialized;
  const uintptr_t room = (uintptr_t)alloca(context_room());
  struct context* const outer = self;
  const uint32_t outer_fsr = read_fsr();
  set_self((struct context*)((room + tls_size + context_alignment() - 1) & -context_alignment()));
  memset(memcpy((char*)self - tls_size, __atomesh_tls, initialized) + initialized, 0,
         tls_size - initialized);
  self->core = core;
  self->thread = thread;
  self->keys = NULL;
  write_fsr(thread->fsr);
  libc_thread_begin(thread == &main_thread);

  if (setjmp(self->exit) == 0) end_thread(thread->function(thread->value));

  libc_thread_end();
  write_fsr(outer_fsr);
  set_self(outer);
}

void finish_thread(struct thread* thread) {
  if (__atomic_exchange_n(&thread->state, FINISHED, __ATOMIC_SEQ_CST) == DETACHED)
    heap_free(thread);
  __atomic_fetch_sub(&unfinished.count, 1, __ATOMIC_SEQ_CST);
}

void run_main_thread(struct core* core, void* (*function)(void*)) {
  main_thread.function = function;
  run_thread(core, &main_thread);
  __builtin_trap();  // It ends in exit().
}

static ALWAYS_INLINE int create(pthread_t* id, const pthread_attr_t* attributes,
                                void* (*function)(void*), void* argument, const void* caller,
                                thread_placer place) {
  require_no_transaction(caller, "pthread_create");
  struct thread* const thread = heap_alloc(sizeof *thread, LINE_BYTES);
  if (thread == NULL) return EAGAIN;
  *thread = (struct thread){.function = function, .value = argument, .fsr = read_fsr()};
  if (attributes != NULL) {
    thread->state = attributes->detach_state == PTHREAD_CREATE_DETACHED ? DETACHED : RUNNING;
    thread->stack_size = attributes->stack_size;
  }
  if (!reserve_stack(thread)) {
    heap_free(thread);
    return EAGAIN;
  }
  *id = (pthread_t)thread;
  ++self->threads_started;
  __atomic_fetch_add(&unfinished.count, 1, __ATOMIC_SEQ_CST);
  place != NULL ? place(thread, attributes) : schedule(thread);
  return 0;
}

WEAK int pthread_create(pthread_t* id, const pthread_attr_t* attributes, void* (*function)(void*),
                        void* argument) {
  return create(id, attributes, function, argument, CALLER, NULL);
}

int create_thread(pthread_t* id, const pthread_attr_t* attributes, void* (*function)(void*),
                  void* argument, const void* caller, thread_placer place) {
  return create(id, attributes, function, argument, caller, place);
}

bool is_joinable(const struct thread* thread) {
  return thread != self->thread && thread != &main_thread && thread->state != DETACHED;
}

int join_thread(pthread_t id, void** result) {
  struct thread* const thread = (struct thread*)id;
  if (thread == self->thread) return EDEADLK;
  if (thread->state == DETACHED || thread == &main_thread) return EINVAL;
  if (thread->state != FINISHED) {
    require_no_transaction(CALLER, "pthread_join");
    await_thread(thread);
  }
  if (result != NULL) *result = thread->value;
  heap_free(thread);
  return 0;
}

WEAK __typeof__(pthread_join) pthread_join __attribute__((alias("__atomesh_join_thread")));

int pthread_detach(pthread_t id) {
  struct thread* const thread = (struct thread*)id;
  if (__atomic_exchange_n(&thread->state, DETACHED, __ATOMIC_SEQ_CST) == FINISHED)
    heap_free(thread);
  return 0;
}

void end_thread(void* result) {
  require_no_transaction(CALLER, "the end of a thread");
  run_key_destructors();
  self->thread->value = result;
  if (self->thread != &main_thread) longjmp(self->exit, 1);
  for (int count; (count = unfinished.count) > 0;) run_queued_while(&unfinished.count, count);
  exit(0);
}

pthread_t main_thread_id(void) { return (pthread_t)&main_thread; }
pthread_t pthread_self(void) { return (pthread_t)self->thread; }
int pthread_equal(pthread_t one, pthread_t other) { return one == other; }
