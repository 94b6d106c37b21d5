// Mutants that each undo one rule of the transactional cache.
#include "tests/mutants/mutant.hpp"

namespace atomesh::test {

// clang-format off
Mutants herlihy_moss_rules() {
  constexpr std::string_view kCache = "transactional_cache";
  return {
    {"an abort keeps the new copies", {{kCache, "copies || [[abort_i]]", "1'b0"}}},
    {"an abort turns back the entries that were only read",
     {{kCache, "abort_i ? [[written_q]]", "written_q | read_q"}}},
    {"a commit keeps its marks", {{kCache, "rst_i || [[commit_i]]", "1'b0"}}},
    {"a first store turns to the other slot without a copy",
     {{kCache, "turned ^ copies", "turned"}}},
    {"an entry that was read may be given away", {{kCache, "~([[read_q | written_q]])", "written_q"}}},
    {"an entry that was written may be given away",
     {{kCache, "~([[read_q | written_q]])", "read_q"}}},
    {"a fill always goes to an entry's first slot",
     {{kCache, "(turned_q & FIRST << aimed_q) != 0", "1'b0"}}},
    {"a line that is fetched again gets a second entry",
     {{kCache, "aimed_q : [[found]] ?",
       "found && ((state_high_q | state_low_q) & FIRST << found_at) != 0"}}},
    {"a dirty line arrives clean in the transactional cache",
     {{kCache, "moves ? [[way_state_i]]", "&way_state_i ? 2'(`ATOMESH_L1_STATE_E) : way_state_i"}}},
    {"a line that moves stays in its way too",
     {{"l1_line", "retag && on_way || [[moves]]", "1'b0"}}},
    {"an entry is vacated while its dirty line has no way out",
     {{"l1_line", "[[unplaced_o]] ? spec_store_state", "1'b0"}}},
    {"a transaction's miss fills a way", {{kCache, "hit_o || [[placing_i]]}", "1'b0"}}},
    {"a rollback starts during a miss",
     {{"l1_transaction", "state == DOOMED && [[!missing_i]]", "1'b1"}}},
    {"reset leaves the entries", {{kCache, "if ([[rst_i]]) {tagged_q", "1'b0"}}},
  };
}
// clang-format on

}  // namespace atomesh::test
