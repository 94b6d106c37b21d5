// The ages of this core's transaction and of its rival, which both sides work out alike.
//
// A stamp is the low bits of the cycle of the first `begin`, and tells an age of up to half its range.
// Beyond that a transaction has outlived it: its age stands still, and its next abort sends it to
// serial mode, so that it cannot starve among others that are as old.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_ages #(
    parameter ID_W = 1
) (
    input  wire                       clk_i,
    input  wire [`ATOMESH_TIME_W-1:0] now_i,
    input  wire [  ID_W-1:0] id_i,
    input  wire [`ATOMESH_TIME_W-1:0] began_i,
    output wire [               31:0] stamp_o,  // with `outlived_o` above it
    output wire [               31:0] age_o,
    output wire                       outlived_o,

    input  wire                     rival_i,  // from the cycle before its lookup on
    input  wire [ID_W-1:0] rival_id_i,
    input  wire [             31:0] rival_stamp_i,
    output wire [             31:0] rival_age_o,
    output reg                      rival_older_o
);
  localparam W = `ATOMESH_STAMP_W;
  localparam [31:0] OLDEST = 32'd1 << W - 1, RANGE = ~(32'hffffffff << W);

  wire [31:0] age = now_i - began_i;
  wire [31:0] rival_age = now_i - rival_stamp_i & RANGE;

  assign outlived_o  = age >= OLDEST;
  assign stamp_o     = began_i & RANGE | {31'b0, outlived_o} << W;
  assign age_o       = outlived_o ? OLDEST : age;
  assign rival_age_o = rival_stamp_i[W] || rival_age[W-1] ? OLDEST : rival_age;

  always @(posedge clk_i) if (rival_i) rival_older_o <= {rival_age_o, id_i} > {age_o, rival_id_i};
endmodule

`default_nettype wire
