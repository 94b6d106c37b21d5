// Where a lookup lands, and all that the cache knows of that line: from the tags, the marks, and the
// annex if the protocol has one. It also keeps what the row makes of the line.
//
// Under `lazy` the annex has second copies of lines, and T is no state of a tag: it is S with R, or an
// entry there. Under `herlihy-moss` the annex is one more way, with states and marks of its own.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_l1_line #(`ATOMESH_CACHE_PARAMS) (
    input  wire clk_i,
    input  wire rst_i,
    output wire ready_o,

    // First cycle
    input  wire                        read_i,
    input  wire [WADDR_W-1:0] read_address_i,
    output wire [ SLOT_W-1:0] read_slot_o,

    // Second cycle
    input  wire [   WADDR_W-1:0] address_i,
    input  wire                           aimed_i,      // at the slot of the miss
    input  wire [      WAYS-1:0] aimed_way_i,
    input  wire                           for_replace_i,
    input  wire                           for_undo_i,
    input  wire                           placing_i,    // it is a transaction's access
    input  wire                           in_buffer_i,  // the write-back buffer has the line
    output wire                           hit_o,
    output wire [      WAYS-1:0] way_o,        // none if only the annex is concerned
    output wire                           aside_o,
    output wire [    SLOT_W-1:0] slot_o,
    output wire [    SLOT_W-1:0] copy_slot_o,
    output wire [    SLOT_W-1:0] fill_slot_o,
    output wire [   WADDR_W-1:0] resident_o,
    output reg  [`ATOMESH_L1_STATE_W-1:0] state_o,
    output wire [    `ATOMESH_LEVELS-1:0] readers_o,
    output wire [    `ATOMESH_LEVELS-1:0] writers_o,
    output wire [    `ATOMESH_LEVELS-1:0] overflows_o,
    output wire                           dirty_victim_o,
    output wire                           displaces_o,  // its miss would drop a written line
    output wire                           unplaced_o,
    output wire                           vacant_o,
    output wire                           full_o,

    // What its row does
    input  wire                           fires_i,
    input  wire [                    1:0] next_state_i,
    input  wire [ `ATOMESH_L1_MISS_W-1:0] do_miss_i,
    input  wire [ `ATOMESH_L1_LINE_W-1:0] do_line_i,
    input  wire [`ATOMESH_L1_RW_BITS_W-1:0] do_rw_bits_i,
    input  wire                           performed_i,
    output wire                           lost_o,

    // The transaction
    input  wire [ `ATOMESH_LEVELS-1:0] level_i,
    input  wire [ `ATOMESH_LEVELS-1:0] drop_rw_bits_i,
    input  wire                        merge_rw_bits_i,
    input  wire                        locking_i,
    output wire                        locked_o,
    input  wire                        walk_i,
    output wire                        empty_o,
    output wire                        entry_valid_o,
    output wire [WADDR_W-1:0] entry_address_o
);
  wire [WAYS-1:0] hits, way, read_ways, written_ways;
  wire [1:0] way_state, spec_store_state;
  wire [WADDR_W-1:0] way_resident, spec_store_resident;
  wire [`ATOMESH_LEVELS-1:0] readers, writers;
  wire copied, covers, spec_store_hit;

  wire way_hit = hits != 0;
  wire [1:0] tag_state = covers ? spec_store_state : way_state;
  wire [1:0] own_state = hit_o || aimed_i ? tag_state : 2'b0;
  wire on_way = !covers && (way_hit || !copied);

  assign hit_o      = way_hit || spec_store_hit;
  assign aside_o    = copied || covers;
  assign way_o      = on_way ? way : 0;
  assign resident_o = covers ? spec_store_resident : way_resident;

  // The low bits of a state are what its tag says, and are I for a line that has been evicted.
  always @* begin
    if (in_buffer_i) state_o = {1'b1, `ATOMESH_LAZY && !aimed_i ? own_state : 2'b0};
    else if (`ATOMESH_LAZY && (copied || own_state != 0 && readers != 0)) state_o = `ATOMESH_L1_STATE_T;
    else state_o = {1'b0, own_state};
  end

  wire present = state_o[1:0] != 0;
  wire retag = fires_i && next_state_i != state_o[1:0];
  wire moves = do_line_i == `ATOMESH_L1_LINE_MOVE;

  assign readers_o      = present ? readers : 0;
  assign writers_o      = present ? writers : 0;
  assign lost_o         = retag && next_state_i == 0 && (on_way || covers);
  assign unplaced_o     = `ATOMESH_TX_CACHE && placing_i && !spec_store_hit && (way_hit || full_o);
  assign displaces_o    = `ATOMESH_WRITE_THROUGH && !way_hit && writers != 0;
  assign vacant_o       = spec_store_state == 0;
  assign dirty_victim_o = {1'b0, unplaced_o ? spec_store_state : tag_state} == `ATOMESH_L1_STATE_M;

  // Under write-through, a written line cannot leave without ending its transaction.
  atomesh_l1_tags #(`ATOMESH_PASS_PARAMS) u_tags (
      .clk_i         (clk_i),
      .rst_i         (rst_i),
      .ready_o       (ready_o),
      .read_i        (read_i),
      .read_address_i(read_address_i),
      .address_i     (address_i),
      .aimed_i       (aimed_i),
      .aimed_way_i   (aimed_way_i),
      .marked_i      (read_ways | written_ways),
      .pinned_i      (written_ways & {WAYS{`ATOMESH_WRITE_THROUGH}}),
      .hits_o        (hits),
      .way_o         (way),
      .state_o       (way_state),
      .resident_o    (way_resident),
      .write_i       (retag && on_way || moves),
      .next_state_i  (moves ? 2'b0 : next_state_i),
      .used_i        (performed_i && way_hit)
  );

  generate
    if (`ATOMESH_TM && !`ATOMESH_TX_CACHE) begin : g_rw_bits
      wire [`ATOMESH_LEVELS-1:0] way_writers;

      atomesh_rw_bits #(`ATOMESH_PASS_PARAMS) u_rw_bits (
          .clk_i      (clk_i),
          .level_i    (level_i),
          .drop_i     (drop_rw_bits_i),
          .merge_i    (merge_rw_bits_i),
          .set_i      (`ATOMESH_SET_OF(address_i)),
          .read_o     (read_ways),
          .written_o  (written_ways),
          .way_i      (way),
          .readers_o  (readers),
          .writers_o  (way_writers),
          .overflows_o(overflows_o),
          .action_i   (do_rw_bits_i)
      );

      assign writers = `ATOMESH_LAZY ? {`ATOMESH_LEVELS{copied}} : way_writers;
    end else begin : g_no_rw_bits
      assign {read_ways, written_ways, overflows_o} = 0;
      wire unused_rw_bits = ^{level_i, drop_rw_bits_i, merge_rw_bits_i, do_rw_bits_i};
    end

    if (`ATOMESH_LAZY) begin : g_speculative_buffer
      wire buffered;

      atomesh_speculative_buffer #(`ATOMESH_PASS_PARAMS) u_buffer (
          .clk_i           (clk_i),
          .rst_i           (rst_i),
          .lookup_address_i(read_address_i),
          .read_slot_o     (read_slot_o),
          .address_i       (address_i),
          .hit_o           (buffered),
          .slot_o          (slot_o),
          .append_i        (do_line_i == `ATOMESH_L1_LINE_LOG),
          .copy_slot_o     (copy_slot_o),
          .full_o          (full_o),
          .empty_o         (empty_o),
          .locking_i       (locking_i),
          .locked_o        (locked_o),
          .walk_i          (walk_i),
          .entry_valid_o   (entry_valid_o),
          .entry_address_o (entry_address_o),
          .entry_done_i    (for_undo_i)
      );

      assign copied = buffered && !aimed_i;
    end else begin : g_no_speculative_buffer
      assign {copied, locked_o, entry_valid_o, entry_address_o} = 0;
      wire unused_commit = ^{locking_i, for_undo_i};
    end

    if (`ATOMESH_TX_CACHE) begin : g_transactional_cache
      atomesh_transactional_cache #(`ATOMESH_PASS_PARAMS) u_cache (
          .clk_i           (clk_i),
          .rst_i           (rst_i),
          .lookup_address_i(read_address_i),
          .read_slot_o     (read_slot_o),
          .address_i       (address_i),
          .aimed_i         (aimed_i),
          .placing_i       (placing_i),
          .way_hit_i       (way_hit),
          .way_state_i     (way_state),
          .covers_o        (covers),
          .hit_o           (spec_store_hit),
          .state_o         (spec_store_state),
          .resident_o      (spec_store_resident),
          .read_o          (readers),
          .written_o       (writers),
          .full_o          (full_o),
          .slot_o          (slot_o),
          .copy_slot_o     (copy_slot_o),
          .fill_slot_o     (fill_slot_o),
          .misses_i        (do_miss_i != `ATOMESH_L1_MISS_NONE && !aimed_i),
          .replaces_i      (for_replace_i),
          .retags_i        (retag),
          .next_state_i    (next_state_i),
          .do_line_i       (do_line_i),
          .do_rw_bits_i      (do_rw_bits_i),
          .commit_i        (drop_rw_bits_i),
          .abort_i         (walk_i),
          .restored_o      (empty_o)
      );
    end else begin : g_no_transactional_cache
      assign {covers, spec_store_hit, spec_store_state, spec_store_resident, fill_slot_o} = 0;
      wire unused_miss = ^{do_miss_i, for_replace_i};
    end

    if (!`ATOMESH_SPEC_STORE) begin : g_no_spec_store
      assign {read_slot_o, slot_o, copy_slot_o, full_o} = 0;
      assign empty_o = 1'b1;
      wire unused_walk = walk_i;
    end

    if (!`ATOMESH_TM) begin : g_no_transactions
      assign {readers, writers} = 0;
    end
  endgenerate
endmodule

`default_nettype wire
