// The C library's state for each thread: errno, its locale, and room for conversions. What POSIX
// has once for the process is in newlib/sys/reent.h, streams.c, random.c, signals.c and exit.c.
#include <stdlib.h>
#include <string.h>

#include "runtime.h"

struct _reent* __getreent(void) {
  return &self->reent;
}

void libc_thread_begin(bool is_main) {
  self->threads_started = self->stream_calls = 0;
  self->unflushed = false;
  _REENT_INIT_PTR(&self->reent);
  self->reent.__sdidinit = true;
  if (is_main) streams_begin();
}

void libc_thread_end(void) {
  // newlib would close the process's streams, and forget its powers of five.
  self->reent.__sdidinit = false;
  for (struct _Bigint *power = self->reent._p5s, *next; power != NULL; power = next) {
    next = power->_next;
    heap_give(power);
  }
  _reclaim_reent(&self->reent);
}

// POSIX leaves it to the program not to change the environment while another thread uses it.
void __env_lock(UNUSED struct _reent* reent) {}
void __env_unlock(UNUSED struct _reent* reent) {}
