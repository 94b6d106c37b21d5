#include "tests/mutants/campaign.hpp"

#include <algorithm>
#include <stdexcept>

#include <fmt/core.h>

#include "gen/config/settings.hpp"
#include "tests/rig/table_mutants.hpp"

namespace atomesh::test {
namespace {

Fate fate_of(const tb::Outcome& outcome, const std::string& workload) {
  if (outcome.verdict != tb::Verdict::Wrong) return Fate::Watchdog;
  const std::string first_line = outcome.message.substr(0, outcome.message.find('\n'));
  if (first_line.find("assertion failed") != std::string::npos) return Fate::Assertion;
  // The driver, too, says where a core stands, but then goes on to its operation.
  const std::string source = first_line.substr(0, first_line.find(": "));
  const bool is_own =
      first_line.find("` is false") != std::string::npos ||
      first_line.find("'s final check: ") != std::string::npos ||
      (source.starts_with(workload + " on core") && source.find(',') == std::string::npos);
  return is_own ? Fate::OwnCheck : Fate::Checker;
}

/// A run in which no changed row fires goes exactly as it does on the product.
bool can_differ(const Mutant& mutant, const MutableCopy::RunResult& unmutated) {
  return !mutant.patches.empty() ||
         std::any_of(mutant.rows.begin(), mutant.rows.end(), [&](const RowChange& change) {
           const auto count = unmutated.row_counts.find(change.row);
           return count == unmutated.row_counts.end() || count->second > 0;
         });
}

Mutants rules_of(const gen::System& system) {
  if (system.has_policy_module()) return policy_rules();
  return gen::operator+(system.writes_through() ? write_through_rules() : write_back_rules(),
                        shared_rules());
}

}  // namespace

std::string Killer::command() const {
  std::string text = "atomesh run " + workload;
  for (const auto& [key, value] : flags) text += fmt::format(" --{} {}", key, value);
  for (const auto& [key, value] : set) text += fmt::format(" --set {}={}", key, value);
  return fmt::format("{} --seed {}", text, seed);
}

gen::System system_of(const Killer& killer) {
  return gen::resolve({.base = sim::workload_system(killer.workload), .flags = killer.flags});
}

Campaign::Campaign(const std::string& protocol) {
  const gen::System system = protocol == kPolicies
                                 ? system_of(killers(protocol).front())
                                 : gen::resolve({.flags = {{"protocol", protocol}}});
  mutants_ = rules_of(system);
  rules_ = mutants_.size();
  const gen::Protocol& tables = gen::protocol_of(system);
  for (const gen::Table* table : {&tables.l1, &tables.dir}) {
    for (const TableMutant& change : table_mutants(*table)) {
      const std::string row = fmt::format("{}.{}", table->name(), table->rows()[change.row].name);
      Mutant& mutant = mutants_.emplace_back(Mutant{.name = change.name});
      for (const gen::Row& instead : change.replacement) mutant.rows.push_back({row, instead});
    }
  }
  if (system.has_policy_module()) {
    const Campaign usual(system.protocol.name);
    std::erase_if(mutants_, [&](const Mutant& mutant) {
      return std::ranges::count(usual.mutants(), mutant.name, &Mutant::name) > 0;
    });
  }
  add_jobs(killers(protocol));
}

Campaign::Campaign(Mutants rules, const std::vector<Killer>& runs)
    : mutants_(std::move(rules)), rules_(mutants_.size()) {
  add_jobs(runs);
}

void Campaign::add_jobs(const std::vector<Killer>& runs) {
  for (const Killer& killer : runs) {
    Job job{killer,
            {.workload = killer.workload,
             .system = system_of(killer),
             .seed = killer.seed,
             .set = killer.set}};
    for (const Job& earlier : jobs_) {
      if (earlier.options.system == job.options.system) job.copy = earlier.copy;
    }
    if (job.copy == nullptr) job.copy = &copies_.emplace_back(job.options.system, mutants_);
    jobs_.push_back(std::move(job));
  }
}

const MutableCopy::RunResult& Campaign::unmutated(std::size_t killer) {
  Job& job = jobs_.at(killer);
  if (!job.unmutated) job.unmutated = job.copy->run(job.options, nullptr);
  if (job.unmutated->outcome.verdict != tb::Verdict::Pass) {
    throw std::logic_error(fmt::format("with no mutant, `{}` fails: {}", job.killer.command(),
                                       job.unmutated->outcome.message));
  }
  return *job.unmutated;
}

Trial Campaign::hunt(const Mutant& mutant) {
  Trial trial;
  for (std::size_t index = 0; index < jobs_.size(); ++index) {
    const Job& job = jobs_[index];
    const MutableCopy::RunResult& reference = unmutated(index);
    if (!can_differ(mutant, reference)) continue;
    tb::Outcome outcome;
    try {
      outcome = job.copy->run(job.options, &mutant).outcome;
    } catch (const std::invalid_argument& refusal) {  // The driver's guard of the logs
      outcome = {.verdict = tb::Verdict::Wrong, .message = refusal.what()};
    }
    if (outcome.verdict != tb::Verdict::Pass) {
      return {fate_of(outcome, job.killer.workload), job.killer.command(), outcome.message};
    }
    if (trial.fate == Fate::Survived && outcome.cycles != reference.outcome.cycles) {
      trial = {Fate::Cycles, job.killer.command(),
               fmt::format("{} cycles, and not {}", outcome.cycles, reference.outcome.cycles)};
    }
  }
  return trial;
}

}  // namespace atomesh::test
