#include "gen/hardware/ports.hpp"

#include "gen/hardware/encodings.hpp"
#include "gen/hardware/hardware.hpp"

namespace atomesh::gen {

std::vector<Port> core_port() {
  return {
      {"req_valid_i", 1, "a request is offered, and holds until `req_ready_o`"},
      {"req_ready_o", 1, "no request is outstanding, or its response is in this cycle"},
      {"req_op_i", encodings().op.width, "the operation"},
      {"req_address_i", 32, "the byte address, aligned to the size"},
      {"req_size_i", 2, "0, 1, 2 or 3 for 1, 2, 4 or 8 bytes"},
      {"req_wdata_i", 64,
       "the word in 31:0, big-endian, each byte in its lane; eight bytes fill 63:0"},
      {"req_uncached_i", 1, "the access is for a device"},
      {"req_resume_i", 1, "acknowledges the abort that `abort_o` shows"},
      {"rsp_valid_o", 1, "the response is here; high for one cycle"},
      {"rsp_status_o", encodings().status.width,
       "0 is ok, 1 to 15 are aborts, 16 to 31 errors. During a rollback, its cause"},
      {"rsp_rdata_o", 64, "what was read, in the same lanes as `req_wdata_i`"},
      {"rsp_depth_o", Widths::kDepth, "the nesting depth afterwards, at which an abort resumes"},
      {"abort_o", 1, "the transaction is doomed; high until the core acknowledges it"},
      {"phase_o", encodings().phase.width, "what the core's time is spent on, for counters"},
  };
}

std::vector<Port> fetch_port(const System& system) {
  if (!system.has_icache()) return {};
  return {
      {"fetch_valid_i", 1, "a fetch is offered, and holds until `fetch_ready_o`"},
      {"fetch_ready_o", 1, "no fetch is outstanding, or its response is in this cycle"},
      {"fetch_address_i", 32, "its byte address"},
      {"fetch_fresh_i", 1, "invalidate the whole instruction cache, and then fetch"},
      {"fetch_answer_o", 1, "the response is here; high for one cycle"},
      {"fetch_error_o", 1,
       "with the response: the address is not that of a word of memory, or DRAM has failed"},
      {"fetch_word_o", 32, "with the response: the instruction, big-endian"},
  };
}

std::vector<Port> axi_port(const System& system) {
  if (!system.uses_axi()) return {};
  const unsigned id = Widths(system).axi_id;
  const unsigned bits = system.axi_bits;
  const unsigned be = bits / 8;
  return {
      {"axi_awvalid_o"},    {"axi_awready_i"},    {"axi_awid_o", id},         {"axi_awaddr_o", 32},
      {"axi_awlen_o", 8},   {"axi_awsize_o", 3},  {"axi_awburst_o", 2},       {"axi_awcache_o", 4},
      {"axi_awprot_o", 3},  {"axi_wvalid_o"},     {"axi_wready_i"},           {"axi_wdata_o", bits},
      {"axi_wstrb_o", be},  {"axi_wlast_o"},      {"axi_bvalid_i"},           {"axi_bready_o"},
      {"axi_bid_i", id},    {"axi_bresp_i", 2},   {"axi_arvalid_o"},          {"axi_arready_i"},
      {"axi_arid_o", id},   {"axi_araddr_o", 32}, {"axi_arlen_o", 8},         {"axi_arsize_o", 3},
      {"axi_arburst_o", 2}, {"axi_arcache_o", 4}, {"axi_arprot_o", 3},        {"axi_rvalid_i"},
      {"axi_rready_o"},     {"axi_rid_i", id},    {"axi_rdata_i", bits},      {"axi_rresp_i", 2},
      {"axi_rlast_i"},      {"axi_error_o"},      {"axi_error_address_o", 32}};
}

std::vector<Port> device_port(const System& system) {
  if (!system.devices) return {};
  const unsigned id = Widths(system).id;
  return {
      {"device_cmdval_o"}, {"device_cmdack_i"},     {"device_address_o", 32}, {"device_be_o", 4},
      {"device_cmd_o", 2}, {"device_wdata_o", 32},  {"device_eop_o"},         {"device_plen_o", 8},
      {"device_contig_o"}, {"device_cons_o"},       {"device_wrap_o"},        {"device_cfixed_o"},
      {"device_clen_o"},   {"device_srcid_o", id},  {"device_trdid_o"},       {"device_pktid_o"},
      {"device_rspval_i"}, {"device_rspack_o"},     {"device_rdata_i", 32},   {"device_reop_i"},
      {"device_rerror_i"}, {"device_rsrcid_i", id}, {"device_rtrdid_i"},      {"device_rpktid_i"}};
}

}  // namespace atomesh::gen
