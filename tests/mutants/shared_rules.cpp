// Mutants that each undo one rule of the parts that all protocols share. Each runs under both.
#include "tests/mutants/mutant.hpp"

namespace atomesh::test {
namespace {

// clang-format off
constexpr std::string_view kPassesBuffer =
    "wbuf_empty_i || simple_load_q || simple_store_q || [[is_validate_q]]";

Mutants write_buffer_rules() {
  return {
    {"begin does not wait for the write buffer",
     {{"l1_core_port", kPassesBuffer, "is_validate_q || op_o == `ATOMESH_OP_BEGIN"}}},
    {"membar does not wait for the write buffer",
     {{"l1_core_port", kPassesBuffer, "is_validate_q || op_o == `ATOMESH_OP_MEMBAR"}}},
    {"a load ignores the write buffer",
     {{"l1_core_port", "simple_load_q && wbuf_hit_i", "1'b0"}}},
    {"a load is served by the oldest store to its word",
     {{"l1_write_buffer", "~([[push_i]] ? youngest_match : 0)", "1'b0"},
      {"l1_write_buffer", "([[push_i]] ? ONE << tail : 0)", "push_i && youngest_match == 0"}}},
    {"a buffered store serves bytes that it does not have",
     {{"l1_write_buffer", "(be_i & ~be_q[e]) == 0", "1'b1"}}},
    {"a halfword always goes to the first lanes",
     {{"l1_core_port", "4'b1100 >> req_address_i[1:0]", "4'b1100"}}},
  };
}

Mutants transaction_rules() {
  return {
    {"a load returns a value after doom",
     {{"l1_core_port", "!tx_doomed_i || tx_resume_o",
       "!tx_doomed_i || tx_resume_o || simple_load_q && !tx_rolled_back_i"}}},
    {"the abort line stays low",
     {{"l1_transaction", "state == DOOMED || state == UNDOING || rolled_back_o", "1'b0"},
      {"l1_core_side", ".tx_doomed_i([[abort_o]])", "u_transaction.state inside {[2:4]}"}}},
    {"all cores have one log",
     {{"l1_transaction", "{1'b0}}, [[id_i]]} <<", "{ID_W{1'b0}}"}}},
    {"the log's size is tested after the entry is made",
     {{"log", "next_used > {1'b0, size_i}", "used_o > size_i"}}},
    {"a full log is reported as a conflict",
     {{"l1_transaction", "`ATOMESH_STATUS_ABORT_CAPACITY", "`ATOMESH_STATUS_ABORT_CONFLICT"}}},
    {"an explicit abort is reported as a conflict",
     {{"l1_transaction", "`ATOMESH_STATUS_ABORT_EXPLICIT", "`ATOMESH_STATUS_ABORT_CONFLICT"}}},
    {"the junk address of a request that is not an access is looked up",
     {{"l1_core_port", "may_issue && [[is_access_q]] && !(is_device", "1'b1"}}},
    {"the junk address of a request that is not an access is checked",
     {{"l1_core_port", "<= [[req_is_access]] && (req_misaligned", "1'b1"}}},
  };
}

Mutants network_rules() {
  return {
    {"an invalidation waits for the cache's own miss",
     {{"l1_network_side", ".snoop_rsp_idle_i([[!snoop_rsp_busy]])",
       "!snoop_rsp_busy && !miss_busy_o"}}},
    {"a snoop response queues behind the cache's commands",
     {{"l1_network_side", ".snoop_rsp_idle_i([[!snoop_rsp_busy]])",
       "!snoop_rsp_busy && !cmdval_o"}}},
    {"an invalidation does not wait for the response before it",
     {{"bank_inval_arbiter", "!responder_busy_i", "1'b1"}}},
    {"a line's last word does not wait for ready",
     {{"l1_write_back", "rst_i || [[cell_sent]] && eop_o", "cmd_valid_o"}}},
  };
}

Mutants reset_rules() {
  return {
    {"reset leaves the tags", {{"l1_tags", "[[init_busy]] || write_i", "1'b0"}}},
    {"reset leaves the read and write bits",
     {{"l1_transaction", "rw_bits_clear_o = [[rst_i]]", "1'b0"}}},
    {"reset leaves the log", {{"log", "[[rst_i]] || discard_i", "1'b0"}}},
  };
}
// clang-format on

}  // namespace

Mutants shared_rules() {
  using gen::operator+;
  return write_buffer_rules() + transaction_rules() + network_rules() + reset_rules();
}

}  // namespace atomesh::test
