#include "flows/mutate/campaign.hpp"

#include <algorithm>
#include <stdexcept>

#include <fmt/core.h>
#include <fnmatch.h>

#include "flows/mutate/prove_mutants.hpp"
#include "flows/mutate/run_plan.hpp"
#include "flows/mutate/simulate_mutants.hpp"
#include "gen/config/settings.hpp"
#include "gen/protocols/protocol.hpp"

namespace atomesh::flows::mutate {
namespace {

bool matches(const std::string& pattern, const gen::TableMutant& mutant) {
  const std::string row = fmt::format("{}.{}", mutant.table, mutant.row.name);
  return fnmatch(pattern.c_str(), mutant.name.c_str(), 0) == 0 ||
         fnmatch(pattern.c_str(), row.c_str(), 0) == 0;
}

}  // namespace

Findings list_mutants(const CampaignOptions& options) {
  Findings findings{.system = gen::resolve({.flags = table_flags(options.system)})};
  const gen::Protocol& protocol = gen::protocol_of(findings.system);
  const std::vector<gen::TableMutant> mutants =
      gen::operator+(gen::table_mutants(protocol.l1), gen::table_mutants(protocol.dir));
  for (const std::string& pattern : options.patterns) {
    if (std::ranges::none_of(mutants, [&](const auto& it) { return matches(pattern, it); })) {
      throw std::invalid_argument(fmt::format(
          "--only {}: no mutant or row has such a name; `atomesh mutate --list` has them all",
          pattern));
    }
  }
  for (const gen::TableMutant& mutant : mutants) {
    if (options.patterns.empty() || std::ranges::any_of(options.patterns, [&](const auto& it) {
          return matches(it, mutant);
        })) {
      findings.trials.push_back({mutant});
    }
  }
  return findings;
}

Findings run_campaign(const CampaignOptions& options) {
  Findings findings = list_mutants(options);
  CampaignOptions own = options;
  own.system = findings.system;
  try {
    findings.scenarios_left_out = simulate_mutants(own, findings.trials);
    if (own.proves) prove_mutants(own, findings.trials);
  } catch (const std::runtime_error&) {
    // Ctrl-C also ends the tools, which does not count as their failure.
    if (!options.limits.interrupted()) throw;
    findings.interrupted = true;
  }
  return findings;
}

}  // namespace atomesh::flows::mutate
