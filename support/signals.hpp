// The signals that ask the program to stop: SIGINT, SIGTERM and SIGHUP.
#pragma once

#include <atomic>
#include <csignal>
#include <stdexcept>

namespace atomesh::support {

/// From here on these signals set the flag that this returns, so that the caller can end its
/// children and finish its files. After SIGTERM or SIGHUP it has 10 seconds for that. If one of
/// those two is ignored, as under nohup, it stays so.
const std::atomic<bool>& catch_interrupt();

/// Whether one has been caught.
bool interrupted();

/// For giving up, once one has.
struct Interrupted : std::runtime_error {
  Interrupted() : std::runtime_error("interrupted") {}
};

/// Lets a SIGTERM or SIGHUP that was caught end the process, as its sender expects.
void die_if_terminated();

/// Keeps the signals waiting for as long as it lives, in a process with one thread.
class HeldSignals {
 public:
  HeldSignals();
  HeldSignals(const HeldSignals&) = delete;
  HeldSignals& operator=(const HeldSignals&) = delete;
  ~HeldSignals();

 private:
  sigset_t before_{};
};

}  // namespace atomesh::support
