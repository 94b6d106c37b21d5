// The cache's two-cycle pipeline: pick a source and read the tags, then fire a row of the table.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_l1_lookup (
    input  wire clk_i,
    input  wire rst_i,
    output wire ready_o,
    output wire idle_o,

    // Who wants a lookup
    input  wire                         replace_i,
    input  wire                         response_i,
    input  wire [`ATOMESH_ANSWER_W-1:0] answer_i,
    input  wire [ `ATOMESH_WADDR_W-1:0] miss_address_i,
    input  wire                         inval_i,
    input  wire [ `ATOMESH_INVAL_W-1:0] ikind_i,
    input  wire [ `ATOMESH_WADDR_W-1:0] iaddress_i,
    input  wire                         undo_valid_i,
    input  wire [ `ATOMESH_WADDR_W-1:0] undo_address_i,
    input  wire                         publishing_i,
    input  wire                         wants_drain_i,
    input  wire [ `ATOMESH_WADDR_W-1:0] drain_address_i,
    input  wire                         wants_lookup_i,
    input  wire [ `ATOMESH_WADDR_W-1:0] core_address_i,
    input  wire                         first_half_i,
    input  wire                         req_ready_i,
    input  wire                         fresh_i,
    input  wire [ `ATOMESH_WADDR_W-1:0] fresh_address_i,

    // Facts, and what makes a lookup wait
    input  wire                        reads_only_i,
    input  wire                        bufferable_i,
    input  wire                        conditional_i,
    input  wire                        acked_i,
    input  wire                        speculating_i,
    input  wire                        missing_i,
    input  wire                        miss_for_drain_i,
    input  wire [   `ATOMESH_WAYS-1:0] miss_way_i,
    input  wire                        putting_i,
    input  wire [`ATOMESH_WADDR_W-1:0] put_address_i,
    input  wire                        log_full_i,
    input  wire                        log_has_room_i,
    input  wire                        reader_starts_i,
    input  wire                        reader_holds_i,
    input  wire                        pausing_i,

    // Levels of nesting
    input  wire [`ATOMESH_LEVELS-1:0] level_i,
    input  wire [`ATOMESH_LEVELS-1:0] outer_i,
    input  wire [`ATOMESH_LEVELS-1:0] drop_marks_i,
    input  wire                       merge_marks_i,
    output wire [`ATOMESH_LEVELS-1:0] rivalled_o,  // those that an invalidation conflicts with

    // The conflict policy
    output wire written_o,
    output wire overflowed_o,
    output wire evicted_o,
    input  wire holder_wins_i,
    input  wire promised_i,

    // First cycle
    output wire [`ATOMESH_WADDR_W-1:0] lookup_address_o,

    // Second cycle: whose it is, where it lands, and what its row does
    output wire                            for_replace_o,
    output wire                            for_response_o,
    output wire                            for_inval_o,
    output wire                            for_undo_o,
    output wire                            for_drain_o,
    output wire                            for_core_o,
    output wire [    `ATOMESH_WADDR_W-1:0] address_o,
    output wire                            hit_o,
    output wire [       `ATOMESH_WAYS-1:0] way_o,
    output wire [    `ATOMESH_WADDR_W-1:0] resident_o,  // the line that is in that way
    output wire [`ATOMESH_L1_ACCESS_W-1:0] do_access_o,
    output wire [  `ATOMESH_L1_MISS_W-1:0] do_miss_o,
    output wire [  `ATOMESH_L1_LINE_W-1:0] do_line_o,
    output wire [ `ATOMESH_L1_REPLY_W-1:0] do_reply_o,
    output wire [    `ATOMESH_L1_TX_W-1:0] do_tx_o,
    output wire                            performed_o,
    output wire                            line_lost_o,
    output wire                            waits_for_log_o,
    output reg  [`ATOMESH_L1_REPORT_W-1:0] report_o
);
  localparam WAYS = `ATOMESH_WAYS;

  wire [WAYS-1:0] read_ways, written_ways;
  wire [`ATOMESH_LEVELS-1:0] way_readers, way_writers, overflows;

  wire read_tags;

  wire [`ATOMESH_WAYS-1:0] hits;
  wire [1:0] way_state;

  wire [`ATOMESH_L1_EVENT_W-1:0] happened;

  wire stall;
  wire [`ATOMESH_ROW_W-1:0] row;
  wire [`ATOMESH_L1_STATE_W-1:0] next_state;
  wire [`ATOMESH_L1_MARKS_W-1:0] do_marks;

  // ---------------------------------------------------------------- Picking

  wire put_acked = for_response_o && answer_i == `ATOMESH_ANSWER_DONE;
  wire granted = for_response_o && `ATOMESH_ANSWER_HAS_DATA(answer_i);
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

  atomesh_l1_scheduler u_scheduler (
      .clk_i           (clk_i),
      .rst_i           (rst_i),
      .arrays_busy_i   (reader_holds_i),
      .drop_i          (reader_starts_i),
      .replace_i       (replace_i),
      .response_i      (response_i),
      .miss_address_i  (miss_address_i),
      .inval_i         (inval_i),
      .inval_address_i (iaddress_i),
      .undo_i          (undo_valid_i && !putting_i),
      .undo_address_i  (undo_address_i),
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

  assign hit_o = hits != 0;

  wire aimed = for_replace_o || for_response_o;
  wire in_buffer = !`ATOMESH_WRITE_THROUGH
                && (put_acked || putting_i && `ATOMESH_SAME_LINE(address_o, put_address_i));

  // The low bits of a state are what its tag says, and are I for a line in the write-back buffer.
  wire [`ATOMESH_L1_STATE_W-1:0] state =
      in_buffer ? `ATOMESH_L1_STATE_MI_A : {1'b0, hit_o || aimed ? way_state : 2'b0};

  wire present = state[1:0] != 0;
  wire retag = fires && next_state[1:0] != state[1:0];
  wire [`ATOMESH_LEVELS-1:0] readers = present ? way_readers : 0;
  wire [`ATOMESH_LEVELS-1:0] writers = present ? way_writers : 0;
  wire read = readers != 0;
  wire overflowed = overflows != 0;

  // Each level logs a line for itself.
  wire written = (for_core_o ? writers & level_i : writers) != 0;
  wire dirty_victim = !hit_o && {1'b0, way_state} == `ATOMESH_L1_STATE_M;

  // Under write-through, a written line cannot leave without ending its transaction.
  atomesh_l1_tags u_tags (
      .clk_i         (clk_i),
      .rst_i         (rst_i),
      .ready_o       (ready_o),
      .read_i        (read_tags),
      .read_address_i(lookup_address_o),
      .address_i     (address_o),
      .aimed_i       (aimed),
      .aimed_way_i   (miss_way_i),
      .marked_i      (read_ways | written_ways),
      .pinned_i      (written_ways & {WAYS{`ATOMESH_WRITE_THROUGH}}),
      .hits_o        (hits),
      .way_o         (way_o),
      .state_o       (way_state),
      .resident_o    (resident_o),
      .write_i       (retag),
      .next_state_i  (next_state[1:0]),
      .used_i        (performed_o && hit_o)
  );

  generate
    if (`ATOMESH_TM) begin : g_marks
      atomesh_marks u_marks (
          .clk_i       (clk_i),
          .level_i     (level_i),
          .drop_i      (drop_marks_i),
          .merge_i     (merge_marks_i),
          .set_i       (`ATOMESH_SET_OF(address_o)),
          .read_o      (read_ways),
          .written_o   (written_ways),
          .way_i       (way_o),
          .readers_o   (way_readers),
          .writers_o   (way_writers),
          .overflows_o (overflows),
          .action_i    (do_marks)
      );
    end else begin : g_no_marks
      assign {read_ways, written_ways, way_readers, way_writers, overflows} = 0;
      wire unused_levels = ^{drop_marks_i, merge_marks_i};
    end
  endgenerate

  // ---------------------------------------------------------------- The row

  atomesh_l1_event u_event (
      .for_replace_i (for_replace_o),
      .for_response_i(for_response_o),
      .for_inval_i   (for_inval_o),
      .for_undo_i    (for_undo_o),
      .for_core_i    (for_core_o),
      .reads_only_i  (reads_only_i),
      .publishing_i  (publishing_i),
      .answer_i      (answer_i),
      .inval_i       (ikind_i),
      .event_o       (happened)
  );

  atomesh_l1_table u_table (
      .clk_i        (clk_i),
      .rst_i        (rst_i),
      .valid_i      (fires),
      .state_i      (state),
      .event_i      (happened),
      .can_miss_i   (!missing_i && !(putting_i && dirty_victim)),
      .missing_i    (missing_i),
      .acked_i      (acked_i),
      .bufferable_i (for_core_o && bufferable_i),
      .conditional_i(for_core_o && conditional_i),
      .in_tx_i      (speculating_i),
      .read_i       (read),
      .written_i    (written),
      .overflowed_i (overflowed),
      .log_full_i   (log_full_i),
      .log_ready_i  (log_has_room_i),
      .holder_wins_i(holder_wins_i),
      .gives_up_i   (answer_i != `ATOMESH_ANSWER_WAIT),
      .promised_i   (promised_i),
      .outer_wrote_i((writers & outer_i) != 0),
      .outer_overflowed_i((overflows & outer_i) != 0),
      .row_o        (row),
      .stall_o      (stall),
      .next_state_o (next_state),
      .access_o     (do_access_o),
      .miss_o       (do_miss_o),
      .line_o       (do_line_o),
      .reply_o      (do_reply_o),
      .marks_o      (do_marks),
      .tx_o         (do_tx_o)
  );

  assign performed_o = do_access_o == `ATOMESH_L1_ACCESS_PERFORM
                    || do_access_o == `ATOMESH_L1_ACCESS_COMPLETE;
  assign waits_for_log_o = parked_q && !missing_i && !log_has_room_i;
  assign line_lost_o = retag && next_state[1:0] == 0;

  assign {written_o, overflowed_o} = {written, overflowed};
  assign evicted_o = do_marks == `ATOMESH_L1_MARKS_OVERFLOW;
  assign rivalled_o = !for_inval_o ? 0
                    : overflows | writers | (ikind_i == `ATOMESH_INVAL_FULL ? readers : 0);

  // ---------------------------------------------------------------- Reporting

  wire drained = for_drain_o && performed_o && !`ATOMESH_WRITE_THROUGH;
  wire kept = do_marks != `ATOMESH_L1_MARKS_OVERFLOW && do_marks != `ATOMESH_L1_MARKS_CLEAR;
  wire [2:0] next_marks = {
    overflowed || do_marks == `ATOMESH_L1_MARKS_OVERFLOW,
    written && kept || do_marks == `ATOMESH_L1_MARKS_WRITTEN,
    read && kept || do_marks == `ATOMESH_L1_MARKS_READ
  };
  wire [`ATOMESH_WADDR_W-1:0] line = put_acked ? put_address_i
                                   : for_replace_o ? resident_o : address_o;

  always @* begin
    report_o = 0;
    report_o[`ATOMESH_L1_REPORT_FIRED]      = fires;
    report_o[`ATOMESH_L1_REPORT_ROW]        = row;
    report_o[`ATOMESH_L1_REPORT_STATE]      = state;
    report_o[`ATOMESH_L1_REPORT_EVENT]      = happened;
    report_o[`ATOMESH_L1_REPORT_NEXT_STATE] = next_state;
    report_o[`ATOMESH_L1_REPORT_MARKS]      = next_marks;
    report_o[`ATOMESH_L1_REPORT_ADDRESS]    = line;
    report_o[`ATOMESH_L1_REPORT_LOGGED]     = do_line_o == `ATOMESH_L1_LINE_LOG;
    report_o[`ATOMESH_L1_REPORT_DRAINED]    = drained;
  end

  `ATOMESH_ASSERT(!fires || (next_state == `ATOMESH_L1_STATE_MI_A) == (in_buffer && !put_acked
                  || do_line_o == `ATOMESH_L1_LINE_PUT || do_line_o == `ATOMESH_L1_LINE_PUT_STICKY),
                  "a row's MI_A does not agree with the write-back buffer")
endmodule

`default_nettype wire
