// The L1's two-cycle lookup pipeline. The first cycle picks a source and reads the tags. The second
// fires one row of the protocol table.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_l1_lookup #(`ATOMESH_CACHE_PARAMS) (
    input  wire clk_i,
    input  wire rst_i,
    output wire ready_o,
    output wire idle_o,

    // Lookup requests
    input wire                           replace_lookup_req_i,
    input wire                           response_lookup_req_i,
    input wire [`ATOMESH_RESPONSE_W-1:0] ranswer_i,
    input wire [            WADDR_W-1:0] miss_address_i,
    input wire                           inval_lookup_req_i,
    input wire [   `ATOMESH_INVAL_W-1:0] ikind_i,
    input wire [            WADDR_W-1:0] iaddress_i,
    input wire                           undo_lookup_req_i,
    input wire [            WADDR_W-1:0] undo_address_i,
    input wire                           tx_publishing_i,
    input wire                           wbuf_lookup_req_i,
    input wire [            WADDR_W-1:0] wbuf_address_i,
    input wire                           core_lookup_req_i,
    input wire [            WADDR_W-1:0] core_address_i,
    input wire                           core_first_half_i,
    input wire                           req_ready_i,
    input wire                           new_req_i,
    input wire [            WADDR_W-1:0] new_req_address_i,

    // Predicates for the table, and the conditions that delay a lookup
    input wire               core_is_load_i,
    input wire               core_is_release_i,
    input wire               core_bufferable_i,
    input wire               core_is_sc_i,
    input wire               wt_acked_i,
    input wire               tx_speculating_i,
    input wire               serial_granted_i,
    input wire               miss_busy_i,
    input wire               miss_for_wbuf_i,
    input wire [   WAYS-1:0] miss_way_i,
    input wire               writeback_busy_i,
    input wire               writeback_has_line_i,  // it responds to snoops of its line
    input wire [WADDR_W-1:0] writeback_address_i,
    input wire               log_full_i,
    input wire               log_has_room_i,
    input wire               reader_start_i,
    input wire               reader_owns_array_i,
    input wire               retry_pause_i,
    input wire               own_fetch_i,

    // Nesting levels
    input  wire [`ATOMESH_LEVELS-1:0] tx_level_i,
    input  wire [`ATOMESH_LEVELS-1:0] tx_outer_levels_i,
    input  wire [`ATOMESH_LEVELS-1:0] rw_bits_clear_i,
    input  wire                       rw_bits_merge_i,
    output wire [`ATOMESH_LEVELS-1:0] conflict_levels_o,  // those that an invalidation hits

    // The conflict policy
    output wire line_written_o,
    output wire set_overflowed_o,
    output wire tx_line_added_o,
    output wire tx_line_evicted_o,
    input  wire holder_wins_i,
    input  wire line_held_i,

    // The speculative store: see atomesh_l1_datapath
    output wire              spec_store_select_o,
    output wire [SLOT_W-1:0] spec_next_slot_o,
    output wire [SLOT_W-1:0] spec_slot_o,
    output wire [SLOT_W-1:0] spec_copy_slot_o,
    output wire [SLOT_W-1:0] spec_fill_slot_o,
    input  wire              commit_locking_i,
    output wire              commit_locked_o,
    input  wire              log_walk_i,
    output wire              spec_store_empty_o,  // nothing is left to roll back or commit
    output wire              read_set_add_o,      // the line joins the transaction's read set

    // First cycle
    output wire [WADDR_W-1:0] lookup_next_address_o,

    // Second cycle: the lookup's source, its line, and the row's actions
    output wire                               lookup_is_replace_o,
    output wire                               lookup_is_response_o,
    output wire                               lookup_is_inval_o,
    output wire                               lookup_is_undo_o,
    output wire                               lookup_is_wbuf_o,
    output wire                               lookup_is_core_o,
    output wire [                WADDR_W-1:0] lookup_address_o,
    output wire                               lookup_hit_o,
    output wire [                   WAYS-1:0] lookup_way_o,
    output wire [                WADDR_W-1:0] resident_address_o,  // of the line in that way
    output wire [   `ATOMESH_L1_ACCESS_W-1:0] access_action_o,
    output wire [     `ATOMESH_L1_MISS_W-1:0] miss_action_o,
    output wire [     `ATOMESH_L1_LINE_W-1:0] line_action_o,
    output wire [`ATOMESH_L1_SNOOP_RSP_W-1:0] snoop_rsp_action_o,
    output wire [       `ATOMESH_L1_TX_W-1:0] tx_action_o,
    output wire                               access_performed_o,
    output wire                               line_invalidated_o,
    output wire                               core_waits_for_log_o,
    output reg  [   `ATOMESH_L1_REPORT_W-1:0] report_o
);
  wire tags_read, line_read, line_written, set_overflowed, dirty_victim, evicts_written;
  wire needs_tx_cache_entry, tx_cache_entry_free, spec_store_full, spec_entry_valid;
  wire [`ATOMESH_LEVELS-1:0] read_levels, written_levels, overflow_levels;
  wire [`ATOMESH_L1_STATE_W-1:0] line_state;
  wire [WADDR_W-1:0] spec_entry_address;

  wire [`ATOMESH_L1_EVENT_W-1:0] table_event;

  wire row_stall;
  wire [`ATOMESH_ROW_W-1:0] row;
  wire [`ATOMESH_L1_STATE_W-1:0] next_state;
  wire [`ATOMESH_L1_RW_BITS_W-1:0] rw_bits_action;

  // ---------------------------------------------------------------- Scheduling

  wire writeback_acked = lookup_is_response_o && ranswer_i == `ATOMESH_RESPONSE_DONE;
  wire line_granted = lookup_is_response_o && `ATOMESH_RESPONSE_HAS_DATA(ranswer_i);
  wire core_row_fires = lookup_is_core_o && core_lookup_req_i;

  // A stalled access is replayed only when nothing that it could be waiting for remains. The source
  // of a miss gets the lookup right after the grant, so it uses the line before an invalidation can
  // take it away. The core gets a turn after each miss of the write buffer, so neither starves the
  // other. A write-through store needs no line, and waits for none of this.
  reg core_stalled_q;
  wire no_miss_or_writeback = !miss_busy_i && !writeback_busy_i;
  wire core_wake = miss_for_wbuf_i ? lookup_is_response_o : line_granted;
  wire core_replay_req = core_lookup_req_i
                      && (!core_stalled_q || core_wake
                          || no_miss_or_writeback && log_has_room_i && !retry_pause_i);
  wire wbuf_drain_req = wbuf_lookup_req_i
                     && (`ATOMESH_WRITE_THROUGH || no_miss_or_writeback
                         || miss_for_wbuf_i && line_granted);

  always @(posedge clk_i) begin
    if (req_ready_i) core_stalled_q <= 1'b0;
    else if (core_row_fires) core_stalled_q <= row_stall || miss_action_o != `ATOMESH_L1_MISS_NONE;
  end

  atomesh_l1_scheduler #(`ATOMESH_PASS_PARAMS) u_scheduler (
      .clk_i               (clk_i),
      .rst_i               (rst_i),
      .arrays_busy_i       (reader_owns_array_i),
      .cancel_i            (reader_start_i),
      .replace_req_i       (replace_lookup_req_i),
      .response_req_i      (response_lookup_req_i),
      .miss_address_i      (miss_address_i),
      .inval_req_i         (inval_lookup_req_i),
      .inval_address_i     (iaddress_i),
      .undo_req_i          ((undo_lookup_req_i || spec_entry_valid) && !writeback_busy_i),
      .undo_address_i      (`ATOMESH_LAZY ? spec_entry_address : undo_address_i),
      .wbuf_req_i          (wbuf_drain_req),
      .wbuf_address_i      (wbuf_address_i),
      .replay_req_i        (core_replay_req),
      .replay_address_i    (core_address_i),
      .new_req_i           (new_req_i),
      .new_req_address_i   (new_req_address_i),
      .core_first_half_i   (core_row_fires && core_first_half_i),
      .access_performed_i  (access_performed_o),
      .read_o              (tags_read),
      .read_address_o      (lookup_next_address_o),
      .lookup_is_replace_o (lookup_is_replace_o),
      .lookup_is_response_o(lookup_is_response_o),
      .lookup_is_inval_o   (lookup_is_inval_o),
      .lookup_is_undo_o    (lookup_is_undo_o),
      .lookup_is_wbuf_o    (lookup_is_wbuf_o),
      .lookup_is_core_o    (lookup_is_core_o),
      .lookup_address_o    (lookup_address_o),
      .idle_o              (idle_o)
  );

  wire row_fires = lookup_is_replace_o || lookup_is_response_o || lookup_is_inval_o
                || lookup_is_undo_o || core_row_fires
                || lookup_is_wbuf_o && (`ATOMESH_WRITE_THROUGH || !miss_busy_i);

  // ---------------------------------------------------------------- The line's state

  wire in_writeback =
      !`ATOMESH_WRITE_THROUGH
      && (writeback_acked
          || writeback_has_line_i && `ATOMESH_SAME_LINE(lookup_address_o, writeback_address_i));

  atomesh_l1_line_state #(`ATOMESH_PASS_PARAMS) u_line_state (
      .clk_i                 (clk_i),
      .rst_i                 (rst_i),
      .ready_o               (ready_o),
      .read_i                (tags_read),
      .read_address_i        (lookup_next_address_o),
      .spec_next_slot_o      (spec_next_slot_o),
      .address_i             (lookup_address_o),
      .use_miss_slot_i       (lookup_is_replace_o || lookup_is_response_o),
      .miss_way_i            (miss_way_i),
      .lookup_is_replace_i   (lookup_is_replace_o),
      .lookup_is_undo_i      (lookup_is_undo_o),
      .tx_access_i           (lookup_is_core_o && tx_speculating_i),
      .in_writeback_i        (in_writeback),
      .hit_o                 (lookup_hit_o),
      .way_o                 (lookup_way_o),
      .spec_store_select_o   (spec_store_select_o),
      .spec_slot_o           (spec_slot_o),
      .spec_copy_slot_o      (spec_copy_slot_o),
      .spec_fill_slot_o      (spec_fill_slot_o),
      .resident_address_o    (resident_address_o),
      .state_o               (line_state),
      .read_levels_o         (read_levels),
      .written_levels_o      (written_levels),
      .overflow_levels_o     (overflow_levels),
      .dirty_victim_o        (dirty_victim),
      .evicts_written_o      (evicts_written),
      .needs_tx_cache_entry_o(needs_tx_cache_entry),
      .tx_cache_entry_free_o (tx_cache_entry_free),
      .spec_store_full_o     (spec_store_full),
      .row_fires_i           (row_fires),
      .next_state_i          (next_state[`ATOMESH_L1_STABLE_W-1:0]),
      .miss_action_i         (miss_action_o),
      .line_action_i         (line_action_o),
      .rw_bits_action_i      (rw_bits_action),
      .access_performed_i    (access_performed_o),
      .line_invalidated_o    (line_invalidated_o),
      .tx_level_i            (tx_level_i),
      .rw_bits_clear_i       (rw_bits_clear_i),
      .rw_bits_merge_i       (rw_bits_merge_i),
      .commit_locking_i      (commit_locking_i),
      .commit_locked_o       (commit_locked_o),
      .log_walk_i            (log_walk_i),
      .spec_store_empty_o    (spec_store_empty_o),
      .spec_entry_valid_o    (spec_entry_valid),
      .spec_entry_address_o  (spec_entry_address)
  );

  // Each nesting level logs a line separately, so a store sees only the write bit of its own level.
  assign line_written   = (lookup_is_core_o ? written_levels & tx_level_i : written_levels) != 0;
  assign line_read      = read_levels != 0;
  assign set_overflowed = overflow_levels != 0;

  // ---------------------------------------------------------------- The protocol table

  atomesh_l1_event_decoder u_event_decoder (
      .lookup_is_replace_i (lookup_is_replace_o),
      .lookup_is_response_i(lookup_is_response_o),
      .lookup_is_inval_i   (lookup_is_inval_o),
      .lookup_is_undo_i    (lookup_is_undo_o),
      .lookup_is_core_i    (lookup_is_core_o),
      .core_is_load_i      (core_is_load_i),
      .core_is_release_i   (core_is_release_i),
      .tx_publishing_i     (tx_publishing_i),
      .commit_locking_i    (`ATOMESH_LAZY && !log_walk_i),
      .response_kind_i     (ranswer_i),
      .inval_kind_i        (ikind_i),
      .event_o             (table_event)
  );

  // A serial transaction must not evict a written line, so it runs out of capacity before the miss.
  wire out_of_capacity = log_full_i || spec_store_full || serial_granted_i && evicts_written;

  atomesh_l1_table u_table (
      .clk_i             (clk_i),
      .rst_i             (rst_i),
      .valid_i           (row_fires),
      .state_i           (line_state),
      .event_i           (table_event),
      .can_miss_i        (!miss_busy_i && !(writeback_busy_i && dirty_victim)),
      .missing_i         (miss_busy_i),
      .acked_i           (wt_acked_i),
      .bufferable_i      (lookup_is_core_o && core_bufferable_i),
      .conditional_i     (lookup_is_core_o && core_is_sc_i),
      .in_tx_i           (tx_speculating_i),
      .read_i            (line_read),
      .written_i         (line_written),
      .overflowed_i      (set_overflowed),
      .log_full_i        (out_of_capacity),
      .log_ready_i       (log_has_room_i),
      .holder_wins_i     (holder_wins_i),
      .must_abort_i      (ranswer_i != `ATOMESH_RESPONSE_WAIT),
      .line_held_i       (line_held_i),
      .outer_wrote_i     ((written_levels & tx_outer_levels_i) != 0),
      .outer_overflowed_i((overflow_levels & tx_outer_levels_i) != 0),
      .needs_entry_i     (needs_tx_cache_entry),
      .entry_free_i      (tx_cache_entry_free),
      .maybe_written_i   (line_written || set_overflowed && !`ATOMESH_LAZY),
      .own_fetch_i       (own_fetch_i),
      .row_o             (row),
      .stall_o           (row_stall),
      .next_state_o      (next_state),
      .access_o          (access_action_o),
      .miss_o            (miss_action_o),
      .line_o            (line_action_o),
      .snoop_rsp_o       (snoop_rsp_action_o),
      .rw_bits_o         (rw_bits_action),
      .tx_o              (tx_action_o)
  );

  assign access_performed_o   = access_action_o == `ATOMESH_L1_ACCESS_PERFORM
                             || access_action_o == `ATOMESH_L1_ACCESS_COMPLETE;
  assign core_waits_for_log_o = core_stalled_q && !miss_busy_i && !log_has_room_i;
  assign read_set_add_o       = rw_bits_action == `ATOMESH_L1_RW_BITS_READ;

  assign {line_written_o, set_overflowed_o} = {line_written, set_overflowed};
  assign tx_line_added_o = (read_set_add_o || rw_bits_action == `ATOMESH_L1_RW_BITS_WRITTEN)
                        && (read_levels | written_levels) == 0;
  assign tx_line_evicted_o = rw_bits_action == `ATOMESH_L1_RW_BITS_OVERFLOW;
  assign conflict_levels_o =
      !lookup_is_inval_o ? 0
    : overflow_levels | written_levels | (ikind_i == `ATOMESH_INVAL_FULL ? read_levels : 0);

  // ---------------------------------------------------------------- Reporting

  wire wbuf_drained = lookup_is_wbuf_o && access_performed_o && !`ATOMESH_WRITE_THROUGH;
  wire rw_bits_kept = rw_bits_action != `ATOMESH_L1_RW_BITS_OVERFLOW
                   && rw_bits_action != `ATOMESH_L1_RW_BITS_CLEAR;
  wire [`ATOMESH_LEVELS-1:0] released_level =
      rw_bits_action == `ATOMESH_L1_RW_BITS_RELEASE ? tx_level_i : 0;
  wire [2:0] next_rw_bits = {
    set_overflowed || rw_bits_action == `ATOMESH_L1_RW_BITS_OVERFLOW,
    line_written && rw_bits_kept || rw_bits_action == `ATOMESH_L1_RW_BITS_WRITTEN,
    (read_levels & ~released_level) != 0 && rw_bits_kept
        || rw_bits_action == `ATOMESH_L1_RW_BITS_READ
  };
  wire [WADDR_W-1:0] reported_address = writeback_acked ? writeback_address_i
                                      : lookup_is_replace_o ? resident_address_o : lookup_address_o;

  always @* begin
    report_o = 0;
    report_o[`ATOMESH_L1_REPORT_FIRED] = row_fires;
    report_o[`ATOMESH_L1_REPORT_ROW] = row;
    report_o[`ATOMESH_L1_REPORT_STATE] = line_state;
    report_o[`ATOMESH_L1_REPORT_EVENT] = table_event;
    report_o[`ATOMESH_L1_REPORT_NEXT_STATE] = next_state;
    report_o[`ATOMESH_L1_REPORT_RW_BITS] = next_rw_bits;
    report_o[`ATOMESH_L1_REPORT_ADDRESS] = reported_address;
    report_o[`ATOMESH_L1_REPORT_LOGGED] = `ATOMESH_LOGS && line_action_o == `ATOMESH_L1_LINE_LOG;
    report_o[`ATOMESH_L1_REPORT_DRAINED] = wbuf_drained;
  end

  localparam [2**`ATOMESH_L1_STATE_W-1:0] TRANSIENT = `ATOMESH_L1_TRANSIENT_STATES;
  wire next_awaits_ack = TRANSIENT[next_state];

  `ATOMESH_ASSERT(!row_fires
                  || next_awaits_ack == (in_writeback && !writeback_acked
                                         || line_action_o == `ATOMESH_L1_LINE_PUT
                                         || line_action_o == `ATOMESH_L1_LINE_PUT_STICKY),
                  "a row's next state does not agree with the write-back buffer")
endmodule

`default_nettype wire
