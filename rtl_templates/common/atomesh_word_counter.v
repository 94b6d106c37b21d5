// Counts the words of a line as they are transferred, and wraps after the last.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_word_counter #(
    parameter [3:0] LAST_WORD = 4'd0  // a line has 1, 2, 4, 8 or 16 words
) (
    input  wire       clk_i,
    input  wire       rst_i,
    input  wire       step_i,
    output reg  [3:0] index_o,
    output wire [3:0] next_index_o,  // what `index_o` will be in the next cycle
    output wire       last_o
);
  assign next_index_o = (index_o + {3'b0, step_i}) & LAST_WORD;
  assign last_o       = index_o == LAST_WORD;

  always @(posedge clk_i) index_o <= rst_i ? 4'd0 : next_index_o;
endmodule

`default_nettype wire
