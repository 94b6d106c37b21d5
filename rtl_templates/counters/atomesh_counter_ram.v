// Sixteen counters, of which at most one is incremented in a cycle.
//
// They share one adder, and are stored in LUT RAM. Each has a valid flag, so that reset clears them
// all in one cycle.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_counter_ram #(
    parameter WIDTH = 64
) (
    input  wire             clk_i,
    input  wire             rst_i,
    input  wire             add_i,    // takes effect two cycles later
    input  wire [      3:0] add_index_i,
    input  wire [      3:0] read_index_i,
    output wire             valid_o,  // if low, the count is 0 and `count_o` is undefined
    output wire [WIDTH-1:0] count_o
);
  reg [WIDTH-1:0] counts[0:15];
  reg [15:0] valid_q;
  reg add_q;
  reg [3:0] index_q;

  assign valid_o = valid_q[read_index_i];
  assign count_o = counts[read_index_i];

  always @(posedge clk_i) begin
    add_q   <= add_i && !rst_i;
    index_q <= add_index_i;

    if (add_q) counts[index_q] <= (valid_q[index_q] ? counts[index_q] : {WIDTH{1'b0}}) + 1'b1;

    if (rst_i) valid_q <= 16'b0;
    else if (add_q) valid_q <= valid_q | 16'b1 << index_q;
  end
endmodule

`default_nettype wire
