// Signals come only from raise() and abort(). Their handlers are the process's, and stay installed.
#include <errno.h>
#include <signal.h>
#include <stdbool.h>
#include <stdlib.h>
#include <unistd.h>

#include "common/attributes.h"
#include "platform/host.h"

typedef void (*handler)(int);

static volatile handler signal_handlers[NSIG];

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
  if (is_signal(number) && !handle(number) && !is_ignored_by_default(number)) _exit(128 + number);
  if (is_signal(number) || number == 0) return 0;
  errno = EINVAL;
  return -1;
}

WEAK void abort(void) {
  handle(SIGABRT);
  fail(CALLER, "abort() was called", "");
}
