// Mutants that each undo one rule of what stands around a policy, and the survivors of its table.
#include "tests/mutants/mutant.hpp"

// clang-format off
namespace atomesh::test {
namespace {

Mutants age_rules() {
  return {
    {.name = "a judged transaction gets a new stamp with each retry",
     .patches = {{"retries", "if (begun_i && [[!under_way_q]]) stamp_o", "1'b1"}}},
    {.name = "a rival's age is not taken modulo the stamp's range",
     .patches = {{"ages", "now_i - rival_stamp_i & RANGE",
                  "(now_i & RANGE) < (rival_stamp_i & RANGE) ? 0 : now_i - rival_stamp_i & RANGE"}}},
    {.name = "a card does not say that its stamp is outlived",
     .patches = {{"ages", "rival_stamp_i[W]", "1'b0"}}},
    {.name = "a holder's age goes on growing once its stamp is outlived",
     .patches = {{"ages", "age_o       = [[outlived_o]] ?", "1'b0"}}},
    {.name = "a transaction that has outlived its stamp retries as usual",
     .patches = {{"retries", "starved || [[outlived_i]]", "1'b0"}}},
    {.name = "of two that are as old, the holder is the older",
     .patches = {{"ages", "{rival_age_o, id_i} > {age_o, rival_id_i}", "rival_age_o > age_o"}}},
    {.name = "of two that are as old, the requester is the older",
     .patches = {{"ages", "{rival_age_o, id_i} > {age_o, rival_id_i}", "rival_age_o >= age_o"}}},
  };
}

Mutants score_rules() {
  constexpr std::string_view kForgets = "score_q <= [[rst_i || over_i]] ? 0";
  return {
    {.name = "a score wraps",
     .patches = {{"policy", kForgets, "rst_i || over_i || won_i && score_q + 2 > 15"}}},
    {.name = "a score outlasts its commit", .patches = {{"policy", kForgets, "rst_i"}}},
    {.name = "a score is lost in an abort",
     .patches = {{"policy", kForgets, "rst_i || over_i || aborted_i"}}},
    {.name = "a doomed holder is judged again",
     .patches = {{"contention", "transactional && [[at_stake_i]] && !line_held_o",
                  "at_stake_i || written_i || overflowed_i"}}},
    {.name = "a requester does not hear that it has won",
     .patches = {{"contention", "for_response_i && [[loser_info_i[0]]] && !nacked", "1'b0"}}},
    {.name = "a holder does not count its win",
     .patches = {{"contention", "wins_now = [[conflict && condemns]]", "1'b0"}}},
    {.name = "a request carries no score",
     .patches = {{"contention", "accesses, [[own_priority]],", "32'd0"}}},
  };
}

Mutants promise_rules() {
  return {
    {.name = "a loser begins again before the winner has the line",
     .patches = {{"l1_transaction", "backing_off || [[withheld_i]];", "1'b0"}}},
    {.name = "a promised line goes to whoever asks first",
     .patches = {{"line_hold", "line_held_o = [[binding_o]] &&", "1'b0"}}},
    {.name = "a promise never lapses",
     .patches = {{"line_hold", ".now_i  ([[now_i]]),", "32'd0"}}},
    {.name = "a promise outlasts the winner's return",
     .patches = {{"line_hold", "binding_o && asked_i && [[from_winner]]", "from_winner && put_off_i"}}},
    {.name = "a requester that must wait does not pause",
     .patches = {{"retry_timer", ".start_i([[must_wait_i]]),", "1'b0"}}},
  };
}

}  // namespace

Mutants policy_rules() {
  using gen::operator+;
  return age_rules() + score_rules() + promise_rules();
}

std::vector<Survivors> policy_survivors() {
  using enum Survivors::Difference;
  return {
    {Cycles, "The requester is told to retry until the write-back is over, which is safe.",
     {"l1.ack_from_buffer with promised flipped"}},
    {None, "The same side aborts at the same time. Only its cause is `overflow` for `conflict`.",
     {"l1.refuse_read with overflowed flipped", "l1.yield_written with overflowed flipped"}},
    {Cycles, "The requester forgets that it has read the line. A write could go unseen only if the "
             "loser's promise lapsed before the requester came back, which no run provokes.",
     {"l1.told_to_retry to I"}},
  };
}

}  // namespace atomesh::test
// clang-format on
