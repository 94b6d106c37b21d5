// Mutants that each undo one rule of the write-through protocol.
#include "gen/protocols/dir_symbols.hpp"
#include "gen/protocols/l1_symbols.hpp"
#include "tests/mutants/mutant.hpp"

// clang-format off
namespace atomesh::gen::dir {
namespace {

test::Mutants cycle_rules() {
  return {
    {.name = "a search for a cycle gives up after two steps",
     .patches = {{"cycle_finder", "!closed_q && [[!later]]",
                  "!later && (memo < 2 || suspect_q == first)",
                  "if (!busy_o) memo <= 0; else if (state_q == FOLLOW && entry_rvalid_i) "
                  "memo <= memo + 1;"}}},
    {.name = "a waiter waits for whoever owned its line when it came",
     .patches = {{"cycle_finder", "FOLLOW ? [[owner[C-1:0]]]",
                  "suspect_q == first ? owner[C-1:0] : memo[4*suspect_q+:C]",
                  "if (state_q == FOLLOW && entry_rvalid_i && suspect_q == first) "
                  "memo[4*suspect_q+:C] <= owner[C-1:0];"},
                 {"cycle_finder", "{VISIT, [[owner[C-1:0]]]}", "peeked_o"}}},
    {.name = "no probe goes from bank to bank",
     .patches = {{"l1_link", "read_waits && miss_pktid == `ATOMESH_PKTID_TAKE", "1'b0"}}},
    {.name = "a probe joins edges that never existed together",
     .patches = {{"cycle_finder", "!closed_q && [[!later]]", "1'b1"}}},
    {.name = "a retry gets a new stamp",
     .patches = {{"retries", "begun_i && !under_way_q", "begun_i"}}},
    {.name = "stamps are compared as if time never wrapped",
     .patches = {{"cycle_finder", "!lead[`ATOMESH_PRIO_W-1]", "stamp_i > stamp_q"}}},
  };
}

test::Mutants waiting_rules() {
  return {
    {.name = "an abort wakes nobody",
     .rows = {{"dir.release_and_wake", {.then = {response::Done}, .next = V}}}},
    {.name = "the last to wait is served first",
     .patches = {{"waiters", "if ([[empty_q]]) oldest_q <= slot", "1'b1"},
                 {"waiters", "<= {1'b0, [[slot]]}", "empty_q ? slot : youngest_q"},
                 {"waiters", "parked ? [[youngest_q]] : previous_q", "slot"},
                 {"waiters", "parked ? [[slot]] : successor", "oldest_q"},
                 {"waiters", "youngest_q[SLOT_W-1:1]", "oldest_q[SLOT_W-1:1]"}}},
    {.name = "a waiter stays at the head of the bank's queue",
     .patches = {{"directory", "ready_o   = [[serving]]",
                  "serving && queue_q != `ATOMESH_DIR_QUEUE_PARK"}}},
    {.name = "a core's store and its load wait in one slot",
     .patches = {{"waiters", "[CORE_W-1:0], [[trdid_i]]}", "1'b0"}}},
  };
}

test::Mutants ownership_rules() {
  return {
    {.name = "a transaction's load hits a line that it does not own",
     .rows = {{"l1.take", {.in = {l1::V}, .on = {l1::Load}, .then = {l1::access::Perform}}}}},
    {.name = "taking a line leaves the other copies",
     .rows = {{"dir.take_shared",
               {.then = {list::Only, memory::Read, response::GrantT}, .next = TW}}}},
    {.name = "a line is released without its data",
     .rows = {{"l1.commit_line", {.then = {l1::line::Release, l1::rw_bits::Clear}}}}},
    {.name = "a line that is taken twice is released twice",
     .rows = {{"dir.owner_takes_again", {.then = {memory::Read, response::GrantT}}}}},
    {.name = "a commit starts in the cycle of a preemption",
     .patches = {{"l1_transaction", "wants_commit_o && [[!contested_i]]", "1'b1"}}},
    {.name = "a serial transaction turns irrevocable without sending its lines",
     .patches = {{"l1_transaction", "(outermost || [[sealing_o]])", "1'b0"}}},
    {.name = "a serial transaction evicts a line that it has written",
     .patches = {{"l1_lookup", "serial_i && displaces", "1'b0"}}},
    {.name = "a store is acknowledged before its invalidations are",
     .patches = {{"directory", "!unsent && [[awaited_o == 0]]", "1'b1"}}},
    {.name = "the write buffer does not wait for a store's acknowledgement",
     .patches = {{"l1_front", "!buffer_empty && ([[!writing || write_answered_i]])", "1'b1"}}},
    {.name = "a store that is at its bank still serves loads",
     .patches = {{"l1_front", ".oldest_sent_i   ([[writing]])", "1'b0"}}},
    {.name = "an atomic answers with the cache's word",
     .patches = {{"l1_front", "old = [[acked_o]] ||", "1'b0"}}},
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
