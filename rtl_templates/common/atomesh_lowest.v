// The lowest member of a set; 0 if the set is empty.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_lowest #(
    parameter N = 2,
    parameter W = 1
) (
    input  wire [N-1:0] set_i,
    output reg  [W-1:0] lowest_o
);
  localparam GROUP = N < 32 ? N : 32;
  localparam GROUPS = (N + GROUP - 1) / GROUP;

  // Its group first, then its place in the group.
  reg [GROUPS*GROUP-1:0] padded;
  reg [GROUP-1:0] group;
  integer base, place, i;

  always @* begin
    padded            = 0;
    padded[N-1:0]     = set_i;
    {base, place, i}  = 0;
    group             = padded[GROUP-1:0];
    if (set_i != 0) begin
      for (i = GROUPS - 1; i >= 0; i = i - 1) begin
        if (padded[i*GROUP+:GROUP] != 0) {base, group} = {i * GROUP, padded[i*GROUP+:GROUP]};
      end
      for (i = GROUP - 1; i >= 0; i = i - 1) if (group[i]) place = i;
    end
    lowest_o = base[W-1:0] | place[W-1:0];
  end

  wire unused_high_bits = ^{base, place};
endmodule

`default_nettype wire
