// Mutants that each undo one rule by which a bank overlaps its commands, or moves wide beats.
#include "tests/mutants/mutant.hpp"

namespace atomesh::test {
namespace {

// clang-format off
Mutants register_rules() {
  return {
    {"two commands for one line are served side by side",
     {{"bank_mshrs", "predecessor != 0", "1'b0"}}},
    {"a command queues behind the oldest for its line",
     {{"bank_mshrs", "active_q & [[youngest_q]] & same_line", "~queued_o"}}},
    {"a command gives up its line before its write has ended",
     {{"bank_transfer", "write_due_q | [[writing_q]];", "'0"}}},
    {"a command gives up its line before its response is in the responder",
     {{"bank", ".needs_line_i([[queue_due]]", "'0"}}},
    {"a register is used again while its response is being sent",
     {{"bank", "transfer_needs_storage | [[responder_needs_storage]]", "'0"}}},
    {"a register is used again while a needless read is under way",
     {{"bank_transfer", "needs_storage_o = [[reading_q]]", "'0"}}},
    {"a refusal of a victim starts while no register is free",
     {{"wait_queue", "needs_mshr_o && [[free_i != 0]]", "1'b1"}}},
    {"a command takes the register that a victim needs",
     {{"bank", ".port_held_i([[waitq_needs_mshr]])", "1'b0"}}},
  };
}

Mutants lookup_rules() {
  return {
    {"an entry is read before its command's turn",
     {{"bank_lookup", "due_q & ~[[queued_i]]", "'0"}}},
    {"an entry is read in the cycle of another's write",
     {{"bank_lookup", "pick_valid && [[!store_valid_i]]", "1'b1"}}},
    {"a line of a log has an entry",
     {{"bank_lookup", "has_entry_q[pick_mshr]", "1'b1"}}},
  };
}

Mutants snoop_rules() {
  return {
    {"a snoop response counts for the command that invalidated last",
     {{"bank", "ptag_i[MSHR_W-1:0]", "memo[MSHR_W-1:0]", "if (row_fanout) memo <= 64'(row_mshr);"}}},
    {"a snoop response is taken while the table is busy",
     {{"bank_collector", "[[resume_ready_i]] && !unasked", "1'b1"}}},
    {"an Ack outranks an earlier refusal",
     {{"bank_collector", "resume_refusal_o = [[refusal]];", "`ATOMESH_RESPONSE_DONE"}}},
    {"a command's invalidations spare the caches that the last one's went to",
     {{"bank_fanout", "rst_i || [[sent && is_last]]", "1'b0"}}},
    {"a response starts while an invalidation is on the plane",
     {{"bank", ".plane_free_i([[!invval_o]])", "1'b1"}}},
  };
}

Mutants data_rules() {
  return {
    {"a line is read before its command's turn",
     {{"bank_transfer", "& ~[[queued_i]]", "'0"}}},
    {"memory's stale line overwrites the one that a cache has supplied",
     {{"bank_transfer", "(read_i & ~[[supplied_q]])", "'0"}}},
    {"a line that a cache supplies does not go to memory",
     {{"bank_transfer", "{N{[[supply_last_i]]}}", "1'b0"}}},
    {"a response leaves before its first beat has arrived",
     {{"bank_response_queue", "due_o & ~[[awaits_data_i]]", "'0"}}},
    {"a cache's beat is taken while memory's enters a buffer",
     {{"bank_buffer", "supply_ready_o = [[!fill_valid_i]]", "1'b1"}}},
    {"a command's beat is taken while memory's enters a buffer",
     {{"bank_buffer", "[[!fill_valid_i]] && !supply_wanted_i", "1'b1"}}},
    {"a command's beat is taken while a cache's enters a buffer",
     {{"bank_buffer", "!fill_valid_i && [[!supply_wanted_i]]", "1'b1"}}},
  };
}

Mutants beat_rules() {
  return {
    {"a line that a cache writes back keeps only one word of each beat",
     {{"vci_initiator_wrapper", "is_beat_i([[`ATOMESH_COMMAND_HAS_LINE(pktid_i)]])", "1'b0"}}},
    {"a line that a cache supplies keeps only one word of each beat",
     {{"vci_initiator_wrapper", "is_beat_i([[pkind_i != `ATOMESH_SNOOP_RSP_WAITING]])", "1'b0"}}},
    {"a line that is granted keeps only one word of each beat",
     {{"vci_target_wrapper", "!invval_i && [[`ATOMESH_RESPONSE_HAS_LINE(ranswer_i)]]", "1'b0"}}},
    {"a store writes every word of its beat",
     {{"bank_words", "[[is_addressed]] && succeeds", "1'b1"}}},
    {"an atomic works on the first word of its beat",
     {{"bank_words", "write_data_i[32*[[lane]]+:32]", "2'd0"}}},
    {"an atomic responds with the first word of its beat",
     {{"bank_words", "response_lane & LAST_LANE", "2'd0"}}},
  };
}
// clang-format on

}  // namespace

Mutants bank_rules() {
  using gen::operator+;
  return register_rules() + lookup_rules() + snoop_rules() + data_rules() + beat_rules();
}

}  // namespace atomesh::test
