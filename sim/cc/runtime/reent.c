// The C library's state for each thread.
#include <stdio.h>
#include <stdlib.h>

#include "runtime.h"

void __sinit(struct _reent*);

struct _reent* __getreent(void) {
  return &self->reent;
}

/// In case the program has given it a buffer.
static void flush_output(void) { fflush(stdout); }

/// Each thread has its own stdout and stderr, unbuffered. So output keeps its order, and a
/// transaction that prints never finds them locked.
void libc_thread_begin(bool is_main) {
  self->threads_started = 0;
  self->unflushed = false;
  _REENT_INIT_PTR(&self->reent);
  if (is_main) {
    __sinit(_GLOBAL_REENT);
    atexit(flush_output);
  }
  __sinit(&self->reent);
  self->reent._stdin = _GLOBAL_REENT->_stdin;
  setvbuf(stdout, NULL, _IONBF, 0);
}

void libc_thread_end(void) {
  flush_output();
  for (size_t stream = 0; stream < 3; ++stream) {
    __lock_close_recursive(self->reent.__sf[stream]._lock);
  }
}
