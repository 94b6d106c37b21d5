#include "flows/regress/own_design.hpp"

#include <fmt/core.h>

#include "flows/regress/builtin_suite.hpp"
#include "flows/regress/own_protocol.hpp"
#include "gen/output/design_folder.hpp"
#include "sim/scenarios/scenarios.hpp"

namespace atomesh::flows {
namespace {

/// Empty if it fits. The trial has neither the user's Verilog nor their tables, so no fault in
/// those can skip a job. It keeps a policy module, whose very purpose is to change who wins.
std::string why_scenario_misfits(const sim::Scenario& scenario, const Job& job,
                                 sim::RunOptions trial) {
  const gen::System own = gen::system_from_toml(scenario.system);
  gen::System& system = trial.system;
  if (own.versioning() != system.versioning()) return "it is written for " + sim::in_words(own);

  system.rtl = nullptr;
  if (!system.protocol.source.empty()) {
    if (std::string why = unmet_assumption(job); !why.empty()) return why;
    if (!system.has_policy_module()) system.policy = own.policy;
    system.protocol = own.protocol;
  }
  // What the checker or an assertion finds is a fault on any system.
  trial.check = false;
  const tb::Outcome outcome = sim::run(trial).outcome;
  if (outcome.verdict == tb::Verdict::Interrupted) throw sim::BuildInterrupted();
  if (outcome.verdict == tb::Verdict::Pass || outcome.message.starts_with("assertion failed"))
    return "";
  return fmt::format(
      "it is written for another system, and fails on this one without your edits: {}",
      outcome.message.substr(0, outcome.message.find('\n')));
}

}  // namespace

Suite builtin_suite_on(const std::string& folder, const std::atomic<bool>& interrupt,
                       const std::function<void(std::string_view)>& progress) {
  // The built-in workloads need memory that starts as zeros.
  Combination only_system;
  if (gen::read_design(folder).memory_init) only_system.push_back({"memory-init", "none", "none"});
  SuiteFile file = read_suite_file(builtin_suite());
  for (Matrix& matrix : file.groups) matrix.systems = {only_system};
  use_design(file, folder);

  Suite suite = fit_suite(std::move(file), {}, &interrupt);
  skip_jobs(suite, [&](const Job& job) {
    const sim::Scenario* scenario = sim::find_scenario(job.call.workload);
    sim::RunOptions trial = job.options();
    trial.interrupt = &interrupt;
    trial.progress = progress;
    return scenario == nullptr ? "" : why_scenario_misfits(*scenario, job, std::move(trial));
  });
  return suite;
}

}  // namespace atomesh::flows
