// Asserts the rules of VCI on one port, at either end. It synthesizes to nothing.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_vci_checker #(`ATOMESH_UNIT_PARAMS) (
    input wire                           clk_i,
    input wire                           rst_i,
    input wire                           cmdval_i,
    input wire                           cmdack_i,
    input wire [             ADDR_W-1:0] address_i,
    input wire [                    3:0] be_i,
    input wire [                    1:0] cmd_i,
    input wire [                   31:0] wdata_i,
    input wire                           eop_i,
    input wire [                    7:0] plen_i,
    input wire                           cons_i,
    input wire [               ID_W-1:0] srcid_i,
    input wire [   `ATOMESH_TRDID_W-1:0] trdid_i,
    input wire [   `ATOMESH_PKTID_W-1:0] pktid_i,
    input wire                           rspval_i,
    input wire                           rspack_i,
    input wire [                   31:0] rdata_i,
    input wire                           reop_i,
    input wire                           rerror_i,
    input wire [               ID_W-1:0] rsrcid_i,
    input wire [   `ATOMESH_TRDID_W-1:0] rtrdid_i,
    input wire [   `ATOMESH_PKTID_W-1:0] rpktid_i,
    input wire [`ATOMESH_RESPONSE_W-1:0] ranswer_i
);
`ifndef SYNTHESIS
  localparam IDS_W = ID_W + `ATOMESH_TRDID_W + `ATOMESH_PKTID_W;

  wire is_write = cmd_i == `ATOMESH_CMD_WRITE || cmd_i == `ATOMESH_CMD_STORE_CONDITIONAL;
  wire carries_data = `ATOMESH_RESPONSE_HAS_DATA(ranswer_i);
  wire [7:0] response_bytes = !carries_data || ranswer_i == `ATOMESH_RESPONSE_WORD ? 8'd4
                            : ranswer_i == `ATOMESH_RESPONSE_PROBE_FORWARD ? 8'd16 : LINE_BYTES;

  // The fields that are the same in all cells of a burst.
  wire [IDS_W+9:0] command = {srcid_i, trdid_i, pktid_i, cmd_i, plen_i};
  wire [IDS_W+`ATOMESH_RESPONSE_W-1:0] response = {rsrcid_i, rtrdid_i, rpktid_i, ranswer_i};

  atomesh_handshake_checker #(
      .WIDTH(IDS_W + 10 + ADDR_W + 37)
  ) u_command_rule (
      .clk_i    (clk_i),
      .rst_i    (rst_i),
      .valid_i  (cmdval_i),
      .ready_i  (cmdack_i),
      .payload_i({command, address_i, be_i, eop_i, is_write ? wdata_i : 32'b0})
  );

  atomesh_handshake_checker #(
      .WIDTH(IDS_W + `ATOMESH_RESPONSE_W + 34)
  ) u_response_rule (
      .clk_i    (clk_i),
      .rst_i    (rst_i),
      .valid_i  (rspval_i),
      .ready_i  (rspack_i),
      .payload_i({response, rerror_i, reop_i, carries_data ? rdata_i : 32'b0})
  );

  reg [IDS_W+9:0] command_q;
  reg [IDS_W+`ATOMESH_RESPONSE_W-1:0] response_q;
  reg [ADDR_W-1:0] address_q;
  reg [7:0] sent_q, received_q;  // bytes so far in each burst, modulo 256
  reg [15:0] outstanding_q;

  wire command_transfer = cmdval_i && cmdack_i;
  wire response_transfer = rspval_i && rspack_i;

  always @(posedge clk_i) begin
    if (command_transfer) begin
      command_q <= command;
      address_q <= cons_i ? address_i : address_i + 4;
      sent_q    <= eop_i ? 8'd0 : sent_q + 8'd4;
    end
    if (response_transfer) begin
      response_q <= response;
      received_q <= reop_i ? 8'd0 : received_q + 8'd4;
    end
    outstanding_q <=
        outstanding_q + {15'b0, command_transfer && eop_i} - {15'b0, response_transfer && reop_i};
    if (rst_i) {sent_q, received_q, outstanding_q} <= 0;
  end

  // A write with a plen of 0 may have any length.
  `ATOMESH_ASSERT(!cmdval_i || is_write && plen_i == 0
                  || eop_i == (!is_write || sent_q + 8'd4 == plen_i),
                  "eop does not agree with cmd and plen")
  `ATOMESH_ASSERT(!cmdval_i || sent_q == 0 || command == command_q && address_i == address_q,
                  "a command cell does not continue its burst")
  `ATOMESH_ASSERT(!rspval_i || outstanding_q != 0, "a response arrived for no command")
  `ATOMESH_ASSERT(!rspval_i || reop_i == (received_q + 8'd4 == response_bytes),
                  "reop does not agree with the kind of response")
  `ATOMESH_ASSERT(!rspval_i || received_q == 0 || response == response_q,
                  "a response cell does not continue its burst")
`endif
endmodule

`default_nettype wire
