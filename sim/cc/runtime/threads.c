// A thread runs to its end on the lowest core that is free. If none is, it waits for one, or for a
// thread that would otherwise idle in pthread_join(), on whose stack it then runs.
#include <alloca.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "runtime.h"

enum { MOST_CORES = 1024 };
enum state { RUNNING, DETACHED, FINISHED };

struct thread {
  void* (*function)(void*);
  void* value;  // Its argument, and then its result.
  volatile int state;
  struct thread* next;
};

static struct {
  volatile int lock;
  volatile int unfinished;  // Apart from the main thread.
  struct thread* volatile first_waiting;
  struct thread* last_waiting;
  struct thread* volatile on_core[MOST_CORES];
} all ALONE_IN_LINE;

static struct thread main_thread;

extern char __atomesh_tls[], __atomesh_tls_initialized[], __atomesh_tls_size[];

static void lock_all(void) { take_lock(&all.lock, CALLER, "starting or ending a thread"); }

static void run(struct core* core, struct thread* thread) {
  const size_t tls_size = (size_t)__atomesh_tls_size;
  const size_t initialized = (size_t)__atomesh_tls_initialized;
  const uintptr_t room = (uintptr_t)alloca(tls_size + sizeof *self + LINE);
  struct context* const outer = self;
  self = (struct context*)((room + tls_size + LINE - 1) / LINE * LINE);
  memset(memcpy((char*)self - tls_size, __atomesh_tls, initialized) + initialized, 0,
         tls_size - initialized);
  self->core = core;
  self->thread = thread;
  self->keys = NULL;
  libc_thread_begin(thread == &main_thread);

  if (setjmp(self->exit) == 0) pthread_exit(thread->function(thread->value));

  libc_thread_end();
  self = outer;
}

/// With the lock held.
static struct thread* take_waiting(void) {
  struct thread* const thread = all.first_waiting;
  if (thread != NULL) all.first_waiting = thread->next;
  return thread;
}

static void finish(struct thread* thread) {
  if (__atomic_exchange_n(&thread->state, FINISHED, __ATOMIC_SEQ_CST) == DETACHED)
    heap_give(thread);
  __atomic_fetch_sub(&all.unfinished, 1, __ATOMIC_SEQ_CST);
}

static void run_one_waiting(void) {
  if (all.first_waiting == NULL) return;
  lock_all();
  struct thread* const thread = take_waiting();
  drop_lock(&all.lock);
  if (thread == NULL) return;
  run(self->core, thread);
  finish(thread);
}

void run_main_thread(struct core* core, void* (*function)(void*)) {
  main_thread.function = function;
  all.on_core[0] = &main_thread;
  run(core, &main_thread);
  __builtin_trap();  // It ends in exit().
}

void serve_threads(struct core* core) {
  struct context between_threads;
  between_threads.core = core;
  self = &between_threads;
  for (;;) {
    struct thread* thread;
    while ((thread = all.on_core[core->number]) == NULL) ATOMESH_WRITE_ASR(ATOMESH_ASR_SLEEP, 0);
    run(core, thread);
    lock_all();
    all.on_core[core->number] = take_waiting();
    drop_lock(&all.lock);
    finish(thread);
  }
}

void wait_while(const volatile int* word, int value) {
  while (__atomic_load_n(word, __ATOMIC_ACQUIRE) == value) continue;
}

void offer_core(void) {}

int pthread_create(pthread_t* id, const pthread_attr_t* attributes, void* (*function)(void*),
                   void* argument) {
  refuse_wait(CALLER, "pthread_create");
  struct thread* const thread = heap_take(sizeof *thread, LINE);
  if (thread == NULL) return EAGAIN;
  const bool detached = attributes != NULL && attributes->detach_state == PTHREAD_CREATE_DETACHED;
  *thread = (struct thread){function, argument, detached ? DETACHED : RUNNING, NULL};
  *id = (pthread_t)thread;
  ++self->threads_started;
  __atomic_fetch_add(&all.unfinished, 1, __ATOMIC_SEQ_CST);

  lock_all();
  unsigned core = 0;
  while (core < atomesh_cores() && all.on_core[core] != NULL) ++core;
  if (core < atomesh_cores()) {
    all.on_core[core] = thread;
  } else if (all.first_waiting == NULL) {
    all.first_waiting = all.last_waiting = thread;
  } else {
    all.last_waiting = all.last_waiting->next = thread;
  }
  drop_lock(&all.lock);
  __atomic_thread_fence(__ATOMIC_SEQ_CST);
  if (core < atomesh_cores()) ATOMESH_WRITE_ASR(ATOMESH_ASR_WAKE, core);
  return 0;
}

int pthread_join(pthread_t id, void** result) {
  struct thread* const thread = (struct thread*)id;
  if (thread == self->thread) return EDEADLK;
  if (thread->state == DETACHED || thread == &main_thread) return EINVAL;
  if (thread->state != FINISHED) refuse_wait(CALLER, "pthread_join");
  while (__atomic_load_n(&thread->state, __ATOMIC_ACQUIRE) != FINISHED) run_one_waiting();
  if (result != NULL) *result = thread->value;
  heap_give(thread);
  return 0;
}

int pthread_detach(pthread_t id) {
  struct thread* const thread = (struct thread*)id;
  if (__atomic_exchange_n(&thread->state, DETACHED, __ATOMIC_SEQ_CST) == FINISHED)
    heap_give(thread);
  return 0;
}

void pthread_exit(void* result) {
  refuse_wait(CALLER, "the end of a thread");
  run_key_destructors();
  self->thread->value = result;
  if (self->thread != &main_thread) longjmp(self->exit, 1);
  while (all.unfinished > 0) run_one_waiting();
  exit(0);
}

pthread_t pthread_self(void) { return (pthread_t)self->thread; }
int pthread_equal(pthread_t one, pthread_t other) { return one == other; }

int pthread_attr_init(pthread_attr_t* attributes) {
  *attributes = (pthread_attr_t){PTHREAD_CREATE_JOINABLE, boot[ATOMESH_BOOT_STACK_SIZE]};
  return 0;
}

int pthread_attr_destroy(pthread_attr_t* attributes) { return pthread_attr_init(attributes); }

int pthread_attr_setdetachstate(pthread_attr_t* attributes, int state) {
  if (state != PTHREAD_CREATE_JOINABLE && state != PTHREAD_CREATE_DETACHED) return EINVAL;
  attributes->detach_state = state;
  return 0;
}

int pthread_attr_getdetachstate(const pthread_attr_t* attributes, int* state) {
  *state = attributes->detach_state;
  return 0;
}

/// A thread has its core's stack, whatever it asks for. The core stops if that overflows.
int pthread_attr_setstacksize(pthread_attr_t* attributes, size_t size) {
  if (size < PTHREAD_STACK_MIN) return EINVAL;
  attributes->stack_size = size;
  return 0;
}

int pthread_attr_getstacksize(const pthread_attr_t* attributes, size_t* size) {
  *size = attributes->stack_size;
  return 0;
}

int pthread_attr_setscope(UNUSED pthread_attr_t* attributes, int scope) {
  return scope == PTHREAD_SCOPE_SYSTEM ? 0 : ENOTSUP;
}
