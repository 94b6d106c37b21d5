#include "tests/mutants/rule_campaign.hpp"

#include <algorithm>
#include <stdexcept>

#include <fmt/core.h>

#include "tests/mutants/patches.hpp"

namespace atomesh::test {

// Most rules close a race, which the free part of `random` provokes, and staged conflicts thin out.
Campaign::Campaign(const Mutants& mutants, std::vector<Killer> runs)
    : mutants_(mutants), runs_(std::move(runs)) {
  for (Killer& killer : runs_) {
    if (killer.workload == "random") killer.set["stage-every"] = "0";
  }
}

std::optional<Kill> Campaign::hunt(const Mutant& mutant) {
  for (const Killer& killer : runs_) {
    const tb::Outcome outcome = run(killer, &mutant);
    const flows::mutate::Fate fate = flows::mutate::fate_of(outcome, killer.workload);
    if (!is_kill(fate)) continue;
    const std::string command = killer.command("atomesh");
    if (!known_to_pass_.contains(&killer) && run(killer, nullptr).verdict != tb::Verdict::Pass) {
      throw std::logic_error(fmt::format("with no mutant, `{}` fails", command));
    }
    known_to_pass_.insert(&killer);
    return Kill{fate, command, outcome.message};
  }
  return std::nullopt;
}

tb::Outcome Campaign::run(const Killer& killer, const Mutant* mutant) {
  const gen::System system = system_of(killer);
  auto built = std::ranges::find_if(models_, [&](const auto& it) { return it.first == system; });
  if (built == models_.end()) {
    const auto plant = [this](gen::Files& rtl) { plant_patches(mutants_, rtl); };
    built = models_.emplace(built, system, flows::mutate::MutableModel(system, {.mutate = plant}));
  }
  select_patches(mutant == nullptr ? -1 : static_cast<int>(mutant - mutants_.data()));
  return built->second.run(
      {.workload = killer.workload, .system = system, .seed = killer.seed, .set = killer.set},
      mutant == nullptr ? flows::mutate::RowChanges{} : mutant->rows);
}

}  // namespace atomesh::test
