// Keeps a line for the requester that has won it, while this cache rolls back and the winner asks
// again. Meanwhile this core begins no transaction, and any other requester is told to retry.
//
// The winner may be aborted itself and never come back, so a promise lapses.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_line_hold #(`ATOMESH_UNIT_PARAMS) (
    input wire                       clk_i,
    input wire                       rst_i,
    input wire [`ATOMESH_TIME_W-1:0] now_i,

    // An invalidation is looked up
    input  wire                        asked_i,
    input  wire [   ID_W-1:0] rival_id_i,
    input  wire [WADDR_W-1:0] address_i,
    output wire                        line_held_o,  // to somebody else
    input  wire                        put_off_i,   // its reply is Retry

    output wire                        binding_o,
    output reg  [   ID_W-1:0] winner_o,
    output reg  [WADDR_W-1:0] line_o,
    output wire [`ATOMESH_DELAY_W-1:0] until_o
);
  localparam [`ATOMESH_DELAY_W-1:0] PATIENCE = PROMISE_CYCLES[`ATOMESH_DELAY_W-1:0];

  wire from_winner = rival_id_i == winner_o;
  wire made = put_off_i && !binding_o;

  assign line_held_o = binding_o && !from_winner && `ATOMESH_SAME_LINE(address_i, line_o);

  always @(posedge clk_i) if (made) {winner_o, line_o} <= {rival_id_i, address_i};

  // Each visit of the winner either renews the promise or ends it.
  atomesh_timer u_timer (
      .clk_i  (clk_i),
      .rst_i  (rst_i),
      .now_i  (now_i),
      .start_i(made || binding_o && asked_i && from_winner),
      .delay_i(put_off_i ? PATIENCE : {`ATOMESH_DELAY_W{1'b0}}),
      .busy_o (binding_o),
      .until_o(until_o)
  );
endmodule

`default_nettype wire
