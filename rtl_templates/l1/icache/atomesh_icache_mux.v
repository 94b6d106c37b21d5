// Shares the data cache's VCI port with the instruction cache. They take turns, one command at a
// time.
//
// The VCI signals that do not pass through here are the same for both caches, or have no meaning in
// a read.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_icache_mux #(`ATOMESH_UNIT_PARAMS) (
    input wire clk_i,
    input wire rst_i,

    // The instruction cache
    input  wire               miss_valid_i,
    output wire               miss_ready_o,
    input  wire [WADDR_W-1:0] miss_address_i,
    output wire               fill_valid_o,
    output wire               miss_retry_o,

    // The data cache
    input  wire                        data_cmdval_i,
    output wire                        data_cmdack_o,
    input  wire [          ADDR_W-1:0] data_address_i,
    input  wire [                 3:0] data_be_i,
    input  wire [                 1:0] data_cmd_i,
    input  wire [       LINK_BITS-1:0] data_wdata_i,
    input  wire                        data_eop_i,
    input  wire [                 7:0] data_plen_i,
    input  wire                        data_cons_i,
    input  wire [`ATOMESH_TRDID_W-1:0] data_trdid_i,
    input  wire [`ATOMESH_PKTID_W-1:0] data_pktid_i,
    input  wire [ `ATOMESH_PRIO_W-1:0] data_prio_i,
    output wire                        data_rspval_o,
    input  wire                        data_rspack_i,

    // The wrapper
    output wire                           cmdval_o,
    input  wire                           cmdack_i,
    output wire [             ADDR_W-1:0] address_o,
    output wire [                    3:0] be_o,
    output wire [                    1:0] cmd_o,
    output wire [          LINK_BITS-1:0] wdata_o,
    output wire                           eop_o,
    output wire [                    7:0] plen_o,
    output wire                           cons_o,
    output wire [   `ATOMESH_TRDID_W-1:0] trdid_o,
    output wire [   `ATOMESH_PKTID_W-1:0] pktid_o,
    output wire [    `ATOMESH_PRIO_W-1:0] prio_o,
    input  wire                           rspval_i,
    output wire                           rspack_o,
    input  wire [   `ATOMESH_PKTID_W-1:0] rpktid_i,
    input  wire [`ATOMESH_RESPONSE_W-1:0] ranswer_i
);
  wire sel_icache, sel_dcache;

  atomesh_arbiter #(
      .N(2)
  ) u_arbiter (
      .clk_i    (clk_i),
      .rst_i    (rst_i),
      .request_i({miss_valid_i, data_cmdval_i}),
      .done_i   (cmdval_o && cmdack_i && eop_o),
      .grant_o  ({sel_icache, sel_dcache})
  );

  assign cmdval_o      = sel_icache || sel_dcache && data_cmdval_i;
  assign miss_ready_o  = sel_icache && cmdack_i;
  assign data_cmdack_o = sel_dcache && cmdack_i;

  assign address_o = sel_icache ? {miss_address_i, 2'b00} : data_address_i;
  assign be_o      = sel_icache ? 4'hf : data_be_i;
  assign cmd_o     = sel_icache ? `ATOMESH_CMD_READ : data_cmd_i;
  assign wdata_o   = sel_icache ? 0 : data_wdata_i;
  assign eop_o     = sel_icache || data_eop_i;
  assign plen_o    = sel_icache ? LINE_BYTES : data_plen_i;
  assign cons_o    = !sel_icache && data_cons_i;
  assign trdid_o   = sel_icache ? 0 : data_trdid_i;
  assign pktid_o   = sel_icache ? `ATOMESH_PKTID_FETCH : data_pktid_i;
  assign prio_o    = sel_icache ? 0 : data_prio_i;

  wire rsp_for_icache = rspval_i && rpktid_i == `ATOMESH_PKTID_FETCH;

  assign fill_valid_o  = rsp_for_icache && `ATOMESH_RESPONSE_HAS_DATA(ranswer_i);
  assign miss_retry_o  = rsp_for_icache && !fill_valid_o;
  assign data_rspval_o = rspval_i && !rsp_for_icache;
  assign rspack_o      = rsp_for_icache || data_rspack_i;
endmodule

`default_nettype wire
