// The slots of atomesh_entry_cache beside an L2, where they are write-back. Written through, nearly
// every hit in the L2 would keep its register and its line for as long as DRAM takes.
//
// A lookup or a store reads its slot, and compares in the next cycle. A store then takes the slot,
// and leaves a dirty entry that it finds there for its own register to write to DRAM. Until that
// write has ended, no later transfer for that slot may start.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_l2_entry_slots #(
    `ATOMESH_UNIT_PARAMS,
    parameter INDEX_W = 1
) (
    input wire               clk_i,
    input wire               rst_i,
    input wire               init_i,  // the slot gets the empty entry of the line with its number
    input wire [INDEX_W-1:0] init_index_i,

    input wire                   lookup_i,
    input wire                   store_i,
    input wire                   changed_i,  // since its lookup
    input wire [     MSHR_W-1:0] mshr_i,
    input wire [BANK_LINE_W-1:0] line_i,
    input wire [    ENTRY_W-1:0] entry_i,

    // A cycle later. The line is the one to transfer, if any: a lookup's own, or a store's victim.
    output reg                    compares_o,
    output reg  [     MSHR_W-1:0] mshr_o,
    output wire                   hit_o,
    output wire [    ENTRY_W-1:0] entry_o,
    output wire                   evicts_o,
    output wire [BANK_LINE_W-1:0] line_o,

    // Sets of registers
    output wire [BANK_MSHRS-1:0] storing_o,  // it may yet have to evict
    input  wire [BANK_MSHRS-1:0] writing_i,  // from `evicts_o` until DRAM has the victim
    output wire [BANK_MSHRS-1:0] behind_o    // its transfer must wait
);
  localparam N = BANK_MSHRS;
  localparam TAG_W = BANK_LINE_W + 1 - INDEX_W;
  localparam SLOT_W = 1 + TAG_W + ENTRY_W;

  reg stores_q, changed_q;
  reg [BANK_LINE_W-1:0] line_q;
  reg [INDEX_W-1:0] index_q;
  reg [ENTRY_W-1:0] entry_q;

  wire dirty;
  wire [TAG_W-1:0] cached_tag;
  wire [INDEX_W-1:0] index, victim_low;

  wire [BANK_LINE_W:0] line = {1'b0, line_q};
  wire [BANK_LINE_W:0] victim = {cached_tag, victim_low};
  wire [TAG_W-1:0] tag = line[INDEX_W+:TAG_W];

  assign hit_o     = cached_tag == tag;
  assign evicts_o  = stores_q && !hit_o && dirty;
  assign line_o    = stores_q ? victim[BANK_LINE_W-1:0] : line_q;
  assign storing_o = `ATOMESH_MSHR_SET(store_i, mshr_i) | `ATOMESH_MSHR_SET(stores_q, mshr_o);

  always @(posedge clk_i) begin
    {compares_o, stores_q} <= rst_i ? 2'b00 : {lookup_i || store_i, store_i};
    if (lookup_i || store_i) {mshr_o, line_q, index_q} <= {mshr_i, line_i, index};
    if (store_i) {changed_q, entry_q} <= {changed_i, entry_i};
  end

  // The same fold turns a line into its index, and a tag and an index back into a line's low bits.
  atomesh_xor_fold #(.IN_W(BANK_LINE_W), .OUT_W(INDEX_W)) u_index (
      .bits_i(line_i),
      .fold_o(index)
  );

  atomesh_xor_fold #(.IN_W(TAG_W + INDEX_W), .OUT_W(INDEX_W)) u_victim (
      .bits_i({cached_tag, index_q}),
      .fold_o(victim_low)
  );

  atomesh_forwarding_ram #(.DEPTH(2 ** INDEX_W), .INDEX_W(INDEX_W), .LANE_W(SLOT_W)) u_slots (
      .clk_i        (clk_i),
      .write_i      (init_i || stores_q),
      .write_index_i(init_i ? init_index_i : index_q),
      .write_data_i (init_i ? {SLOT_W{1'b0}} : {changed_q || hit_o && dirty, tag, entry_q}),
      .read_i       (lookup_i || store_i),
      .read_index_i (index),
      .read_data_o  ({dirty, cached_tag, entry_o})
  );

  // ---------------------------------------------------------------- Victims on their way

  // Two transfers can be for one entry only if they come from one slot.
  wire [N-1:0] comparing = `ATOMESH_MSHR_SET(compares_o, mshr_o);
  wire [N-1:0] same_slot;

  genvar m;
  generate
    for (m = 0; m < N; m = m + 1) begin : g_mshr
      reg [INDEX_W-1:0] slot_q;
      reg [N-1:0] ahead_q;

      assign same_slot[m] = slot_q == index_q;
      assign behind_o[m]  = ahead_q != 0;

      always @(posedge clk_i) begin
        if (comparing[m]) slot_q <= index_q;
        ahead_q <= rst_i ? 0 : (comparing[m] ? same_slot : ahead_q) & writing_i;
      end
    end
  endgenerate

  wire unused_bits = ^{line, victim};
endmodule

`default_nettype wire
