// Mutants that each undo one rule of the write-through protocol.
#include "tests/mutants/mutant.hpp"
#include "tests/mutants/states.hpp"

// clang-format off
namespace atomesh::gen::dir {
namespace {

test::Mutants cycle_rules() {
  return {
    {.name = "a search for a cycle gives up after two steps",
     .patches = {{"cycle_finder", "!cycle_found_q && [[!waits_since_later]]",
                  "!waits_since_later && (memo < 2 || current_q == first_core)",
                  "if (!busy_o) memo <= 0; else if (state_q == FOLLOW && entry_rvalid_i) "
                  "memo <= memo + 1;"}}},
    {.name = "a waiter waits for whoever owned its line when it came",
     .patches = {{"cycle_finder", "FOLLOW ? [[owner[C-1:0]]]",
                  "current_q == first_core ? owner[C-1:0] : memo[4*current_q+:C]",
                  "if (state_q == FOLLOW && entry_rvalid_i && current_q == first_core) "
                  "memo[4*current_q+:C] <= owner[C-1:0];"},
                 {"cycle_finder", "{VISIT, [[owner[C-1:0]]]}", "peek_core_o"}}},
    {.name = "no probe goes from bank to bank",
     .patches = {{"l1_network_side", "read_wait_notice && miss_pktid == `ATOMESH_PKTID_TAKE",
                  "1'b0"}}},
    {.name = "a probe joins edges that never existed together",
     .patches = {{"cycle_finder", "!cycle_found_q && [[!waits_since_later]]", "1'b1"}}},
    {.name = "a retry gets a new timestamp",
     .patches = {{"retry_state", "tx_begin_i && !tx_started_q", "tx_begin_i"}}},
    {.name = "timestamps are compared as if time never wrapped",
     .patches = {{"cycle_finder", "!timestamp_diff[`ATOMESH_PRIO_W-1]",
                  "take_timestamp_i > youngest_timestamp_q"}}},
  };
}

test::Mutants waiting_rules() {
  return {
    {.name = "an abort wakes nobody",
     .rows = {{"dir.release_and_wake", {.then = {response::Done}, .next = V}}}},
    {.name = "the last to wait is served first",
     .patches = {{"waiter_list", "if ([[empty_q]]) oldest_q <= push_slot", "1'b1"},
                 {"waiter_list", "<= {1'b0, [[push_slot]]}", "empty_q ? push_slot : youngest_q"},
                 {"waiter_list", "push_done ? [[youngest_q]] : previous_q", "push_slot"},
                 {"waiter_list", "push_done ? [[push_slot]] : next_slot", "oldest_q"},
                 {"waiter_list", "youngest_q[SLOT_W-1:1]", "oldest_q[SLOT_W-1:1]"}}},
    {.name = "a waiter stays at the head of the bank's queue",
     .patches = {{"directory", "cmd_ready_o = [[serving]]",
                  "serving && queue_action_q != `ATOMESH_DIR_QUEUE_PARK"}}},
    {.name = "a core's store and its load wait in one slot",
     .patches = {{"waiter_list", "[CORE_W-1:0], [[trdid_i]]}", "1'b0"}}},
  };
}

test::Mutants ownership_rules() {
  return {
    {.name = "a transaction's load hits a line that it does not own",
     .rows = {{"l1.take", {.in = {l1::V}, .on = {l1::Load}, .then = {l1::access::Perform}}}}},
    {.name = "taking a line leaves the other copies",
     .rows = {{"dir.take_shared",
               {.then = {sharers::Only, memory::Read, response::GrantT}, .next = TW}}}},
    {.name = "a line is released without its data",
     .rows = {{"l1.commit_line", {.then = {l1::line::Release, l1::rw_bits::Clear}}}}},
    {.name = "a line that is taken twice is released twice",
     .rows = {{"dir.owner_takes_again", {.then = {memory::Read, response::GrantT}}}}},
    {.name = "a commit starts in the cycle of a preemption",
     .patches = {{"l1_transaction", "commit_req_o && [[!lookup_is_inval_i]]", "1'b1"}}},
    {.name = "a serial transaction turns irrevocable without sending its lines",
     .patches = {{"l1_transaction", "(outermost || [[escalating_o]])", "1'b0"}}},
    {.name = "a serial transaction evicts a line that it has written",
     .patches = {{"l1_lookup", "serial_granted_i && evicts_written", "1'b0"}}},
    {.name = "a store is acknowledged before its invalidations are",
     .patches = {{"directory", "!fanout_unsent && [[pending_snoops_o == 0]]", "1'b1"}}},
    {.name = "the write buffer does not wait for a store's acknowledgement",
     .patches = {{"l1_core_side", "!wbuf_empty && ([[!wt_busy || wt_rsp_valid_i]])", "1'b1"}}},
    {.name = "a store that is at its bank still serves loads",
     .patches = {{"l1_core_side", ".oldest_sent_i([[wt_busy]])", "1'b0"}}},
    {.name = "an atomic responds with the cache's word",
     .patches = {{"l1_core_side", "old_word = [[wt_acked_o]] ||", "1'b0"}}},
    {.name = "the bank does not test a reservation again",
     .rows = {{"dir.sc_too_late", {.then = {memory::Write, response::Success}}}}},
  };
}

}  // namespace
}  // namespace atomesh::gen::dir
// clang-format on

atomesh::test::Mutants atomesh::test::write_through_rules() {
  using gen::operator+;
  return gen::dir::cycle_rules() + gen::dir::waiting_rules() + gen::dir::ownership_rules();
}
