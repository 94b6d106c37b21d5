// Round-robin arbiter for packets. A grant appears in the cycle of the request, and stays with the
// winner, whether it goes on requesting or not, up to and including the cycle with `done_i`.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_arbiter #(
    parameter N = 2  // at most 8
) (
    input  wire         clk_i,
    input  wire         rst_i,
    input  wire [N-1:0] request_i,
    input  wire         done_i,
    output reg  [N-1:0] grant_o
);
  reg [N-1:0] winner_q;
  reg         held_q;

  // Every position above the lowest one that is set.
  function [N-1:0] above(input [N-1:0] bits);
    begin
      above = bits << 1;
      above = above | above << 1;
      above = above | above << 2;
      above = above | above << 4;
    end
  endfunction

  // The lowest request above the last winner, or else the lowest of all.
  always @* begin
    grant_o = held_q ? winner_q : request_i;
    if (!held_q && request_i != 0) begin
      if ((request_i & above(winner_q)) != 0) grant_o = request_i & above(winner_q);
      grant_o = grant_o & ~above(grant_o);
    end
  end

  always @(posedge clk_i) begin
    if (rst_i) begin
      winner_q <= 0;
      held_q   <= 1'b0;
    end else if (grant_o != 0) begin
      winner_q <= grant_o;
      held_q   <= !done_i;
    end
  end
endmodule

`default_nettype wire
