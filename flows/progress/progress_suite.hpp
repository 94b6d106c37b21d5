// The progress suite: contention tests, in which cores keep issuing conflicting transactions, and
// the forward progress that each showed.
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

/// The progress that a run showed, from best to worst. The last three say nothing about progress,
/// and end the suite.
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

inline constexpr tb::Cycle kLeastStarvationLimit = 1000;
inline constexpr tb::Cycle kMostStarvationLimit = 1'000'000'000;

struct Options {
  gen::System system;
  std::uint64_t seed = 1;
  tb::Cycle starvation_limit = 0;       ///< Cycles from begin to commit that count as starvation.
  std::vector<std::string> test_names;  ///< The contention tests to run; empty for all.
  const std::atomic<bool>* interrupt = nullptr;
  std::function<void(std::string_view)> progress;
};

/// One run of a contention test's workload.
struct Trial {
  Call call;
  Seen seen = Seen::EveryCommits;
  tb::Outcome outcome;
  std::optional<sim::Wait> worst_wait;
};

struct ContentionTest {
  std::string name;
  std::vector<Trial> trials;  ///< At least one. A failed trial is the last.

  /// The trial with the worst verdict, and of those the one with the longest wait.
  [[nodiscard]] const Trial& worst() const;
};

struct Findings {
  Options options;
  std::vector<ContentionTest> tests;  ///< At least one.

  [[nodiscard]] const Trial& worst() const;
};

struct Commits {
  std::uint64_t all = 0;
  std::uint64_t serial = 0;
};

Commits commits_in(const Trial& trial);
Commits commits_in(const ContentionTest& test);
Commits commits_in(const Findings& findings);

std::vector<std::string> contention_test_names();

/// The default starvation limit: long enough for every core to commit many times, and for the
/// longest backoff.
tb::Cycle default_starvation_limit(const gen::System& system);

/// Throws as a run does. Bad input is rejected before anything is built.
Findings run_suite(const Options& options);

}  // namespace atomesh::flows::progress
