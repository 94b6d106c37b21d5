// One run of a suite: what it is called, the command that repeats it, and how it went.
#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "flows/batch/basis.hpp"
#include "sim/run/run.hpp"

namespace atomesh::flows {

using Words = std::vector<std::string>;
using Pairs = std::map<std::string, std::string>;
using RowCounts = std::map<std::string, std::uint64_t>;

/// The arguments of an `atomesh run`.
struct Call {
  std::string workload;
  Pairs flags;  ///< SYSTEM, without the dashes. `preset` and `config` are among them.
  Pairs set;
  std::uint64_t seed = 1;
  tb::Cycle max_cycles = tb::kNever;
  sim::Engine engine = sim::Engine::Tiled;

  [[nodiscard]] Words arguments() const;
  /// The whole command, as one line for a shell.
  [[nodiscard]] std::string command(std::string_view program) const;
  /// Throws std::invalid_argument if the flags do not go together.
  [[nodiscard]] gen::System system() const;
};

struct Job {
  std::string group;
  /// Its arguments, with paths as the suite has them: the same wherever the suite is run from.
  std::string name;
  Call call;   ///< With paths from the current folder.
  Call typed;  ///< With paths as the suite has them.
  std::shared_ptr<const gen::System> system;
  std::size_t model = 0;  ///< Jobs with the same number run on the same model.
  /// The cores that are each given their own work. A C program parts its work itself, so it has 1.
  std::ptrdiff_t shares = 1;

  [[nodiscard]] sim::RunOptions options() const;
  /// What a Store files it under.
  [[nodiscard]] std::string key() const;
};

/// The statuses of a run, and the ways in which a job can fail to give one.
enum class JobStatus : std::uint8_t {
  Pass,
  Wrong,
  Deadlock,
  Livelock,
  Timeout,
  Interrupted,  ///< Stopped by Ctrl-C, or not started because of it.
  Drifted,      ///< Passed, but its cycles are not those of the baseline.
  Refused,      ///< Turned out to be bad input while it ran.
  Unbuilt,      ///< An outside tool failed to build its model.
  Crashed,
  Hung,
};

std::string_view name(JobStatus status);

constexpr bool is_failure(JobStatus status) {
  return status != JobStatus::Pass && status != JobStatus::Interrupted;
}

/// Whether the machine is at fault, so that another try may end otherwise.
constexpr bool is_mishap(JobStatus status) {
  return status == JobStatus::Unbuilt || status == JobStatus::Crashed;
}

struct JobResult {
  JobStatus status = JobStatus::Interrupted;
  std::string message;
  std::string note;  ///< What must be said beside the figures of a pass.
  tb::Cycle cycles = 0;
  double seconds = 0;
  RowCounts rows;     ///< How often each row of the tables fired.
  std::string run;    ///< What `run --json` writes, if the run gave a verdict.
  Basis basis;        ///< Likewise.
  std::string clues;  ///< For a failure: lines that say how to repeat it.
};

/// Flags that give this system, none of which could be left out. It must have no memory image.
Pairs flags_for(const gen::System& system);

/// The words as a shell must be given them, on one line.
std::string shell_line(const Words& words);

}  // namespace atomesh::flows
