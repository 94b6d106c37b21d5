#include "sim/scenarios/scenarios.hpp"

#include <algorithm>
#include <map>
#include <string>

namespace atomesh::sim {

/// The `.stream` files of this folder, by file name. The build embeds them.
const std::map<std::string_view, std::string_view>& scenario_files();

namespace {

/// Scenarios that name the same system share one simulation model.
constexpr std::string_view kTwoCores = "cores = 2\n";
constexpr std::string_view kOneBank = "protocol = 'write-through'\n";
constexpr std::string_view kFourBanks = "protocol = 'write-through'\nbanks = 4\n";

Scenario scenario(std::string_view name, std::string_view system, std::string_view summary) {
  return {.name = name,
          .summary = summary,
          .stream = scenario_files().at(std::string(name) + ".stream"),
          .system = system};
}

}  // namespace

const std::vector<Scenario>& scenarios() {
  static const std::vector<Scenario> all{
      scenario("writer-aborts-reader", kTwoCores,
               "a store aborts the other transaction that has read the line"),
      scenario("reader-refused", kTwoCores,
               "a load of a line that another transaction has written is refused, and retried"),
      scenario("readers-share", kTwoCores, "two transactions read one line, and neither aborts"),
      scenario("undo-log", kTwoCores,
               "two written lines go to the log, once to commit and once to roll back"),
      scenario("sticky-overflow", kTwoCores,
               "a written line leaves the cache, and its Ov bit protects it until commit"),
      scenario("plain-access-waits", kOneBank,
               "a plain load and a plain store wait at the directory for a transaction"),
      scenario("wait-chain", kOneBank, "each transaction waits for the next, and none aborts"),
      scenario("two-way-cycle", kOneBank,
               "two transactions wait for each other, and the younger aborts"),
      scenario("three-way-cycle", kOneBank,
               "three transactions wait in a ring, and the youngest aborts"),
      scenario("cycle-across-banks", kFourBanks,
               "a probe finds a ring of which each bank sees only a part"),
      scenario("serial-overflow", kOneBank,
               "a transaction outgrows its log, and runs again in serial mode"),
  };
  return all;
}

const Scenario* find_scenario(std::string_view name) {
  const std::vector<Scenario>& all = scenarios();
  const auto found =
      std::find_if(all.begin(), all.end(), [&](const Scenario& each) { return each.name == name; });
  return found == all.end() ? nullptr : &*found;
}

}  // namespace atomesh::sim
