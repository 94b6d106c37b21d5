// A transactional L1 data cache, between a core port and an extended VCI initiator port.
//
//                    +--------------+  lookup requests  +-----------------+
//   core port <----> |  core_side   | ----------------> |     lookup      | <---> contention
//                    | request,     | <---------------- | scheduler, tags,|       (the conflict
//                    | write buffer,|      actions      | protocol table  |        policy)
//                    | transaction  |                   +-----------------+
//                    +--------------+            actions  |     |     ^ lookup requests
//                       ^        |      +-----------------+     v     |
//            load data  |        v      v               +-----------------+
//                    +--------------------+    fills    |  network_side   | <---> VCI commands
//                    |      datapath      | <---------- | miss, write-back|       and responses
//                    | data arrays, log,  | ----------> | buffer, serial  | <---> invalidations,
//                    | speculative store  |    lines    | and commit units|       snoop responses
//                    +--------------------+             +-----------------+
//
// Every change to a line is a lookup. A lookup reads the tags in its first cycle, and fires one row
// of atomesh_l1_table in its second. The row gives each unit at most one action. No unit holds up
// the lookups while it waits for the network, so the cache always responds promptly to an
// invalidation.
//
// A wire starts with the name of its owner: `tx` is the transaction, `wbuf` the write buffer, `wt`
// the write-through unit, `writeback` the write-back buffer, `reader` the line reader and `spec`
// the speculative store. All addresses but those of the two ports are word addresses.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_l1 #(`ATOMESH_CACHE_PARAMS) (
    input  wire                            clk_i,
    input  wire                            rst_i,
    input  wire [                ID_W-1:0] id_i,
    input  wire [     `ATOMESH_TIME_W-1:0] now_i,
    output wire                            ready_o,  // reset is over
    output wire                            idle_o,   // waits for the core, a message or a timer
    output wire                            sleeping_o,
    output wire [    `ATOMESH_DELAY_W-1:0] wake_time_o,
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
    output wire [          ADDR_W-1:0] address_o,
    output wire [                 3:0] be_o,
    output wire [                 1:0] cmd_o,
    output wire [       LINK_BITS-1:0] wdata_o,
    output wire                        eop_o,
    output wire [                 7:0] plen_o,
    output wire                        contig_o,
    output wire                        cons_o,
    output wire                        wrap_o,
    output wire                        cfixed_o,
    output wire                        clen_o,
    output wire [            ID_W-1:0] srcid_o,
    output wire [`ATOMESH_TRDID_W-1:0] trdid_o,
    output wire [`ATOMESH_PKTID_W-1:0] pktid_o,
    output wire [ `ATOMESH_PRIO_W-1:0] prio_o,

    // VCI response
    input  wire                             rspval_i,
    output wire                             rspack_o,
    input  wire [            LINK_BITS-1:0] rdata_i,
    input  wire                             reop_i,
    input  wire                             rerror_i,
    input  wire [                 ID_W-1:0] rsrcid_i,
    input  wire [     `ATOMESH_TRDID_W-1:0] rtrdid_i,
    input  wire [     `ATOMESH_PKTID_W-1:0] rpktid_i,
    input  wire [  `ATOMESH_RESPONSE_W-1:0] ranswer_i,
    input  wire [`ATOMESH_LOSER_INFO_W-1:0] rprize_i,

    // Invalidation
    input  wire                        invval_i,
    output wire                        invack_o,
    input  wire [         WADDR_W-1:0] iaddress_i,
    input  wire [`ATOMESH_INVAL_W-1:0] ikind_i,
    input  wire [            ID_W-1:0] ibank_i,
    input  wire [     SNOOP_TAG_W-1:0] itag_i,
    input  wire [            ID_W-1:0] icache_i,
    input  wire [            ID_W-1:0] irequester_i,
    input  wire [ `ATOMESH_PRIO_W-1:0] iprio_i,

    // Snoop response
    output wire                             repval_o,
    input  wire                             repack_i,
    output wire [ `ATOMESH_SNOOP_RSP_W-1:0] pkind_o,
    output wire [                 ID_W-1:0] pbank_o,
    output wire [          SNOOP_TAG_W-1:0] ptag_o,
    output wire [                 ID_W-1:0] pcache_o,
    output wire [`ATOMESH_LOSER_INFO_W-1:0] pprize_o,
    output wire                             pdirty_o,
    output wire [            LINK_BITS-1:0] pdata_o,
    output wire                             peop_o
);
  atomesh_limits #(`ATOMESH_PASS_PARAMS) u_limits ();

  // Driven by the core side
  wire core_side_idle, core_lookup_req, core_first_half, wbuf_lookup_req, core_is_load;
  wire core_is_release, core_bufferable, core_is_sc, wt_acked, tx_speculating, store_valid;
  wire log_walk, tx_publishing, tx_committed, log_trim, wt_cmd_valid, wt_from_wbuf, wt_eop;
  wire wt_done, serial_req, core_quiescent, core_progress, device_cmd_valid, device_eop;
  wire rw_bits_merge, tx_begin, tx_aborted, tx_lost_conflict, tx_done, backoff_sleeping;
  wire [`ATOMESH_LEVELS-1:0] tx_level, tx_outer_levels, tx_live_levels;
  wire [`ATOMESH_LEVELS-1:0] rw_bits_clear, conflict_levels;
  wire [`ATOMESH_DELAY_W-1:0] backoff_wake_time;
  wire [WADDR_W-1:0] log_bottom;
  wire [WADDR_W-1:0] core_address, wbuf_address, log_start, log_size, wt_address;
  wire [3:0] store_be, store_cas_mismatch, wt_be;
  wire [31:0] store_data, store_addend, wt_wdata, device_wdata;
  wire [`ATOMESH_PKTID_W-1:0] wt_pktid;
  wire [`ATOMESH_TIME_W-1:0] tx_timestamp;
  wire [`ATOMESH_L1_REPORT_W-1:0] core_side_report;

  // Driven by the lookup pipeline
  wire lookup_idle, lookup_is_replace, lookup_is_response, lookup_is_inval, lookup_is_undo;
  wire lookup_is_wbuf, lookup_is_core, lookup_hit, access_performed, line_invalidated;
  wire core_waits_for_log, line_written, set_overflowed, tx_line_added, tx_line_evicted;
  wire [WADDR_W-1:0] lookup_next_address, lookup_address, resident_address;
  wire [WAYS-1:0] lookup_way;
  wire [`ATOMESH_L1_ACCESS_W-1:0] access_action;
  wire [`ATOMESH_L1_MISS_W-1:0] miss_action;
  wire [`ATOMESH_L1_LINE_W-1:0] line_action;
  wire [`ATOMESH_L1_SNOOP_RSP_W-1:0] snoop_rsp_action;
  wire [`ATOMESH_L1_TX_W-1:0] tx_action;
  wire [`ATOMESH_L1_REPORT_W-1:0] lookup_report;

  // Driven by the datapath
  wire datapath_idle, reader_start, reader_owns_array, reader_busy, fill_write, writeback_fill;
  wire reader_snoop_valid, reader_last, log_full, log_has_room, log_empty, log_quiescent;
  wire log_busy, undo_lookup_req, log_undo, log_cmd_valid, log_cmd_write, log_cmd_eop;
  wire [31:0] array_rdata;
  wire [LINK_BITS-1:0] array_beat, writeback_fill_data, log_data;
  wire [3:0] writeback_fill_index, reader_beat_index;
  wire [WADDR_W-1:0] log_used, undo_address, log_cmd_address;

  // Driven by the network side
  wire network_side_idle, replace_lookup_req, response_lookup_req, inval_lookup_req;
  wire miss_busy, miss_for_wbuf, grant_data_valid, writeback_busy, writeback_pending;
  wire log_cmd_ready, log_write_ack, log_refill_valid, wt_cmd_ready, wt_rsp_valid;
  wire conflict_stall, serial_hold, serial_granted, device_cmd_ready, device_rsp_valid;
  wire [`ATOMESH_L1_REPORT_W-1:0] network_side_report;
  wire [WADDR_W-1:0] miss_address, writeback_address;
  wire [WAYS-1:0] miss_way;

  // Lazy commits and the speculative store
  wire commit_req, commit_granted, commit_sets_busy, read_set_add;
  wire commit_locked, spec_store_empty, spec_store_select, writeback_has_line;
  wire [SLOT_W-1:0] spec_next_slot, spec_slot, spec_copy_slot, spec_fill_slot;

  // Driven by the contention manager
  wire contention_idle, contention_sleeping, timestamp_expired;
  wire line_hold_active, retry_pause, holder_wins, line_held, rival_may_wait;
  wire [`ATOMESH_DELAY_W-1:0] contention_wake_time;
  wire [`ATOMESH_PRIO_W-1:0] tx_metadata;
  wire [`ATOMESH_LOSER_INFO_W-1:0] loser_info;
  wire [`ATOMESH_L1_REPORT_W-1:0] contention_report;

  atomesh_l1_core_side #(`ATOMESH_PASS_PARAMS) u_core_side (
      .clk_i               (clk_i),
      .rst_i               (rst_i),
      .id_i                (id_i),
      .now_i               (now_i),
      .init_done_i         (ready_o),
      .idle_o              (core_side_idle),
      .sleeping_o          (backoff_sleeping),
      .wake_time_o         (backoff_wake_time),
      .req_valid_i         (req_valid_i),
      .req_ready_o         (req_ready_o),
      .req_op_i            (req_op_i),
      .req_address_i       (req_address_i),
      .req_size_i          (req_size_i),
      .req_wdata_i         (req_wdata_i),
      .req_uncached_i      (req_uncached_i),
      .req_resume_i        (req_resume_i),
      .rsp_valid_o         (rsp_valid_o),
      .rsp_status_o        (rsp_status_o),
      .rsp_rdata_o         (rsp_rdata_o),
      .depth_o             (rsp_depth_o),
      .abort_o             (abort_o),
      .core_lookup_req_o   (core_lookup_req),
      .core_address_o      (core_address),
      .core_first_half_o   (core_first_half),
      .wbuf_lookup_req_o   (wbuf_lookup_req),
      .wbuf_address_o      (wbuf_address),
      .core_is_load_o      (core_is_load),
      .core_is_release_o   (core_is_release),
      .core_bufferable_o   (core_bufferable),
      .core_is_sc_o        (core_is_sc),
      .wt_acked_o          (wt_acked),
      .tx_speculating_o    (tx_speculating),
      .lookup_is_core_i    (lookup_is_core),
      .lookup_is_wbuf_i    (lookup_is_wbuf),
      .lookup_is_inval_i   (lookup_is_inval),
      .access_performed_i  (access_performed),
      .access_action_i     (access_action),
      .tx_action_i         (tx_action),
      .line_invalidated_i  (line_invalidated),
      .resident_address_i  (resident_address),
      .array_rdata_i       (array_rdata),
      .store_valid_o       (store_valid),
      .store_be_o          (store_be),
      .store_data_o        (store_data),
      .store_addend_o      (store_addend),
      .store_cas_mismatch_o(store_cas_mismatch),
      .log_start_o         (log_start),
      .log_size_o          (log_size),
      .log_walk_o          (log_walk),
      .tx_publishing_o     (tx_publishing),
      .tx_committed_o      (tx_committed),
      .log_trim_o          (log_trim),
      .log_bottom_o        (log_bottom),
      .log_quiescent_i     (log_quiescent),
      .log_empty_i         (log_empty && spec_store_empty),
      .tx_level_o          (tx_level),
      .tx_outer_levels_o   (tx_outer_levels),
      .tx_live_levels_o    (tx_live_levels),
      .conflict_levels_i   (conflict_levels),
      .rw_bits_clear_o     (rw_bits_clear),
      .rw_bits_merge_o     (rw_bits_merge),
      .tx_begin_o          (tx_begin),
      .tx_aborted_o        (tx_aborted),
      .tx_lost_conflict_o  (tx_lost_conflict),
      .tx_done_o           (tx_done),
      .timestamp_expired_i (timestamp_expired),
      .line_hold_active_i  (line_hold_active),
      .commit_req_o        (commit_req),
      .commit_locked_i     (commit_granted && commit_locked),
      .commit_sets_busy_i  (commit_sets_busy),
      .wt_cmd_valid_o      (wt_cmd_valid),
      .wt_cmd_ready_i      (wt_cmd_ready),
      .wt_pktid_o          (wt_pktid),
      .wt_from_wbuf_o      (wt_from_wbuf),
      .wt_address_o        (wt_address),
      .wt_be_o             (wt_be),
      .wt_wdata_o          (wt_wdata),
      .wt_eop_o            (wt_eop),
      .wt_rsp_valid_i      (wt_rsp_valid),
      .rdata_i             (rdata_i[31:0]),
      .wt_done_o           (wt_done),
      .miss_busy_i         (miss_busy),
      .writeback_pending_i (writeback_pending),
      .tx_timestamp_o      (tx_timestamp),
      .serial_hold_i       (serial_hold),
      .serial_granted_i    (serial_granted),
      .serial_req_o        (serial_req),
      .core_quiescent_o    (core_quiescent),
      .core_progress_o     (core_progress),
      .log_busy_i          (log_busy),
      .conflict_stall_i    (conflict_stall),
      .core_waits_for_log_i(core_waits_for_log),
      .log_used_i          (log_used),
      .phase_o             (phase_o),
      .report_o            (core_side_report),
      .device_cmd_valid_o  (device_cmd_valid),
      .device_cmd_ready_i  (device_cmd_ready),
      .device_wdata_o      (device_wdata),
      .device_eop_o        (device_eop),
      .device_rsp_valid_i  (device_rsp_valid),
      .rerror_i            (rerror_i)
  );

  atomesh_l1_lookup #(`ATOMESH_PASS_PARAMS) u_lookup (
      .clk_i                (clk_i),
      .rst_i                (rst_i),
      .ready_o              (ready_o),
      .idle_o               (lookup_idle),
      .replace_lookup_req_i (replace_lookup_req),
      .response_lookup_req_i(response_lookup_req),
      .ranswer_i            (ranswer_i),
      .miss_address_i       (miss_address),
      .inval_lookup_req_i   (inval_lookup_req),
      .ikind_i              (ikind_i),
      .iaddress_i           (iaddress_i),
      .undo_lookup_req_i    (undo_lookup_req),
      .undo_address_i       (undo_address),
      .tx_publishing_i      (tx_publishing),
      .wbuf_lookup_req_i    (wbuf_lookup_req),
      .wbuf_address_i       (wbuf_address),
      .core_lookup_req_i    (core_lookup_req),
      .core_address_i       (core_address),
      .core_first_half_i    (core_first_half),
      .req_ready_i          (req_ready_o),
      .new_req_i            (req_valid_i && req_ready_o),
      .new_req_address_i    (req_address_i[2+:WADDR_W]),
      .core_is_load_i       (core_is_load),
      .core_is_release_i    (core_is_release),
      .core_bufferable_i    (core_bufferable),
      .core_is_sc_i         (core_is_sc),
      .wt_acked_i           (wt_acked),
      .tx_speculating_i     (tx_speculating),
      .serial_granted_i     (serial_granted),
      .miss_busy_i          (miss_busy),
      .miss_for_wbuf_i      (miss_for_wbuf),
      .miss_way_i           (miss_way),
      .writeback_busy_i     (writeback_busy),
      .writeback_has_line_i (writeback_has_line),
      .writeback_address_i  (writeback_address),
      .log_full_i           (log_full),
      .log_has_room_i       (log_has_room),
      .reader_start_i       (reader_start),
      .reader_owns_array_i  (reader_owns_array),
      .retry_pause_i        (retry_pause),
      .own_fetch_i          (irequester_i == id_i),
      .tx_level_i           (tx_level),
      .tx_outer_levels_i    (tx_outer_levels),
      .rw_bits_clear_i      (rw_bits_clear),
      .rw_bits_merge_i      (rw_bits_merge),
      .conflict_levels_o    (conflict_levels),
      .line_written_o       (line_written),
      .set_overflowed_o     (set_overflowed),
      .tx_line_added_o      (tx_line_added),
      .tx_line_evicted_o    (tx_line_evicted),
      .holder_wins_i        (holder_wins),
      .line_held_i          (line_held),
      .spec_store_select_o  (spec_store_select),
      .spec_next_slot_o     (spec_next_slot),
      .spec_slot_o          (spec_slot),
      .spec_copy_slot_o     (spec_copy_slot),
      .spec_fill_slot_o     (spec_fill_slot),
      .commit_locking_i     (commit_req && commit_granted),
      .commit_locked_o      (commit_locked),
      .log_walk_i           (log_walk),
      .spec_store_empty_o   (spec_store_empty),
      .read_set_add_o       (read_set_add),
      .lookup_next_address_o(lookup_next_address),
      .lookup_is_replace_o  (lookup_is_replace),
      .lookup_is_response_o (lookup_is_response),
      .lookup_is_inval_o    (lookup_is_inval),
      .lookup_is_undo_o     (lookup_is_undo),
      .lookup_is_wbuf_o     (lookup_is_wbuf),
      .lookup_is_core_o     (lookup_is_core),
      .lookup_address_o     (lookup_address),
      .lookup_hit_o         (lookup_hit),
      .lookup_way_o         (lookup_way),
      .resident_address_o   (resident_address),
      .access_action_o      (access_action),
      .miss_action_o        (miss_action),
      .line_action_o        (line_action),
      .snoop_rsp_action_o   (snoop_rsp_action),
      .tx_action_o          (tx_action),
      .access_performed_o   (access_performed),
      .line_invalidated_o   (line_invalidated),
      .core_waits_for_log_o (core_waits_for_log),
      .report_o             (lookup_report)
  );

  atomesh_l1_datapath #(`ATOMESH_PASS_PARAMS) u_datapath (
      .clk_i                 (clk_i),
      .rst_i                 (rst_i),
      .idle_o                (datapath_idle),
      .lookup_next_address_i (lookup_next_address),
      .lookup_is_replace_i   (lookup_is_replace),
      .lookup_is_undo_i      (lookup_is_undo),
      .lookup_address_i      (lookup_address),
      .lookup_way_i          (lookup_way),
      .line_action_i         (line_action),
      .array_rdata_o         (array_rdata),
      .array_beat_o          (array_beat),
      .store_valid_i         (store_valid),
      .store_be_i            (store_be),
      .store_data_i          (store_data),
      .store_addend_i        (store_addend),
      .store_cas_mismatch_i  (store_cas_mismatch),
      .reader_start_o        (reader_start),
      .reader_owns_array_o   (reader_owns_array),
      .reader_busy_o         (reader_busy),
      .spec_store_select_i   (spec_store_select),
      .spec_next_slot_i      (spec_next_slot),
      .spec_slot_i           (spec_slot),
      .spec_copy_slot_i      (spec_copy_slot),
      .spec_fill_slot_i      (spec_fill_slot),
      .grant_data_valid_i    (grant_data_valid),
      .rdata_i               (rdata_i),
      .miss_address_i        (miss_address),
      .miss_way_i            (miss_way),
      .fill_write_o          (fill_write),
      .writeback_fill_o      (writeback_fill),
      .writeback_fill_index_o(writeback_fill_index),
      .writeback_fill_data_o (writeback_fill_data),
      .reader_snoop_valid_o  (reader_snoop_valid),
      .snoop_rsp_ready_i     (repack_i),
      .reader_beat_index_o   (reader_beat_index),
      .reader_last_o         (reader_last),
      .log_start_i           (log_start),
      .log_size_i            (log_size),
      .log_used_o            (log_used),
      .log_walk_i            (log_walk),
      .log_trim_i            (log_trim),
      .log_bottom_i          (log_bottom),
      .tx_committed_i        (tx_committed),
      .log_full_o            (log_full),
      .log_has_room_o        (log_has_room),
      .log_empty_o           (log_empty),
      .log_quiescent_o       (log_quiescent),
      .log_busy_o            (log_busy),
      .undo_lookup_req_o     (undo_lookup_req),
      .undo_address_o        (undo_address),
      .log_undo_o            (log_undo),
      .log_cmd_valid_o       (log_cmd_valid),
      .log_cmd_ready_i       (log_cmd_ready),
      .log_cmd_address_o     (log_cmd_address),
      .log_cmd_write_o       (log_cmd_write),
      .log_data_o            (log_data),
      .log_cmd_eop_o         (log_cmd_eop),
      .log_write_ack_i       (log_write_ack),
      .log_refill_valid_i    (log_refill_valid)
  );

  atomesh_l1_network_side #(`ATOMESH_PASS_PARAMS) u_network_side (
      .clk_i                 (clk_i),
      .rst_i                 (rst_i),
      .id_i                  (id_i),
      .idle_o                (network_side_idle),
      .report_o              (network_side_report),
      .cmdval_o              (cmdval_o),
      .cmdack_i              (cmdack_i),
      .address_o             (address_o),
      .be_o                  (be_o),
      .cmd_o                 (cmd_o),
      .wdata_o               (wdata_o),
      .eop_o                 (eop_o),
      .plen_o                (plen_o),
      .contig_o              (contig_o),
      .cons_o                (cons_o),
      .wrap_o                (wrap_o),
      .cfixed_o              (cfixed_o),
      .clen_o                (clen_o),
      .srcid_o               (srcid_o),
      .trdid_o               (trdid_o),
      .pktid_o               (pktid_o),
      .prio_o                (prio_o),
      .rspval_i              (rspval_i),
      .rspack_o              (rspack_o),
      .rdata_i               (rdata_i),
      .reop_i                (reop_i),
      .rerror_i              (rerror_i),
      .rsrcid_i              (rsrcid_i),
      .rtrdid_i              (rtrdid_i),
      .rpktid_i              (rpktid_i),
      .ranswer_i             (ranswer_i),
      .invval_i              (invval_i),
      .invack_o              (invack_o),
      .ikind_i               (ikind_i),
      .ibank_i               (ibank_i),
      .itag_i                (itag_i),
      .icache_i              (icache_i),
      .repval_o              (repval_o),
      .repack_i              (repack_i),
      .pkind_o               (pkind_o),
      .pbank_o               (pbank_o),
      .ptag_o                (ptag_o),
      .pcache_o              (pcache_o),
      .pprize_o              (pprize_o),
      .pdirty_o              (pdirty_o),
      .pdata_o               (pdata_o),
      .peop_o                (peop_o),
      .replace_lookup_req_o  (replace_lookup_req),
      .response_lookup_req_o (response_lookup_req),
      .inval_lookup_req_o    (inval_lookup_req),
      .lookup_is_replace_i   (lookup_is_replace),
      .lookup_is_response_i  (lookup_is_response),
      .lookup_is_inval_i     (lookup_is_inval),
      .lookup_is_wbuf_i      (lookup_is_wbuf),
      .lookup_address_i      (lookup_address),
      .lookup_hit_i          (lookup_hit),
      .lookup_way_i          (lookup_way),
      .resident_address_i    (resident_address),
      .miss_action_i         (miss_action),
      .line_action_i         (line_action),
      .snoop_rsp_action_i    (snoop_rsp_action),
      .rival_may_wait_i      (rival_may_wait),
      .loser_info_i          (loser_info),
      .miss_busy_o           (miss_busy),
      .miss_for_wbuf_o       (miss_for_wbuf),
      .miss_address_o        (miss_address),
      .miss_way_o            (miss_way),
      .tx_metadata_i         (tx_metadata),
      .reader_busy_i         (reader_busy),
      .grant_data_valid_o    (grant_data_valid),
      .fill_write_i          (fill_write),
      .log_undo_i            (log_undo),
      .writeback_busy_o      (writeback_busy),
      .writeback_has_line_o  (writeback_has_line),
      .writeback_pending_o   (writeback_pending),
      .writeback_address_o   (writeback_address),
      .writeback_fill_i      (writeback_fill),
      .writeback_fill_index_i(writeback_fill_index),
      .writeback_fill_data_i (writeback_fill_data),
      .reader_snoop_valid_i  (reader_snoop_valid),
      .reader_beat_index_i   (reader_beat_index),
      .reader_last_i         (reader_last),
      .array_beat_i          (array_beat),
      .log_cmd_valid_i       (log_cmd_valid),
      .log_cmd_ready_o       (log_cmd_ready),
      .log_cmd_address_i     (log_cmd_address),
      .log_cmd_write_i       (log_cmd_write),
      .log_data_i            (log_data),
      .log_cmd_eop_i         (log_cmd_eop),
      .log_write_ack_o       (log_write_ack),
      .log_refill_valid_o    (log_refill_valid),
      .wt_cmd_valid_i        (wt_cmd_valid),
      .wt_cmd_ready_o        (wt_cmd_ready),
      .wt_pktid_i            (wt_pktid),
      .wt_from_wbuf_i        (wt_from_wbuf),
      .wt_address_i          (wt_address),
      .wt_be_i               (wt_be),
      .wt_wdata_i            (wt_wdata),
      .wt_eop_i              (wt_eop),
      .wt_rsp_valid_o        (wt_rsp_valid),
      .wt_done_i             (wt_done),
      .device_cmd_valid_i    (device_cmd_valid),
      .device_cmd_ready_o    (device_cmd_ready),
      .device_wdata_i        (device_wdata),
      .device_eop_i          (device_eop),
      .store_be_i            (store_be),
      .device_rsp_valid_o    (device_rsp_valid),
      .read_set_add_i        (read_set_add),
      .commit_req_i          (commit_req),
      .commit_granted_o      (commit_granted),
      .commit_sets_busy_o    (commit_sets_busy),
      .tx_attempt_done_i     (tx_committed || tx_aborted),
      .core_rsp_valid_i      (rsp_valid_o),
      .tx_speculating_i      (tx_speculating),
      .conflict_stall_o      (conflict_stall),
      .serial_req_i          (serial_req),
      .core_quiescent_i      (core_quiescent),
      .core_progress_i       (core_progress),
      .serial_hold_o         (serial_hold),
      .serial_granted_o      (serial_granted)
  );

  generate
    if (`ATOMESH_POLICY_MODULE) begin : g_contention
      atomesh_contention #(`ATOMESH_PASS_PARAMS) u_contention (
          .clk_i               (clk_i),
          .rst_i               (rst_i),
          .id_i                (id_i),
          .now_i               (now_i),
          .idle_o              (contention_idle),
          .sleeping_o          (contention_sleeping),
          .wake_time_o         (contention_wake_time),
          .report_o            (contention_report),
          .tx_speculating_i    (tx_speculating),
          .tx_doomed_i         (abort_o),
          .tx_begin_time_i     (tx_timestamp),
          .tx_begin_i          (tx_begin),
          .tx_accessed_i       (tx_speculating && lookup_is_core && access_performed
                                && !core_first_half),
          .tx_line_added_i     (tx_line_added),
          .tx_line_evicted_i   (tx_line_evicted),
          .tx_aborted_i        (tx_aborted),
          .tx_lost_conflict_i  (tx_lost_conflict),
          .tx_done_i           (tx_done),
          .timestamp_expired_o (timestamp_expired),
          .line_hold_active_o  (line_hold_active),
          .miss_busy_i         (miss_busy),
          .metadata_o          (tx_metadata),
          .lookup_is_response_i(lookup_is_response),
          .response_i          (ranswer_i),
          .loser_info_i        (rprize_i),
          .retry_pause_o       (retry_pause),
          .invval_i            (invval_i),
          .lookup_is_inval_i   (lookup_is_inval),
          .ikind_i             (ikind_i),
          .inval_address_i     (iaddress_i),
          .rival_id_i          (irequester_i),
          .rival_metadata_i    (iprio_i),
          .line_written_i      (line_written),
          .set_overflowed_i    (set_overflowed),
          .live_conflict_i     ((conflict_levels & tx_live_levels) != 0),
          .holder_wins_o       (holder_wins),
          .line_held_o         (line_held),
          .snoop_rsp_action_i  (snoop_rsp_action),
          .rival_may_wait_o    (rival_may_wait),
          .loser_info_o        (loser_info)
      );
    end else begin : g_no_contention
      assign {contention_idle, tx_metadata} = {1'b1, tx_timestamp};
      assign {contention_sleeping, contention_wake_time, contention_report, timestamp_expired,
              line_hold_active} = 0;
      assign {retry_pause, holder_wins, line_held, rival_may_wait, loser_info} = 0;
      wire unused_contention =
          ^{tx_begin, tx_aborted, tx_lost_conflict, tx_done, tx_line_added,
            tx_line_evicted, line_written, set_overflowed, tx_live_levels, rprize_i, iprio_i};
    end
  endgenerate

  // A unit reports only one wake time, so it is not idle while two timers run.
  assign idle_o      = ready_o && core_side_idle && lookup_idle && datapath_idle
                    && network_side_idle && contention_idle
                    && !(backoff_sleeping && contention_sleeping);
  assign sleeping_o  = backoff_sleeping || contention_sleeping;
  assign wake_time_o = contention_sleeping ? contention_wake_time : backoff_wake_time;
  assign report_o    = core_side_report | lookup_report | network_side_report | contention_report;
endmodule

`default_nettype wire
