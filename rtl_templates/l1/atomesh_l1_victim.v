// Which of two or four ways to replace: an empty one, else the least recently used by a binary
// tree. A line that the transaction has touched goes only if the set has no other, and a pinned
// one last of all.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_l1_victim #(`ATOMESH_CACHE_PARAMS) (
    input  wire                      clk_i,
    input  wire                      clear_i,
    input  wire [SET_W-1:0] set_i,
    input  wire [ WAYS-1:0] valid_i,
    input  wire [ WAYS-1:0] marked_i,
    input  wire [ WAYS-1:0] pinned_i,
    output wire [ WAYS-1:0] victim_o,
    input  wire                      used_i,
    input  wire [ WAYS-1:0] used_way_i
);
  localparam TREE_W = WAYS == 4 ? 3 : 1;

  // Each bit of the tree points at its older half.
  wire [TREE_W-1:0] tree, next_tree;
  wire [WAYS-1:0] oldest;

  generate
    if (WAYS == 4) begin : g_four
      wire upper = |used_way_i[3:2];
      assign oldest    = 4'b1 << {tree[2], tree[2] ? tree[1] : tree[0]};
      assign next_tree = {!upper, upper ? used_way_i[2] : tree[1], upper ? tree[0] : used_way_i[0]};
    end else begin : g_two
      assign oldest    = {tree, !tree};
      assign next_tree = used_way_i[0];
    end
  endgenerate

  atomesh_regfile #(
      .DEPTH  (2 ** SET_W),
      .INDEX_W(SET_W),
      .WIDTH  (TREE_W)
  ) u_trees (
      .clk_i        (clk_i),
      .write_i      (clear_i || used_i),
      .write_index_i(set_i),
      .write_data_i (clear_i ? {TREE_W{1'b0}} : next_tree),
      .read_index_i (set_i),
      .read_data_o  (tree)
  );

  wire [WAYS-1:0] eligible = !(&valid_i) ? ~valid_i : !(&marked_i) ? ~marked_i
                           : !(&pinned_i) ? ~pinned_i : valid_i;

  assign victim_o = (oldest & eligible) != 0 ? oldest : eligible & -eligible;

  wire unused_ways = ^used_way_i;
endmodule

`default_nettype wire
