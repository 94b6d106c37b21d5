// A transactional L1 data cache, between a core port and an extended VCI initiator port.
//
//   front    holds the core's request, the write buffer and the state of the transaction
//   lookup   reads the tags once a cycle, and a cycle later fires one row of atomesh_l1_table
//   lines    the data, and the log
//   link     sends commands and replies, and sorts what comes back
//   contention   asks the conflict policy for its verdicts
//
// A row gives each of them at most one action. Nothing that waits for the network ever holds up a
// lookup, so an invalidation is answered promptly whatever else is under way.
//
// Addresses in here count words.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_l1 #(`ATOMESH_CACHE_PARAMS) (
    input  wire                            clk_i,
    input  wire                            rst_i,
    input  wire [       ID_W-1:0] id_i,
    input  wire [     `ATOMESH_TIME_W-1:0] now_i,
    output wire                            ready_o,  // reset is over
    output wire                            idle_o,   // waits for the core, a message or `until_o`
    output wire                            sleeping_o,
    output wire [    `ATOMESH_DELAY_W-1:0] until_o,
    output wire [`ATOMESH_L1_REPORT_W-1:0] report_o,

    // The core port
    input  wire                         req_valid_i,
    output wire                         req_ready_o,
    input  wire [    `ATOMESH_OP_W-1:0] req_op_i,
    input  wire [                 31:0] req_address_i,
    input  wire [                  1:0] req_size_i,
    input  wire [                 63:0] req_wdata_i,
    input  wire                         req_uncached_i,
    input  wire                         req_resume_i,
    output wire                         rsp_valid_o,
    output wire [`ATOMESH_STATUS_W-1:0] rsp_status_o,
    output wire [                 63:0] rsp_rdata_o,
    output wire [ `ATOMESH_DEPTH_W-1:0] rsp_depth_o,
    output wire                         abort_o,
    output wire [ `ATOMESH_PHASE_W-1:0] phase_o,

    // VCI command
    output wire                        cmdval_o,
    input  wire                        cmdack_i,
    output wire [ ADDR_W-1:0] address_o,
    output wire [                 3:0] be_o,
    output wire [                 1:0] cmd_o,
    output wire [                31:0] wdata_o,
    output wire                        eop_o,
    output wire [                 7:0] plen_o,
    output wire                        contig_o,
    output wire                        cons_o,
    output wire                        wrap_o,
    output wire                        cfixed_o,
    output wire                        clen_o,
    output wire [   ID_W-1:0] srcid_o,
    output wire [`ATOMESH_TRDID_W-1:0] trdid_o,
    output wire [`ATOMESH_PKTID_W-1:0] pktid_o,
    output wire [ `ATOMESH_PRIO_W-1:0] prio_o,

    // VCI response
    input  wire                         rspval_i,
    output wire                         rspack_o,
    input  wire [                 31:0] rdata_i,
    input  wire                         reop_i,
    input  wire                         rerror_i,
    input  wire [    ID_W-1:0] rsrcid_i,
    input  wire [ `ATOMESH_TRDID_W-1:0] rtrdid_i,
    input  wire [ `ATOMESH_PKTID_W-1:0] rpktid_i,
    input  wire [`ATOMESH_RESPONSE_W-1:0] ranswer_i,
    input  wire [ `ATOMESH_LOSER_INFO_W-1:0] rprize_i,

    // Invalidation
    input  wire                        invval_i,
    output wire                        invack_o,
    input  wire [WADDR_W-1:0] iaddress_i,
    input  wire [`ATOMESH_INVAL_W-1:0] ikind_i,
    input  wire [   ID_W-1:0] ibank_i,
    input  wire [   ID_W-1:0] icache_i,
    input  wire [   ID_W-1:0] irequester_i,
    input  wire [ `ATOMESH_PRIO_W-1:0] iprio_i,

    // Reply to an invalidation
    output wire                        repval_o,
    input  wire                        repack_i,
    output wire [`ATOMESH_SNOOP_RSP_W-1:0] pkind_o,
    output wire [   ID_W-1:0] pbank_o,
    output wire [   ID_W-1:0] pcache_o,
    output wire [`ATOMESH_LOSER_INFO_W-1:0] pprize_o,
    output wire                        pdirty_o,
    output wire [                31:0] pdata_o,
    output wire                        peop_o
);
  wire front_idle, wants_lookup, first_half, wants_drain, reads_only, bufferable, conditional;
  wire acked, speculating, store, walk, publishing, ended, trim, write_valid;
  wire write_buffered, write_eop, write_done, wants_serial, quiet, unblocked;
  wire device_valid, device_eop, merge_rw_bits, begun, aborted, lost, over, backing_off;
  wire [`ATOMESH_LEVELS-1:0] level, outer, survivors, drop_rw_bits, rivalled;
  wire [`ATOMESH_DELAY_W-1:0] backoff_until;
  wire [WADDR_W-1:0] log_bottom;
  wire [WADDR_W-1:0] core_address, drain_address, log_start, log_size, write_address;
  wire [3:0] store_be, store_vetoes, write_be;
  wire [31:0] store_data, store_addend, write_data, device_data;
  wire [`ATOMESH_PKTID_W-1:0] write_pktid;
  wire [`ATOMESH_TIME_W-1:0] stamp;
  wire [`ATOMESH_L1_REPORT_W-1:0] front_report;

  wire lookup_idle, for_replace, for_response, for_inval, for_undo, for_drain, for_core, hit;
  wire performed, line_lost, waits_for_log, written, overflowed, opened, evicted;
  wire [WADDR_W-1:0] lookup_address, line_address, resident;
  wire [WAYS-1:0] way;
  wire [`ATOMESH_L1_ACCESS_W-1:0] do_access;
  wire [`ATOMESH_L1_MISS_W-1:0] do_miss;
  wire [`ATOMESH_L1_LINE_W-1:0] do_line;
  wire [`ATOMESH_L1_SNOOP_RSP_W-1:0] do_snoop_rsp;
  wire [`ATOMESH_L1_TX_W-1:0] do_tx;
  wire [`ATOMESH_L1_REPORT_W-1:0] lookup_report;

  wire lines_idle, reader_starts, reader_holds, reading, fill, put_fill, read_for_snoop_rsp, read_last;
  wire log_full, log_has_room, log_empty, log_settled, logging, undo_valid, undo, log_valid;
  wire log_write, log_eop;
  wire [31:0] word, put_data, log_data;
  wire [3:0] put_word, read_word;
  wire [WADDR_W-1:0] log_used, undo_address, log_address;

  wire link_idle, replace, response, inval, missing, miss_for_drain, arriving, putting, releasing;
  wire log_ready, log_written, log_refill, write_ready, write_answered, kept_waiting, hold;
  wire exclusive, device_ready, device_answered;
  wire [`ATOMESH_L1_REPORT_W-1:0] link_report;
  wire [WADDR_W-1:0] miss_address, put_address;
  wire [WAYS-1:0] miss_way;

  wire wants_commit, may_commit, sets_in_use, noted, locked, spec_store_empty, aside, keeping;
  wire [SLOT_W-1:0] read_slot, slot, copy_slot, fill_slot;

  wire contention_idle, contention_sleeps, outlived, withheld, pausing, holder_wins, line_held;
  wire may_wait;
  wire [`ATOMESH_DELAY_W-1:0] contention_until;
  wire [`ATOMESH_PRIO_W-1:0] prio;
  wire [`ATOMESH_LOSER_INFO_W-1:0] loser_info;
  wire [`ATOMESH_L1_REPORT_W-1:0] contention_report;

  atomesh_l1_front #(`ATOMESH_PASS_PARAMS) u_front (
      .clk_i            (clk_i),
      .rst_i            (rst_i),
      .id_i             (id_i),
      .now_i            (now_i),
      .ready_i          (ready_o),
      .idle_o           (front_idle),
      .sleeping_o       (backing_off),
      .until_o          (backoff_until),
      .req_valid_i      (req_valid_i),
      .req_ready_o      (req_ready_o),
      .req_op_i         (req_op_i),
      .req_address_i    (req_address_i),
      .req_size_i       (req_size_i),
      .req_wdata_i      (req_wdata_i),
      .req_uncached_i   (req_uncached_i),
      .req_resume_i     (req_resume_i),
      .rsp_valid_o      (rsp_valid_o),
      .rsp_status_o     (rsp_status_o),
      .rsp_rdata_o      (rsp_rdata_o),
      .depth_o          (rsp_depth_o),
      .abort_o          (abort_o),
      .wants_lookup_o   (wants_lookup),
      .core_address_o   (core_address),
      .first_half_o     (first_half),
      .wants_drain_o    (wants_drain),
      .drain_address_o  (drain_address),
      .reads_only_o     (reads_only),
      .bufferable_o     (bufferable),
      .conditional_o    (conditional),
      .acked_o          (acked),
      .speculating_o    (speculating),
      .for_core_i       (for_core),
      .for_drain_i      (for_drain),
      .for_inval_i      (for_inval),
      .performed_i      (performed),
      .do_access_i      (do_access),
      .do_tx_i          (do_tx),
      .line_lost_i      (line_lost),
      .resident_i       (resident),
      .word_i           (word),
      .store_o          (store),
      .store_be_o       (store_be),
      .store_data_o     (store_data),
      .store_addend_o   (store_addend),
      .store_vetoes_o   (store_vetoes),
      .log_start_o      (log_start),
      .log_size_o       (log_size),
      .walk_o           (walk),
      .publishing_o     (publishing),
      .ended_o          (ended),
      .trim_o           (trim),
      .log_bottom_o     (log_bottom),
      .log_settled_i    (log_settled),
      .log_empty_i      (log_empty && spec_store_empty),
      .level_o          (level),
      .outer_o          (outer),
      .survivors_o      (survivors),
      .rivalled_i       (rivalled),
      .drop_rw_bits_o     (drop_rw_bits),
      .merge_rw_bits_o    (merge_rw_bits),
      .begun_o          (begun),
      .aborted_o        (aborted),
      .lost_o           (lost),
      .over_o           (over),
      .outlived_i       (outlived),
      .withheld_i       (withheld),
      .wants_commit_o   (wants_commit),
      .locked_i         (may_commit && locked),
      .sets_in_use_i    (sets_in_use),
      .write_valid_o    (write_valid),
      .write_ready_i    (write_ready),
      .write_pktid_o    (write_pktid),
      .write_buffered_o (write_buffered),
      .write_address_o  (write_address),
      .write_be_o       (write_be),
      .write_data_o     (write_data),
      .write_eop_o      (write_eop),
      .write_answered_i (write_answered),
      .rdata_i          (rdata_i),
      .write_done_o     (write_done),
      .missing_i        (missing),
      .releasing_i      (releasing),
      .stamp_o          (stamp),
      .hold_i           (hold),
      .exclusive_i      (exclusive),
      .wants_serial_o   (wants_serial),
      .quiet_o          (quiet),
      .unblocked_o      (unblocked),
      .logging_i        (logging),
      .kept_waiting_i   (kept_waiting),
      .waits_for_log_i  (waits_for_log),
      .log_used_i       (log_used),
      .phase_o          (phase_o),
      .report_o         (front_report),
      .device_valid_o   (device_valid),
      .device_ready_i   (device_ready),
      .device_data_o    (device_data),
      .device_eop_o     (device_eop),
      .device_answered_i(device_answered),
      .rerror_i         (rerror_i)
  );

  atomesh_l1_lookup #(`ATOMESH_PASS_PARAMS) u_lookup (
      .clk_i           (clk_i),
      .rst_i           (rst_i),
      .ready_o         (ready_o),
      .idle_o          (lookup_idle),
      .replace_i       (replace),
      .response_i      (response),
      .ranswer_i         (ranswer_i),
      .miss_address_i  (miss_address),
      .inval_i         (inval),
      .ikind_i         (ikind_i),
      .iaddress_i      (iaddress_i),
      .undo_valid_i    (undo_valid),
      .undo_address_i  (undo_address),
      .publishing_i    (publishing),
      .wants_drain_i   (wants_drain),
      .drain_address_i (drain_address),
      .wants_lookup_i  (wants_lookup),
      .core_address_i  (core_address),
      .first_half_i    (first_half),
      .req_ready_i     (req_ready_o),
      .fresh_i         (req_valid_i && req_ready_o),
      .fresh_address_i (req_address_i[2+:WADDR_W]),
      .reads_only_i    (reads_only),
      .bufferable_i    (bufferable),
      .conditional_i   (conditional),
      .acked_i         (acked),
      .speculating_i   (speculating),
      .serial_i        (exclusive),
      .missing_i       (missing),
      .miss_for_drain_i(miss_for_drain),
      .miss_way_i      (miss_way),
      .putting_i       (putting),
      .keeping_i       (keeping),
      .put_address_i   (put_address),
      .log_full_i      (log_full),
      .log_has_room_i  (log_has_room),
      .reader_starts_i (reader_starts),
      .reader_holds_i  (reader_holds),
      .pausing_i       (pausing),
      .own_fetch_i     (irequester_i == id_i),
      .level_i         (level),
      .outer_i         (outer),
      .drop_rw_bits_i    (drop_rw_bits),
      .merge_rw_bits_i   (merge_rw_bits),
      .rivalled_o      (rivalled),
      .written_o       (written),
      .overflowed_o    (overflowed),
      .opened_o        (opened),
      .evicted_o       (evicted),
      .holder_wins_i   (holder_wins),
      .line_held_i      (line_held),
      .aside_o         (aside),
      .read_slot_o     (read_slot),
      .slot_o          (slot),
      .copy_slot_o     (copy_slot),
      .fill_slot_o     (fill_slot),
      .locking_i       (wants_commit && may_commit),
      .locked_o        (locked),
      .walk_i          (walk),
      .spec_store_empty_o   (spec_store_empty),
      .noted_o         (noted),
      .lookup_address_o(lookup_address),
      .for_replace_o   (for_replace),
      .for_response_o  (for_response),
      .for_inval_o     (for_inval),
      .for_undo_o      (for_undo),
      .for_drain_o     (for_drain),
      .for_core_o      (for_core),
      .address_o       (line_address),
      .hit_o           (hit),
      .way_o           (way),
      .resident_o      (resident),
      .do_access_o     (do_access),
      .do_miss_o       (do_miss),
      .do_line_o       (do_line),
      .do_snoop_rsp_o      (do_snoop_rsp),
      .do_tx_o         (do_tx),
      .performed_o     (performed),
      .line_lost_o     (line_lost),
      .waits_for_log_o (waits_for_log),
      .report_o        (lookup_report)
  );

  atomesh_l1_lines #(`ATOMESH_PASS_PARAMS) u_lines (
      .clk_i           (clk_i),
      .rst_i           (rst_i),
      .idle_o          (lines_idle),
      .lookup_address_i(lookup_address),
      .for_replace_i   (for_replace),
      .for_undo_i      (for_undo),
      .address_i       (line_address),
      .way_i           (way),
      .do_line_i       (do_line),
      .word_o          (word),
      .store_i         (store),
      .store_be_i      (store_be),
      .store_data_i    (store_data),
      .store_addend_i  (store_addend),
      .store_vetoes_i  (store_vetoes),
      .reader_starts_o (reader_starts),
      .reader_holds_o  (reader_holds),
      .reading_o       (reading),
      .aside_i         (aside),
      .read_slot_i     (read_slot),
      .slot_i          (slot),
      .copy_slot_i     (copy_slot),
      .fill_slot_i     (fill_slot),
      .arriving_i      (arriving),
      .rdata_i         (rdata_i),
      .miss_address_i  (miss_address),
      .miss_way_i      (miss_way),
      .fill_o          (fill),
      .put_fill_o      (put_fill),
      .put_word_o      (put_word),
      .put_data_o      (put_data),
      .read_for_snoop_rsp_o(read_for_snoop_rsp),
      .reply_ready_i   (repack_i),
      .read_word_o     (read_word),
      .read_last_o     (read_last),
      .log_start_i     (log_start),
      .log_size_i      (log_size),
      .log_used_o      (log_used),
      .walk_i          (walk),
      .trim_i          (trim),
      .log_bottom_i    (log_bottom),
      .ended_i         (ended),
      .log_full_o      (log_full),
      .log_has_room_o  (log_has_room),
      .log_empty_o     (log_empty),
      .log_settled_o   (log_settled),
      .logging_o       (logging),
      .undo_valid_o    (undo_valid),
      .undo_address_o  (undo_address),
      .undo_o          (undo),
      .log_valid_o     (log_valid),
      .log_ready_i     (log_ready),
      .log_address_o   (log_address),
      .log_write_o     (log_write),
      .log_data_o      (log_data),
      .log_eop_o       (log_eop),
      .log_written_i   (log_written),
      .log_refill_i    (log_refill)
  );

  atomesh_l1_link #(`ATOMESH_PASS_PARAMS) u_link (
      .clk_i            (clk_i),
      .rst_i            (rst_i),
      .id_i             (id_i),
      .idle_o           (link_idle),
      .report_o         (link_report),
      .cmdval_o         (cmdval_o),
      .cmdack_i         (cmdack_i),
      .address_o        (address_o),
      .be_o             (be_o),
      .cmd_o            (cmd_o),
      .wdata_o          (wdata_o),
      .eop_o            (eop_o),
      .plen_o           (plen_o),
      .contig_o         (contig_o),
      .cons_o           (cons_o),
      .wrap_o           (wrap_o),
      .cfixed_o         (cfixed_o),
      .clen_o           (clen_o),
      .srcid_o          (srcid_o),
      .trdid_o          (trdid_o),
      .pktid_o          (pktid_o),
      .prio_o           (prio_o),
      .rspval_i         (rspval_i),
      .rspack_o         (rspack_o),
      .rdata_i          (rdata_i),
      .reop_i           (reop_i),
      .rerror_i         (rerror_i),
      .rsrcid_i         (rsrcid_i),
      .rtrdid_i         (rtrdid_i),
      .rpktid_i         (rpktid_i),
      .ranswer_i        (ranswer_i),
      .invval_i         (invval_i),
      .invack_o         (invack_o),
      .ikind_i          (ikind_i),
      .ibank_i          (ibank_i),
      .icache_i         (icache_i),
      .repval_o         (repval_o),
      .repack_i         (repack_i),
      .pkind_o          (pkind_o),
      .pbank_o          (pbank_o),
      .pcache_o         (pcache_o),
      .pprize_o         (pprize_o),
      .pdirty_o         (pdirty_o),
      .pdata_o          (pdata_o),
      .peop_o           (peop_o),
      .replace_o        (replace),
      .response_o       (response),
      .inval_o          (inval),
      .for_replace_i    (for_replace),
      .for_response_i   (for_response),
      .for_inval_i      (for_inval),
      .for_drain_i      (for_drain),
      .line_address_i   (line_address),
      .hit_i            (hit),
      .way_i            (way),
      .resident_i       (resident),
      .do_miss_i        (do_miss),
      .do_line_i        (do_line),
      .do_snoop_rsp_i       (do_snoop_rsp),
      .may_wait_i       (may_wait),
      .loser_info_i          (loser_info),
      .missing_o        (missing),
      .miss_for_drain_o (miss_for_drain),
      .miss_address_o   (miss_address),
      .miss_way_o       (miss_way),
      .prio_i           (prio),
      .reading_i        (reading),
      .arriving_o       (arriving),
      .fill_i           (fill),
      .undo_i           (undo),
      .putting_o        (putting),
      .keeping_o        (keeping),
      .releasing_o      (releasing),
      .put_address_o    (put_address),
      .put_fill_i       (put_fill),
      .put_word_i       (put_word),
      .put_data_i       (put_data),
      .read_for_snoop_rsp_i (read_for_snoop_rsp),
      .read_word_i      (read_word),
      .read_last_i      (read_last),
      .word_i           (word),
      .log_valid_i      (log_valid),
      .log_ready_o      (log_ready),
      .log_address_i    (log_address),
      .log_write_i      (log_write),
      .log_data_i       (log_data),
      .log_eop_i        (log_eop),
      .log_written_o    (log_written),
      .log_refill_o     (log_refill),
      .write_valid_i    (write_valid),
      .write_ready_o    (write_ready),
      .write_pktid_i    (write_pktid),
      .write_buffered_i (write_buffered),
      .write_address_i  (write_address),
      .write_be_i       (write_be),
      .write_data_i     (write_data),
      .write_eop_i      (write_eop),
      .write_answered_o (write_answered),
      .write_done_i     (write_done),
      .device_valid_i   (device_valid),
      .device_ready_o   (device_ready),
      .device_data_i    (device_data),
      .device_eop_i     (device_eop),
      .store_be_i       (store_be),
      .device_answered_o(device_answered),
      .noted_i          (noted),
      .wants_commit_i   (wants_commit),
      .may_commit_o     (may_commit),
      .sets_in_use_o    (sets_in_use),
      .attempt_over_i   (ended || aborted),
      .answered_i       (rsp_valid_o),
      .speculating_i    (speculating),
      .kept_waiting_o   (kept_waiting),
      .wants_serial_i   (wants_serial),
      .quiet_i          (quiet),
      .unblocked_i      (unblocked),
      .hold_o           (hold),
      .exclusive_o      (exclusive)
  );

  generate
    if (`ATOMESH_POLICY_MODULE) begin : g_contention
      atomesh_contention #(`ATOMESH_PASS_PARAMS) u_contention (
          .clk_i         (clk_i),
          .rst_i         (rst_i),
          .id_i          (id_i),
          .now_i         (now_i),
          .idle_o        (contention_idle),
          .sleeping_o    (contention_sleeps),
          .until_o       (contention_until),
          .report_o      (contention_report),
          .speculating_i (speculating),
          .doomed_i      (abort_o),
          .began_i       (stamp),
          .begun_i       (begun),
          .accessed_i    (speculating && for_core && performed && !first_half),
          .opened_i      (opened),
          .evicted_i     (evicted),
          .aborted_i     (aborted),
          .lost_i        (lost),
          .over_i        (over),
          .outlived_o    (outlived),
          .withheld_o    (withheld),
          .missing_i     (missing),
          .metadata_o        (prio),
          .for_response_i(for_response),
          .response_i    (ranswer_i),
          .loser_info_i       (rprize_i),
          .pausing_o     (pausing),
          .invval_i      (invval_i),
          .for_inval_i   (for_inval),
          .ikind_i       (ikind_i),
          .address_i     (iaddress_i),
          .rival_id_i    (irequester_i),
          .rival_metadata_i  (iprio_i),
          .written_i     (written),
          .overflowed_i  (overflowed),
          .at_stake_i    ((rivalled & survivors) != 0),
          .holder_wins_o (holder_wins),
          .line_held_o    (line_held),
          .do_snoop_rsp_i    (do_snoop_rsp),
          .may_wait_o    (may_wait),
          .loser_info_o       (loser_info)
      );
    end else begin : g_no_contention
      assign {contention_idle, prio} = {1'b1, stamp};
      assign {contention_sleeps, contention_until, contention_report, outlived, withheld} = 0;
      assign {pausing, holder_wins, line_held, may_wait, loser_info} = 0;
      wire unused_contention = ^{begun, aborted, lost, over, opened, evicted, written, overflowed,
                                 survivors, rprize_i, iprio_i};
    end
  endgenerate

  // A unit can name only one time to be woken at.
  assign idle_o = ready_o && front_idle && lookup_idle && lines_idle && link_idle && contention_idle
               && !(backing_off && contention_sleeps);
  assign sleeping_o = backing_off || contention_sleeps;
  assign until_o = contention_sleeps ? contention_until : backoff_until;
  assign report_o = front_report | lookup_report | link_report | contention_report;
endmodule

`default_nettype wire
