// Mutants that each undo one rule of the transactional cache.
#include "tests/mutants/mutant.hpp"

namespace atomesh::test {

// clang-format off
Mutants herlihy_moss_rules() {
  constexpr std::string_view kCache = "transactional_cache";
  return {
    {"an abort keeps the new copies", {{kCache, "copy_line || [[abort_i]]", "1'b0"}}},
    {"an abort switches back the entries that were only read",
     {{kCache, "abort_i ? [[written_q]]", "written_q | read_q"}}},
    {"a commit keeps its read and write bits", {{kCache, "rst_i || [[commit_i]]", "1'b0"}}},
    {"a first store switches to the other slot without a copy",
     {{kCache, "active_slot ^ copy_line", "active_slot"}}},
    {"an entry that was read may be replaced",
     {{kCache, "~([[read_q | written_q]])", "written_q"}}},
    {"an entry that was written may be replaced",
     {{kCache, "~([[read_q | written_q]])", "read_q"}}},
    {"a fill always goes to an entry's first slot",
     {{kCache, "(active_slots_q & ONE << miss_entry_q) != 0", "1'b0"}}},
    {"a line that is fetched again gets a second entry",
     {{kCache, "miss_entry_q : [[cam_found]] ?",
       "cam_found && (valid_entries(states_q) & ONE << cam_entry) != 0"}}},
    {"a dirty line arrives clean in the transactional cache",
     {{kCache, "move_in ? [[way_state_i]]",
       "&way_state_i ? 2'(`ATOMESH_L1_STATE_E) : way_state_i"}}},
    {"a line that moves stays in its way too",
     {{"l1_line_state", "state_changes && in_way || [[moves_to_tx_cache]]", "1'b0"}}},
    {"an entry is vacated while its dirty line has no way out",
     {{"l1_line_state", "[[needs_tx_cache_entry_o]] ? spec_store_state", "1'b0"}}},
    {"a transaction's miss fills a way", {{kCache, "hit_o || [[tx_access_i]]}", "1'b0"}}},
    {"a rollback starts during a miss",
     {{"l1_transaction", "state == DOOMED && [[!miss_busy_i]]", "1'b1"}}},
    {"reset leaves the entries", {{kCache, "if ([[rst_i]]) {tag_valid_q", "1'b0"}}},
  };
}
// clang-format on

}  // namespace atomesh::test
