// The private data of each core and each running thread. Both lie on that core's stack, so they
// never share a cache line with another core's data.
#pragma once

#include <setjmp.h>
#include <stdbool.h>
#include <sys/reent.h>

#include "common/attributes.h"
#include "platform/cpu.h"

/// How many levels of open children have their own heap and C library state.
enum { OPEN_LEVELS = 3 };

struct core {
  unsigned number;
  unsigned parked;  // How many of its threads have yielded to the running one.
  unsigned depth;   // The nesting depth of a transaction under `--sync lock` or `--sync stm`.
  struct stm* stm;
  void (*make_irrevocable)(void);  // A pointer, so that only programs that use stm.c link it.
  unsigned nonces;                 // How many new_nonce() has made.
};

/// What a level of open children uses in place of the thread's `reent`. Only that level writes it.
struct child_state {
  struct _reent reent CACHE_ALIGNED;
  struct __locale_t* thread_locale;  // The thread's locale, when this level last copied it.
};

/// A running thread, to which `self` points. Its `__thread` variables lie just below.
struct context {
  /// How many open children the thread is in. Under `--nesting open` the core returns that count
  /// for a transaction's load of the word at `self`. Otherwise this is 0.
  volatile unsigned open_children;
  struct core* core;
  struct thread* thread;
  struct key_value* keys;
  unsigned threads_started;
  unsigned stream_calls;  // The nesting depth of calls on stdout and stderr.
  bool is_main;
  bool has_child_state[OPEN_LEVELS];
  bool unflushed;  // The terminal holds bytes of this thread that it has not shown.
  jmp_buf exit;
  struct _reent reent;
  struct child_state child_states[OPEN_LEVELS];
};
