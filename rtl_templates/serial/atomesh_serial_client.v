// A cache's part in serial mode. atomesh_serial_server describes a round.
//
//   FREE --want, or called and quiet--> ASKING --sent--> STOPPED --dismissed--> FREE
//                                                           +--acquired--> HOLDING --committed--+
//                                                                              FREE, called <---+
//
// A plain access that is refused again and again summons a round without asking for the grant: no
// transaction begins during a round, and the round waits for that access.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_serial_client (
    input  wire clk_i,
    input  wire rst_i,
    output wire idle_o,

    input  wire want_i,  // a transaction begins as soon as `exclusive_o`
    input  wire quiet_i,
    input  wire refused_i,
    input  wire unblocked_i,
    output wire hold_o,  // start no access and no transaction
    output wire exclusive_o,

    output wire                        cmd_valid_o,
    input  wire                        cmd_ready_i,
    output reg  [`ATOMESH_PKTID_W-1:0] pktid_o,
    input  wire                        called_i,
    input  wire                        acquired_i,
    input  wire                        dismissed_i
);
  localparam [1:0] FREE = 2'd0, ASKING = 2'd1, STOPPED = 2'd2, HOLDING = 2'd3;
  localparam PATIENCE_BITS = 7;  // 128 refusals in a row

  reg [1:0] state_q;
  reg called_q;
  reg [PATIENCE_BITS:0] refusals_q;

  wire summoning = pktid_o == `ATOMESH_PKTID_SUMMON;
  wire stops = want_i || called_q && quiet_i;
  wire summons = !`ATOMESH_WRITE_THROUGH && refusals_q[PATIENCE_BITS] && !called_q;
  wire asks = state_q == FREE && (stops || summons);
  wire finished = exclusive_o && quiet_i && !want_i;

  assign cmd_valid_o = state_q == ASKING;
  assign exclusive_o = state_q == HOLDING;
  assign hold_o      = called_q;
  assign idle_o      = !asks && !finished;

  always @(posedge clk_i) begin
    case (state_q)
      FREE:    if (asks) state_q <= ASKING;
      ASKING:  if (cmd_ready_i) state_q <= summoning ? FREE : STOPPED;
      STOPPED: if (acquired_i || dismissed_i) state_q <= acquired_i ? HOLDING : FREE;
      HOLDING: if (finished) state_q <= FREE;
    endcase
    if (rst_i) state_q <= FREE;

    if (state_q == FREE)
      pktid_o <= want_i ? `ATOMESH_PKTID_ACQUIRE
               : stops ? `ATOMESH_PKTID_YIELD : `ATOMESH_PKTID_SUMMON;

    called_q <= !rst_i && !dismissed_i && (called_q || called_i);

    if (rst_i || unblocked_i || asks) refusals_q <= 0;
    else if (refused_i) refusals_q <= refusals_q + 1'b1;
  end

  `ATOMESH_ASSERT(!(acquired_i || dismissed_i) || state_q == STOPPED && called_q,
                  "serial mode answers a cache that has not stopped")
endmodule

`default_nettype wire
