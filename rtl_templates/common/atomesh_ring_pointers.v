// The head and tail pointers of a circular buffer of any depth. The parent module holds the
// entries.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_ring_pointers #(
    parameter DEPTH   = 2,
    parameter INDEX_W = 1
) (
    input  wire               clk_i,
    input  wire               rst_i,
    input  wire               push_i,
    input  wire               pop_i,
    output reg  [INDEX_W-1:0] tail_o,  // where the next entry goes
    output reg  [INDEX_W-1:0] head_o,  // the oldest entry
    output reg                empty_o,
    output reg                full_o
);
  localparam [31:0] LAST = DEPTH - 1;

  function [INDEX_W-1:0] next_index(input [INDEX_W-1:0] index);
    next_index = DEPTH == 1 || DEPTH != 2 ** INDEX_W && index == LAST[INDEX_W-1:0] ? {INDEX_W{1'b0}}
               : index + 1'b1;
  endfunction

  always @(posedge clk_i) begin
    if (rst_i) begin
      tail_o  <= 0;
      head_o  <= 0;
      empty_o <= 1'b1;
      full_o  <= 1'b0;
    end else if (push_i || pop_i) begin
      if (push_i) tail_o <= next_index(tail_o);
      if (pop_i) head_o <= next_index(head_o);
      if (push_i != pop_i) begin
        empty_o <= pop_i && next_index(head_o) == tail_o;
        full_o  <= push_i && next_index(tail_o) == head_o;
      end
    end
  end
endmodule

`default_nettype wire
