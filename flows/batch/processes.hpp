// Runs tasks in parallel, each in a forked process, so that a crash or a hang affects no other.
#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <string>

namespace atomesh::flows {

struct ProcessLimits {
  unsigned at_once = 1;
  std::uint64_t seconds = 0;  ///< Of wall-clock time for each task; 0 is no limit.
  /// Once this is set, no task starts, and running tasks get SIGINT and then SIGKILL.
  const std::atomic<bool>* interrupt = nullptr;

  [[nodiscard]] bool interrupted() const { return interrupt != nullptr && *interrupt; }
};

struct Ended {
  enum class How : std::uint8_t { Returned, Crashed, Hung, Interrupted };

  How how = How::Returned;
  std::string text;  ///< What the task returned, or else a description of its failure.
  double seconds = 0;
};

/// Runs in a fork of the caller, and should return soon after `stop` is set.
using Task = std::function<std::string(std::size_t index, const std::atomic<bool>& stop)>;

/// Starts tasks 0 to `count` - 1 in order, and calls `ended` as each one ends. The caller must have
/// no other threads. If it dies, so do the tasks.
void run_in_processes(std::size_t count, const Task& task, const ProcessLimits& limits,
                      const std::function<void(std::size_t index, const Ended&)>& ended);

}  // namespace atomesh::flows
