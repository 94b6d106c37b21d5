// Sends one VCI response, with a line from memory if its answer carries one, while the bank goes on
// to its next command.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_bank_responder (
    input  wire                         clk_i,
    input  wire                         rst_i,
    input  wire                         start_i,
    input  wire [`ATOMESH_ANSWER_W-1:0] answer_i,
    input  wire [    `ATOMESH_ID_W-1:0] srcid_i,
    input  wire [ `ATOMESH_TRDID_W-1:0] trdid_i,
    input  wire [ `ATOMESH_PKTID_W-1:0] pktid_i,
    output reg                          busy_o,

    input  wire                         line_rvalid_i,
    output wire                         line_rready_o,
    input  wire                         line_rlast_i,

    output wire                         rspval_o,
    input  wire                         rspack_i,
    output wire                         reop_o,
    output reg  [    `ATOMESH_ID_W-1:0] rsrcid_o,
    output reg  [ `ATOMESH_TRDID_W-1:0] rtrdid_o,
    output reg  [ `ATOMESH_PKTID_W-1:0] rpktid_o,
    output reg  [`ATOMESH_ANSWER_W-1:0] ranswer_o
);
  wire has_data = `ATOMESH_ANSWER_HAS_DATA(ranswer_o);

  assign rspval_o      = busy_o && (!has_data || line_rvalid_i);
  assign reop_o        = !has_data || line_rlast_i;
  assign line_rready_o = rspack_i;

  always @(posedge clk_i) begin
    if (rst_i) busy_o <= 1'b0;
    else if (start_i) busy_o <= 1'b1;
    else if (rspval_o && rspack_i && reop_o) busy_o <= 1'b0;

    if (start_i) {rsrcid_o, rtrdid_o, rpktid_o, ranswer_o} <= {srcid_i, trdid_i, pktid_i, answer_i};
  end
endmodule

`default_nettype wire
