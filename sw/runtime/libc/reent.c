// The C library's state for each thread: errno, its locale, and buffers for conversions. The state
// that POSIX defines per process is in newlib/sys/reent.h, streams.c, random.c, signals.c and
// exit.c.
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <sys/reent.h>

#include "common/attributes.h"
#include "heap/heap.h"
#include "platform/context.h"
#include "platform/transactions.h"
#include "stdio/streams.h"
#include "threads/thread.h"

static void begin_reent(struct _reent* reent) {
  _REENT_INIT_PTR(reent);
  reent->__sdidinit = true;
}

static void end_reent(struct _reent* reent) {
  // _reclaim_reent() would close the process's streams, and leak its cached powers of five.
  reent->__sdidinit = false;
  for (struct _Bigint *power = reent->_p5s, *next; power != NULL; power = next) {
    next = power->_next;
    heap_free(power);
  }
  _reclaim_reent(reent);
}

static __attribute__((noinline)) struct _reent* reent_of_child(unsigned level) {
  struct child_state* const state = &self->child_states[level - 1];
  if (!self->has_child_state[level - 1]) {
    begin_reent(&state->reent);
    state->thread_locale = NULL;
    self->has_child_state[level - 1] = true;
  }
  if (state->thread_locale != self->reent._locale) {
    state->reent._locale = state->thread_locale = self->reent._locale;
  }
  if (state->reent._stdin != self->reent._stdin) state->reent._stdin = self->reent._stdin;
  if (state->reent._stdout != self->reent._stdout) state->reent._stdout = self->reent._stdout;
  if (state->reent._stderr != self->reent._stderr) state->reent._stderr = self->reent._stderr;
  return &state->reent;
}

struct _reent* __getreent(void) {
  const unsigned level = open_level();
  return level == 0 ? &self->reent : reent_of_child(level);
}

void libc_thread_begin(bool is_main) {
  self->open_children = self->threads_started = self->stream_calls = 0;
  self->is_main = is_main;
  self->unflushed = false;
  begin_reent(&self->reent);
  for (unsigned at = 0; at < OPEN_LEVELS; ++at) self->has_child_state[at] = false;
  if (is_main) streams_init();
}

void libc_thread_end(void) {
  end_reent(&self->reent);
  for (unsigned at = 0; at < OPEN_LEVELS; ++at) {
    if (self->has_child_state[at]) end_reent(&self->child_states[at].reent);
  }
}

// POSIX leaves it to the program not to change the environment while another thread uses it.
void __env_lock(UNUSED struct _reent* reent) {}
void __env_unlock(UNUSED struct _reent* reent) {}
