// What the Wishbone adapter keeps for the children of a nested transaction: their checkpoints, and
// which of them are open.
//
// A CPU saves its registers on its stack, and counts on a rollback to bring them back. An open
// child's store there would outlast that rollback. So before such a store the transaction must
// become irrevocable, which merges its levels.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_child_levels #(
    parameter LEVELS = 2  // that the cache has, with the outermost
) (
    input wire                        clk_i,
    input wire                        rst_i,
    input wire [`ATOMESH_DEPTH_W-1:0] depth_i,

    // The CPU writes `word_i` to a register
    input wire        begin_i,
    input wire        open_i,  // that is `begin-open`
    input wire        stack_start_i,
    input wire        stack_end_i,
    input wire [31:0] word_i,

    output reg [31:0] checkpoint_o,  // of the child that began at this depth

    input  wire [31:2] address_i,
    output wire        must_merge_o,  // before a store to that address
    input  wire        merged_i       // the transaction has accessed a device
);
  reg [LEVELS*32-1:32] checkpoints_q;
  reg [LEVELS-1:1] open_q;
  reg [31:2] stack_start_q, stack_end_q;
  reg merged_q, in_open_child;

  integer l;
  always @* begin
    {checkpoint_o, in_open_child} = 0;
    for (l = 1; l < LEVELS; l = l + 1) begin
      if (depth_i == l[`ATOMESH_DEPTH_W-1:0]) checkpoint_o = checkpoints_q[l*32+:32];
      if (depth_i > l[`ATOMESH_DEPTH_W-1:0] && open_q[l]) in_open_child = 1'b1;
    end
  end

  assign must_merge_o = `ATOMESH_NESTS_OPEN && in_open_child && !merged_q
                     && address_i >= stack_start_q && address_i < stack_end_q;

  integer n;
  always @(posedge clk_i) begin
    for (n = 1; n < LEVELS; n = n + 1) begin
      if (begin_i && depth_i == n[`ATOMESH_DEPTH_W-1:0])
        {checkpoints_q[n*32+:32], open_q[n]} <= {word_i, open_i};
    end
    merged_q <= depth_i != 0 && (merged_q || merged_i);

    if (stack_start_i) stack_start_q <= word_i[31:2];
    if (stack_end_i) stack_end_q <= word_i[31:2];
    if (rst_i) {stack_start_q, stack_end_q} <= 0;
  end
endmodule

`default_nettype wire
