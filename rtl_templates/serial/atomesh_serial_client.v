// A cache's side of serial mode. atomesh_serial_server describes a round.
//
//   RUNNING --request, or Hold and quiescent--> SENDING --sent--> STOPPED --released--> RUNNING
//                                                                    |
//   RUNNING, still under Hold <--committed-- GRANTED <--acquired-----+
//
// A plain access that is refused many times in a row sends a Summon, which starts a round without
// asking for the grant. No transaction begins during a round, and the round waits for that access.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_serial_client (
    input  wire clk_i,
    input  wire rst_i,
    output wire idle_o,

    input  wire serial_req_i,  // a transaction begins as soon as `granted_o` rises
    input  wire core_quiescent_i,
    input  wire access_refused_i,
    input  wire core_progress_i,
    output wire hold_o,        // start no access and no transaction
    output wire granted_o,

    output wire                        cmd_valid_o,
    input  wire                        cmd_ready_i,
    output reg  [`ATOMESH_PKTID_W-1:0] pktid_o,
    input  wire                        hold_notice_i,
    input  wire                        acquired_i,
    input  wire                        released_i
);
  localparam [1:0] RUNNING = 2'd0, SENDING = 2'd1, STOPPED = 2'd2, GRANTED = 2'd3;
  localparam REFUSAL_BITS = 7;  // 128 refusals in a row

  reg [1:0] state_q;
  reg hold_notice_q;
  reg [REFUSAL_BITS:0] refusals_q;

  wire sending_summon = pktid_o == `ATOMESH_PKTID_SUMMON;
  wire send_stop = serial_req_i || hold_notice_q && core_quiescent_i;
  wire send_summon = !`ATOMESH_WRITE_THROUGH && refusals_q[REFUSAL_BITS] && !hold_notice_q;
  wire send_start = state_q == RUNNING && (send_stop || send_summon);
  wire tx_finished = granted_o && core_quiescent_i && !serial_req_i;

  assign cmd_valid_o = state_q == SENDING;
  assign granted_o   = state_q == GRANTED;
  assign hold_o      = hold_notice_q;
  assign idle_o      = !send_start && !tx_finished;

  always @(posedge clk_i) begin
    case (state_q)
      RUNNING: if (send_start) state_q <= SENDING;
      SENDING: if (cmd_ready_i) state_q <= sending_summon ? RUNNING : STOPPED;
      STOPPED: if (acquired_i || released_i) state_q <= acquired_i ? GRANTED : RUNNING;
      GRANTED: if (tx_finished) state_q <= RUNNING;
    endcase
    if (rst_i) state_q <= RUNNING;

    if (state_q == RUNNING)
      pktid_o <= serial_req_i ? `ATOMESH_PKTID_ACQUIRE : send_stop ? `ATOMESH_PKTID_YIELD
               : `ATOMESH_PKTID_SUMMON;

    hold_notice_q <= !rst_i && !released_i && (hold_notice_q || hold_notice_i);

    if (rst_i || core_progress_i || send_start) refusals_q <= 0;
    else if (access_refused_i) refusals_q <= refusals_q + 1'b1;
  end

  `ATOMESH_ASSERT(!(acquired_i || released_i) || state_q == STOPPED && hold_notice_q,
                  "serial mode responds to a cache that has not stopped")
endmodule

`default_nettype wire
