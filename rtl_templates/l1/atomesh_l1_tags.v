// Tags and states, and the way that a lookup lands on.
//
// That is the way that hits, or else the one to replace, unless `aimed_i` names another.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_l1_tags #(`ATOMESH_CACHE_PARAMS) (
    input  wire clk_i,
    input  wire rst_i,
    output wire ready_o,  // reset has invalidated every line

    // First cycle
    input  wire                        read_i,
    input  wire [WADDR_W-1:0] read_address_i,

    // Second cycle
    input  wire [WADDR_W-1:0] address_i,
    input  wire                        aimed_i,
    input  wire [   WAYS-1:0] aimed_way_i,
    input  wire [   WAYS-1:0] marked_i,    // ways that the transaction has touched
    input  wire [   WAYS-1:0] pinned_i,    // ...and would abort without
    output wire [   WAYS-1:0] hits_o,
    output wire [   WAYS-1:0] way_o,
    output reg  [                 1:0] state_o,     // of that way
    output reg  [WADDR_W-1:0] resident_o,  // the line that it holds
    input  wire                        write_i,     // it now holds `address_i`, in...
    input  wire [                 1:0] next_state_i,
    input  wire                        used_i
);
  localparam TAG_LSB = SET_BITS + WORD_BITS;
  localparam TAG_W = WADDR_W - TAG_LSB;

  wire sweeping;
  wire [SET_W-1:0] swept;
  wire [SET_W-1:0] set = sweeping ? swept : `ATOMESH_SET_OF(address_i);
  wire [TAG_W-1:0] tag = address_i[TAG_LSB+:TAG_W];

  assign ready_o = !sweeping;

  atomesh_sweep #(
      .DEPTH  (2 ** SET_W),
      .INDEX_W(SET_W)
  ) u_sweep (
      .clk_i  (clk_i),
      .rst_i  (rst_i),
      .busy_o (sweeping),
      .index_o(swept)
  );

  wire [WAYS*(TAG_W+2)-1:0] slots;
  wire [WAYS-1:0] valid, victim;

  genvar w;
  generate
    for (w = 0; w < WAYS; w = w + 1) begin : g_way
      wire [1:0] way_state;
      wire [TAG_W-1:0] way_tag;

      atomesh_forwarding_ram #(
          .DEPTH  (2 ** SET_W),
          .INDEX_W(SET_W),
          .LANE_W (TAG_W + 2)
      ) u_ram (
          .clk_i        (clk_i),
          .write_i      (sweeping || write_i && way_o[w]),
          .write_index_i(set),
          .write_data_i (sweeping ? {TAG_W + 2{1'b0}} : {next_state_i, tag}),
          .read_i       (read_i),
          .read_index_i (`ATOMESH_SET_OF(read_address_i)),
          .read_data_o  ({way_state, way_tag})
      );

      assign valid[w]                    = way_state != 0;
      assign hits_o[w]                   = valid[w] && way_tag == tag;
      assign slots[w*(TAG_W+2)+:TAG_W+2] = {way_state, way_tag};
    end

    if (WAYS == 1) begin : g_direct_mapped
      assign victim = 1'b1;
      wire unused_choice = ^{marked_i, pinned_i, used_i};
    end else begin : g_associative
      atomesh_l1_victim #(`ATOMESH_PASS_PARAMS) u_victim (
          .clk_i     (clk_i),
          .clear_i   (sweeping),
          .set_i     (set),
          .valid_i   (valid),
          .marked_i  (marked_i),
          .pinned_i  (pinned_i),
          .victim_o  (victim),
          .used_i    (used_i),
          .used_way_i(hits_o)
      );
    end
  endgenerate

  assign way_o = WAYS == 1 ? victim : aimed_i ? aimed_way_i : hits_o != 0 ? hits_o : victim;

  integer i;
  always @* begin
    resident_o = address_i;
    {state_o, resident_o[TAG_LSB+:TAG_W]} = slots[0+:TAG_W+2];
    for (i = 1; i < WAYS; i = i + 1) begin
      if (way_o[i]) {state_o, resident_o[TAG_LSB+:TAG_W]} = slots[i*(TAG_W+2)+:TAG_W+2];
    end
  end

  wire unused_tag_and_word = ^read_address_i;
endmodule

`default_nettype wire
