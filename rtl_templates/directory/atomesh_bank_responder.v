// Sends one VCI response, with any data that it carries, while the bank goes on to its next
// command.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_bank_responder #(`ATOMESH_UNIT_PARAMS) (
    input  wire                             clk_i,
    input  wire                             rst_i,
    input  wire                             start_i,
    input  wire [  `ATOMESH_RESPONSE_W-1:0] response_i,
    input  wire [`ATOMESH_LOSER_INFO_W-1:0] loser_info_i,
    input  wire [                 ID_W-1:0] srcid_i,
    input  wire [     `ATOMESH_TRDID_W-1:0] trdid_i,
    input  wire [     `ATOMESH_PKTID_W-1:0] pktid_i,
    output reg                              busy_o,

    // The data: a line from memory, one word (an atomic's result or a ticket), or a deadlock probe
    // that moves on to another bank
    input wire        line_rvalid_i,
    input wire [31:0] line_rdata_i,
    input wire        line_rlast_i,
    input wire [31:0] result_i,
    input wire [31:0] probe_forward_word_i,
    input wire        probe_forward_last_i,

    output wire                             rspval_o,
    input  wire                             rspack_i,
    output wire [                     31:0] rdata_o,
    output wire                             reop_o,
    output reg  [                 ID_W-1:0] rsrcid_o,
    output reg  [     `ATOMESH_TRDID_W-1:0] rtrdid_o,
    output reg  [     `ATOMESH_PKTID_W-1:0] rpktid_o,
    output reg  [  `ATOMESH_RESPONSE_W-1:0] ranswer_o,
    output reg  [`ATOMESH_LOSER_INFO_W-1:0] rprize_o
);
  wire is_word = (`ATOMESH_WRITE_THROUGH || `ATOMESH_LAZY) && ranswer_o == `ATOMESH_RESPONSE_WORD;
  wire is_probe_forward = `ATOMESH_REMOTE_PROBES && ranswer_o == `ATOMESH_RESPONSE_PROBE_FORWARD;
  wire is_line = `ATOMESH_RESPONSE_HAS_DATA(ranswer_o) && !is_word && !is_probe_forward;

  assign rspval_o = busy_o && (!is_line || line_rvalid_i);
  assign rdata_o  = is_word ? result_i : is_probe_forward ? probe_forward_word_i : line_rdata_i;
  assign reop_o   = is_line ? line_rlast_i : !is_probe_forward || probe_forward_last_i;

  always @(posedge clk_i) begin
    if (rst_i) busy_o <= 1'b0;
    else if (start_i) busy_o <= 1'b1;
    else if (rspval_o && rspack_i && reop_o) busy_o <= 1'b0;

    if (start_i)
      {rsrcid_o, rtrdid_o, rpktid_o, ranswer_o} <= {srcid_i, trdid_i, pktid_i, response_i};
    if (start_i) rprize_o <= loser_info_i;
  end
endmodule

`default_nettype wire
