// The lowest core in a set; 0 if the set is empty.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_lowest_core (
    input  wire [`ATOMESH_CORES-1:0] cores_i,
    output reg  [ `ATOMESH_ID_W-1:0] lowest_o
);
  localparam CORES = `ATOMESH_CORES;
  localparam GROUP = CORES < 32 ? CORES : 32;
  localparam GROUPS = (CORES + GROUP - 1) / GROUP;

  // Its group first, then its place in the group.
  reg [GROUPS*GROUP-1:0] padded;
  reg [GROUP-1:0] group;
  integer base, place, i;

  always @* begin
    padded            = 0;
    padded[CORES-1:0] = cores_i;
    {base, place, i}  = 0;
    group             = padded[GROUP-1:0];
    if (cores_i != 0) begin
      for (i = GROUPS - 1; i >= 0; i = i - 1) begin
        if (padded[i*GROUP+:GROUP] != 0) {base, group} = {i * GROUP, padded[i*GROUP+:GROUP]};
      end
      for (i = GROUP - 1; i >= 0; i = i - 1) if (group[i]) place = i;
    end
    lowest_o = base[`ATOMESH_ID_W-1:0] | place[`ATOMESH_ID_W-1:0];
  end

  wire unused_high_bits = ^{base, place};
endmodule

`default_nettype wire
