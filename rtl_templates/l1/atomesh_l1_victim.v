// Chooses which of two or four ways to replace: an empty way, or else the least recently used by
// tree pseudo-LRU. A line in the transaction's read or write set is chosen only if the set has no
// other, and a pinned line last of all.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_l1_victim #(`ATOMESH_CACHE_PARAMS) (
    input  wire             clk_i,
    input  wire             clear_i,
    input  wire [SET_W-1:0] set_i,
    input  wire [ WAYS-1:0] valid_ways_i,
    input  wire [ WAYS-1:0] tx_ways_i,
    input  wire [ WAYS-1:0] pinned_ways_i,
    output wire [ WAYS-1:0] victim_way_o,
    input  wire             touch_i,
    input  wire [ WAYS-1:0] touch_way_i
);
  localparam TREE_W = WAYS == 4 ? 3 : 1;

  // Each bit of the tree points at its less recently used half.
  wire [TREE_W-1:0] tree, next_tree;
  wire [WAYS-1:0] lru_way;

  generate
    if (WAYS == 4) begin : g_four
      wire touch_upper = |touch_way_i[3:2];
      assign lru_way   = 4'b1 << {tree[2], tree[2] ? tree[1] : tree[0]};
      assign next_tree = {!touch_upper, touch_upper ? touch_way_i[2] : tree[1],
                          touch_upper ? tree[0] : touch_way_i[0]};
    end else begin : g_two
      assign lru_way   = {tree, !tree};
      assign next_tree = touch_way_i[0];
    end
  endgenerate

  atomesh_regfile #(
      .DEPTH  (2 ** SET_W),
      .INDEX_W(SET_W),
      .WIDTH  (TREE_W)
  ) u_trees (
      .clk_i        (clk_i),
      .write_i      (clear_i || touch_i),
      .write_index_i(set_i),
      .write_data_i (clear_i ? {TREE_W{1'b0}} : next_tree),
      .read_index_i (set_i),
      .read_data_o  (tree)
  );

  wire [WAYS-1:0] eligible_ways = !(&valid_ways_i) ? ~valid_ways_i : !(&tx_ways_i) ? ~tx_ways_i
                                : !(&pinned_ways_i) ? ~pinned_ways_i : valid_ways_i;

  assign victim_way_o = (lru_way & eligible_ways) != 0 ? lru_way : eligible_ways & -eligible_ways;

  wire unused_ways = ^touch_way_i;
endmodule

`default_nettype wire
