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
    input wire [          LINK_BITS-1:0] wdata_i,
    input wire                           eop_i,
    input wire [                    7:0] plen_i,
    input wire                           cons_i,
    input wire [               ID_W-1:0] srcid_i,
    input wire [   `ATOMESH_TRDID_W-1:0] trdid_i,
    input wire [   `ATOMESH_PKTID_W-1:0] pktid_i,
    input wire                           rspval_i,
    input wire                           rspack_i,
    input wire [          LINK_BITS-1:0] rdata_i,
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
  wire sends_line = `ATOMESH_COMMAND_HAS_LINE(pktid_i);
  wire receives_line = `ATOMESH_RESPONSE_HAS_LINE(ranswer_i);
  wire [7:0] response_bytes = receives_line ? LINE_BYTES
                            : ranswer_i == `ATOMESH_RESPONSE_PROBE_FORWARD ? 8'd16 : 8'd4;

  // A cell of a line has a beat, and any other one word. Only those bits must hold.
  localparam [4:0] BEAT_BYTES = 5'd4 << BEAT_BITS;
  wire [4:0] command_step = sends_line ? BEAT_BYTES : 5'd4;
  wire [4:0] response_step = receives_line ? BEAT_BYTES : 5'd4;
  wire [LINK_BITS-1:0] command_data, response_data;

  atomesh_cell_data #(.WIDTH(LINK_BITS)) u_command_data (
      .is_beat_i(sends_line),
      .beat_i   (wdata_i),
      .word_i   (is_write ? wdata_i[31:0] : 32'b0),
      .data_o   (command_data)
  );

  atomesh_cell_data #(.WIDTH(LINK_BITS)) u_response_data (
      .is_beat_i(receives_line),
      .beat_i   (rdata_i),
      .word_i   (carries_data ? rdata_i[31:0] : 32'b0),
      .data_o   (response_data)
  );

  // The fields that are the same in all cells of a burst.
  wire [IDS_W+9:0] command = {srcid_i, trdid_i, pktid_i, cmd_i, plen_i};
  wire [IDS_W+`ATOMESH_RESPONSE_W-1:0] response = {rsrcid_i, rtrdid_i, rpktid_i, ranswer_i};

  atomesh_handshake_checker #(
      .WIDTH(IDS_W + 10 + ADDR_W + 5 + LINK_BITS)
  ) u_command_rule (
      .clk_i    (clk_i),
      .rst_i    (rst_i),
      .valid_i  (cmdval_i),
      .ready_i  (cmdack_i),
      .payload_i({command, address_i, be_i, eop_i, command_data})
  );

  atomesh_handshake_checker #(
      .WIDTH(IDS_W + `ATOMESH_RESPONSE_W + 2 + LINK_BITS)
  ) u_response_rule (
      .clk_i    (clk_i),
      .rst_i    (rst_i),
      .valid_i  (rspval_i),
      .ready_i  (rspack_i),
      .payload_i({response, rerror_i, reop_i, response_data})
  );

  reg [IDS_W+9:0] command_q;
  reg [IDS_W+`ATOMESH_RESPONSE_W-1:0] response_q;
  reg [ADDR_W-1:0] address_q;
  reg [7:0] sent_q, received_q;  // bytes so far in each burst, modulo 256
  reg [15:0] outstanding_q;

  wire [7:0] sent = sent_q + {3'b0, command_step}, received = received_q + {3'b0, response_step};
  wire command_transfer = cmdval_i && cmdack_i;
  wire response_transfer = rspval_i && rspack_i;

  always @(posedge clk_i) begin
    if (command_transfer) begin
      command_q <= command;
      address_q <= cons_i ? address_i : address_i + {{ADDR_W - 5{1'b0}}, command_step};
      sent_q    <= eop_i ? 8'd0 : sent;
    end
    if (response_transfer) begin
      response_q <= response;
      received_q <= reop_i ? 8'd0 : received;
    end
    outstanding_q <=
        outstanding_q + {15'b0, command_transfer && eop_i} - {15'b0, response_transfer && reop_i};
    if (rst_i) {sent_q, received_q, outstanding_q} <= 0;
  end

  // A write with a plen of 0 may have any length.
  `ATOMESH_ASSERT(!cmdval_i || is_write && plen_i == 0
                  || eop_i == (!is_write || sent == plen_i),
                  "eop does not agree with cmd and plen")
  `ATOMESH_ASSERT(!cmdval_i || sent_q == 0 || command == command_q && address_i == address_q,
                  "a command cell does not continue its burst")
  `ATOMESH_ASSERT(!rspval_i || outstanding_q != 0, "a response arrived for no command")
  `ATOMESH_ASSERT(!rspval_i || reop_i == (received == response_bytes),
                  "reop does not agree with the kind of response")
  `ATOMESH_ASSERT(!rspval_i || received_q == 0 || response == response_q,
                  "a response cell does not continue its burst")
`endif
endmodule

`default_nettype wire
