// What counts of a cell's data: a whole beat if the cell is part of a line, and otherwise one word.
// The bits above that word become 0, so that nothing undefined or stale crosses a link.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_cell_data #(
    parameter WIDTH = 32
) (
    input  wire             is_beat_i,
    input  wire [WIDTH-1:0] beat_i,
    input  wire [     31:0] word_i,  // of a beat, its first
    output reg  [WIDTH-1:0] data_o
);
  always @* begin
    data_o       = is_beat_i ? beat_i : {WIDTH{1'b0}};
    data_o[31:0] = word_i;
  end
endmodule

`default_nettype wire
