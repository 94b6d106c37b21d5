#include "tests/mutants/feature.hpp"

#include <cstdlib>

#include <doctest/doctest.h>
#include <fmt/core.h>
#include <fnmatch.h>

#include "gen/emit/generate.hpp"

namespace atomesh::test {

void Feature::check_places() const {
  const gen::Hardware hardware{system_of(runs.front())};
  gen::Files rtl = gen::generate_rtl(hardware);
  CHECK_NOTHROW(plant_all(rules, rtl, hardware.protocol));
}

void Feature::check_all_killed() const {
  const char* pattern = std::getenv("ATOMESH_MUTANTS");
  const bool is_whole = pattern == nullptr || *pattern == '\0';
  Campaign campaign(rules, runs);
  for (const Mutant& mutant : campaign.mutants()) {
    if (!is_whole && fnmatch(pattern, mutant.name.c_str(), FNM_EXTMATCH) != 0) continue;
    const Trial trial = campaign.hunt(mutant);
    fmt::print("{}\t{}\t{}\t{}\n", name, mutant.name, trial.command,
               trial.message.substr(0, trial.message.find('\n')));
    CHECK_MESSAGE(trial.killed(), "`", mutant.name, "` survives");
  }
}

}  // namespace atomesh::test
