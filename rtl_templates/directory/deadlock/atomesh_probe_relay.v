// Carries a deadlock probe from bank to bank, for this cache's waiting transaction.
//
// Banks cannot send to each other. A bank whose search leads elsewhere responds with a
// ProbeForward, whose first word is an address. This module sends the other words, unchanged, to
// that address's bank. It has one probe in flight at a time, so there is always room for the
// response.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_probe_relay #(`ATOMESH_UNIT_PARAMS) (
    input  wire clk_i,
    input  wire rst_i,
    output wire idle_o,

    input wire               take_queued_i,  // the transaction's Take has entered a wait queue
    input wire               miss_busy_i,
    input wire [WADDR_W-1:0] miss_address_i,

    input wire        rsp_valid_i,
    input wire [31:0] rdata_i,
    input wire        reop_i,

    output wire                        cmd_valid_o,
    input  wire                        cmd_ready_i,
    output wire [`ATOMESH_PKTID_W-1:0] pktid_o,
    output reg  [         WADDR_W-1:0] address_o,
    output wire [                31:0] wdata_o,
    output wire                        eop_o
);
  localparam [2:0] IDLE = 3'd0, START = 3'd1, AWAIT = 3'd2, RECEIVE = 3'd3, RELAY = 3'd4;

  reg [2:0] state_q;
  reg probe_due_q;
  wire queue_last, unused_queue_ready, unused_valid;

  wire relaying = state_q == RELAY;
  wire probe_start = state_q == IDLE && probe_due_q && miss_busy_i;

  assign cmd_valid_o = state_q == START || relaying;
  assign pktid_o     = relaying ? `ATOMESH_PKTID_PROBE : `ATOMESH_PKTID_PROBE_START;
  assign eop_o       = !relaying || queue_last;
  assign idle_o      = !probe_start;

  always @(posedge clk_i) begin
    case (state_q)
      IDLE:    if (probe_start) state_q <= START;
      AWAIT:   if (rsp_valid_i) state_q <= reop_i ? IDLE : RECEIVE;
      RECEIVE: if (rsp_valid_i && reop_i) state_q <= RELAY;
      default: if (cmd_ready_i && eop_o) state_q <= AWAIT;
    endcase
    if (rst_i) state_q <= IDLE;

    if (probe_start) address_o <= miss_address_i;
    else if (state_q == AWAIT) address_o <= rdata_i[2+:WADDR_W];

    probe_due_q <= !rst_i && (take_queued_i || probe_due_q && miss_busy_i && !probe_start);
  end

  atomesh_fifo #(
      .DEPTH(4),
      .WIDTH(33)
  ) u_queue (
      .clk_i      (clk_i),
      .rst_i      (rst_i),
      .in_valid_i (rsp_valid_i && state_q == RECEIVE),
      .in_ready_o (unused_queue_ready),
      .in_data_i  ({reop_i, rdata_i}),
      .out_valid_o(unused_valid),
      .out_ready_i(cmd_ready_i && relaying),
      .out_data_o ({queue_last, wdata_o})
  );
endmodule

`default_nettype wire
