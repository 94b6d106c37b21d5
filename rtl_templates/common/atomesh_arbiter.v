// A round-robin arbiter for packets. The grant appears in the cycle of the request. It stays with
// the winner, even if the request falls, up to and including the cycle with `done_i`.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_arbiter #(
    parameter N = 2
) (
    input  wire         clk_i,
    input  wire         rst_i,
    input  wire [N-1:0] request_i,
    input  wire         done_i,
    output reg  [N-1:0] grant_o
);
  reg [N-1:0] winner_q;
  reg held_q;

  // Every position above the lowest one that is set.
  function [N-1:0] above(input [N-1:0] bits);
    integer span;
    begin
      above = bits << 1;
      for (span = 1; span < N - 1; span = 2 * span) above = above | above << span;
    end
  endfunction

  function [N-1:0] lowest(input [N-1:0] bits);
    lowest = bits & ~above(bits);
  endfunction

  // The lowest request above the last winner, or else the lowest of all. The two are found side by
  // side, as this is on a router's critical path.
  function [N-1:0] next_winner(input [N-1:0] candidates, input [N-1:0] last);
    reg [N-1:0] later;
    begin
      later       = candidates & above(last);
      next_winner = later == 0 ? lowest(candidates) : lowest(later);
    end
  endfunction

  always @* begin
    if (held_q) grant_o = winner_q;
    else if (request_i == 0) grant_o = 0;
    else grant_o = next_winner(request_i, winner_q);
  end

  always @(posedge clk_i) begin
    if (rst_i) begin
      winner_q <= 0;
      held_q   <= 1'b0;
    end else if (held_q || request_i != 0) begin
      winner_q <= grant_o;
      held_q   <= !done_i;
    end
  end
endmodule

`default_nettype wire
