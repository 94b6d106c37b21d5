#include "flows/progress/progress_suite.hpp"

#include <algorithm>
#include <array>
#include <stdexcept>
#include <utility>

#include <fmt/core.h>

#include "sim/run/find_workload.hpp"

namespace atomesh::flows::progress {
namespace {

struct Fixture {
  std::string_view workload;
  std::string_view lone_core;  ///< The setting that places the one core that differs, if one does.
};

constexpr std::array kFixtures{
    Fixture{"crossed-writers", ""},       Fixture{"friendly-fire", ""},
    Fixture{"dueling-upgrades", ""},      Fixture{"starving-elder", "elder"},
    Fixture{"starving-writer", "writer"}, Fixture{"overflowing-elder", "elder"},
};

/// What differs between the trials of a contest.
struct Conditions {
  bool lone_core_is_last = false;
  unsigned skew = 0;
  unsigned think = 0;
};

/// Cores in step are the likeliest to livelock, and those that never pause to starve another.
constexpr std::array kConditions{
    Conditions{},
    Conditions{.lone_core_is_last = true, .skew = 16},
    Conditions{.skew = 256, .think = 4},
    Conditions{.lone_core_is_last = true, .skew = 256, .think = 32},
};

/// The rivals stop once each core has had its commits, or a transaction has starved. Those that are
/// then under way get four times the usual patience, with no new ones to hinder them.
tb::Cycle cycle_limit(const Options& options) {
  return kCommitsEach * options.patience + 4 * usual_patience(options.system);
}

Call call_for(const Options& options, const Fixture& fixture, std::size_t trial) {
  const Conditions& conditions = kConditions.at(trial);
  Call call{.workload = std::string(fixture.workload),
            .set = {{"ops", std::to_string(kCommitsEach)},
                    {"patience", std::to_string(options.patience)}},
            .seed = options.seed + trial,
            .max_cycles = cycle_limit(options)};
  if (conditions.skew > 0) call.set["skew"] = std::to_string(conditions.skew);
  if (conditions.think > 0) call.set["think"] = std::to_string(conditions.think);
  if (conditions.lone_core_is_last && !fixture.lone_core.empty()) {
    call.set[std::string(fixture.lone_core)] = std::to_string(options.system.cores - 1);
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

Seen judge(tb::Verdict verdict, const std::optional<sim::Wait>& worst, tb::Cycle patience) {
  switch (verdict) {
    case tb::Verdict::Pass: break;
    case tb::Verdict::Livelock:
    case tb::Verdict::Timeout: return Seen::Livelock;
    case tb::Verdict::Deadlock: return Seen::Deadlock;
    case tb::Verdict::Wrong: return Seen::Wrong;
    case tb::Verdict::Interrupted: return Seen::Interrupted;
  }
  return worst && worst->cycles >= patience ? Seen::SomeCommits : Seen::EveryCommits;
}

Contest run_contest(const Options& options, const Fixture& fixture, const Pairs& flags) {
  Contest contest{.name = std::string(fixture.workload)};
  for (std::size_t index = 0; index < kConditions.size(); ++index) {
    if (options.progress) {
      options.progress(
          fmt::format("{}: trial {} of {}", contest.name, index + 1, kConditions.size()));
    }
    Call call = call_for(options, fixture, index);
    call.flags = flags;
    sim::Result result = sim::run(run_options(options, call));
    const std::optional<sim::Wait> worst = sim::worst_of(result.worst_waits);
    const Seen seen = judge(result.outcome.verdict, worst, options.patience);
    contest.trials.push_back({std::move(call), seen, std::move(result.outcome), worst});
    if (seen >= Seen::Livelock) break;
  }
  return contest;
}

std::pair<Seen, tb::Cycle> badness(const Trial& trial) {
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

void require_rivals(const gen::System& system) {
  if (!system.tm) {
    throw std::invalid_argument("--tm off: the contests are between transactions; allowed: on");
  }
  if (system.cores < 2) {
    throw std::invalid_argument("--cores 1: a contest needs rivals; allowed: 2 or more");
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

const Trial& Contest::worst() const { return *std::ranges::max_element(trials, {}, badness); }

const Trial& Findings::worst() const {
  const auto of_worst = [](const Contest& contest) { return badness(contest.worst()); };
  return std::ranges::max_element(contests, {}, of_worst)->worst();
}

Commits commits_in(const Trial& trial) {
  return {.all = trial.outcome.commits, .serial = trial.outcome.serial_commits};
}
Commits commits_in(const Contest& contest) { return commits_in_all(contest.trials); }
Commits commits_in(const Findings& findings) { return commits_in_all(findings.contests); }

std::vector<std::string> contest_names() {
  std::vector<std::string> names;
  names.reserve(kFixtures.size());
  for (const Fixture& fixture : kFixtures) names.emplace_back(fixture.workload);
  return names;
}

tb::Cycle usual_patience(const gen::System& system) {
  constexpr tb::Cycle kForEachCore = 50'000;
  const tb::Cycle pauses = system.backoff ? 3 * tb::Cycle{system.backoff_max} : 0;
  const tb::Cycle slowness = 1 + (system.memory_latency + 4 * system.hop_cycles) / 32;
  const tb::Cycle turns = kForEachCore * std::max(system.cores, 4U) * slowness;
  return std::min(std::max(turns, pauses), kMostPatience);
}

Findings run_suite(const Options& options) {
  require_rivals(options.system);
  std::vector<Fixture> chosen;
  for (const Fixture& fixture : kFixtures) {
    if (!options.contests.empty() && std::ranges::count(options.contests, fixture.workload) == 0) {
      continue;
    }
    sim::load_workload(run_options(options, call_for(options, fixture, 0)));
    chosen.push_back(fixture);
  }

  const Pairs flags = flags_for(options.system);
  Findings findings{.options = options};
  for (const Fixture& fixture : chosen) {
    findings.contests.push_back(run_contest(options, fixture, flags));
    if (findings.contests.back().worst().seen > Seen::Livelock) break;
  }
  return findings;
}

}  // namespace atomesh::flows::progress
