// The core's side of the L1: the outstanding request, the transaction's state, the load-linked
// reservation, and the units that stores leave through (write buffer, write-through, devices).
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_l1_core_side #(`ATOMESH_UNIT_PARAMS) (
    input  wire                        clk_i,
    input  wire                        rst_i,
    input  wire [            ID_W-1:0] id_i,
    input  wire [ `ATOMESH_TIME_W-1:0] now_i,
    input  wire                        init_done_i,
    output wire                        idle_o,
    output wire                        sleeping_o,
    output wire [`ATOMESH_DELAY_W-1:0] wake_time_o,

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
    output wire [ `ATOMESH_DEPTH_W-1:0] depth_o,
    output wire                         abort_o,

    // Lookup requests, and their predicates for the table
    output wire               core_lookup_req_o,
    output wire [WADDR_W-1:0] core_address_o,
    output wire               core_first_half_o,
    output wire               wbuf_lookup_req_o,
    output wire [WADDR_W-1:0] wbuf_address_o,
    output wire               core_is_load_o,
    output wire               core_is_release_o,
    output wire               core_bufferable_o,
    output wire               core_is_sc_o,
    output wire               wt_acked_o,
    output wire               tx_speculating_o,

    // The lookup in its second cycle
    input  wire                            lookup_is_core_i,
    input  wire                            lookup_is_wbuf_i,
    input  wire                            lookup_is_inval_i,
    input  wire                            access_performed_i,
    input  wire [`ATOMESH_L1_ACCESS_W-1:0] access_action_i,
    input  wire [    `ATOMESH_L1_TX_W-1:0] tx_action_i,
    input  wire                            line_invalidated_i,
    input  wire [             WADDR_W-1:0] resident_address_i,
    input  wire [                    31:0] array_rdata_i,
    output wire                            store_valid_o,
    output wire [                     3:0] store_be_o,
    output wire [                    31:0] store_data_o,
    output wire [                    31:0] store_addend_o,
    output wire [                     3:0] store_cas_mismatch_o,

    // The log
    output wire [WADDR_W-1:0] log_start_o,
    output wire [WADDR_W-1:0] log_size_o,
    output wire               log_walk_o,       // pop its entries, newest first
    output wire               tx_publishing_o,  // the walk is for a commit, not a rollback
    output wire               tx_committed_o,
    output wire               log_trim_o,
    output wire [WADDR_W-1:0] log_bottom_o,
    input  wire               log_quiescent_i,
    input  wire               log_empty_i,

    // Nesting levels
    output wire [`ATOMESH_LEVELS-1:0] tx_level_o,
    output wire [`ATOMESH_LEVELS-1:0] tx_outer_levels_o,
    output wire [`ATOMESH_LEVELS-1:0] tx_live_levels_o,
    input  wire [`ATOMESH_LEVELS-1:0] conflict_levels_i,
    output wire [`ATOMESH_LEVELS-1:0] rw_bits_clear_o,
    output wire                       rw_bits_merge_o,

    // The conflict policy
    output wire tx_begin_o,
    output wire tx_aborted_o,
    output wire tx_lost_conflict_o,
    output wire tx_done_o,
    input  wire timestamp_expired_i,
    input  wire line_hold_active_i,

    // A lazy commit
    output wire commit_req_o,
    input  wire commit_locked_i,
    input  wire commit_sets_busy_i,

    // Write-through stores
    output wire                        wt_cmd_valid_o,
    input  wire                        wt_cmd_ready_i,
    output wire [`ATOMESH_PKTID_W-1:0] wt_pktid_o,
    output wire                        wt_from_wbuf_o,
    output wire [         WADDR_W-1:0] wt_address_o,
    output wire [                 3:0] wt_be_o,
    output wire [                31:0] wt_wdata_o,
    output wire                        wt_eop_o,
    input  wire                        wt_rsp_valid_i,
    input  wire [                31:0] rdata_i,
    output wire                        wt_done_o,

    // The network side
    input  wire                       miss_busy_i,
    input  wire                       writeback_pending_i,
    output wire [`ATOMESH_TIME_W-1:0] tx_timestamp_o,
    input  wire                       serial_hold_i,
    input  wire                       serial_granted_i,
    output wire                       serial_req_o,
    output wire                       core_quiescent_o,  // serial mode need not wait for this core
    output wire                       core_progress_o,   // a plain access has completed

    // Observation
    input  wire                            log_busy_i,
    input  wire                            conflict_stall_i,
    input  wire                            core_waits_for_log_i,
    input  wire [             WADDR_W-1:0] log_used_i,
    output reg  [    `ATOMESH_PHASE_W-1:0] phase_o,
    output reg  [`ATOMESH_L1_REPORT_W-1:0] report_o,

    // Devices
    output wire        device_cmd_valid_o,
    input  wire        device_cmd_ready_i,
    output wire [31:0] device_wdata_o,
    output wire        device_eop_o,
    input  wire        device_rsp_valid_i,
    input  wire        rerror_i
);
  wire wbuf_empty, wbuf_full, wbuf_hit, wbuf_forward;
  wire [3:0] wbuf_be;
  wire [31:0] wbuf_data;

  wire core_pending, core_held, core_operand_fits, wt_busy, device_req, device_idle;
  wire [29:0] device_address;
  wire [`ATOMESH_PHASE_W-1:0] tx_phase;

  wire core_needs_lookup, wbuf_push, abort_reported, core_resume, control_req, port_quiescent;
  wire [`ATOMESH_OP_W-1:0] core_op;
  wire [3:0] core_be, alu_cas_mismatch;
  wire [63:0] core_wdata;

  wire control_done, in_tx, tx_may_release, tx_escalating, tx_rolled_back;
  wire abort_unreported, tx_commit_point, tx_open_committed, tx_idle;
  wire [`ATOMESH_STATUS_W-1:0] control_status, tx_abort_cause;

  wire reservation_valid;

  wire alu_is_write;
  wire [31:0] alu_operand, alu_addend;

  // The response to a remote atomic or a device load replaces the word from the data array.
  wire [31:0] old_word = wt_acked_o || device_rsp_valid_i ? rdata_i : array_rdata_i;
  wire wt_for_core = wt_busy && !wt_from_wbuf_o;

  // A store-conditional that loses its reservation must still wait for the response to its store or
  // its Take.
  wire sc_in_flight = wt_for_core || `ATOMESH_WRITE_THROUGH && miss_busy_i;

  atomesh_l1_core_port #(`ATOMESH_PASS_PARAMS) u_core_port (
      .clk_i              (clk_i),
      .rst_i              (rst_i),
      .init_done_i        (init_done_i),
      .req_valid_i        (req_valid_i),
      .req_ready_o        (req_ready_o),
      .req_op_i           (req_op_i),
      .req_address_i      (req_address_i),
      .req_size_i         (req_size_i),
      .req_wdata_i        (req_wdata_i),
      .req_uncached_i     (req_uncached_i),
      .req_resume_i       (req_resume_i),
      .rsp_valid_o        (rsp_valid_o),
      .rsp_status_o       (rsp_status_o),
      .rsp_rdata_o        (rsp_rdata_o),
      .pending_o          (core_pending),
      .op_o               (core_op),
      .address_o          (core_address_o),
      .be_o               (core_be),
      .wdata_o            (core_wdata),
      .operand_fits_o     (core_operand_fits),
      .first_half_o       (core_first_half_o),
      .is_load_o          (core_is_load_o),
      .is_release_o       (core_is_release_o),
      .bufferable_o       (core_bufferable_o),
      .lookup_req_o       (core_needs_lookup),
      .access_performed_i (lookup_is_core_i && access_performed_i),
      .action_buffer_i    (access_action_i == `ATOMESH_L1_ACCESS_BUFFER),
      .action_refuse_i    (`ATOMESH_NESTS_OPEN && access_action_i == `ATOMESH_L1_ACCESS_REFUSE),
      .action_respond_i   (access_action_i == `ATOMESH_L1_ACCESS_RESPOND),
      .load_data_i        (old_word),
      .reservation_valid_i(reservation_valid || sc_in_flight),
      .sc_refused_i       (wt_acked_o && rdata_i[0]),
      .wbuf_empty_i       (wbuf_empty),
      .wbuf_full_i        (wbuf_full),
      .wbuf_hit_i         (wbuf_hit),
      .wbuf_forward_i     (wbuf_forward),
      .wbuf_data_i        (wbuf_data),
      .wbuf_push_o        (wbuf_push),
      .in_tx_i            (in_tx),
      .tx_may_release_i   (tx_may_release),
      .tx_doomed_i        (abort_o),
      .tx_rolled_back_i   (tx_rolled_back),
      .tx_abort_cause_i   (tx_abort_cause),
      .abort_reported_o   (abort_reported),
      .abort_unreported_i (abort_unreported),
      .tx_resume_o        (core_resume),
      .control_req_o      (control_req),
      .control_done_i     (control_done),
      .control_status_i   (control_status),
      .tx_escalating_i    (tx_escalating),
      .serial_hold_i      (serial_hold_i),
      .serial_blocked_o   (core_held),
      .quiescent_o        (port_quiescent),
      .device_req_o       (device_req),
      .device_address_o   (device_address),
      .device_rsp_valid_i (device_rsp_valid_i),
      .device_error_i     (rerror_i)
  );

  atomesh_l1_transaction #(`ATOMESH_PASS_PARAMS) u_transaction (
      .clk_i              (clk_i),
      .rst_i              (rst_i),
      .id_i               (id_i),
      .now_i              (now_i),
      .control_req_i      (control_req),
      .op_i               (core_op),
      .operand_i          (core_wdata[31:0]),
      .operand_fits_i     (core_operand_fits),
      .control_done_o     (control_done),
      .control_status_o   (control_status),
      .depth_o            (depth_o),
      .resume_i           (core_resume),
      .device_req_i       (device_req),
      .action_i           (tx_action_i),
      .lookup_is_inval_i  (lookup_is_inval_i),
      .miss_busy_i        (miss_busy_i),
      .in_tx_o            (in_tx),
      .speculating_o      (tx_speculating_o),
      .may_release_o      (tx_may_release),
      .escalating_o       (tx_escalating),
      .doomed_o           (abort_o),
      .rolled_back_o      (tx_rolled_back),
      .abort_cause_o      (tx_abort_cause),
      .commit_point_o     (tx_commit_point),
      .committed_o        (tx_committed_o),
      .open_committed_o   (tx_open_committed),
      .timestamp_o        (tx_timestamp_o),
      .level_o            (tx_level_o),
      .outer_levels_o     (tx_outer_levels_o),
      .live_levels_o      (tx_live_levels_o),
      .conflict_levels_i  (conflict_levels_i),
      .rw_bits_clear_o    (rw_bits_clear_o),
      .rw_bits_merge_o    (rw_bits_merge_o),
      .abort_reported_i   (abort_reported),
      .abort_unreported_o (abort_unreported),
      .tx_begin_o         (tx_begin_o),
      .tx_aborted_o       (tx_aborted_o),
      .tx_done_o          (tx_done_o),
      .timestamp_expired_i(timestamp_expired_i),
      .line_hold_active_i (line_hold_active_i),
      .log_start_o        (log_start_o),
      .log_size_o         (log_size_o),
      .log_quiescent_i    (log_quiescent_i),
      .log_walk_o         (log_walk_o),
      .publishing_o       (tx_publishing_o),
      .log_walk_done_i    (log_empty_i && !writeback_pending_i),
      .log_used_i         (log_used_i),
      .log_bottom_o       (log_bottom_o),
      .log_trim_o         (log_trim_o),
      .spec_store_dirty_i (`ATOMESH_SPEC_STORE && !log_empty_i),
      .commit_req_o       (commit_req_o),
      .commit_locked_i    (commit_locked_i && !writeback_pending_i),
      .commit_sets_busy_i (commit_sets_busy_i),
      .serial_req_o       (serial_req_o),
      .serial_hold_i      (serial_hold_i),
      .serial_granted_i   (serial_granted_i),
      .phase_o            (tx_phase),
      .idle_o             (tx_idle),
      .sleeping_o         (sleeping_o),
      .wake_time_o        (wake_time_o)
  );

  // A line that was only in the speculative buffer leaves the cache at commit, so no invalidation
  // would clear its reservation.
  wire reservation_dropped = `ATOMESH_LAZY && tx_publishing_o;

  atomesh_l1_reservation #(`ATOMESH_PASS_PARAMS) u_reservation (
      .clk_i                (clk_i),
      .rst_i                (rst_i),
      .address_i            (core_address_o),
      .reserve_i            (lookup_is_core_i && access_performed_i && core_op == `ATOMESH_OP_LL),
      .clear_i              (tx_rolled_back || rsp_valid_o && core_op == `ATOMESH_OP_SC
                             || reservation_dropped),
      .line_invalidated_i   (line_invalidated_i),
      .invalidated_address_i(resident_address_i),
      .valid_o              (reservation_valid)
  );

  atomesh_l1_alu u_alu (
      .op_i          (core_op),
      .first_half_i  (core_first_half_o),
      .wdata_i       (core_wdata),
      .old_word_i    (old_word),
      .is_write_o    (alu_is_write),
      .operand_o     (alu_operand),
      .addend_o      (alu_addend),
      .cas_mismatch_o(alu_cas_mismatch)
  );

  generate
    if (WRITE_BUFFER > 0) begin : g_write_buffer
      atomesh_l1_write_buffer #(`ATOMESH_PASS_PARAMS) u_write_buffer (
          .clk_i            (clk_i),
          .rst_i            (rst_i),
          .empty_o          (wbuf_empty),
          .full_o           (wbuf_full),
          .new_req_i        (req_valid_i && req_ready_o),
          .new_req_address_i(req_address_i[2+:WADDR_W]),
          .address_i        (core_address_o),
          .be_i             (core_be),
          .wdata_i          (core_wdata[31:0]),
          .push_i           (wbuf_push),
          .hit_o            (wbuf_hit),
          .forward_o        (wbuf_forward),
          .oldest_address_o (wbuf_address_o),
          .oldest_sent_i    (wt_busy),
          .draining_i       (lookup_is_wbuf_i),
          .pop_i            (lookup_is_wbuf_i && access_performed_i),
          .be_o             (wbuf_be),
          .data_o           (wbuf_data)
      );
    end else begin : g_no_write_buffer
      assign {wbuf_empty, wbuf_full, wbuf_hit, wbuf_forward} = 4'b1100;
      assign {wbuf_address_o, wbuf_be, wbuf_data} = 0;
    end

    if (`ATOMESH_WRITE_THROUGH) begin : g_write_through
      atomesh_l1_write_through #(`ATOMESH_PASS_PARAMS) u_write_through (
          .clk_i      (clk_i),
          .rst_i      (rst_i),
          .start_i    (access_action_i == `ATOMESH_L1_ACCESS_SEND),
          .from_wbuf_i(lookup_is_wbuf_i),
          .address_i  (lookup_is_wbuf_i ? wbuf_address_o : core_address_o),
          .be_i       (store_be_o),
          .wbuf_data_i(wbuf_data),
          .op_i       (core_op),
          .is_double_i(core_first_half_o),
          .wdata_i    (core_wdata),
          .done_i     (wt_done_o),
          .busy_o     (wt_busy),
          .from_wbuf_o(wt_from_wbuf_o),
          .cmd_valid_o(wt_cmd_valid_o),
          .cmd_ready_i(wt_cmd_ready_i),
          .pktid_o    (wt_pktid_o),
          .address_o  (wt_address_o),
          .be_o       (wt_be_o),
          .wdata_o    (wt_wdata_o),
          .eop_o      (wt_eop_o)
      );
    end else begin : g_write_back
      assign {wt_busy, wt_from_wbuf_o, wt_cmd_valid_o, wt_pktid_o} = 0;
      assign {wt_address_o, wt_be_o, wt_wdata_o, wt_eop_o} = 0;
      wire unused_ready = wt_cmd_ready_i;
    end

    if (`ATOMESH_DEVICES) begin : g_device
      atomesh_l1_device u_device (
          .clk_i      (clk_i),
          .rst_i      (rst_i),
          .idle_o     (device_idle),
          .req_i      (device_req && !tx_speculating_o),
          .write_i    (!core_is_load_o),
          .address_i  (device_address),
          .wdata_i    (core_wdata[31:0]),
          .rsp_valid_i(device_rsp_valid_i),
          .cmd_valid_o(device_cmd_valid_o),
          .cmd_ready_i(device_cmd_ready_i),
          .wdata_o    (device_wdata_o),
          .eop_o      (device_eop_o)
      );
    end else begin : g_no_device
      assign {device_idle, device_cmd_valid_o, device_wdata_o, device_eop_o} = {2'b10, 33'b0};
      wire unused_device = ^{device_address, device_cmd_ready_i};
    end
  endgenerate

  // A write-through store is looked up a second time, while its response waits on the port.
  assign core_lookup_req_o = core_needs_lookup && (!wt_for_core || wt_rsp_valid_i);
  assign wbuf_lookup_req_o = !wbuf_empty && (!wt_busy || wt_rsp_valid_i);
  assign wt_acked_o = wt_rsp_valid_i && (wt_from_wbuf_o ? lookup_is_wbuf_i : lookup_is_core_i);
  assign wt_done_o = wt_acked_o && access_performed_i && !(lookup_is_core_i && core_first_half_o);
  assign core_is_sc_o = core_op == `ATOMESH_OP_SC;

  assign store_valid_o        = access_action_i == `ATOMESH_L1_ACCESS_PERFORM
                             && (lookup_is_wbuf_i || alu_is_write);
  assign store_be_o           = lookup_is_wbuf_i ? wbuf_be : core_be;
  assign store_data_o         = lookup_is_wbuf_i ? wbuf_data : alu_operand;
  assign store_addend_o       = lookup_is_wbuf_i ? 32'b0 : alu_addend;
  assign store_cas_mismatch_o = lookup_is_wbuf_i ? 4'b0 : alu_cas_mismatch;

  assign tx_lost_conflict_o = tx_aborted_o && tx_abort_cause <= `ATOMESH_STATUS_ABORT_OVERFLOW;
  assign core_quiescent_o   = port_quiescent && wbuf_empty && !in_tx;
  assign core_progress_o    = lookup_is_wbuf_i && access_performed_i || rsp_valid_o && wbuf_empty;
  assign idle_o             = tx_idle && device_idle && !rsp_valid_o;

  // ---------------------------------------------------------------- Reporting

  // Logging and stalls take precedence over the transaction's own phase.
  always @* begin
    phase_o = tx_phase;
    if (tx_phase == `ATOMESH_PHASE_PLAIN || tx_phase == `ATOMESH_PHASE_TRANSACTION) begin
      if (log_busy_i) phase_o = `ATOMESH_PHASE_LOG;
      else if (core_pending && !rsp_valid_o && (core_held || conflict_stall_i))
        phase_o = `ATOMESH_PHASE_STALL;
      else if (core_pending && tx_speculating_o && core_waits_for_log_i)
        phase_o = `ATOMESH_PHASE_LOG_MISS;
    end
  end

  // An access takes effect with its response, unless it was buffered or performed at a bank.
  wire access_completed = rsp_valid_o && rsp_status_o == `ATOMESH_STATUS_OK && !control_req
                       && !core_is_release_o;

  always @* begin
    report_o = 0;
    report_o[`ATOMESH_L1_REPORT_PHASE] = phase_o;
    report_o[`ATOMESH_L1_REPORT_PERFORMED] = access_completed && !wbuf_push && !wt_acked_o
                                          || tx_commit_point || tx_open_committed;
    report_o[`ATOMESH_L1_REPORT_SERIAL_COMMIT] = tx_done_o && !abort_o && serial_granted_i;
    report_o[`ATOMESH_L1_REPORT_WRITING] = wt_busy;
    report_o[`ATOMESH_L1_REPORT_LOG_START] = log_start_o;
    report_o[`ATOMESH_L1_REPORT_LOG_USED] = log_used_i;
  end
endmodule

`default_nettype wire
