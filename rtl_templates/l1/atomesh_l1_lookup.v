// The cache's two-cycle pipeline: pick a source and read the tags, then fire a row of the table.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_l1_lookup #(`ATOMESH_CACHE_PARAMS) (
    input  wire clk_i,
    input  wire rst_i,
    output wire ready_o,
    output wire idle_o,

    // Who wants a lookup
    input  wire                         replace_i,
    input  wire                         response_i,
    input  wire [`ATOMESH_RESPONSE_W-1:0] ranswer_i,
    input  wire [ WADDR_W-1:0] miss_address_i,
    input  wire                         inval_i,
    input  wire [ `ATOMESH_INVAL_W-1:0] ikind_i,
    input  wire [ WADDR_W-1:0] iaddress_i,
    input  wire                         undo_valid_i,
    input  wire [ WADDR_W-1:0] undo_address_i,
    input  wire                         publishing_i,
    input  wire                         wants_drain_i,
    input  wire [ WADDR_W-1:0] drain_address_i,
    input  wire                         wants_lookup_i,
    input  wire [ WADDR_W-1:0] core_address_i,
    input  wire                         first_half_i,
    input  wire                         req_ready_i,
    input  wire                         fresh_i,
    input  wire [ WADDR_W-1:0] fresh_address_i,

    // Facts, and what makes a lookup wait
    input  wire                        reads_only_i,
    input  wire                        bufferable_i,
    input  wire                        conditional_i,
    input  wire                        acked_i,
    input  wire                        speculating_i,
    input  wire                        serial_i,
    input  wire                        missing_i,
    input  wire                        miss_for_drain_i,
    input  wire [   WAYS-1:0] miss_way_i,
    input  wire                        putting_i,
    input  wire                        keeping_i,  // the write-back buffer answers for its line
    input  wire [WADDR_W-1:0] put_address_i,
    input  wire                        log_full_i,
    input  wire                        log_has_room_i,
    input  wire                        reader_starts_i,
    input  wire                        reader_holds_i,
    input  wire                        pausing_i,
    input  wire                        own_fetch_i,

    // Levels of nesting
    input  wire [`ATOMESH_LEVELS-1:0] level_i,
    input  wire [`ATOMESH_LEVELS-1:0] outer_i,
    input  wire [`ATOMESH_LEVELS-1:0] drop_rw_bits_i,
    input  wire                       merge_rw_bits_i,
    output wire [`ATOMESH_LEVELS-1:0] rivalled_o,  // those that an invalidation conflicts with

    // The conflict policy
    output wire written_o,
    output wire overflowed_o,
    output wire opened_o,
    output wire evicted_o,
    input  wire holder_wins_i,
    input  wire line_held_i,

    // The annex: see atomesh_l1_lines
    output wire                       aside_o,
    output wire [SLOT_W-1:0] read_slot_o,
    output wire [SLOT_W-1:0] slot_o,
    output wire [SLOT_W-1:0] copy_slot_o,
    output wire [SLOT_W-1:0] fill_slot_o,
    input  wire                       locking_i,
    output wire                       locked_o,
    input  wire                       walk_i,
    output wire                       spec_store_empty_o,  // of what a rollback or a commit must see to
    output wire                       noted_o,        // the line joins the transaction's read set

    // First cycle
    output wire [WADDR_W-1:0] lookup_address_o,

    // Second cycle: whose it is, where it lands, and what its row does
    output wire                            for_replace_o,
    output wire                            for_response_o,
    output wire                            for_inval_o,
    output wire                            for_undo_o,
    output wire                            for_drain_o,
    output wire                            for_core_o,
    output wire [    WADDR_W-1:0] address_o,
    output wire                            hit_o,
    output wire [       WAYS-1:0] way_o,
    output wire [    WADDR_W-1:0] resident_o,  // the line that is in that way
    output wire [`ATOMESH_L1_ACCESS_W-1:0] do_access_o,
    output wire [  `ATOMESH_L1_MISS_W-1:0] do_miss_o,
    output wire [  `ATOMESH_L1_LINE_W-1:0] do_line_o,
    output wire [ `ATOMESH_L1_SNOOP_RSP_W-1:0] do_snoop_rsp_o,
    output wire [    `ATOMESH_L1_TX_W-1:0] do_tx_o,
    output wire                            performed_o,
    output wire                            line_lost_o,
    output wire                            waits_for_log_o,
    output reg  [`ATOMESH_L1_REPORT_W-1:0] report_o
);
  wire read_tags, read, written, overflowed, dirty_victim, displaces, unplaced, vacant;
  wire spec_store_full, entry_valid;
  wire [`ATOMESH_LEVELS-1:0] readers, writers, overflows;
  wire [`ATOMESH_L1_STATE_W-1:0] state;
  wire [WADDR_W-1:0] entry_address;

  wire [`ATOMESH_L1_EVENT_W-1:0] happened;

  wire stall;
  wire [`ATOMESH_ROW_W-1:0] row;
  wire [`ATOMESH_L1_STATE_W-1:0] next_state;
  wire [`ATOMESH_L1_RW_BITS_W-1:0] do_rw_bits;

  // ---------------------------------------------------------------- Picking

  wire put_acked = for_response_o && ranswer_i == `ATOMESH_RESPONSE_DONE;
  wire granted = for_response_o && `ATOMESH_RESPONSE_HAS_DATA(ranswer_i);
  wire core_fires = for_core_o && wants_lookup_i;

  // An access that has to wait sleeps until nothing that it could be waiting for is left. Whoever
  // missed gets the lookup right after the grant, so a line is used before it can be taken away;
  // and the core gets a turn after each miss of the write buffer's, so neither starves the other.
  // A store that writes through needs no line, and so waits for none of that.
  reg  parked_q;
  wire unhindered = !missing_i && !putting_i;
  wire wake = miss_for_drain_i ? for_response_o : granted;
  wire replay = wants_lookup_i && (!parked_q || wake || unhindered && log_has_room_i && !pausing_i);
  wire drain = wants_drain_i
            && (`ATOMESH_WRITE_THROUGH || unhindered || miss_for_drain_i && granted);

  always @(posedge clk_i) begin
    if (req_ready_i) parked_q <= 1'b0;
    else if (core_fires) parked_q <= stall || do_miss_o != `ATOMESH_L1_MISS_NONE;
  end

  atomesh_l1_scheduler #(`ATOMESH_PASS_PARAMS) u_scheduler (
      .clk_i           (clk_i),
      .rst_i           (rst_i),
      .arrays_busy_i   (reader_holds_i),
      .drop_i          (reader_starts_i),
      .replace_i       (replace_i),
      .response_i      (response_i),
      .miss_address_i  (miss_address_i),
      .inval_i         (inval_i),
      .inval_address_i (iaddress_i),
      .undo_i          ((undo_valid_i || entry_valid) && !putting_i),
      .undo_address_i  (`ATOMESH_LAZY ? entry_address : undo_address_i),
      .drain_i         (drain),
      .drain_address_i (drain_address_i),
      .replay_i        (replay),
      .replay_address_i(core_address_i),
      .fresh_i         (fresh_i),
      .fresh_address_i (fresh_address_i),
      .first_half_i    (core_fires && first_half_i),
      .performed_i     (performed_o),
      .read_o          (read_tags),
      .read_address_o  (lookup_address_o),
      .for_replace_o   (for_replace_o),
      .for_response_o  (for_response_o),
      .for_inval_o     (for_inval_o),
      .for_undo_o      (for_undo_o),
      .for_drain_o     (for_drain_o),
      .for_core_o      (for_core_o),
      .address_o       (address_o),
      .idle_o          (idle_o)
  );

  wire fires = for_replace_o || for_response_o || for_inval_o || for_undo_o || core_fires
            || for_drain_o && (`ATOMESH_WRITE_THROUGH || !missing_i);

  // ---------------------------------------------------------------- The line

  wire in_buffer = !`ATOMESH_WRITE_THROUGH
                && (put_acked || keeping_i && `ATOMESH_SAME_LINE(address_o, put_address_i));

  atomesh_l1_line #(`ATOMESH_PASS_PARAMS) u_line (
      .clk_i          (clk_i),
      .rst_i          (rst_i),
      .ready_o        (ready_o),
      .read_i         (read_tags),
      .read_address_i (lookup_address_o),
      .read_slot_o    (read_slot_o),
      .address_i      (address_o),
      .aimed_i        (for_replace_o || for_response_o),
      .aimed_way_i    (miss_way_i),
      .for_replace_i  (for_replace_o),
      .for_undo_i     (for_undo_o),
      .placing_i      (for_core_o && speculating_i),
      .in_buffer_i    (in_buffer),
      .hit_o          (hit_o),
      .way_o          (way_o),
      .aside_o        (aside_o),
      .slot_o         (slot_o),
      .copy_slot_o    (copy_slot_o),
      .fill_slot_o    (fill_slot_o),
      .resident_o     (resident_o),
      .state_o        (state),
      .readers_o      (readers),
      .writers_o      (writers),
      .overflows_o    (overflows),
      .dirty_victim_o (dirty_victim),
      .displaces_o    (displaces),
      .unplaced_o     (unplaced),
      .vacant_o       (vacant),
      .full_o         (spec_store_full),
      .fires_i        (fires),
      .next_state_i   (next_state[1:0]),
      .do_miss_i      (do_miss_o),
      .do_line_i      (do_line_o),
      .do_rw_bits_i     (do_rw_bits),
      .performed_i    (performed_o),
      .lost_o         (line_lost_o),
      .level_i        (level_i),
      .drop_rw_bits_i   (drop_rw_bits_i),
      .merge_rw_bits_i  (merge_rw_bits_i),
      .locking_i      (locking_i),
      .locked_o       (locked_o),
      .walk_i         (walk_i),
      .empty_o        (spec_store_empty_o),
      .entry_valid_o  (entry_valid),
      .entry_address_o(entry_address)
  );

  // Each level logs a line for itself.
  assign written    = (for_core_o ? writers & level_i : writers) != 0;
  assign read       = readers != 0;
  assign overflowed = overflows != 0;

  // ---------------------------------------------------------------- The row

  atomesh_l1_event u_event (
      .for_replace_i (for_replace_o),
      .for_response_i(for_response_o),
      .for_inval_i   (for_inval_o),
      .for_undo_i    (for_undo_o),
      .for_core_i    (for_core_o),
      .reads_only_i  (reads_only_i),
      .publishing_i  (publishing_i),
      .locking_i     (`ATOMESH_LAZY && !walk_i),
      .response_i      (ranswer_i),
      .inval_i       (ikind_i),
      .event_o       (happened)
  );

  // A serial transaction must not lose a written line, so it is out of room before the miss.
  wire no_room = log_full_i || spec_store_full || serial_i && displaces;

  atomesh_l1_table u_table (
      .clk_i             (clk_i),
      .rst_i             (rst_i),
      .valid_i           (fires),
      .state_i           (state),
      .event_i           (happened),
      .can_miss_i        (!missing_i && !(putting_i && dirty_victim)),
      .missing_i         (missing_i),
      .acked_i           (acked_i),
      .bufferable_i      (for_core_o && bufferable_i),
      .conditional_i     (for_core_o && conditional_i),
      .in_tx_i           (speculating_i),
      .read_i            (read),
      .written_i         (written),
      .overflowed_i      (overflowed),
      .log_full_i        (no_room),
      .log_ready_i       (log_has_room_i),
      .holder_wins_i     (holder_wins_i),
      .gives_up_i        (ranswer_i != `ATOMESH_RESPONSE_WAIT),
      .line_held_i        (line_held_i),
      .outer_wrote_i     ((writers & outer_i) != 0),
      .outer_overflowed_i((overflows & outer_i) != 0),
      .unplaced_i        (unplaced),
      .vacant_i          (vacant),
      .tentative_i       (written || overflowed && !`ATOMESH_LAZY),
      .own_fetch_i       (own_fetch_i),
      .row_o             (row),
      .stall_o           (stall),
      .next_state_o      (next_state),
      .access_o          (do_access_o),
      .miss_o            (do_miss_o),
      .line_o            (do_line_o),
      .snoop_rsp_o           (do_snoop_rsp_o),
      .rw_bits_o           (do_rw_bits),
      .tx_o              (do_tx_o)
  );

  assign performed_o = do_access_o == `ATOMESH_L1_ACCESS_PERFORM
                    || do_access_o == `ATOMESH_L1_ACCESS_COMPLETE;
  assign waits_for_log_o = parked_q && !missing_i && !log_has_room_i;
  assign noted_o = do_rw_bits == `ATOMESH_L1_RW_BITS_READ;

  assign {written_o, overflowed_o} = {written, overflowed};
  assign opened_o = (noted_o || do_rw_bits == `ATOMESH_L1_RW_BITS_WRITTEN) && (readers | writers) == 0;
  assign evicted_o = do_rw_bits == `ATOMESH_L1_RW_BITS_OVERFLOW;
  assign rivalled_o = !for_inval_o ? 0
                    : overflows | writers | (ikind_i == `ATOMESH_INVAL_FULL ? readers : 0);

  // ---------------------------------------------------------------- Reporting

  wire drained = for_drain_o && performed_o && !`ATOMESH_WRITE_THROUGH;
  wire kept = do_rw_bits != `ATOMESH_L1_RW_BITS_OVERFLOW && do_rw_bits != `ATOMESH_L1_RW_BITS_CLEAR;
  wire [2:0] next_rw_bits = {
    overflowed || do_rw_bits == `ATOMESH_L1_RW_BITS_OVERFLOW,
    written && kept || do_rw_bits == `ATOMESH_L1_RW_BITS_WRITTEN,
    read && kept || do_rw_bits == `ATOMESH_L1_RW_BITS_READ
  };
  wire [WADDR_W-1:0] line = put_acked ? put_address_i
                                   : for_replace_o ? resident_o : address_o;

  always @* begin
    report_o = 0;
    report_o[`ATOMESH_L1_REPORT_FIRED]      = fires;
    report_o[`ATOMESH_L1_REPORT_ROW]        = row;
    report_o[`ATOMESH_L1_REPORT_STATE]      = state;
    report_o[`ATOMESH_L1_REPORT_EVENT]      = happened;
    report_o[`ATOMESH_L1_REPORT_NEXT_STATE] = next_state;
    report_o[`ATOMESH_L1_REPORT_RW_BITS]      = next_rw_bits;
    report_o[`ATOMESH_L1_REPORT_ADDRESS]    = line;
    report_o[`ATOMESH_L1_REPORT_LOGGED]     = `ATOMESH_LOGS && do_line_o == `ATOMESH_L1_LINE_LOG;
    report_o[`ATOMESH_L1_REPORT_DRAINED]    = drained;
  end

  wire awaits_ack = next_state == `ATOMESH_L1_STATE_MI_A || next_state == `ATOMESH_L1_STATE_ME_A;

  `ATOMESH_ASSERT(!fires || awaits_ack == (in_buffer && !put_acked
                  || do_line_o == `ATOMESH_L1_LINE_PUT || do_line_o == `ATOMESH_L1_LINE_PUT_STICKY),
                  "a row's MI_A does not agree with the write-back buffer")
endmodule

`default_nettype wire
