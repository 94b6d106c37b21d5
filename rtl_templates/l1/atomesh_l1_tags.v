// The tag array, with each line's state, and the choice of a way for each lookup.
//
// The chosen way is the one that hits, or else the replacement victim. `use_miss_slot_i` overrides
// both.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_l1_tags #(`ATOMESH_CACHE_PARAMS) (
    input  wire clk_i,
    input  wire rst_i,
    output wire ready_o,  // reset has invalidated every line

    // First cycle
    input wire               read_i,
    input wire [WADDR_W-1:0] read_address_i,

    // Second cycle
    input  wire [WADDR_W-1:0] address_i,
    input  wire               use_miss_slot_i,
    input  wire [   WAYS-1:0] miss_way_i,
    input  wire [   WAYS-1:0] tx_ways_i,         // in the transaction's read or write set
    input  wire [   WAYS-1:0] pinned_ways_i,     // evicting one of these would abort it
    output wire [   WAYS-1:0] hits_o,
    output wire [   WAYS-1:0] way_o,
    output reg  [`ATOMESH_L1_STABLE_W-1:0] state_o,  // of that way
    output reg  [WADDR_W-1:0] resident_address_o,  // of the line in that way
    input  wire               write_i,           // store `address_i` and `next_state_i` in that way
    input  wire [`ATOMESH_L1_STABLE_W-1:0] next_state_i,
    input  wire               touch_i            // update the replacement order
);
  localparam TAG_LSB = SET_BITS + WORD_BITS;
  localparam TAG_W = WADDR_W - TAG_LSB;
  localparam WAY_W = `ATOMESH_L1_STABLE_W + TAG_W;

  wire init_busy;
  wire [SET_W-1:0] init_index;
  wire [SET_W-1:0] set_index = init_busy ? init_index : `ATOMESH_SET_OF(address_i);
  wire [TAG_W-1:0] lookup_tag = address_i[TAG_LSB+:TAG_W];

  assign ready_o = !init_busy;

  atomesh_ram_init #(
      .DEPTH  (2 ** SET_W),
      .INDEX_W(SET_W)
  ) u_init (
      .clk_i  (clk_i),
      .rst_i  (rst_i),
      .busy_o (init_busy),
      .index_o(init_index)
  );

  wire [WAYS*WAY_W-1:0] way_entries;
  wire [WAYS-1:0] valid_ways, victim_way;

  genvar w;
  generate
    for (w = 0; w < WAYS; w = w + 1) begin : g_way
      wire [`ATOMESH_L1_STABLE_W-1:0] way_state;
      wire [TAG_W-1:0] way_tag;

      atomesh_forwarding_ram #(
          .DEPTH  (2 ** SET_W),
          .INDEX_W(SET_W),
          .LANE_W (WAY_W)
      ) u_ram (
          .clk_i        (clk_i),
          .write_i      (init_busy || write_i && way_o[w]),
          .write_index_i(set_index),
          .write_data_i (init_busy ? {WAY_W{1'b0}} : {next_state_i, lookup_tag}),
          .read_i       (read_i),
          .read_index_i (`ATOMESH_SET_OF(read_address_i)),
          .read_data_o  ({way_state, way_tag})
      );

      assign valid_ways[w] = way_state != 0;
      assign hits_o[w]     = valid_ways[w] && way_tag == lookup_tag;
      assign way_entries[w*WAY_W+:WAY_W] = {way_state, way_tag};
    end

    if (WAYS == 1) begin : g_direct_mapped
      assign victim_way = 1'b1;
      wire unused_choice = ^{tx_ways_i, pinned_ways_i, touch_i};
    end else begin : g_associative
      atomesh_l1_victim #(`ATOMESH_PASS_PARAMS) u_victim (
          .clk_i        (clk_i),
          .clear_i      (init_busy),
          .set_i        (set_index),
          .valid_ways_i (valid_ways),
          .tx_ways_i    (tx_ways_i),
          .pinned_ways_i(pinned_ways_i),
          .victim_way_o (victim_way),
          .touch_i      (touch_i),
          .touch_way_i  (hits_o)
      );
    end
  endgenerate

  assign way_o = WAYS == 1 ? victim_way
               : use_miss_slot_i ? miss_way_i
               : hits_o != 0 ? hits_o
               : victim_way;

  integer i;
  always @* begin
    resident_address_o = address_i;
    {state_o, resident_address_o[TAG_LSB+:TAG_W]} = way_entries[0+:WAY_W];
    for (i = 1; i < WAYS; i = i + 1) begin
      if (way_o[i])
        {state_o, resident_address_o[TAG_LSB+:TAG_W]} = way_entries[i*WAY_W+:WAY_W];
    end
  end

  wire unused_tag_and_word = ^read_address_i;
endmodule

`default_nettype wire
