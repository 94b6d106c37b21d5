// The handler of SIGINT.
#include "cli/interrupt.hpp"

#include <csignal>

namespace atomesh::cli {
namespace {

std::atomic<bool> interrupt_seen{false};
static_assert(std::atomic<bool>::is_always_lock_free, "a signal handler sets it");

}  // namespace

const std::atomic<bool>& catch_interrupt() {
  // The handler stays in place: timeout(1) and some shells deliver one Ctrl-C twice.
  std::signal(SIGINT, [](int) { interrupt_seen = true; });
  return interrupt_seen;
}

bool interrupted() { return interrupt_seen; }

}  // namespace atomesh::cli
