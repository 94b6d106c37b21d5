// A job is one run of a suite: its name, the command that repeats it, and its result.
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

/// The designs that calls name with `rtl`, by folder. Each is read once, so all its jobs have the
/// same text.
class Designs {
 public:
  /// Throws as gen::read_design().
  const gen::System& in(const std::string& folder);

 private:
  std::map<std::string, gen::System> systems_;
};

/// The arguments of an `atomesh run`.
struct Call {
  std::string workload;
  Pairs flags;  ///< The system flags, without dashes, with `preset`, `config` and `rtl`.
  Pairs set;
  std::uint64_t seed = 1;
  tb::Cycle max_cycles = tb::kNever;
  sim::Engine engine = sim::Engine::Tiled;

  [[nodiscard]] Words arguments() const;
  /// The whole command, as one line for a shell.
  [[nodiscard]] std::string command(std::string_view program) const;
  /// Throws std::invalid_argument if the flags are incompatible.
  [[nodiscard]] gen::System system(Designs& designs) const;
};

struct Job {
  std::string group;
  /// Its arguments, with paths as the suite file has them. The current folder has no effect on it.
  std::string name;
  Call call;   ///< With paths from the current folder.
  Call typed;  ///< With paths as the suite file has them.
  std::shared_ptr<const gen::System> system;
  std::size_t model = 0;  ///< Jobs with the same number run on the same model.
  /// The number of cores that each get their own work. A C program divides its work itself, so it
  /// counts as 1.
  std::ptrdiff_t shares = 1;

  [[nodiscard]] sim::RunOptions options() const;
  /// The key of its result in a Store.
  [[nodiscard]] std::string key() const;
};

/// The verdicts of a run, followed by the ways in which a job can fail to give one.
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

/// Whether the host is at fault, so that a retry may succeed.
constexpr bool is_host_failure(JobStatus status) {
  return status == JobStatus::Unbuilt || status == JobStatus::Crashed;
}

struct JobResult {
  JobStatus status = JobStatus::Interrupted;
  std::string message;
  std::string note;  ///< A caveat to show with the figures of a pass.
  tb::Cycle cycles = 0;
  double seconds = 0;
  RowCounts rows;           ///< How often each row of the tables fired.
  RowCounts races;          ///< How often the banks saw each race.
  std::string run;          ///< What `run --json` writes, if the run gave a verdict.
  Basis basis;              ///< Likewise only with a verdict.
  std::string repro_hints;  ///< For a failure: lines that say how to repeat it.
};

/// A minimal set of flags that gives this system, which must have no memory image.
Pairs flags_for(const gen::System& wanted);

/// The arguments on one line, quoted for a shell.
std::string shell_line(const Words& words);

}  // namespace atomesh::flows
