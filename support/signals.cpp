#include "support/signals.hpp"

#include <initializer_list>

#include <unistd.h>

namespace atomesh::support {
namespace {

/// A deadline, since the process may be blocked and unable to poll the flag, as in a pipe read.
constexpr unsigned kSecondsToFinish = 10;

std::atomic<bool> interrupt_seen{false};
std::atomic<int> terminated_by{0};
static_assert(std::atomic<int>::is_always_lock_free, "signal handlers set them");

void note_interrupt(int /*signal*/) {
  interrupt_seen = true;
  // The reader of our output may have died of the same signal, but files must still be written.
  std::signal(SIGPIPE, SIG_IGN);
}

void note_termination(int signal) {
  note_interrupt(signal);
  if (terminated_by.exchange(signal) != 0) return;
  std::signal(SIGALRM, [](int) { die_if_terminated(); });
  ::alarm(kSecondsToFinish);
}

}  // namespace

const std::atomic<bool>& catch_interrupt() {
  // The handlers stay in place: timeout(1) and some shells deliver one signal twice.
  std::signal(SIGINT, note_interrupt);
  for (const int signal : {SIGTERM, SIGHUP}) {
    if (std::signal(signal, note_termination) == SIG_IGN) std::signal(signal, SIG_IGN);
  }
  return interrupt_seen;
}

bool interrupted() { return interrupt_seen; }

void die_if_terminated() {
  if (const int signal = terminated_by) {
    std::signal(signal, SIG_DFL);
    std::raise(signal);
  }
}

HeldSignals::HeldSignals() {
  sigset_t held;
  sigemptyset(&held);
  for (const int signal : {SIGINT, SIGTERM, SIGHUP}) sigaddset(&held, signal);
  pthread_sigmask(SIG_BLOCK, &held, &before_);
}

HeldSignals::~HeldSignals() { pthread_sigmask(SIG_SETMASK, &before_, nullptr); }

}  // namespace atomesh::support
