#include "flows/mutate/run_plan.hpp"

#include <algorithm>

#include "gen/config/settings.hpp"
#include "sim/scenarios/scenarios.hpp"

namespace atomesh::flows::mutate {
namespace {

/// These suit any write-back cache, whatever its versioning.
std::vector<std::string> portable_scenarios(const gen::System& system) {
  if (system.writes_through()) return {};
  if (!system.tm) return {"late-write-back"};
  return {"late-write-back", "serial-preempts", "early-release"};
}

/// Four cores, as the largest litmus tests need, and a low threshold for serial mode. These are the
/// systems of some scenarios too.
Pairs two_way_system(const gen::System& system) {
  Pairs flags{{"cores", "4"},        {"banks", "2"},      {"ways", "2"},
              {"cache-size", "256"}, {"fifo-depth", "2"}, {"serial-grace", "400"}};
  if (system.has_logs()) {
    flags.insert({{"log-size", "512"}, {"log-buffer", "16"}, {"serial-after", "3"}});
  } else {
    flags.insert({"speculative-lines", "4"});
  }
  if (system.is_lazy()) flags.insert({{"commit-slots", "2"}, {"signature-bits", "32"}});
  return flags;
}

/// The other extreme. If transactions own their lines, only a large cache lets them wait and form
/// cycles. Otherwise the smallest has the most evictions.
Pairs direct_mapped_system(const gen::System& system) {
  if (system.writes_through()) return {{"banks", "4"}};
  Pairs flags{{"preset", "tiny"}};
  if (!system.has_logs()) flags.insert({"speculative-lines", "2"});
  return flags;
}

class Planner {
 public:
  Planner(const gen::System& system, std::uint64_t first_seed)
      : system_(system), seed_(first_seed) {}

  std::vector<Stage> plan() && {
    Pairs flags = two_way_system(system_);
    add_random(flags);
    // Plain accesses to so few lines make upgrades and write-backs come too late.
    add_workload("random", flags, {{"stalls", "30"}, {"lines", "2"}, {"transactions", "10"}});
    add_workload("litmus", flags, {{"ops", "2"}});
    add_workload("counter", flags, {{"ops", "30"}, {"sync", "llsc"}});
    add_workload("counter", flags, {{"ops", "10"}, {"sync", "ttas"}});

    for (const std::string& name : portable_scenarios(system_)) {
      if (is_for_these_tables(*sim::find_scenario(name))) continue;
      const Call call = call_of(name, flags, {});
      stage_of(call).scenarios.push_back(call);
    }

    flags = direct_mapped_system(system_);
    if (system_.has_policy_module()) {
      // Between them, these two give every verdict, whichever the user's policy gives.
      for (const char* policy : {"eruption", "experience"}) {
        flags["policy"] = policy;
        add_random(flags);
      }
    } else {
      add_random(flags);
    }

    for (const sim::Scenario& scenario : gen::operator+(sim::scenarios(), sim::directed_tests())) {
      if (!is_for_these_tables(scenario)) continue;
      const Call call = call_of(std::string(scenario.name), {}, {});
      stage_of(call).scenarios.push_back(call);
    }
    return std::move(stages_);
  }

 private:
  void add_random(const Pairs& flags) {
    add_workload("random", flags, {{"ops", "1000"}, {"releases", "10"}});
    add_workload("random", flags, {{"ops", "1500"}, {"stalls", "20"}, {"lines", "4"}});
    add_workload("random", flags,
                 {{"ops", "1500"}, {"stalls", "50"}, {"transactions", "60"}, {"releases", "30"}});
  }

  void add_workload(const std::string& workload, const Pairs& flags, const Pairs& set) {
    const Call call = call_of(workload, flags, set);
    stage_of(call).workloads.push_back(call);
  }

  /// The commit schemes share their tables, so one of them is enough.
  [[nodiscard]] bool is_for_these_tables(const sim::Scenario& scenario) const {
    const gen::System own = gen::system_from_toml(scenario.system);
    return system_.tm && own.versioning() == system_.versioning() &&
           own.nesting == system_.nesting && own.commit == gen::System{}.commit;
  }

  Call call_of(const std::string& workload, Pairs flags, const Pairs& set) {
    flags.merge(table_flags(system_));
    return {.workload = workload, .flags = std::move(flags), .set = set, .seed = seed_++};
  }

  Stage& stage_of(const Call& call) {
    const gen::System system = system_of(call);
    const auto found = std::ranges::find(stages_, system, &Stage::system);
    return found != stages_.end() ? *found : stages_.emplace_back(Stage{system});
  }

  const gen::System& system_;
  std::uint64_t seed_;
  std::vector<Stage> stages_;
};

}  // namespace

Pairs table_flags(const gen::System& system) {
  const gen::ProtocolFile& protocol = system.protocol;
  Pairs flags{{"protocol", protocol.source.empty() ? protocol.name : protocol.origin.path}};
  if (!system.tm) flags["tm"] = "off";
  if (system.tm && system.has_policy()) {
    flags["policy"] = system.policy.source.empty() ? system.policy.name : system.policy.origin.path;
  }
  if (system.levels() > 1) flags["nesting"] = system.nesting;
  return flags;
}

gen::System system_of(const Call& call) {
  Designs none;
  return call.system(none);
}

std::vector<Stage> plan_runs(const gen::System& system, std::uint64_t first_seed) {
  return Planner(system, first_seed).plan();
}

}  // namespace atomesh::flows::mutate
