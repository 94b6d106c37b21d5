// A priority encoder: the index of the lowest bit that is set, or 0 if none is.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_priority_encoder #(
    parameter N = 2,
    parameter W = 1
) (
    input  wire [N-1:0] bits_i,
    output reg  [W-1:0] index_o
);
  localparam GROUP = N < 32 ? N : 32;
  localparam GROUPS = (N + GROUP - 1) / GROUP;

  // Find the lowest group with a bit set, and then the lowest bit of that group.
  reg [GROUPS*GROUP-1:0] padded;
  reg [GROUP-1:0] group;
  integer base, offset, i;

  always @* begin
    padded            = 0;
    padded[N-1:0]     = bits_i;
    {base, offset, i} = 0;
    group             = padded[GROUP-1:0];
    if (bits_i != 0) begin
      for (i = GROUPS - 1; i >= 0; i = i - 1) begin
        if (padded[i*GROUP+:GROUP] != 0) {base, group} = {i * GROUP, padded[i*GROUP+:GROUP]};
      end
      for (i = GROUP - 1; i >= 0; i = i - 1) if (group[i]) offset = i;
    end
    index_o = base[W-1:0] | offset[W-1:0];
  end

  wire unused_high_bits = ^{base, offset};
endmodule

`default_nettype wire
