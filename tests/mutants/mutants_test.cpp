// The runs of a regression kill the mutants: a sample of them, or all (tests/full/mutants).
#include <array>
#include <cstdlib>
#include <numeric>
#include <set>

#include <doctest/doctest.h>
#include <fmt/format.h>
#include <fnmatch.h>

#include "gen/emit/generate.hpp"
#include "tests/mutants/campaign.hpp"
#include "tests/rig/table_mutants.hpp"

namespace atomesh::test {
namespace {

constexpr std::array kProtocols{"write-back", "write-through"};
constexpr std::array kFates{"assertion", "checker", "own check", "watchdog", "cycles", "survived"};

using Explained = std::map<std::string, Survivors::Difference>;

Explained explained(const std::string& protocol) {
  Explained survivors;
  for (const Survivors& group : protocol == kPolicies      ? policy_survivors()
                                : protocol == "write-back" ? write_back_survivors()
                                                           : write_through_survivors()) {
    for (const std::string_view name : group.names) survivors.emplace(name, group.difference);
  }
  return survivors;
}

std::string name_of(Fate fate) { return kFates.at(static_cast<std::size_t>(fate)); }

bool matches(const Mutant& mutant, const char* pattern) {
  return fnmatch(pattern, mutant.name.c_str(), FNM_EXTMATCH) == 0;
}

void check_trial(const Mutant& mutant, const Trial& trial, const Explained& survivors) {
  const auto listed = survivors.find(mutant.name);
  if (listed == survivors.end()) {
    CHECK_MESSAGE(trial.killed(), "`", mutant.name, "` survives, and is not explained");
    return;
  }
  const bool holds = listed->second == Survivors::Difference::None ? trial.fate == Fate::Survived
                                                                   : !trial.killed();
  CHECK_MESSAGE(holds, "the explanation of `", mutant.name, "` no longer holds: ", trial.message);
}

/// ATOMESH_MUTANTS may give a shell pattern for the names of the only ones to run.
void run_campaign(const std::string& protocol) {
  const char* pattern = std::getenv("ATOMESH_MUTANTS");
  const bool is_whole = pattern == nullptr || *pattern == '\0';
  const Explained survivors = explained(protocol);
  Campaign campaign(protocol);
  for (std::size_t killer = 0; is_whole && killer < killers(protocol).size(); ++killer) {
    campaign.unmutated(killer);
  }

  using Counts = std::array<unsigned, kFates.size()>;
  Counts rules{};
  Counts tables{};
  for (const Mutant& mutant : campaign.mutants()) {
    if (!is_whole && !matches(mutant, pattern)) continue;
    const Trial trial = campaign.hunt(mutant);
    ++(campaign.undoes_rule(mutant) ? rules : tables).at(static_cast<std::size_t>(trial.fate));
    fmt::print("{}\t{}\t{}\t{}\t{}\n", protocol, name_of(trial.fate), mutant.name, trial.command,
               trial.message.substr(0, trial.message.find('\n')));
    std::fflush(stdout);
    check_trial(mutant, trial, survivors);
  }
  if (!is_whole) return;

  fmt::print("{:20} {:>9}\n", protocol, fmt::join(kFates, " "));
  fmt::print("{:20} {:9}\n{:20} {:9}\n", "rule mutants", fmt::join(rules, " "), "table mutants",
             fmt::join(tables, " "));
  const unsigned all = std::accumulate(tables.begin(), tables.end(), 0U);
  const unsigned killed = std::accumulate(tables.begin(), tables.end() - 2, 0U);
  const unsigned noticed = all - tables.back();
  fmt::print("of {} table mutants, {} are killed ({:.1f}%), or {} with a baseline ({:.1f}%)\n", all,
             killed, 100.0 * killed / all, noticed, 100.0 * noticed / all);
  CHECK(100 * noticed >= 95 * all);
}

TEST_CASE("all mutants of write-back" * doctest::skip()) { run_campaign("write-back"); }
TEST_CASE("all mutants of write-through" * doctest::skip()) { run_campaign("write-through"); }
TEST_CASE("all mutants of the policies" * doctest::skip()) { run_campaign(kPolicies); }

/// These end on the first system, and so need just one copy of the RTL.
void check_sample(const std::string& protocol, const std::vector<std::string>& patterns) {
  Campaign campaign(protocol);
  for (const std::string& pattern : patterns) {
    unsigned found = 0;
    for (const Mutant& mutant : campaign.mutants()) {
      if (!matches(mutant, pattern.c_str())) continue;
      ++found;
      check_trial(mutant, campaign.hunt(mutant), {});
    }
    CHECK_MESSAGE(found > 0, "no mutant is named ", pattern);
  }
}

TEST_CASE("a sample of the mutants is killed") {
  check_sample("write-back",
               {"l1.store_hit *", "l1.tx_load_hit *", "l1.undo_in_cache *", "l1.overflow_clean *",
                "dir.owner_shares *", "dir.copies_dropped *", "a fill clears Ov",
                "a sharer that asks to write takes no data", "a line can be taken away *",
                "begin does not wait *", "the abort line stays low", "the log's size is tested *"});
  check_sample("write-through", {"l1.tx_store_hit *", "l1.victim *", "l1.taken_before *",
                                 "dir.wait *", "dir.atomic_shared *", "dir.sc_after_replies *",
                                 "a line is released without *", "a core's store and its load *",
                                 "a store is acknowledged before *", "no probe goes *"});
}

TEST_CASE("each mutant of the policies has its place in the RTL") {
  for (const Killer& killer : {killers(kPolicies).front(), killers(kPolicies).back()}) {
    const gen::Hardware hardware(system_of(killer));
    gen::Files rtl = gen::generate_rtl(hardware);
    CHECK_NOTHROW(plant_all(policy_rules(), rtl, hardware.protocol));
  }
}

TEST_CASE("with no mutant selected, a copy runs exactly as the product does") {
  for (const std::string protocol : kProtocols) {
    const Killer killer = killers(protocol).front();
    const sim::Result product = sim::run({.workload = killer.workload,
                                          .system = system_of(killer),
                                          .seed = killer.seed,
                                          .set = killer.set});
    CHECK((Campaign(protocol).unmutated(0).outcome == product.outcome));
  }
}

TEST_CASE("each explanation is of one table mutant, and no two mutants have one name") {
  for (const std::string protocol : {kProtocols[0], kProtocols[1], kPolicies}) {
    const Campaign campaign(protocol);
    Explained unmatched = explained(protocol);
    std::set<std::string> names;
    for (const Mutant& mutant : campaign.mutants()) {
      CHECK_MESSAGE(names.insert(mutant.name).second, mutant.name);
      if (!campaign.undoes_rule(mutant)) unmatched.erase(mutant.name);
    }
    for (const auto& entry : unmatched) FAIL_CHECK("there is no table mutant ", entry.first);
  }
}

TEST_CASE("a table's mutants are tables, with exactly one row for each case") {
  for (const std::string protocol : kProtocols) {
    const gen::Protocol tables = gen::protocol_of({.protocol = protocol});
    for (const gen::Table* table : {&tables.l1, &tables.dir}) {
      for (const TableMutant& mutant : table_mutants(*table))
        CHECK_NOTHROW(mutated(*table, mutant));
    }
  }
}

TEST_CASE("a row's mutants drop each action, go to each other state, and flip each predicate") {
  const gen::Table table = gen::write_back_l1({});
  std::vector<std::string> names;
  for (const TableMutant& mutant : table_mutants(table)) {
    if (table.rows()[mutant.row].name == "evict_clean") names.push_back(mutant.name);
  }
  CHECK(names == std::vector<std::string>{"l1.evict_clean to S", "l1.evict_clean to E",
                                          "l1.evict_clean to M", "l1.evict_clean staying",
                                          "l1.evict_clean with read flipped"});
  const auto actions = [&](std::string_view mutant, std::string_view name) {
    const gen::Table changed = mutated(table, mutant);
    std::string text;
    for (const gen::Row& row : changed.rows()) {
      if (row.name != name) continue;
      for (const gen::Action& action : row.then) text += fmt::format("{} ", action.name);
    }
    return text;
  };
  CHECK(actions("l1.yield_dirty without line.Supply", "yield_dirty") == "Ack Conflict ");
  CHECK(actions("l1.evict_clean with read flipped", "evict_clean_as_overflow_clean") ==
        "Overflow ");
  CHECK_THROWS_AS(mutated(table, "l1.evict_clean to I"), std::out_of_range);
}

TEST_CASE("a patch that has no single place of its own is refused") {
  const gen::Hardware hardware{gen::System{}};
  const auto plant_patches = [&](const std::vector<Patch>& patches) {
    gen::Files rtl = gen::generate_rtl(hardware);
    rtl["atomesh_a.v"] = "x = y + z; y = z;";
    plant_all({{"m", patches}}, rtl, hardware.protocol);
    return rtl.at("atomesh_a.v");
  };
  CHECK(plant_patches({{"a", "y = [[z]]", "!z"}}) == "x = y + z; y = (mutant == 0 ? (!z) : (z));");
  CHECK(plant_patches({{"a", "[[y+\n  z]] ;", "y"}}) ==
        "x = (mutant == 0 ? (y) : (y + z)); y = z;");
  CHECK_THROWS_WITH(plant_patches({{"b", "x", "0"}}), "m: there is no atomesh_b.v");
  CHECK_THROWS_WITH(plant_patches({{"a", "w", "0"}}),
                    "m: atomesh_a.v does not hold `w` exactly once");
  CHECK_THROWS_WITH(plant_patches({{"a", "z", "0"}}),
                    "m: atomesh_a.v does not hold `z` exactly once");
  CHECK_THROWS_WITH(plant_patches({{"a", "y + z", "0"}, {"a", "+ [[z]]", "0"}}),
                    "patches overlap at `z`");
}

}  // namespace
}  // namespace atomesh::test
