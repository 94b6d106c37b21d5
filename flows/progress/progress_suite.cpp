#include "flows/progress/progress_suite.hpp"

#include <algorithm>
#include <array>
#include <stdexcept>
#include <utility>

#include <fmt/core.h>

#include "sim/run/find_workload.hpp"

namespace atomesh::flows::progress {
namespace {

struct TestSpec {
  std::string_view workload;
  std::string_view lone_core;  ///< The setting for the core with a special role, if there is one.
};

constexpr std::array kTestSpecs{
    TestSpec{"crossed-writers", ""},       TestSpec{"friendly-fire", ""},
    TestSpec{"dueling-upgrades", ""},      TestSpec{"starving-elder", "elder"},
    TestSpec{"starving-writer", "writer"}, TestSpec{"overflowing-elder", "elder"},
};

/// What differs between the trials of a contention test.
struct Conditions {
  bool lone_core_is_last = false;
  unsigned skew = 0;
  unsigned think = 0;
};

/// Cores in lockstep are the likeliest to livelock, and cores that never pause are the likeliest to
/// starve another.
constexpr std::array kConditions{
    Conditions{},
    Conditions{.lone_core_is_last = true, .skew = 16},
    Conditions{.skew = 256, .think = 4},
    Conditions{.lone_core_is_last = true, .skew = 256, .think = 32},
};

/// The cores stop beginning transactions once each has made its commits, or one has starved.
/// Transactions that are still running then get four times the default starvation limit to finish.
tb::Cycle cycle_limit(const Options& options) {
  return kCommitsEach * options.starvation_limit + 4 * default_starvation_limit(options.system);
}

Call call_for(const Options& options, const TestSpec& spec, std::size_t trial) {
  const Conditions& conditions = kConditions.at(trial);
  Call call{.workload = std::string(spec.workload),
            .set = {{"ops", std::to_string(kCommitsEach)},
                    {"patience", std::to_string(options.starvation_limit)}},
            .seed = options.seed + trial,
            .max_cycles = cycle_limit(options)};
  if (conditions.skew > 0) call.set["skew"] = std::to_string(conditions.skew);
  if (conditions.think > 0) call.set["think"] = std::to_string(conditions.think);
  if (conditions.lone_core_is_last && !spec.lone_core.empty()) {
    call.set[std::string(spec.lone_core)] = std::to_string(options.system.cores - 1);
  }
  return call;
}

sim::RunOptions run_options(const Options& options, const Call& call) {
  return {.workload = call.workload,
          .system = options.system,
          .seed = call.seed,
          .set = call.set,
          .max_cycles = call.max_cycles,
          .interrupt = options.interrupt,
          .progress = options.progress};
}

Seen classify(tb::Verdict verdict, const std::optional<sim::Wait>& worst,
              tb::Cycle starvation_limit) {
  switch (verdict) {
    case tb::Verdict::Pass: break;
    case tb::Verdict::Livelock:
    case tb::Verdict::Timeout: return Seen::Livelock;
    case tb::Verdict::Deadlock: return Seen::Deadlock;
    case tb::Verdict::Wrong: return Seen::Wrong;
    case tb::Verdict::Interrupted: return Seen::Interrupted;
  }
  return worst && worst->cycles >= starvation_limit ? Seen::SomeCommits : Seen::EveryCommits;
}

ContentionTest run_test(const Options& options, const TestSpec& spec, const Pairs& flags) {
  ContentionTest test{.name = std::string(spec.workload)};
  for (std::size_t index = 0; index < kConditions.size(); ++index) {
    if (options.progress) {
      options.progress(fmt::format("{}: trial {} of {}", test.name, index + 1, kConditions.size()));
    }
    Call call = call_for(options, spec, index);
    call.flags = flags;
    sim::Result result = sim::run(run_options(options, call));
    const std::optional<sim::Wait> worst = sim::worst_of(result.worst_waits);
    const Seen seen = classify(result.outcome.verdict, worst, options.starvation_limit);
    test.trials.push_back({std::move(call), seen, std::move(result.outcome), worst});
    if (seen >= Seen::Livelock) break;
  }
  return test;
}

std::pair<Seen, tb::Cycle> severity(const Trial& trial) {
  return {trial.seen, trial.worst_wait ? trial.worst_wait->cycles : 0};
}

template <typename Part>
Commits commits_in_all(const std::vector<Part>& parts) {
  Commits sum;
  for (const Part& part : parts) {
    const Commits commits = commits_in(part);
    sum.all += commits.all;
    sum.serial += commits.serial;
  }
  return sum;
}

void require_contention(const gen::System& system) {
  if (!system.tm) {
    throw std::invalid_argument("--tm off: the contention tests run transactions; allowed: on");
  }
  if (system.cores < 2) {
    throw std::invalid_argument(
        "--cores 1: a contention test needs several cores; allowed: 2 or more");
  }
}

}  // namespace

std::string_view name(Seen seen) {
  constexpr std::array kNames{"every transaction commits",
                              "some transaction commits",
                              "livelock",
                              "deadlock",
                              "wrong",
                              "interrupted"};
  return kNames.at(static_cast<std::size_t>(seen));
}

const Trial& ContentionTest::worst() const {
  return *std::ranges::max_element(trials, {}, severity);
}

const Trial& Findings::worst() const {
  const auto of_worst = [](const ContentionTest& test) { return severity(test.worst()); };
  return std::ranges::max_element(tests, {}, of_worst)->worst();
}

Commits commits_in(const Trial& trial) {
  return {.all = trial.outcome.commits, .serial = trial.outcome.serial_commits};
}
Commits commits_in(const ContentionTest& test) { return commits_in_all(test.trials); }
Commits commits_in(const Findings& findings) { return commits_in_all(findings.tests); }

std::vector<std::string> contention_test_names() {
  std::vector<std::string> names;
  names.reserve(kTestSpecs.size());
  for (const TestSpec& spec : kTestSpecs) names.emplace_back(spec.workload);
  return names;
}

tb::Cycle default_starvation_limit(const gen::System& system) {
  constexpr tb::Cycle kForEachCore = 50'000;
  const tb::Cycle pauses = system.backoff ? 3 * tb::Cycle{system.backoff_max} : 0;
  const tb::Cycle slowness = 1 + (system.memory_latency + 4 * system.hop_cycles) / 32;
  const tb::Cycle turns = kForEachCore * std::max(system.cores, 4U) * slowness;
  return std::min(std::max(turns, pauses), kMostStarvationLimit);
}

Findings run_suite(const Options& options) {
  require_contention(options.system);
  std::vector<TestSpec> chosen;
  for (const TestSpec& spec : kTestSpecs) {
    if (!options.test_names.empty() && std::ranges::count(options.test_names, spec.workload) == 0) {
      continue;
    }
    sim::load_workload(run_options(options, call_for(options, spec, 0)));
    chosen.push_back(spec);
  }

  const Pairs flags = flags_for(options.system);
  Findings findings{.options = options};
  for (const TestSpec& spec : chosen) {
    findings.tests.push_back(run_test(options, spec, flags));
    if (findings.tests.back().worst().seen > Seen::Livelock) break;
  }
  return findings;
}

}  // namespace atomesh::flows::progress
