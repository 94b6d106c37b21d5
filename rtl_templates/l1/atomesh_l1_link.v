// The network's side of the cache: everything that sends a command or a reply, or awaits a
// response.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_l1_link #(`ATOMESH_UNIT_PARAMS) (
    input  wire                            clk_i,
    input  wire                            rst_i,
    input  wire [       ID_W-1:0] id_i,
    output wire                            idle_o,
    output reg  [`ATOMESH_L1_REPORT_W-1:0] report_o,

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

    // Invalidation
    input  wire                        invval_i,
    output wire                        invack_o,
    input  wire [`ATOMESH_INVAL_W-1:0] ikind_i,
    input  wire [   ID_W-1:0] ibank_i,
    input  wire [   ID_W-1:0] icache_i,

    // Reply to an invalidation
    output wire                        repval_o,
    input  wire                        repack_i,
    output wire [`ATOMESH_SNOOP_RSP_W-1:0] pkind_o,
    output wire [   ID_W-1:0] pbank_o,
    output wire [   ID_W-1:0] pcache_o,
    output wire [`ATOMESH_LOSER_INFO_W-1:0] pprize_o,
    output wire                        pdirty_o,
    output wire [                31:0] pdata_o,
    output wire                        peop_o,

    // Asking for lookups, and what they do
    output wire                           replace_o,
    output wire                           response_o,
    output wire                           inval_o,
    input  wire                           for_replace_i,
    input  wire                           for_response_i,
    input  wire                           for_inval_i,
    input  wire                           for_drain_i,
    input  wire [   WADDR_W-1:0] line_address_i,
    input  wire                           hit_i,
    input  wire [      WAYS-1:0] way_i,
    input  wire [   WADDR_W-1:0] resident_i,
    input  wire [ `ATOMESH_L1_MISS_W-1:0] do_miss_i,
    input  wire [ `ATOMESH_L1_LINE_W-1:0] do_line_i,
    input  wire [`ATOMESH_L1_SNOOP_RSP_W-1:0] do_snoop_rsp_i,
    input  wire                           may_wait_i,
    input  wire [   `ATOMESH_LOSER_INFO_W-1:0] loser_info_i,

    // The miss
    output wire                        missing_o,
    output wire                        miss_for_drain_o,
    output wire [WADDR_W-1:0] miss_address_o,
    output wire [   WAYS-1:0] miss_way_o,
    input  wire [ `ATOMESH_PRIO_W-1:0] prio_i,
    input  wire                        reading_i,
    output wire                        arriving_o,
    input  wire                        fill_i,
    input  wire                        undo_i,

    // Lines going out
    output wire                        putting_o,    // no other line can be sent yet
    output wire                        keeping_o,
    output wire                        releasing_o,  // a line is not yet known to be released
    output wire [WADDR_W-1:0] put_address_o,
    input  wire                        put_fill_i,
    input  wire [                 3:0] put_word_i,
    input  wire [                31:0] put_data_i,
    input  wire                        read_for_snoop_rsp_i,
    input  wire [                 3:0] read_word_i,
    input  wire                        read_last_i,
    input  wire [                31:0] word_i,

    // The log
    input  wire                        log_valid_i,
    output wire                        log_ready_o,
    input  wire [WADDR_W-1:0] log_address_i,
    input  wire                        log_write_i,
    input  wire [                31:0] log_data_i,
    input  wire                        log_eop_i,
    output wire                        log_written_o,
    output wire                        log_refill_o,

    // Writing through
    input  wire                        write_valid_i,
    output wire                        write_ready_o,
    input  wire [`ATOMESH_PKTID_W-1:0] write_pktid_i,
    input  wire                        write_buffered_i,
    input  wire [WADDR_W-1:0] write_address_i,
    input  wire [                 3:0] write_be_i,
    input  wire [                31:0] write_data_i,
    input  wire                        write_eop_i,
    output wire                        write_answered_o,
    input  wire                        write_done_i,

    // Devices
    input  wire        device_valid_i,
    output wire        device_ready_o,
    input  wire [31:0] device_data_i,
    input  wire        device_eop_i,
    input  wire [ 3:0] store_be_i,
    output wire        device_answered_o,

    // Leave to commit
    input  wire noted_i,
    input  wire wants_commit_i,
    output wire may_commit_o,
    output wire sets_in_use_o,
    input  wire attempt_over_i,

    // Other cores' transactions
    input  wire answered_i,
    input  wire speculating_i,
    output wire kept_waiting_o,
    input  wire wants_serial_i,
    input  wire quiet_i,
    input  wire unblocked_i,
    output wire hold_o,
    output wire exclusive_o
);
  wire serial_idle, serial_valid, probe_idle, probe_valid, probe_eop;
  wire [`ATOMESH_PKTID_W-1:0] serial_pktid, probe_pktid;
  wire [WADDR_W-1:0] probe_address;
  wire [31:0] probe_data;

  wire released, probe_answered, acquired, dismissed, called, read_waits, write_waits;

  wire miss_kept_waiting, miss_valid;
  wire [`ATOMESH_PKTID_W-1:0] miss_pktid;

  wire put_valid, put_eop;
  wire [`ATOMESH_PKTID_W-1:0] put_pktid;
  wire [31:0] put_wdata, put_snoop_rsp_data;

  wire replying;

  wire commit_idle, commit_refused, commit_answered, commit_valid, commit_ready, commit_eop;
  wire [`ATOMESH_PKTID_W-1:0] commit_pktid;
  wire [WADDR_W-1:0] commit_address;
  wire [31:0] commit_data;

  wire miss_ready, put_ready, probe_ready, serial_ready;

  atomesh_l1_inbox #(`ATOMESH_PASS_PARAMS) u_inbox (
      .rspval_i         (rspval_i),
      .rspack_o         (rspack_o),
      .reop_i           (reop_i),
      .rpktid_i         (rpktid_i),
      .ranswer_i        (ranswer_i),
      .invval_i         (invval_i),
      .invack_o         (invack_o),
      .ikind_i          (ikind_i),
      .response_o       (response_o),
      .for_response_i   (for_response_i),
      .may_fill_i       (!replace_o && !reading_i),
      .arriving_o       (arriving_o),
      .inval_o          (inval_o),
      .for_inval_i      (for_inval_i),
      .may_snoop_rsp_i      (!replying),
      .write_answered_o (write_answered_o),
      .write_done_i     (write_done_i),
      .log_written_o    (log_written_o),
      .log_refill_o     (log_refill_o),
      .released_o       (released),
      .probe_answered_o (probe_answered),
      .commit_answered_o(commit_answered),
      .device_answered_o(device_answered_o),
      .acquired_o       (acquired),
      .dismissed_o      (dismissed),
      .called_o         (called),
      .read_waits_o     (read_waits),
      .write_waits_o    (write_waits)
  );

  atomesh_l1_miss #(`ATOMESH_PASS_PARAMS) u_miss (
      .clk_i         (clk_i),
      .rst_i         (rst_i),
      .action_i      (do_miss_i),
      .address_i     (line_address_i),
      .way_i         (way_i),
      .hit_i         (hit_i),
      .for_drain_i   (for_drain_i),
      .replaced_i    (for_replace_i),
      .undo_i        (undo_i),
      .waits_i       (read_waits),
      .answered_i    (answered_i),
      .busy_o        (missing_o),
      .for_drain_o   (miss_for_drain_o),
      .replace_o     (replace_o),
      .kept_waiting_o(miss_kept_waiting),
      .cmd_valid_o   (miss_valid),
      .cmd_ready_i   (miss_ready),
      .pktid_o       (miss_pktid),
      .fill_i        (fill_i),
      .address_o     (miss_address_o),
      .way_o         (miss_way_o)
  );

  atomesh_l1_write_back #(`ATOMESH_PASS_PARAMS) u_write_back (
      .clk_i         (clk_i),
      .rst_i         (rst_i),
      .action_i      (do_line_i),
      .address_i     (for_replace_i ? resident_i : line_address_i),
      .acknowledged_i(for_response_i && ranswer_i == `ATOMESH_RESPONSE_DONE),
      .released_i    (released),
      .busy_o        (putting_o),
      .keeping_o     (keeping_o),
      .releasing_o   (releasing_o),
      .fill_i        (put_fill_i),
      .fill_word_i   (put_word_i),
      .fill_data_i   (put_data_i),
      .cmd_valid_o   (put_valid),
      .cmd_ready_i   (put_ready),
      .address_o     (put_address_o),
      .pktid_o       (put_pktid),
      .wdata_o       (put_wdata),
      .eop_o         (put_eop),
      .snoop_rsp_word_i  (read_word_i),
      .snoop_rsp_data_o  (put_snoop_rsp_data)
  );

  atomesh_l1_snoop_rsp #(`ATOMESH_PASS_PARAMS) u_snoop_rsp (
      .clk_i         (clk_i),
      .rst_i         (rst_i),
      .action_i      (do_snoop_rsp_i),
      .line_i        (do_line_i),
      .bank_i        (ibank_i),
      .may_wait_i    (may_wait_i),
      .loser_info_i       (loser_info_i),
      .busy_o        (replying),
      .word_valid_i  (read_for_snoop_rsp_i),
      .word_last_i   (read_last_i),
      .array_word_i  (word_i),
      .buffer_word_i (put_snoop_rsp_data),
      .miss_address_i(miss_address_o),
      .repval_o      (repval_o),
      .repack_i      (repack_i),
      .pkind_o       (pkind_o),
      .pbank_o       (pbank_o),
      .pprize_o      (pprize_o),
      .pdirty_o      (pdirty_o),
      .pdata_o       (pdata_o),
      .peop_o        (peop_o)
  );

  generate
    if (`ATOMESH_TM) begin : g_serial
      // A transaction that waits is left to its policy, unless serial mode is to end starvation.
      wire may_summon = !(`ATOMESH_POLICY_MODULE && speculating_i) || SERIAL_AFTER != 0;

      atomesh_serial_client u_serial (
          .clk_i      (clk_i),
          .rst_i      (rst_i),
          .idle_o     (serial_idle),
          .want_i     (wants_serial_i),
          .quiet_i    (quiet_i),
          .refused_i  (do_miss_i == `ATOMESH_L1_MISS_REFUSED && may_summon || commit_refused),
          .unblocked_i(unblocked_i),
          .hold_o     (hold_o),
          .exclusive_o(exclusive_o),
          .cmd_valid_o(serial_valid),
          .cmd_ready_i(serial_ready),
          .pktid_o    (serial_pktid),
          .called_i   (called),
          .acquired_i (acquired),
          .dismissed_i(dismissed)
      );
    end else begin : g_no_serial
      assign {serial_idle, hold_o, exclusive_o} = 3'b100;
      assign {serial_valid, serial_pktid} = 0;
      wire unused_serial = ^{wants_serial_i, quiet_i, unblocked_i, called, acquired, dismissed,
                             serial_ready, speculating_i, commit_refused};
    end

    if (`ATOMESH_LAZY) begin : g_commit
      atomesh_commit_client #(`ATOMESH_PASS_PARAMS) u_commit (
          .clk_i      (clk_i),
          .rst_i      (rst_i),
          .idle_o     (commit_idle),
          .noted_i    (noted_i),
          .written_i  (do_line_i == `ATOMESH_L1_LINE_LOG),
          .address_i  (line_address_i),
          .wanted_i   (wants_commit_i),
          .granted_o  (may_commit_o),
          .refused_o  (commit_refused),
          .reading_o  (sets_in_use_o),
          .over_i     (attempt_over_i),
          .cmd_valid_o(commit_valid),
          .cmd_ready_i(commit_ready),
          .pktid_o    (commit_pktid),
          .address_o  (commit_address),
          .wdata_o    (commit_data),
          .eop_o      (commit_eop),
          .answered_i (commit_answered),
          .rpktid_i   (rpktid_i),
          .response_i   (ranswer_i),
          .rdata_i    (rdata_i)
      );
    end else begin : g_no_commit
      assign commit_idle = 1'b1;
      assign {may_commit_o, commit_refused, sets_in_use_o} = 0;
      assign {commit_valid, commit_pktid, commit_address, commit_data, commit_eop} = 0;
      wire unused_commit = ^{noted_i, wants_commit_i, attempt_over_i, commit_answered, commit_ready};
    end

    if (`ATOMESH_REMOTE_PROBES) begin : g_probes
      atomesh_probe_relay #(`ATOMESH_PASS_PARAMS) u_probes (
          .clk_i         (clk_i),
          .rst_i         (rst_i),
          .idle_o        (probe_idle),
          .waits_i       (read_waits && miss_pktid == `ATOMESH_PKTID_TAKE),
          .missing_i     (missing_o),
          .miss_address_i(miss_address_o),
          .cell_i        (probe_answered),
          .rdata_i       (rdata_i),
          .reop_i        (reop_i),
          .cmd_valid_o   (probe_valid),
          .cmd_ready_i   (probe_ready),
          .pktid_o       (probe_pktid),
          .address_o     (probe_address),
          .wdata_o       (probe_data),
          .eop_o         (probe_eop)
      );
    end else begin : g_no_probes
      assign probe_idle = 1'b1;
      assign {probe_valid, probe_pktid, probe_address, probe_data, probe_eop} = 0;
      wire unused_probes = ^{probe_answered, probe_ready, rdata_i};
    end
  endgenerate

  atomesh_l1_command #(`ATOMESH_PASS_PARAMS) u_command (
      .clk_i           (clk_i),
      .rst_i           (rst_i),
      .miss_valid_i    (miss_valid),
      .miss_ready_o    (miss_ready),
      .miss_pktid_i    (miss_pktid),
      .miss_address_i  (miss_address_o),
      .prio_i          (prio_i),
      .put_valid_i     (put_valid),
      .put_ready_o     (put_ready),
      .put_pktid_i     (put_pktid),
      .put_address_i   (put_address_o),
      .put_wdata_i     (put_wdata),
      .put_eop_i       (put_eop),
      .log_valid_i     (log_valid_i),
      .log_ready_o     (log_ready_o),
      .log_write_i     (log_write_i),
      .log_address_i   (log_address_i),
      .log_wdata_i     (log_data_i),
      .log_eop_i       (log_eop_i),
      .write_valid_i   (write_valid_i),
      .write_ready_o   (write_ready_o),
      .write_pktid_i   (write_pktid_i),
      .write_buffered_i(write_buffered_i),
      .write_address_i (write_address_i),
      .write_wdata_i   (write_data_i),
      .write_eop_i     (write_eop_i),
      .probe_valid_i   (probe_valid),
      .probe_ready_o   (probe_ready),
      .probe_pktid_i   (probe_pktid),
      .probe_address_i (probe_address),
      .probe_wdata_i   (probe_data),
      .probe_eop_i     (probe_eop),
      .commit_valid_i  (commit_valid),
      .commit_ready_o  (commit_ready),
      .commit_pktid_i  (commit_pktid),
      .commit_address_i(commit_address),
      .commit_wdata_i  (commit_data),
      .commit_eop_i    (commit_eop),
      .device_valid_i  (device_valid_i),
      .device_ready_o  (device_ready_o),
      .device_wdata_i  (device_data_i),
      .device_eop_i    (device_eop_i),
      .serial_valid_i  (serial_valid),
      .serial_ready_o  (serial_ready),
      .serial_pktid_i  (serial_pktid),
      .be_i            (write_valid_i ? write_be_i : store_be_i),
      .cmdval_o        (cmdval_o),
      .cmdack_i        (cmdack_i),
      .address_o       (address_o),
      .be_o            (be_o),
      .cmd_o           (cmd_o),
      .wdata_o         (wdata_o),
      .eop_o           (eop_o),
      .plen_o          (plen_o),
      .contig_o        (contig_o),
      .cons_o          (cons_o),
      .wrap_o          (wrap_o),
      .cfixed_o        (cfixed_o),
      .clen_o          (clen_o),
      .trdid_o         (trdid_o),
      .pktid_o         (pktid_o),
      .prio_o          (prio_o)
  );

  reg write_waits_q;
  always @(posedge clk_i) begin
    if (rst_i || write_done_i) write_waits_q <= 1'b0;
    else if (write_waits) write_waits_q <= 1'b1;
  end

  assign {srcid_o, pcache_o} = {id_i, id_i};
  assign kept_waiting_o = miss_kept_waiting || write_waits_q && !missing_o;
  assign idle_o = serial_idle && probe_idle && commit_idle && !replying && !cmdval_o;

  always @* begin
    report_o = 0;
    report_o[`ATOMESH_L1_REPORT_KEPT_WAITING]  = kept_waiting_o;
    report_o[`ATOMESH_L1_REPORT_HELD]          = hold_o;
    report_o[`ATOMESH_L1_REPORT_SERIAL]        = exclusive_o;
    report_o[`ATOMESH_L1_REPORT_MISSING]       = missing_o;
    report_o[`ATOMESH_L1_REPORT_MISS_PKTID]    = miss_pktid;
    report_o[`ATOMESH_L1_REPORT_MISS_ADDRESS]  = miss_address_o;
    report_o[`ATOMESH_L1_REPORT_PUTTING]       = putting_o;
    report_o[`ATOMESH_L1_REPORT_PUT_ADDRESS]   = put_address_o;
    report_o[`ATOMESH_L1_REPORT_WRITE_ADDRESS] = write_address_i;
  end

  `ATOMESH_ASSERT(!rspval_i || rsrcid_i == id_i, "a response came to the wrong cache")
  `ATOMESH_ASSERT(!invval_i || icache_i == id_i, "an invalidation came to the wrong cache")
  `ATOMESH_ASSERT(!rspval_i || !rerror_i || device_answered_o, "a bank answered with an error")
  `ATOMESH_ASSERT(!rspval_i || rtrdid_i == (write_answered_o && write_buffered_i),
                  "a response has the wrong thread")
  `ATOMESH_ASSERT(!response_o || (ranswer_i == `ATOMESH_RESPONSE_DONE ? putting_o : missing_o),
                  "a response came that nothing waits for")
endmodule

`default_nettype wire
