// Computes the ages of this core's transaction and of its rival. Both caches reach the same order.
//
// A timestamp is the low bits of the cycle of the first `begin`, and can express an age of up to
// half its range. After that it has expired: the transaction's age saturates, and its next abort
// sends it to serial mode, so that it cannot starve among others of the same age.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_tx_age #(
    parameter ID_W = 1
) (
    input  wire                       clk_i,
    input  wire [`ATOMESH_TIME_W-1:0] now_i,
    input  wire [           ID_W-1:0] id_i,
    input  wire [`ATOMESH_TIME_W-1:0] begin_time_i,
    output wire [               31:0] timestamp_o,  // with `timestamp_expired_o` as its top bit
    output wire [               31:0] age_o,
    output wire                       timestamp_expired_o,

    input  wire            rival_valid_i,  // high from the cycle before the rival's lookup
    input  wire [ID_W-1:0] rival_id_i,
    input  wire [    31:0] rival_timestamp_i,
    output wire [    31:0] rival_age_o,
    output reg             rival_older_o
);
  localparam W = `ATOMESH_STAMP_W;
  localparam [31:0] MAX_AGE = 32'd1 << W - 1, STAMP_MASK = ~(32'hffffffff << W);

  wire [31:0] raw_age = now_i - begin_time_i;
  wire [31:0] raw_rival_age = now_i - rival_timestamp_i & STAMP_MASK;

  assign timestamp_expired_o = raw_age >= MAX_AGE;
  assign timestamp_o         = begin_time_i & STAMP_MASK | {31'b0, timestamp_expired_o} << W;
  assign age_o               = timestamp_expired_o ? MAX_AGE : raw_age;
  assign rival_age_o         = rival_timestamp_i[W] || raw_rival_age[W-1] ? MAX_AGE : raw_rival_age;

  always @(posedge clk_i) if (rival_valid_i)
    rival_older_o <= {rival_age_o, id_i} > {age_o, rival_id_i};
endmodule

`default_nettype wire
