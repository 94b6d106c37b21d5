// The L2's tags, and its choice of a victim: an empty way, or else the pseudo-LRU one.
//
// The outputs hold from two cycles after `read_i`. The set and the tag must not change until
// `use_i`, which marks the way as recently used, and gives it the tag if it has another.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_l2_tags #(`ATOMESH_L2_PARAMS) (
    input  wire clk_i,
    input  wire rst_i,
    output wire ready_o,

    input wire [L2_SET_W-1:0] set_i,
    input wire [L2_TAG_W-1:0] tag_i,
    input wire                read_i,

    output wire                hit_o,
    output wire [L2_WAY_W-1:0] way_o,     // that hits, or else the victim's
    output wire                evicts_o,  // a miss, whose victim is dirty
    output reg  [L2_TAG_W-1:0] victim_o,

    input wire use_i,
    input wire write_i  // that makes the line dirty
);
  localparam SETS = 2 ** L2_SET_W;

  reg comparing_q, victim_is_dirty_q;
  reg [L2_WAYS-1:0] hits_q, victim_q;  // sets of one way at most

  wire init_busy;
  wire [L2_SET_W-1:0] init_set;
  wire [L2_WAYS-1:0] valid, dirty, hits, oldest;
  wire [L2_WAYS*L2_TAG_W-1:0] tags;

  wire [L2_SET_W-1:0] written_set = init_busy ? init_set : set_i;
  wire [L2_WAYS-1:0] chosen = hit_o ? hits_q : victim_q;

  assign ready_o  = !init_busy;
  assign hit_o    = hits_q != 0;
  assign evicts_o = !hit_o && victim_is_dirty_q;

  atomesh_ram_init #(.DEPTH(SETS), .INDEX_W(L2_SET_W)) u_init (
      .clk_i  (clk_i),
      .rst_i  (rst_i),
      .busy_o (init_busy),
      .index_o(init_set)
  );

  atomesh_priority_encoder #(.N(L2_WAYS), .W(L2_WAY_W)) u_way (
      .bits_i (chosen),
      .index_o(way_o)
  );

  genvar way;
  generate
    for (way = 0; way < L2_WAYS; way = way + 1) begin : g_way
      assign hits[way] = valid[way] && tags[way*L2_TAG_W+:L2_TAG_W] == tag_i;

      atomesh_ram #(.DEPTH(SETS), .INDEX_W(L2_SET_W), .LANE_W(2 + L2_TAG_W)) u_tags (
          .clk_i        (clk_i),
          .write_i      (init_busy || use_i && chosen[way] && (write_i || !hit_o)),
          .write_index_i(written_set),
          .write_data_i (init_busy ? {2 + L2_TAG_W{1'b0}} : {1'b1, write_i, tag_i}),
          .read_i       (read_i),
          .read_index_i (set_i),
          .read_data_o  ({valid[way], dirty[way], tags[way*L2_TAG_W+:L2_TAG_W]})
      );
    end

    if (L2_WAYS == 1) begin : g_direct_mapped
      assign oldest = 1'b1;
    end else begin : g_replacement
      // A binary tree over the ways. Node n has the children 2n and 2n + 1, and way w is the leaf
      // L2_WAYS + w. A node's bit is set if the second child was used less recently.
      wire [L2_WAYS-1:1] tree;
      reg [L2_WAYS-1:1] tree_q, next_tree;
      reg [2*L2_WAYS-1:1] is_older, is_used;  // on the path to the oldest way, and to the chosen

      integer down, up;
      always @* begin
        is_older = 1;
        for (down = 1; down < L2_WAYS; down = down + 1) begin
          is_older[2*down+:2] = {2{is_older[down]}} & {tree[down], !tree[down]};
        end
      end

      always @* begin
        is_used = {chosen, {L2_WAYS - 1{1'b0}}};
        for (up = L2_WAYS - 1; up > 0; up = up - 1) begin
          is_used[up]   = is_used[2*up+:2] != 0;
          next_tree[up] = is_used[up] ? is_used[2*up] : tree_q[up];
        end
      end

      assign oldest = is_older[L2_WAYS+:L2_WAYS];
      always @(posedge clk_i) if (comparing_q) tree_q <= tree;

      atomesh_ram #(.DEPTH(SETS), .INDEX_W(L2_SET_W), .LANE_W(L2_WAYS - 1)) u_trees (
          .clk_i        (clk_i),
          .write_i      (init_busy || use_i),
          .write_index_i(written_set),
          .write_data_i (init_busy ? {L2_WAYS - 1{1'b0}} : next_tree),
          .read_i       (read_i),
          .read_index_i (set_i),
          .read_data_o  (tree)
      );
    end
  endgenerate

  // No line ever leaves but for another, so the ways fill up from the lowest.
  wire [L2_WAYS-1:0] victim = &valid ? oldest : ~valid & ~(~valid << 1);
  reg [L2_TAG_W-1:0] oldest_tag;

  integer each;
  always @* begin
    oldest_tag = 0;
    for (each = 0; each < L2_WAYS; each = each + 1) begin
      oldest_tag = oldest_tag | tags[each*L2_TAG_W+:L2_TAG_W] & {L2_TAG_W{oldest[each]}};
    end
  end

  always @(posedge clk_i) begin
    comparing_q <= read_i;
    if (comparing_q) begin
      {hits_q, victim_q, victim_o} <= {hits, victim, oldest_tag};
      victim_is_dirty_q <= (dirty & victim) != 0;
    end
  end

  `ATOMESH_ASSERT(!use_i || (hits_q & hits_q - 1'b1) == 0, "a line is in two ways of the L2")
endmodule

`default_nettype wire
