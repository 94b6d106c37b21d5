#include "flows/regress/own_protocol.hpp"

#include <utility>

#include "flows/regress/builtin_suite.hpp"
#include "gen/config/settings.hpp"
#include "sim/run/find_workload.hpp"
#include "sim/scenarios/scenarios.hpp"

namespace atomesh::flows {
namespace {

gen::System default_system_with(const std::string& protocol) {
  return gen::resolve({.flags = {{"protocol", protocol}}});
}

/// Whether the job has the units that `own` has. Without transactions only the write policy counts.
bool has_same_units(const Combination& keys, const Choice& workload, const gen::System& own) {
  if (!sim::find_workload(workload.value)->uses_cores()) return false;
  gen::Settings settings{.base = sim::workload_system(workload.value)};
  for (const Choice& choice : keys) {
    if (choice.key != "preset") settings.flags[choice.key] = choice.value;
  }
  const gen::System system = gen::resolve(settings);
  return system.tm ? system.versioning() == own.versioning()
                   : system.writes_through() == own.writes_through();
}

}  // namespace

std::string unmet_assumption(const Job& job) {
  const sim::Scenario* scenario = sim::find_scenario(job.call.workload);
  if (scenario == nullptr || scenario->assumes_policy.empty() ||
      scenario->assumes_policy == job.system->policy.name) {
    return "";
  }
  return "it assumes that conflicts end as under policy " + std::string(scenario->assumes_policy);
}

Suite suite_for_protocol(SuiteFile file, const std::string& protocol,
                         const std::atomic<bool>& interrupt) {
  const gen::System own = default_system_with(protocol);
  Choice chosen{"protocol", own.protocol.name, own.protocol.name, "--protocol"};
  if (!own.protocol.source.empty())
    chosen.typed = std::filesystem::proximate(protocol, file.folder / ".");
  for (Matrix& matrix : file.groups) {
    for (Combination& system : matrix.systems) {
      std::erase_if(system, [&](const Choice& it) {
        return it.key == "protocol" || (it.key == "policy" && !own.has_policy());
      });
      system.push_back(chosen);
    }
  }
  Suite suite = fit_suite(std::move(file), {}, &interrupt);
  skip_jobs(suite, unmet_assumption);
  return suite;
}

Suite builtin_suite_for_protocol(const std::string& protocol, const std::atomic<bool>& interrupt) {
  const gen::System own = default_system_with(protocol);
  SuiteFile file = read_suite_file(builtin_suite());
  // A scenario brings its own protocol, so each system keeps its own list of workloads.
  for (const Matrix& matrix : std::exchange(file.groups, {})) {
    for (const Combination& system : matrix.systems) {
      Matrix& part = file.groups.emplace_back(matrix);
      part.systems = {system};
      std::erase_if(part.workloads,
                    [&](const Choice& workload) { return !has_same_units(system, workload, own); });
    }
  }
  return suite_for_protocol(std::move(file), protocol, interrupt);
}

}  // namespace atomesh::flows
