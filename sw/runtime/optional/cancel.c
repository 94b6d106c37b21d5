// pthread_cancel(), and the pthread_join() that it can interrupt.
#include <pthread.h>

#include "common/attributes.h"
#include "platform/context.h"
#include "threads/scheduler.h"
#include "threads/thread.h"
#include "threads/wait.h"

const char __atomesh_has_cancellation[1];

int pthread_cancel(pthread_t id) {
  ((struct thread*)id)->cancel_requested = true;
  return 0;
}

int pthread_join(pthread_t id, void** result) {
  const struct thread* const thread = (struct thread*)id;
  pthread_testcancel();
  while (is_joinable(thread) && thread->state == RUNNING) {
    require_no_transaction(CALLER, "pthread_join");
    yield_idle_core();
    pthread_testcancel();
  }
  return join_thread(id, result);
}
