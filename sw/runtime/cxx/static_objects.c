// The construction and destruction of static and thread_local objects, by the Itanium C++ ABI.
// libstdc++'s versions take one lock for all objects, on which a transaction cannot wait.
#include <pthread.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>

#include "common/attributes.h"
#include "heap/heap.h"
#include "platform/transactions.h"
#include "threads/wait.h"

// ------------------------------------------------------------------------------------ Construction

/// Of a static object in a function. The compiler's own code tests the first byte.
struct guard {
  volatile uint8_t is_constructed;
  volatile int lock;
};

int __cxa_guard_acquire(struct guard* guard) {
  make_irrevocable();
  while (!try_lock(&guard->lock)) {
    wait_or_restart(&guard->lock, 1, CALLER, "another thread is constructing this static object");
  }
  if (!guard->is_constructed) return true;
  release_lock(&guard->lock);
  return false;
}

void __cxa_guard_release(struct guard* guard) {
  guard->is_constructed = true;
  release_lock(&guard->lock);
}

/// The constructor has thrown, so the next caller tries again.
void __cxa_guard_abort(struct guard* guard) { release_lock(&guard->lock); }

static void reset_unfinished(pthread_once_t** once) {
  if (*once != NULL) **once = PTHREAD_ONCE_INIT;
}

/// The same holds for std::call_once.
int __real_pthread_once(pthread_once_t* once, void (*function)(void));
int __wrap_pthread_once(pthread_once_t* once, void (*function)(void)) {
  pthread_once_t* unfinished __attribute__((cleanup(reset_unfinished))) = once;
  const int error = __real_pthread_once(once, function);
  unfinished = NULL;
  return error;
}

// ------------------------------------------------------------------------------------- Destruction

void* __dso_handle;

struct destructor_call {
  void (*destructor)(void*);
  void* object;
  struct destructor_call* next;
};

static struct destructor_call* new_call(void (*destructor)(void*), void* object,
                                        struct destructor_call* next) {
  make_irrevocable();
  struct destructor_call* const call = heap_alloc(sizeof *call, 8);
  if (call != NULL) *call = (struct destructor_call){destructor, object, next};
  return call;
}

/// For the thread's thread_local objects, the newest first.
static __thread struct destructor_call* thread_calls;
static pthread_key_t thread_end;

static void destroy_thread_locals(UNUSED void* value) {
  for (struct destructor_call* call; (call = thread_calls) != NULL; heap_free(call)) {
    thread_calls = call->next;
    call->destructor(call->object);
  }
}

/// The thread that exits destroys its thread_local objects before any static one.
static void destroy_static(UNUSED int status, void* argument) {
  const struct destructor_call* const call = argument;
  destroy_thread_locals(NULL);
  call->destructor(call->object);
}

int __cxa_atexit(void (*destructor)(void*), void* object, UNUSED void* module) {
  struct destructor_call* const call = new_call(destructor, object, NULL);
  return call != NULL ? on_exit(destroy_static, call) : -1;
}

int __wrap_atexit(void (*function)(void)) {
  return __cxa_atexit((void (*)(void*))function, NULL, NULL);
}

int __cxa_thread_atexit(void (*destructor)(void*), void* object, UNUSED void* module) {
  struct destructor_call* const call = new_call(destructor, object, thread_calls);
  if (call == NULL) return -1;
  thread_calls = call;
  return pthread_setspecific(thread_end, call);
}

// Priorities up to 100 are the implementation's, and run before all of a program's constructors.
#pragma GCC diagnostic ignored "-Wprio-ctor-dtor"
__attribute__((constructor(100))) static void prepare_destruction(void) {
  pthread_key_create(&thread_end, destroy_thread_locals);
  __cxa_atexit(destroy_thread_locals, NULL, NULL);
}
