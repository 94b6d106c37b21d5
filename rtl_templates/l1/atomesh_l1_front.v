// The core's side of the cache: its request, its transaction, and its stores on their way out.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_l1_front #(`ATOMESH_UNIT_PARAMS) (
    input  wire                        clk_i,
    input  wire                        rst_i,
    input  wire [   ID_W-1:0] id_i,
    input  wire [ `ATOMESH_TIME_W-1:0] now_i,
    input  wire                        ready_i,
    output wire                        idle_o,
    output wire                        sleeping_o,
    output wire [`ATOMESH_DELAY_W-1:0] until_o,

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

    // Asking for lookups, and the facts about them
    output wire                        wants_lookup_o,
    output wire [WADDR_W-1:0] core_address_o,
    output wire                        first_half_o,
    output wire                        wants_drain_o,
    output wire [WADDR_W-1:0] drain_address_o,
    output wire                        reads_only_o,
    output wire                        bufferable_o,
    output wire                        conditional_o,
    output wire                        acked_o,
    output wire                        speculating_o,

    // What a lookup does
    input  wire                            for_core_i,
    input  wire                            for_drain_i,
    input  wire                            for_inval_i,
    input  wire                            performed_i,
    input  wire [`ATOMESH_L1_ACCESS_W-1:0] do_access_i,
    input  wire [    `ATOMESH_L1_TX_W-1:0] do_tx_i,
    input  wire                            line_lost_i,
    input  wire [    WADDR_W-1:0] resident_i,
    input  wire [                    31:0] word_i,
    output wire                            store_o,
    output wire [                     3:0] store_be_o,
    output wire [                    31:0] store_data_o,
    output wire [                    31:0] store_addend_o,
    output wire [                     3:0] store_vetoes_o,

    // The log
    output wire [WADDR_W-1:0] log_start_o,
    output wire [WADDR_W-1:0] log_size_o,
    output wire                        walk_o,        // go through it, newest first
    output wire                        publishing_o,  // ...for a commit, and not for a rollback
    output wire                        ended_o,
    output wire                        trim_o,
    output wire [WADDR_W-1:0] log_bottom_o,
    input  wire                        log_settled_i,
    input  wire                        log_empty_i,

    // Levels of nesting
    output wire [`ATOMESH_LEVELS-1:0] level_o,
    output wire [`ATOMESH_LEVELS-1:0] outer_o,
    output wire [`ATOMESH_LEVELS-1:0] survivors_o,
    input  wire [`ATOMESH_LEVELS-1:0] rivalled_i,
    output wire [`ATOMESH_LEVELS-1:0] drop_rw_bits_o,
    output wire                       merge_rw_bits_o,

    // The conflict policy
    output wire begun_o,
    output wire aborted_o,
    output wire lost_o,
    output wire over_o,
    input  wire outlived_i,
    input  wire withheld_i,

    // A lazy commit
    output wire wants_commit_o,
    input  wire locked_i,
    input  wire sets_in_use_i,

    // Writing through
    output wire                        write_valid_o,
    input  wire                        write_ready_i,
    output wire [`ATOMESH_PKTID_W-1:0] write_pktid_o,
    output wire                        write_buffered_o,
    output wire [WADDR_W-1:0] write_address_o,
    output wire [                 3:0] write_be_o,
    output wire [                31:0] write_data_o,
    output wire                        write_eop_o,
    input  wire                        write_answered_i,
    input  wire [                31:0] rdata_i,
    output wire                        write_done_o,

    // The link
    input  wire                       missing_i,
    input  wire                       releasing_i,
    output wire [`ATOMESH_TIME_W-1:0] stamp_o,
    input  wire                       hold_i,
    input  wire                       exclusive_i,
    output wire                       wants_serial_o,
    output wire                       quiet_o,      // nothing is under way that `hold_i` lets on
    output wire                       unblocked_o,  // a plain access has got through

    // Reports
    input  wire                            logging_i,
    input  wire                            kept_waiting_i,
    input  wire                            waits_for_log_i,
    input  wire [    WADDR_W-1:0] log_used_i,
    output reg  [    `ATOMESH_PHASE_W-1:0] phase_o,
    output reg  [`ATOMESH_L1_REPORT_W-1:0] report_o,

    // Devices
    output wire        device_valid_o,
    input  wire        device_ready_i,
    output wire [31:0] device_data_o,
    output wire        device_eop_o,
    input  wire        device_answered_i,
    input  wire        rerror_i
);
  wire buffer_empty, buffer_full, buffer_holds, buffer_serves;
  wire [3:0] buffer_be;
  wire [31:0] buffer_data;

  wire pending, held, operand_fits, writing, wants_device, device_idle;
  wire [29:0] device_address;
  wire [`ATOMESH_PHASE_W-1:0] tx_phase;

  wire needs_line, push, told, resume, control, port_quiet;
  wire [`ATOMESH_OP_W-1:0] op;
  wire [3:0] be, vetoes;
  wire [63:0] wdata;

  wire control_done, in_tx, sealing, rolled_back, untold, commit, published, tx_idle;
  wire [`ATOMESH_STATUS_W-1:0] control_status, cause;

  wire reserved;

  wire alu_writes;
  wire [31:0] operand, addend;

  // What a bank says of an atomic, or a device of a load, takes the place of the cache's own word.
  wire [31:0] old = acked_o || device_answered_i ? rdata_i : word_i;
  wire core_writing = writing && !write_buffered_o;

  // A store-conditional that loses its reservation must still see its store or its Take answered.
  wire sc_under_way = core_writing || `ATOMESH_WRITE_THROUGH && missing_i;

  atomesh_l1_port #(`ATOMESH_PASS_PARAMS) u_port (
      .clk_i            (clk_i),
      .rst_i            (rst_i),
      .ready_i          (ready_i),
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
      .pending_o        (pending),
      .op_o             (op),
      .address_o        (core_address_o),
      .be_o             (be),
      .wdata_o          (wdata),
      .operand_fits_o   (operand_fits),
      .first_half_o     (first_half_o),
      .reads_only_o     (reads_only_o),
      .bufferable_o     (bufferable_o),
      .wants_lookup_o   (needs_line),
      .performed_i      (for_core_i && performed_i),
      .buffer_it_i      (do_access_i == `ATOMESH_L1_ACCESS_BUFFER),
      .refuse_it_i      (`ATOMESH_NESTS_OPEN && do_access_i == `ATOMESH_L1_ACCESS_REFUSE),
      .word_i           (old),
      .reserved_i       (reserved || sc_under_way),
      .sc_refused_i     (acked_o && rdata_i[0]),
      .buffer_empty_i   (buffer_empty),
      .buffer_full_i    (buffer_full),
      .buffer_holds_i   (buffer_holds),
      .buffer_serves_i  (buffer_serves),
      .buffer_word_i    (buffer_data),
      .push_o           (push),
      .in_tx_i          (in_tx),
      .doomed_i         (abort_o),
      .rolled_back_i    (rolled_back),
      .cause_i          (cause),
      .told_o           (told),
      .untold_i         (untold),
      .resume_o         (resume),
      .control_o        (control),
      .control_done_i   (control_done),
      .control_status_i (control_status),
      .sealing_i        (sealing),
      .hold_i           (hold_i),
      .held_o           (held),
      .quiet_o          (port_quiet),
      .wants_device_o   (wants_device),
      .device_address_o (device_address),
      .device_answered_i(device_answered_i),
      .device_error_i   (rerror_i)
  );

  atomesh_l1_transaction #(`ATOMESH_PASS_PARAMS) u_transaction (
      .clk_i         (clk_i),
      .rst_i         (rst_i),
      .id_i          (id_i),
      .now_i         (now_i),
      .control_i     (control),
      .op_i          (op),
      .operand_i     (wdata[31:0]),
      .operand_fits_i(operand_fits),
      .done_o        (control_done),
      .status_o      (control_status),
      .depth_o       (depth_o),
      .resume_i      (resume),
      .io_i          (wants_device),
      .action_i      (do_tx_i),
      .contested_i   (for_inval_i),
      .missing_i     (missing_i),
      .in_tx_o       (in_tx),
      .speculating_o (speculating_o),
      .sealing_o     (sealing),
      .doomed_o      (abort_o),
      .rolled_back_o (rolled_back),
      .cause_o       (cause),
      .commit_o      (commit),
      .ended_o       (ended_o),
      .published_o   (published),
      .stamp_o       (stamp_o),
      .level_o       (level_o),
      .outer_o       (outer_o),
      .survivors_o   (survivors_o),
      .rivalled_i    (rivalled_i),
      .drop_rw_bits_o  (drop_rw_bits_o),
      .merge_rw_bits_o (merge_rw_bits_o),
      .told_i        (told),
      .untold_o      (untold),
      .begun_o       (begun_o),
      .aborted_o     (aborted_o),
      .over_o        (over_o),
      .outlived_i    (outlived_i),
      .withheld_i    (withheld_i),
      .log_start_o   (log_start_o),
      .log_size_o    (log_size_o),
      .log_settled_i (log_settled_i),
      .walk_o        (walk_o),
      .publishing_o  (publishing_o),
      .walked_i      (log_empty_i && !releasing_i),
      .log_used_i    (log_used_i),
      .log_bottom_o  (log_bottom_o),
      .trim_o        (trim_o),
      .has_written_i (`ATOMESH_SPEC_STORE && !log_empty_i),
      .wants_commit_o(wants_commit_o),
      .locked_i      (locked_i && !releasing_i),
      .sets_in_use_i (sets_in_use_i),
      .wants_serial_o(wants_serial_o),
      .hold_i        (hold_i),
      .exclusive_i   (exclusive_i),
      .phase_o       (tx_phase),
      .idle_o        (tx_idle),
      .sleeping_o    (sleeping_o),
      .until_o       (until_o)
  );

  // A line that was only in the speculative buffer leaves with its commit.
  wire unwatched = `ATOMESH_LAZY && publishing_o;

  atomesh_l1_reservation #(`ATOMESH_PASS_PARAMS) u_reservation (
      .clk_i         (clk_i),
      .rst_i         (rst_i),
      .address_i     (core_address_o),
      .reserve_i     (for_core_i && performed_i && op == `ATOMESH_OP_LL),
      .release_i     (rolled_back || rsp_valid_o && op == `ATOMESH_OP_SC || unwatched),
      .line_lost_i   (line_lost_i),
      .lost_address_i(resident_i),
      .reserved_o    (reserved)
  );

  atomesh_l1_alu u_alu (
      .op_i        (op),
      .first_half_i(first_half_o),
      .wdata_i     (wdata),
      .old_i       (old),
      .writes_o    (alu_writes),
      .operand_o   (operand),
      .addend_o    (addend),
      .vetoes_o    (vetoes)
  );

  generate
    if (WRITE_BUFFER > 0) begin : g_write_buffer
      atomesh_l1_write_buffer #(`ATOMESH_PASS_PARAMS) u_write_buffer (
          .clk_i           (clk_i),
          .rst_i           (rst_i),
          .empty_o         (buffer_empty),
          .full_o          (buffer_full),
          .taking_i        (req_valid_i && req_ready_o),
          .next_address_i  (req_address_i[2+:WADDR_W]),
          .address_i       (core_address_o),
          .be_i            (be),
          .wdata_i         (wdata[31:0]),
          .push_i          (push),
          .holds_o         (buffer_holds),
          .serves_o        (buffer_serves),
          .oldest_address_o(drain_address_o),
          .oldest_sent_i   (writing),
          .draining_i      (for_drain_i),
          .pop_i           (for_drain_i && performed_i),
          .be_o            (buffer_be),
          .data_o          (buffer_data)
      );
    end else begin : g_no_write_buffer
      assign {buffer_empty, buffer_full, buffer_holds, buffer_serves} = 4'b1100;
      assign {drain_address_o, buffer_be, buffer_data} = 0;
    end

    if (`ATOMESH_WRITE_THROUGH) begin : g_write_through
      atomesh_l1_write_through #(`ATOMESH_PASS_PARAMS) u_write_through (
          .clk_i        (clk_i),
          .rst_i        (rst_i),
          .start_i      (do_access_i == `ATOMESH_L1_ACCESS_SEND),
          .for_drain_i  (for_drain_i),
          .address_i    (for_drain_i ? drain_address_o : core_address_o),
          .be_i         (store_be_o),
          .buffer_data_i(buffer_data),
          .op_i         (op),
          .double_i     (first_half_o),
          .wdata_i      (wdata),
          .done_i       (write_done_o),
          .busy_o       (writing),
          .buffered_o   (write_buffered_o),
          .cmd_valid_o  (write_valid_o),
          .cmd_ready_i  (write_ready_i),
          .pktid_o      (write_pktid_o),
          .address_o    (write_address_o),
          .be_o         (write_be_o),
          .wdata_o      (write_data_o),
          .eop_o        (write_eop_o)
      );
    end else begin : g_write_back
      assign {writing, write_buffered_o, write_valid_o, write_pktid_o} = 0;
      assign {write_address_o, write_be_o, write_data_o, write_eop_o} = 0;
      wire unused_ready = write_ready_i;
    end

    if (`ATOMESH_DEVICES) begin : g_device
      atomesh_l1_device u_device (
          .clk_i      (clk_i),
          .rst_i      (rst_i),
          .idle_o     (device_idle),
          .wanted_i   (wants_device && !speculating_o),
          .write_i    (!reads_only_o),
          .address_i  (device_address),
          .wdata_i    (wdata[31:0]),
          .answered_i (device_answered_i),
          .cmd_valid_o(device_valid_o),
          .cmd_ready_i(device_ready_i),
          .wdata_o    (device_data_o),
          .eop_o      (device_eop_o)
      );
    end else begin : g_no_device
      assign {device_idle, device_valid_o, device_data_o, device_eop_o} = {2'b10, 33'b0};
      wire unused_device = ^{device_address, device_ready_i};
    end
  endgenerate

  // A store that has been sent is looked up again while its response waits on the port.
  assign wants_lookup_o = needs_line && (!core_writing || write_answered_i);
  assign wants_drain_o  = !buffer_empty && (!writing || write_answered_i);
  assign acked_o        = write_answered_i && (write_buffered_o ? for_drain_i : for_core_i);
  assign write_done_o   = acked_o && performed_i && !(for_core_i && first_half_o);
  assign conditional_o  = op == `ATOMESH_OP_SC;

  assign store_o        = do_access_i == `ATOMESH_L1_ACCESS_PERFORM && (for_drain_i || alu_writes);
  assign store_be_o     = for_drain_i ? buffer_be : be;
  assign store_data_o   = for_drain_i ? buffer_data : operand;
  assign store_addend_o = for_drain_i ? 32'b0 : addend;
  assign store_vetoes_o = for_drain_i ? 4'b0 : vetoes;

  assign lost_o      = aborted_o && cause <= `ATOMESH_STATUS_ABORT_OVERFLOW;
  assign quiet_o     = port_quiet && buffer_empty && !in_tx;
  assign unblocked_o = for_drain_i && performed_i || rsp_valid_o && buffer_empty;
  assign idle_o      = tx_idle && device_idle && !rsp_valid_o;

  // ---------------------------------------------------------------- Reporting

  // Time that the transaction would count as work may be a wait.
  always @* begin
    phase_o = tx_phase;
    if (tx_phase == `ATOMESH_PHASE_PLAIN || tx_phase == `ATOMESH_PHASE_TRANSACTION) begin
      if (logging_i) phase_o = `ATOMESH_PHASE_LOG;
      else if (pending && !rsp_valid_o && (held || kept_waiting_i)) phase_o = `ATOMESH_PHASE_STALL;
      else if (pending && speculating_o && waits_for_log_i) phase_o = `ATOMESH_PHASE_LOG_MISS;
    end
  end

  // An access that is answered has been performed here, unless it was buffered or sent.
  wire answered_access = rsp_valid_o && rsp_status_o == `ATOMESH_STATUS_OK && !control;

  always @* begin
    report_o = 0;
    report_o[`ATOMESH_L1_REPORT_PHASE]         = phase_o;
    report_o[`ATOMESH_L1_REPORT_PERFORMED]     = answered_access && !push && !acked_o || commit
                                               || published;
    report_o[`ATOMESH_L1_REPORT_SERIAL_COMMIT] = over_o && !abort_o && exclusive_i;
    report_o[`ATOMESH_L1_REPORT_WRITING]       = writing;
    report_o[`ATOMESH_L1_REPORT_LOG_START]     = log_start_o;
    report_o[`ATOMESH_L1_REPORT_LOG_USED]      = log_used_i;
  end
endmodule

`default_nettype wire
