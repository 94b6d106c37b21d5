// A thread's response to pthread_cancel(), its cleanup handlers, and pthread_exit().
#include "threads/cancellation.h"

#include <errno.h>
#include <pthread.h>

#include "platform/context.h"
#include "platform/transactions.h"
#include "threads/scheduler.h"
#include "threads/thread.h"
#include "threads/wait.h"

static __thread int cancel_state = PTHREAD_CANCEL_ENABLE;
static __thread struct __atomesh_cleanup* cleanups;  // The newest first.

int pthread_setcancelstate(int state, int* old) {
  if (state != PTHREAD_CANCEL_ENABLE && state != PTHREAD_CANCEL_DISABLE) return EINVAL;
  if (old != NULL) *old = cancel_state;
  cancel_state = state;
  return 0;
}

/// The cores have no interrupts.
int pthread_setcanceltype(int type, int* old) {
  if (type != PTHREAD_CANCEL_DEFERRED && type != PTHREAD_CANCEL_ASYNCHRONOUS) return EINVAL;
  if (old != NULL) *old = PTHREAD_CANCEL_DEFERRED;
  return type == PTHREAD_CANCEL_DEFERRED ? 0 : ENOTSUP;
}

/// A thread cannot end inside a transaction, so the request stays pending there.
bool is_cancelled(void) {
  return has_cancellation() && !in_hardware_transaction() && self->core->depth == 0 &&
         self->thread->cancel_requested && cancel_state == PTHREAD_CANCEL_ENABLE;
}

void pthread_testcancel(void) {
  if (is_cancelled()) pthread_exit(PTHREAD_CANCELED);
}

void await_change_or_cancel(const volatile void* word, int value, const void* caller,
                            const char* what) {
  if (!has_cancellation()) return await_change(word, value, caller, what);
  require_no_transaction(caller, what);
  while (*(const volatile int*)word == value && !is_cancelled()) yield_idle_core();
}

void __atomesh_cleanup_push(struct __atomesh_cleanup* cleanup, void (*function)(void*),
                            void* argument) {
  *cleanup = (struct __atomesh_cleanup){function, argument, cleanups};
  cleanups = cleanup;
}

void __atomesh_cleanup_pop(int execute) {
  const struct __atomesh_cleanup* const cleanup = cleanups;
  cleanups = cleanup->__next;
  if (execute) cleanup->__function(cleanup->__argument);
}

void pthread_exit(void* result) {
  require_no_transaction(CALLER, "the end of a thread");
  cancel_state = PTHREAD_CANCEL_DISABLE;
  while (cleanups != NULL) __atomesh_cleanup_pop(true);
  end_thread(result);
}
