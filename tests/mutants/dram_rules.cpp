// Mutants that each undo one rule by which a bank copes with DRAM: with answers that come late and
// in any order, and with a port that is shared or has another width.
#include "tests/mutants/mutant.hpp"

namespace atomesh::test {
namespace {

// clang-format off
Mutants order_rules() {
  return {
    {"a response runs ahead of the beats that DRAM has sent",
     {{"bank_buffer", "latest_beat_q >= response_beat_i", "1'b1"}}},
    {"a response takes another register's beats for its own",
     {{"bank_buffer", "latest_mshr_q == response_mshr_i", "1'b1"}}},
    {"a response's cell is withdrawn when another register's beat arrives",
     {{"bank_responder", "from_server_q || [[offered_q]]", "1'b0"}}},
    {"a line is written while its read is under way",
     {{"bank_transfer", "~[[reading_q]] & ~writing_q", "'0"}}},
    {"an entry's answer is always expected before its line's",
     {{"axi_order", "~([[line_q & entry_later_q]])", "'0"}}},
    {"a line's answer is always expected before its entry's",
     {{"axi_order", "~([[line_q & entry_later_q]])", "line_q"}}},
    {"read data are for the burst that started last",
     {{"axi_reader", "beat_id[ID_W+:MSHR_W]", "memo[MSHR_W-1:0]",
       "if (start_i) memo <= 64'(mshr_i);"}}},
    {"a write response is for the burst that started last",
     {{"axi_writer", "response_id[ID_W+:MSHR_W]", "beat_mshr_o"}}},
    {"beats are counted as if bursts never interleaved",
     {{"axi_order", "(begun_q | answered) & ~[[ended]]", "{N{ended != 0}}"}}},
  };
}

Mutants entry_cache_rules() {
  return {
    {"the entry cache does not compare tags",
     {{"entry_cache", "cached_tag == compared_tag_q", "1'b1"}}},
    {"an entry goes to DRAM only if its state has changed",
     {{"entry_cache", "entry_wdata_i != entry_as_read",
       "entry_wdata_i >> CORES != entry_as_read >> CORES"}}},
    {"a command gives up its line before its entry is in DRAM",
     {{"bank", "transfer_needs_line | [[entry_writing_i]]", "'0"}}},
    {"an entry from DRAM is delivered in the cycle of a hit",
     {{"entry_cache", "arrived_valid && [[!comparing_q]]", "1'b1"}}},
  };
}

Mutants port_rules() {
  return {
    {"the write data of two banks mix",
     {{"axi_share", "!address_pending && [[!data_pending]]", "1'b1"}}},
    {"a write that is narrower than the port covers its neighbours",
     {{"axi_upsizer", "{BE_W{[[is_own]]}}", "1'b1"}}},
    {"an entry that is narrower than the port covers its neighbours",
     {{"entry_cache", "[[clearing_q]] || LANES == 1", "1'b1"}}},
    {"a beat that is wider than the port is passed on before its last part",
     {{"axi_downsizer", "&& [[&read_part]]", "1'b1"}}},
  };
}
// clang-format on

}  // namespace

Mutants dram_rules() {
  using gen::operator+;
  return order_rules() + entry_cache_rules() + port_rules();
}

}  // namespace atomesh::test
