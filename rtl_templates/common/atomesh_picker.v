// Picks one of several requests, round-robin, and gives its index. Unlike atomesh_arbiter it makes
// no promise: the pick may change in any cycle until it is taken.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_picker #(
    parameter N = 2,
    parameter W = 1
) (
    input  wire         clk_i,
    input  wire         rst_i,
    input  wire [N-1:0] request_i,
    output wire         valid_o,
    output wire [W-1:0] index_o,
    input  wire         taken_i
);
  reg [W-1:0] last_q;

  wire [N-1:0] above_last = request_i & {N{1'b1}} << 1 << last_q;
  wire [W-1:0] lowest, lowest_above;

  atomesh_priority_encoder #(.N(N), .W(W)) u_lowest (
      .bits_i (request_i),
      .index_o(lowest)
  );

  atomesh_priority_encoder #(.N(N), .W(W)) u_lowest_above (
      .bits_i (above_last),
      .index_o(lowest_above)
  );

  assign valid_o = request_i != 0;
  assign index_o = above_last != 0 ? lowest_above : lowest;

  always @(posedge clk_i) if (rst_i || taken_i) last_q <= rst_i ? {W{1'b0}} : index_o;
endmodule

`default_nettype wire
