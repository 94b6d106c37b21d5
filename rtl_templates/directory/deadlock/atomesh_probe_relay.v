// Carries the search for a cycle from bank to bank, on behalf of this cache's waiting transaction.
//
// Banks cannot send to each other. So one that loses the trail answers with a ProbeForward, and this sends
// the words on, unread, to the bank of the address that came first. It has one search at a time, so
// there is always room for the answer.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_probe_relay #(`ATOMESH_UNIT_PARAMS) (
    input  wire clk_i,
    input  wire rst_i,
    output wire idle_o,

    input  wire                        waits_i,  // the transaction's Take has been put aside
    input  wire                        missing_i,
    input  wire [WADDR_W-1:0] miss_address_i,

    input  wire        cell_i,
    input  wire [31:0] rdata_i,
    input  wire        reop_i,

    output wire                        cmd_valid_o,
    input  wire                        cmd_ready_i,
    output wire [`ATOMESH_PKTID_W-1:0] pktid_o,
    output reg  [WADDR_W-1:0] address_o,
    output wire [                31:0] wdata_o,
    output wire                        eop_o
);
  localparam [2:0] REST = 3'd0, START = 3'd1, AWAIT = 3'd2, RECEIVE = 3'd3, RELAY = 3'd4;

  reg [2:0] state_q;
  reg wanted_q;
  wire last, unused_room, unused_valid;

  wire relaying = state_q == RELAY;
  wire start = state_q == REST && wanted_q && missing_i;

  assign cmd_valid_o = state_q == START || relaying;
  assign pktid_o     = relaying ? `ATOMESH_PKTID_PROBE : `ATOMESH_PKTID_PROBE_START;
  assign eop_o       = !relaying || last;
  assign idle_o      = !start;

  always @(posedge clk_i) begin
    case (state_q)
      REST:    if (start) state_q <= START;
      AWAIT:   if (cell_i) state_q <= reop_i ? REST : RECEIVE;
      RECEIVE: if (cell_i && reop_i) state_q <= RELAY;
      default: if (cmd_ready_i && eop_o) state_q <= AWAIT;
    endcase
    if (rst_i) state_q <= REST;

    if (start) address_o <= miss_address_i;
    else if (state_q == AWAIT) address_o <= rdata_i[2+:WADDR_W];

    wanted_q <= !rst_i && (waits_i || wanted_q && missing_i && !start);
  end

  atomesh_fifo #(
      .DEPTH(4),
      .WIDTH(33)
  ) u_words (
      .clk_i      (clk_i),
      .rst_i      (rst_i),
      .in_valid_i (cell_i && state_q == RECEIVE),
      .in_ready_o (unused_room),
      .in_data_i  ({reop_i, rdata_i}),
      .out_valid_o(unused_valid),
      .out_ready_i(cmd_ready_i && relaying),
      .out_data_o ({last, wdata_o})
  );
endmodule

`default_nettype wire
