// The signals that ask the program to stop: SIGINT, SIGTERM and SIGHUP.
#pragma once

#include <atomic>
#include <csignal>
#include <stdexcept>

namespace atomesh::support {

/// Installs handlers that set the returned flag, so that the caller can end its child processes
/// and finish its files. After SIGTERM or SIGHUP it has 10 seconds for that. If one of those two
/// is ignored, as under nohup, it stays ignored.
const std::atomic<bool>& catch_interrupt();

/// Whether one of the signals has been caught.
bool interrupted();

/// Thrown to abandon work after a signal.
struct Interrupted : std::runtime_error {
  Interrupted() : std::runtime_error("interrupted") {}
};

/// Lets a SIGTERM or SIGHUP that was caught end the process, as its sender expects.
void die_if_terminated();

/// Blocks the signals for as long as it lives. For a process with one thread.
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
