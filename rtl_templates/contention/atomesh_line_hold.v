// Holds a line for the requester that has won it, while this cache rolls back and the winner
// repeats its request. Meanwhile this core begins no transaction, and any other requester gets a
// Retry.
//
// The winner may itself be aborted and never return, so a hold times out.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_line_hold #(`ATOMESH_UNIT_PARAMS) (
    input wire                       clk_i,
    input wire                       rst_i,
    input wire [`ATOMESH_TIME_W-1:0] now_i,

    // The lookup of an invalidation
    input  wire               inval_lookup_i,
    input  wire [   ID_W-1:0] rival_id_i,
    input  wire [WADDR_W-1:0] address_i,
    output wire               line_held_o,   // its line is held for a different core
    input  wire               retry_sent_i,  // its snoop response is Retry

    output wire                        active_o,
    output reg  [            ID_W-1:0] winner_o,
    output reg  [         WADDR_W-1:0] address_o,
    output wire [`ATOMESH_DELAY_W-1:0] wake_time_o
);
  localparam [`ATOMESH_DELAY_W-1:0] HOLD_CYCLES = PROMISE_CYCLES[`ATOMESH_DELAY_W-1:0];

  wire from_winner = rival_id_i == winner_o;
  wire hold_start = retry_sent_i && !active_o;

  assign line_held_o = active_o && !from_winner && `ATOMESH_SAME_LINE(address_i, address_o);

  always @(posedge clk_i) if (hold_start) {winner_o, address_o} <= {rival_id_i, address_i};

  // Each request from the winner either renews the hold or ends it.
  atomesh_timer u_timer (
      .clk_i      (clk_i),
      .rst_i      (rst_i),
      .now_i      (now_i),
      .start_i    (hold_start || active_o && inval_lookup_i && from_winner),
      .delay_i    (retry_sent_i ? HOLD_CYCLES : {`ATOMESH_DELAY_W{1'b0}}),
      .busy_o     (active_o),
      .wake_time_o(wake_time_o)
  );
endmodule

`default_nettype wire
