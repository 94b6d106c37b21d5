// A thread gets signals only from itself. Their handlers are the process's, and stay installed.
#include <errno.h>
#include <pthread.h>
#include <signal.h>
#include <stdbool.h>
#include <stdlib.h>
#include <unistd.h>

#include "common/attributes.h"
#include "platform/host.h"

typedef void (*handler)(int);

static volatile handler signal_handlers[NSIG];
static __thread sigset_t blocked_signals, pending_signals;

static bool is_signal(int number) { return number > 0 && number < NSIG; }

static bool is_ignored_by_default(int number) {
  return number == SIGCHLD || number == SIGCONT || number == SIGURG || number == SIGWINCH;
}

WEAK handler signal(int number, handler function) {
  if (is_signal(number) && number != SIGKILL && number != SIGSTOP) {
    return __atomic_exchange_n(&signal_handlers[number], function, __ATOMIC_SEQ_CST);
  }
  errno = EINVAL;
  return SIG_ERR;
}

/// False if the signal is left to its default.
static bool handle(int number) {
  const handler function = signal_handlers[number];
  if (function != SIG_DFL && function != SIG_IGN) function(number);
  return function != SIG_DFL;
}

WEAK int raise(int number) {
  if (is_signal(number) && sigismember(&blocked_signals, number))
    return sigaddset(&pending_signals, number);
  if (is_signal(number) && !handle(number) && !is_ignored_by_default(number)) _exit(128 + number);
  if (is_signal(number) || number == 0) return 0;
  errno = EINVAL;
  return -1;
}

int pthread_kill(pthread_t id, int number) {
  if (!is_signal(number)) return number == 0 ? 0 : EINVAL;
  return id == pthread_self() ? raise(number) : ENOTSUP;
}

int pthread_sigmask(int how, const sigset_t* set, sigset_t* old) {
  const sigset_t before = blocked_signals;
  if (set != NULL) {
    if (how != SIG_BLOCK && how != SIG_UNBLOCK && how != SIG_SETMASK) return EINVAL;
    blocked_signals = how == SIG_BLOCK ? before | *set : how == SIG_UNBLOCK ? before & ~*set : *set;
    blocked_signals &= ~(1UL << SIGKILL | 1UL << SIGSTOP);
  }
  if (old != NULL) *old = before;
  for (int number = 1; number < NSIG; ++number) {
    if (!sigismember(&pending_signals, number)) continue;
    pending_signals &= ~(1UL << number);
    raise(number);
  }
  return 0;
}

WEAK int sigprocmask(int how, const sigset_t* set, sigset_t* old) {
  const int error = pthread_sigmask(how, set, old);
  return error == 0 ? 0 : (errno = error, -1);
}

WEAK void abort(void) {
  handle(SIGABRT);
  fail(CALLER, "abort() was called", "");
}
