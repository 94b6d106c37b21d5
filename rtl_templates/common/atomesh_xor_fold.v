// Cuts a number into pieces of OUT_W bits, and XORs them. As the index of a cache, that spreads
// lines which lie a power of two apart, such as the cores' stacks and logs.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_xor_fold #(
    parameter IN_W  = 2,
    parameter OUT_W = 1
) (
    input  wire [ IN_W-1:0] bits_i,
    output reg  [OUT_W-1:0] fold_o
);
  wire [IN_W+OUT_W-1:0] padded = {{OUT_W{1'b0}}, bits_i};

  integer low;
  always @* begin
    fold_o = 0;
    for (low = 0; low < IN_W; low = low + OUT_W) fold_o = fold_o ^ padded[low+:OUT_W];
  end
endmodule

`default_nettype wire
