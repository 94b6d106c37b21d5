// Finds where a lookup's line is, and gathers its state from the tags, the read and write bits, and
// the speculative store if the protocol has one. It then stores the next state that the row gives.
//
// A speculative buffer holds second copies of lines. The speculative state (T) is not stored in a
// tag: it is a line with the read bit set, or an entry in that buffer. A transactional cache is one
// more way, with its own states and read and write bits.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_l1_line_state #(`ATOMESH_CACHE_PARAMS) (
    input  wire clk_i,
    input  wire rst_i,
    output wire ready_o,

    // First cycle
    input  wire               read_i,
    input  wire [WADDR_W-1:0] read_address_i,
    output wire [ SLOT_W-1:0] spec_next_slot_o,

    // Second cycle
    input  wire [            WADDR_W-1:0] address_i,
    input  wire                           use_miss_slot_i,   // use the miss's slot, whatever hits
    input  wire [               WAYS-1:0] miss_way_i,
    input  wire                           lookup_is_replace_i,
    input  wire                           lookup_is_undo_i,
    input  wire                           tx_access_i,       // it is a transaction's access
    input  wire                           in_writeback_i,    // the write-back buffer has the line
    output wire                           hit_o,
    output wire [               WAYS-1:0] way_o,             // 0 for the speculative store
    output wire                           spec_store_select_o,
    output wire [             SLOT_W-1:0] spec_slot_o,
    output wire [             SLOT_W-1:0] spec_copy_slot_o,
    output wire [             SLOT_W-1:0] spec_fill_slot_o,
    output wire [            WADDR_W-1:0] resident_address_o,
    output reg  [`ATOMESH_L1_STATE_W-1:0] state_o,
    output wire [    `ATOMESH_LEVELS-1:0] read_levels_o,
    output wire [    `ATOMESH_LEVELS-1:0] written_levels_o,
    output wire [    `ATOMESH_LEVELS-1:0] overflow_levels_o,
    output wire                           dirty_victim_o,
    output wire                           evicts_written_o,  // a miss would evict a written line
    output wire                           needs_tx_cache_entry_o,
    output wire                           tx_cache_entry_free_o,
    output wire                           spec_store_full_o,

    // The row's actions
    input  wire                             row_fires_i,
    input  wire [ `ATOMESH_L1_STABLE_W-1:0] next_state_i,
    input  wire [   `ATOMESH_L1_MISS_W-1:0] miss_action_i,
    input  wire [   `ATOMESH_L1_LINE_W-1:0] line_action_i,
    input  wire [`ATOMESH_L1_RW_BITS_W-1:0] rw_bits_action_i,
    input  wire                             access_performed_i,
    output wire                             line_invalidated_o,

    // The transaction
    input  wire [`ATOMESH_LEVELS-1:0] tx_level_i,
    input  wire [`ATOMESH_LEVELS-1:0] rw_bits_clear_i,
    input  wire                       rw_bits_merge_i,
    input  wire                       commit_locking_i,
    output wire                       commit_locked_o,
    input  wire                       log_walk_i,
    output wire                       spec_store_empty_o,
    output wire                       spec_entry_valid_o,
    output wire [        WADDR_W-1:0] spec_entry_address_o
);
  localparam STABLE_W = `ATOMESH_L1_STABLE_W;
  localparam [STABLE_W-1:0] INVALID = 0;
  localparam [2**`ATOMESH_L1_STATE_W-1:0] DIRTY = `ATOMESH_L1_DIRTY_STATES;

  wire [WAYS-1:0] way_hits, tag_way, read_ways, written_ways;
  wire [STABLE_W-1:0] way_state, spec_store_state;
  wire [WADDR_W-1:0] way_address, spec_store_address;
  wire [`ATOMESH_LEVELS-1:0] rw_read_levels, rw_written_levels;
  wire has_spec_copy, in_tx_cache, spec_store_hit;

  wire way_hit = way_hits != 0;
  wire [STABLE_W-1:0] slot_state = in_tx_cache ? spec_store_state : way_state;
  wire [STABLE_W-1:0] line_state = hit_o || use_miss_slot_i ? slot_state : INVALID;
  wire in_way = !in_tx_cache && (way_hit || !has_spec_copy);

  assign hit_o               = way_hit || spec_store_hit;
  assign spec_store_select_o = has_spec_copy || in_tx_cache;
  assign way_o               = in_way ? tag_way : 0;
  assign resident_address_o  = in_tx_cache ? spec_store_address : way_address;

  // The tag holds all but the top bit of a state. It is invalid for a line that has been evicted.
  always @* begin
    if (in_writeback_i) state_o = {1'b1, `ATOMESH_LAZY && !use_miss_slot_i ? line_state : INVALID};
    else if (`ATOMESH_LAZY && (has_spec_copy || line_state != 0 && rw_read_levels != 0))
      state_o = `ATOMESH_L1_SPECULATIVE_STATE;
    else state_o = {1'b0, line_state};
  end

  wire line_present = state_o[STABLE_W-1:0] != 0;
  wire state_changes = row_fires_i && next_state_i != state_o[STABLE_W-1:0];
  wire moves_to_tx_cache = line_action_i == `ATOMESH_L1_LINE_MOVE;

  assign read_levels_o = line_present ? rw_read_levels : 0;
  assign written_levels_o = line_present ? rw_written_levels : 0;
  assign line_invalidated_o = state_changes && next_state_i == 0 && (in_way || in_tx_cache);
  assign needs_tx_cache_entry_o = `ATOMESH_TX_CACHE && tx_access_i && !spec_store_hit
                               && (way_hit || spec_store_full_o);
  assign evicts_written_o = `ATOMESH_WRITE_THROUGH && !way_hit && rw_written_levels != 0;
  assign tx_cache_entry_free_o = spec_store_state == 0;
  assign dirty_victim_o = DIRTY[{1'b0, needs_tx_cache_entry_o ? spec_store_state : slot_state}];

  // Under write-through, evicting a written line aborts its transaction, so such lines are pinned.
  atomesh_l1_tags #(`ATOMESH_PASS_PARAMS) u_tags (
      .clk_i             (clk_i),
      .rst_i             (rst_i),
      .ready_o           (ready_o),
      .read_i            (read_i),
      .read_address_i    (read_address_i),
      .address_i         (address_i),
      .use_miss_slot_i   (use_miss_slot_i),
      .miss_way_i        (miss_way_i),
      .tx_ways_i         (read_ways | written_ways),
      .pinned_ways_i     (written_ways & {WAYS{`ATOMESH_WRITE_THROUGH}}),
      .hits_o            (way_hits),
      .way_o             (tag_way),
      .state_o           (way_state),
      .resident_address_o(way_address),
      .write_i           (state_changes && in_way || moves_to_tx_cache),
      .next_state_i      (moves_to_tx_cache ? INVALID : next_state_i),
      .touch_i           (access_performed_i && way_hit)
  );

  generate
    if (`ATOMESH_TM && !`ATOMESH_TX_CACHE) begin : g_rw_bits
      wire [`ATOMESH_LEVELS-1:0] way_written_levels;

      atomesh_rw_bits #(`ATOMESH_PASS_PARAMS) u_rw_bits (
          .clk_i            (clk_i),
          .level_i          (tx_level_i),
          .clear_i          (rw_bits_clear_i),
          .merge_i          (rw_bits_merge_i),
          .set_i            (`ATOMESH_SET_OF(address_i)),
          .read_ways_o      (read_ways),
          .written_ways_o   (written_ways),
          .way_i            (tag_way),
          .read_levels_o    (rw_read_levels),
          .written_levels_o (way_written_levels),
          .overflow_levels_o(overflow_levels_o),
          .action_i         (rw_bits_action_i)
      );

      assign rw_written_levels = `ATOMESH_LAZY ? {`ATOMESH_LEVELS{has_spec_copy}}
                               : way_written_levels;
    end else begin : g_no_rw_bits
      assign {read_ways, written_ways, overflow_levels_o} = 0;
      wire unused_rw_bits = ^{tx_level_i, rw_bits_clear_i, rw_bits_merge_i, rw_bits_action_i};
    end

    if (`ATOMESH_LAZY) begin : g_speculative_buffer
      wire spec_buffer_hit;

      atomesh_speculative_buffer #(`ATOMESH_PASS_PARAMS) u_buffer (
          .clk_i                (clk_i),
          .rst_i                (rst_i),
          .lookup_next_address_i(read_address_i),
          .next_slot_o          (spec_next_slot_o),
          .address_i            (address_i),
          .hit_o                (spec_buffer_hit),
          .slot_o               (spec_slot_o),
          .append_i             (line_action_i == `ATOMESH_L1_LINE_LOG),
          .copy_slot_o          (spec_copy_slot_o),
          .full_o               (spec_store_full_o),
          .empty_o              (spec_store_empty_o),
          .locking_i            (commit_locking_i),
          .locked_o             (commit_locked_o),
          .walk_i               (log_walk_i),
          .entry_valid_o        (spec_entry_valid_o),
          .entry_address_o      (spec_entry_address_o),
          .entry_done_i         (lookup_is_undo_i)
      );

      assign has_spec_copy = spec_buffer_hit && !use_miss_slot_i;
    end else begin : g_no_speculative_buffer
      assign {has_spec_copy, commit_locked_o, spec_entry_valid_o, spec_entry_address_o} = 0;
      wire unused_commit = ^{commit_locking_i, lookup_is_undo_i};
    end

    if (`ATOMESH_TX_CACHE) begin : g_transactional_cache
      atomesh_transactional_cache #(`ATOMESH_PASS_PARAMS) u_cache (
          .clk_i                (clk_i),
          .rst_i                (rst_i),
          .lookup_next_address_i(read_address_i),
          .next_slot_o          (spec_next_slot_o),
          .address_i            (address_i),
          .use_miss_slot_i      (use_miss_slot_i),
          .tx_access_i          (tx_access_i),
          .way_hit_i            (way_hit),
          .way_state_i          (way_state),
          .selected_o           (in_tx_cache),
          .hit_o                (spec_store_hit),
          .state_o              (spec_store_state),
          .resident_address_o   (spec_store_address),
          .read_o               (rw_read_levels),
          .written_o            (rw_written_levels),
          .full_o               (spec_store_full_o),
          .slot_o               (spec_slot_o),
          .copy_slot_o          (spec_copy_slot_o),
          .fill_slot_o          (spec_fill_slot_o),
          .miss_start_i         (miss_action_i != `ATOMESH_L1_MISS_NONE && !use_miss_slot_i),
          .replace_i            (lookup_is_replace_i),
          .state_changes_i      (state_changes),
          .next_state_i         (next_state_i),
          .line_action_i        (line_action_i),
          .rw_bits_action_i     (rw_bits_action_i),
          .commit_i             (rw_bits_clear_i),
          .abort_i              (log_walk_i),
          .restored_o           (spec_store_empty_o)
      );
    end else begin : g_no_transactional_cache
      assign {in_tx_cache, spec_store_hit, spec_store_state, spec_store_address,
              spec_fill_slot_o} = 0;
      wire unused_miss = ^{miss_action_i, lookup_is_replace_i};
    end

    if (!`ATOMESH_SPEC_STORE) begin : g_no_spec_store
      assign {spec_next_slot_o, spec_slot_o, spec_copy_slot_o, spec_store_full_o} = 0;
      assign spec_store_empty_o = 1'b1;
      wire unused_walk = log_walk_i;
    end

    if (!`ATOMESH_TM) begin : g_no_transactions
      assign {rw_read_levels, rw_written_levels} = 0;
    end
  endgenerate
endmodule

`default_nettype wire
