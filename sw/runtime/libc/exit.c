// What runs when the program ends. The lists of functions have no lock.
#include <stdlib.h>
#include <unistd.h>

#include "common/attributes.h"
#include "heap/heap.h"
#include "platform/transactions.h"
#include "stdio/streams.h"

/// A function registered by atexit() ignores the arguments.
typedef void (*exit_function)(int status, void* argument);

struct exit_call {
  exit_function function;
  void* argument;
  struct exit_call* next;
};

static struct exit_call* volatile exit_calls CACHE_ALIGNED;
static struct exit_call* volatile quick_exit_calls CACHE_ALIGNED;

static int add_call(struct exit_call* volatile* list, exit_function function, void* argument) {
  make_irrevocable();
  leave_open_level();
  struct exit_call* const call = heap_alloc(sizeof *call, 8);
  if (call == NULL) return -1;
  do *call = (struct exit_call){function, argument, *list};
  while (!__sync_bool_compare_and_swap(list, call->next, call));
  return 0;
}

/// A function may register further ones, which run next.
static void make_calls(struct exit_call* volatile* list, int status) {
  make_irrevocable();
  for (struct exit_call* call; (call = *list) != NULL;) {
    if (__sync_bool_compare_and_swap(list, call, call->next)) {
      call->function(status, call->argument);
    }
  }
}

WEAK int on_exit(exit_function function, void* argument) {
  return add_call(&exit_calls, function, argument);
}

WEAK int atexit(void (*function)(void)) {
  return add_call(&exit_calls, (exit_function)function, NULL);
}

WEAK int at_quick_exit(void (*function)(void)) {
  return add_call(&quick_exit_calls, (exit_function)function, NULL);
}

WEAK void exit(int status) {
  extern void (*__atomesh_destructors[])(void), (*__atomesh_destructors_end[])(void);
  static void (**destructor)(void) = __atomesh_destructors_end;
  make_calls(&exit_calls, status);
  while (destructor != __atomesh_destructors) (*--destructor)();
  make_calls(&exit_calls, status);
  _cleanup_r(_GLOBAL_REENT);
  _exit(status);
}

WEAK void quick_exit(int status) {
  make_calls(&quick_exit_calls, status);
  _exit(status);
}
