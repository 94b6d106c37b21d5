// Mutants that each undo one rule of the L2, and the runs that kill them.
#include <doctest/doctest.h>

#include "tests/mutants/feature.hpp"

namespace atomesh::test {
namespace {

// clang-format off
Mutants l2_rules() {
  return {
    {"a burst takes a slot of the L2 that another holds", {{"l2_lookup", "held_ways_i[way_i]", "1'b0"}}},
    {"a fetch passes the write-back of its line", {{"l2_lookup", "!hit_i && set_evicts_i", "1'b0"}}},
    {"a queued burst is not tried again", {{"l2_lookup", "|| [[freed_i]]", "1'b0"}}},
    {"a store that misses in the L2 fetches nothing", {{"l2_lookup", "= write_o && [[is_whole]]", "1'b1"}}},
    {"an atomic that misses gets its whole line", {{"l2_lookup", "!write_o && [[is_whole]]", "1'b1"}}},
    {"a write that hits leaves its line clean", {{"l2_tags", "write_i || !hit_o", "!hit_o"}}},
    {"a read that hits makes its line clean", {{"l2_tags", "write_i || !hit_o", "1'b1"}}},
    {"a dirty victim is dropped", {{"l2_tags", "(dirty & victim) != 0", "1'b0"}}},
    {"a write-back starts before its victim is copied", {{"l2_mshrs", "evict_due_q) & [[~copying_q]]", "{N{1'b1}}"}}},
    {"a miss is served before its line has come", {{"l2_mshrs", "serve_due_q & [[~fetching_q]]", "{N{1'b1}}"}}},
    {"a miss is served before its victim has gone", {{"l2_mshrs", "~fetching_q & [[~evicting_q]]", "{N{1'b1}}"}}},
    {"a job goes on while a fill arrives", {{"l2_data", "working_q && !fill_valid_i", "working_q"}}},
    {"a store goes to the start of its line", {{"l2_data", "first_beat | beat_q", "beat_q"}}},
    {"a dirty entry is dropped", {{"l2_entry_slots", "stores_q && !hit_o && dirty", "1'b0"}}},
    {"an unchanged entry makes its slot clean", {{"l2_entry_slots", "changed_q || [[hit_o && dirty]]", "1'b0"}}},
    {"an entry is read before its write has ended", {{"l2_entry_slots", "ahead_q != 0", "1'b0"}}},
    {"a register is freed before it may evict an entry", {{"entry_cache", "!clearing_q}} | [[storing]]", "{N{1'b0}}"}}},
  };
}
// clang-format on

/// Write-through has both whole lines and parts of them.
Feature l2_feature() {
  const std::map<std::string, std::string> system{{"protocol", "write-through"},
                                                  {"cores", "4"},
                                                  {"banks", "1"},
                                                  {"cache-size", "256"},
                                                  {"memory", "axi"},
                                                  {"memory-size", "256K"},
                                                  {"memory-latency", "4"},
                                                  {"directory-cache", "2"},
                                                  {"l2-size", "128"},
                                                  {"l2-ways", "2"}};
  std::vector<Killer> runs;
  for (const char* lines : {"6", "12"}) {
    for (const char* stalls : {"0", "40"}) {
      runs.push_back(
          {"random", system, {{"ops", "5000"}, {"lines", lines}, {"stalls", stalls}}, runs.size()});
    }
  }
  return {"l2", l2_rules(), runs};
}

TEST_CASE("each mutant of the L2 has its place in the RTL") { l2_feature().check_places(); }

TEST_CASE("all mutants of the L2" * doctest::skip()) { l2_feature().check_all_killed(); }

}  // namespace
}  // namespace atomesh::test
