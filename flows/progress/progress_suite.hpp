// The progress suite: contests among rivals that never stop, and what was seen in them.
#pragma once

#include <atomic>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "flows/batch/job.hpp"
#include "sim/run/result.hpp"

namespace atomesh::flows::progress {

/// From best to worst. The last three are no statement about progress, and end the suite.
enum class Seen : std::uint8_t {
  EveryCommits,
  SomeCommits,
  Livelock,
  Deadlock,
  Wrong,
  Interrupted,
};

/// "every transaction commits", "some transaction commits", "livelock" and so on.
std::string_view name(Seen seen);

/// Each core must commit this many transactions in each trial.
inline constexpr std::uint32_t kCommitsEach = 10;

inline constexpr tb::Cycle kLeastPatience = 1000;
inline constexpr tb::Cycle kMostPatience = 1'000'000'000;

struct Options {
  gen::System system;
  std::uint64_t seed = 1;
  tb::Cycle patience = 0;             ///< A transaction that waits this long has starved.
  std::vector<std::string> contests;  ///< Empty for all.
  const std::atomic<bool>* interrupt = nullptr;
  std::function<void(std::string_view)> progress;
};

/// One run of a contest's workload.
struct Trial {
  Call call;
  Seen seen = Seen::EveryCommits;
  tb::Outcome outcome;
  std::optional<sim::Wait> worst_wait;
};

struct Contest {
  std::string name;
  std::vector<Trial> trials;  ///< At least one. None follows one that did not pass.

  /// The trial with the worst verdict, and of those the one with the longest wait.
  [[nodiscard]] const Trial& worst() const;
};

struct Findings {
  Options options;
  std::vector<Contest> contests;  ///< At least one.

  [[nodiscard]] const Trial& worst() const;
};

struct Commits {
  std::uint64_t all = 0;
  std::uint64_t serial = 0;
};

Commits commits_in(const Trial& trial);
Commits commits_in(const Contest& contest);
Commits commits_in(const Findings& findings);

std::vector<std::string> contest_names();

/// Long enough for every core to have many turns, and for the longest pause of backoff.
tb::Cycle usual_patience(const gen::System& system);

/// Throws as sim::run() does, and for bad input before anything is built.
Findings run_suite(const Options& options);

}  // namespace atomesh::flows::progress
