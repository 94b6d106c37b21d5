// The network's side of the L1: every unit that sends a command or a snoop response, or waits for a
// response.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_l1_network_side #(`ATOMESH_UNIT_PARAMS) (
    input  wire                            clk_i,
    input  wire                            rst_i,
    input  wire [                ID_W-1:0] id_i,
    output wire                            idle_o,
    output reg  [`ATOMESH_L1_REPORT_W-1:0] report_o,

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
    input  wire                           rspval_i,
    output wire                           rspack_o,
    input  wire [          LINK_BITS-1:0] rdata_i,
    input  wire                           reop_i,
    input  wire                           rerror_i,
    input  wire [               ID_W-1:0] rsrcid_i,
    input  wire [   `ATOMESH_TRDID_W-1:0] rtrdid_i,
    input  wire [   `ATOMESH_PKTID_W-1:0] rpktid_i,
    input  wire [`ATOMESH_RESPONSE_W-1:0] ranswer_i,

    // Invalidation
    input  wire                        invval_i,
    output wire                        invack_o,
    input  wire [`ATOMESH_INVAL_W-1:0] ikind_i,
    input  wire [            ID_W-1:0] ibank_i,
    input  wire [     SNOOP_TAG_W-1:0] itag_i,
    input  wire [            ID_W-1:0] icache_i,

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
    output wire                             peop_o,

    // Lookup requests, and the lookup in its second cycle
    output wire                               replace_lookup_req_o,
    output wire                               response_lookup_req_o,
    output wire                               inval_lookup_req_o,
    input  wire                               lookup_is_replace_i,
    input  wire                               lookup_is_response_i,
    input  wire                               lookup_is_inval_i,
    input  wire                               lookup_is_wbuf_i,
    input  wire [                WADDR_W-1:0] lookup_address_i,
    input  wire                               lookup_hit_i,
    input  wire [                   WAYS-1:0] lookup_way_i,
    input  wire [                WADDR_W-1:0] resident_address_i,
    input  wire [     `ATOMESH_L1_MISS_W-1:0] miss_action_i,
    input  wire [     `ATOMESH_L1_LINE_W-1:0] line_action_i,
    input  wire [`ATOMESH_L1_SNOOP_RSP_W-1:0] snoop_rsp_action_i,
    input  wire                               rival_may_wait_i,
    input  wire [  `ATOMESH_LOSER_INFO_W-1:0] loser_info_i,

    // The miss
    output wire                       miss_busy_o,
    output wire                       miss_for_wbuf_o,
    output wire [        WADDR_W-1:0] miss_address_o,
    output wire [           WAYS-1:0] miss_way_o,
    input  wire [`ATOMESH_PRIO_W-1:0] tx_metadata_i,
    input  wire                       reader_busy_i,
    output wire                       grant_data_valid_o,
    input  wire                       fill_write_i,
    input  wire                       log_undo_i,

    // Outgoing lines
    output wire                 writeback_busy_o,  // the write-back buffer cannot take another line
    output wire                 writeback_has_line_o,
    output wire                 writeback_pending_o,  // a release has not been acknowledged yet
    output wire [  WADDR_W-1:0] writeback_address_o,
    input  wire                 writeback_fill_i,
    input  wire [          3:0] writeback_fill_index_i,
    input  wire [LINK_BITS-1:0] writeback_fill_data_i,
    input  wire                 reader_snoop_valid_i,
    input  wire [          3:0] reader_beat_index_i,
    input  wire                 reader_last_i,
    input  wire [LINK_BITS-1:0] array_beat_i,

    // The log
    input  wire                 log_cmd_valid_i,
    output wire                 log_cmd_ready_o,
    input  wire [  WADDR_W-1:0] log_cmd_address_i,
    input  wire                 log_cmd_write_i,
    input  wire [LINK_BITS-1:0] log_data_i,
    input  wire                 log_cmd_eop_i,
    output wire                 log_write_ack_o,
    output wire                 log_refill_valid_o,

    // Write-through stores
    input  wire                        wt_cmd_valid_i,
    output wire                        wt_cmd_ready_o,
    input  wire [`ATOMESH_PKTID_W-1:0] wt_pktid_i,
    input  wire                        wt_from_wbuf_i,
    input  wire [         WADDR_W-1:0] wt_address_i,
    input  wire [                 3:0] wt_be_i,
    input  wire [                31:0] wt_wdata_i,
    input  wire                        wt_eop_i,
    output wire                        wt_rsp_valid_o,
    input  wire                        wt_done_i,

    // Devices
    input  wire        device_cmd_valid_i,
    output wire        device_cmd_ready_o,
    input  wire [31:0] device_wdata_i,
    input  wire        device_eop_i,
    input  wire [ 3:0] store_be_i,
    output wire        device_rsp_valid_o,

    // Permission for a lazy commit
    input  wire read_set_add_i,
    input  wire commit_req_i,
    output wire commit_granted_o,
    output wire commit_sets_busy_o,
    input  wire tx_attempt_done_i,

    // Conflict stalls and serial mode
    input  wire core_rsp_valid_i,
    input  wire tx_speculating_i,
    output wire conflict_stall_o,
    input  wire serial_req_i,
    input  wire core_quiescent_i,
    input  wire core_progress_i,
    output wire serial_hold_o,
    output wire serial_granted_o
);
  wire serial_idle, serial_cmd_valid, probe_idle, probe_cmd_valid, probe_eop;
  wire [`ATOMESH_PKTID_W-1:0] serial_pktid, probe_pktid;
  wire [WADDR_W-1:0] probe_address;
  wire [31:0] probe_wdata;

  wire release_ack, probe_rsp_valid, serial_acquired, serial_released;
  wire serial_hold_notice, read_wait_notice, write_wait_notice;

  wire miss_conflict_stall, miss_cmd_valid;
  wire [`ATOMESH_PKTID_W-1:0] miss_pktid;

  wire writeback_cmd_valid, writeback_eop;
  wire [`ATOMESH_PKTID_W-1:0] writeback_pktid;
  wire [LINK_BITS-1:0] writeback_wdata, writeback_snoop_data;

  wire snoop_rsp_busy;

  wire commit_idle, commit_refused, commit_rsp_valid;
  wire commit_cmd_valid, commit_cmd_ready, commit_eop;
  wire [`ATOMESH_PKTID_W-1:0] commit_pktid;
  wire [WADDR_W-1:0] commit_address;
  wire [31:0] commit_wdata;

  wire miss_cmd_ready, writeback_cmd_ready, probe_cmd_ready, serial_cmd_ready;

  atomesh_l1_dispatch #(`ATOMESH_PASS_PARAMS) u_dispatch (
      .rspval_i             (rspval_i),
      .rspack_o             (rspack_o),
      .reop_i               (reop_i),
      .rpktid_i             (rpktid_i),
      .ranswer_i            (ranswer_i),
      .invval_i             (invval_i),
      .invack_o             (invack_o),
      .ikind_i              (ikind_i),
      .response_lookup_req_o(response_lookup_req_o),
      .lookup_is_response_i (lookup_is_response_i),
      .fill_ready_i         (!replace_lookup_req_o && !reader_busy_i),
      .grant_data_valid_o   (grant_data_valid_o),
      .inval_lookup_req_o   (inval_lookup_req_o),
      .lookup_is_inval_i    (lookup_is_inval_i),
      .snoop_rsp_idle_i     (!snoop_rsp_busy),
      .wt_rsp_valid_o       (wt_rsp_valid_o),
      .wt_done_i            (wt_done_i),
      .log_write_ack_o      (log_write_ack_o),
      .log_refill_valid_o   (log_refill_valid_o),
      .release_ack_o        (release_ack),
      .probe_rsp_valid_o    (probe_rsp_valid),
      .commit_rsp_valid_o   (commit_rsp_valid),
      .device_rsp_valid_o   (device_rsp_valid_o),
      .serial_acquired_o    (serial_acquired),
      .serial_released_o    (serial_released),
      .serial_hold_notice_o (serial_hold_notice),
      .read_wait_notice_o   (read_wait_notice),
      .write_wait_notice_o  (write_wait_notice)
  );

  atomesh_l1_miss #(`ATOMESH_PASS_PARAMS) u_miss (
      .clk_i           (clk_i),
      .rst_i           (rst_i),
      .action_i        (miss_action_i),
      .lookup_address_i(lookup_address_i),
      .lookup_way_i    (lookup_way_i),
      .lookup_hit_i    (lookup_hit_i),
      .lookup_is_wbuf_i(lookup_is_wbuf_i),
      .replace_done_i  (lookup_is_replace_i),
      .log_undo_i      (log_undo_i),
      .wait_notice_i   (read_wait_notice),
      .core_rsp_valid_i(core_rsp_valid_i),
      .busy_o          (miss_busy_o),
      .for_wbuf_o      (miss_for_wbuf_o),
      .replace_req_o   (replace_lookup_req_o),
      .conflict_stall_o(miss_conflict_stall),
      .cmd_valid_o     (miss_cmd_valid),
      .cmd_ready_i     (miss_cmd_ready),
      .pktid_o         (miss_pktid),
      .fill_write_i    (fill_write_i),
      .address_o       (miss_address_o),
      .way_o           (miss_way_o)
  );

  atomesh_l1_write_back #(`ATOMESH_PASS_PARAMS) u_write_back (
      .clk_i            (clk_i),
      .rst_i            (rst_i),
      .action_i         (line_action_i),
      .address_i        (lookup_is_replace_i ? resident_address_i : lookup_address_i),
      .put_ack_i        (lookup_is_response_i && ranswer_i == `ATOMESH_RESPONSE_DONE),
      .release_ack_i    (release_ack),
      .busy_o           (writeback_busy_o),
      .has_line_o       (writeback_has_line_o),
      .pending_o        (writeback_pending_o),
      .fill_i           (writeback_fill_i),
      .fill_index_i     (writeback_fill_index_i),
      .fill_data_i      (writeback_fill_data_i),
      .cmd_valid_o      (writeback_cmd_valid),
      .cmd_ready_i      (writeback_cmd_ready),
      .address_o        (writeback_address_o),
      .pktid_o          (writeback_pktid),
      .wdata_o          (writeback_wdata),
      .eop_o            (writeback_eop),
      .snoop_rsp_index_i(reader_beat_index_i),
      .snoop_rsp_data_o (writeback_snoop_data)
  );

  atomesh_l1_snoop_rsp #(`ATOMESH_PASS_PARAMS) u_snoop_rsp (
      .clk_i           (clk_i),
      .rst_i           (rst_i),
      .action_i        (snoop_rsp_action_i),
      .line_action_i   (line_action_i),
      .bank_i          (ibank_i),
      .tag_i           (itag_i),
      .rival_may_wait_i(rival_may_wait_i),
      .loser_info_i    (loser_info_i),
      .busy_o          (snoop_rsp_busy),
      .beat_valid_i    (reader_snoop_valid_i),
      .beat_last_i     (reader_last_i),
      .array_data_i    (array_beat_i),
      .writeback_data_i(writeback_snoop_data),
      .miss_address_i  (miss_address_o),
      .repval_o        (repval_o),
      .repack_i        (repack_i),
      .pkind_o         (pkind_o),
      .pbank_o         (pbank_o),
      .ptag_o          (ptag_o),
      .pprize_o        (pprize_o),
      .pdirty_o        (pdirty_o),
      .pdata_o         (pdata_o),
      .peop_o          (peop_o)
  );

  generate
    if (`ATOMESH_TM) begin : g_serial
      // The policy decides how long a transaction waits, unless `serial-after` asks serial mode to
      // end starvation.
      wire may_summon = !(`ATOMESH_POLICY_MODULE && tx_speculating_i) || SERIAL_AFTER != 0;

      atomesh_serial_client u_serial (
          .clk_i           (clk_i),
          .rst_i           (rst_i),
          .idle_o          (serial_idle),
          .serial_req_i    (serial_req_i),
          .core_quiescent_i(core_quiescent_i),
          .access_refused_i(miss_action_i == `ATOMESH_L1_MISS_REFUSED && may_summon
                            || commit_refused),
          .core_progress_i (core_progress_i),
          .hold_o          (serial_hold_o),
          .granted_o       (serial_granted_o),
          .cmd_valid_o     (serial_cmd_valid),
          .cmd_ready_i     (serial_cmd_ready),
          .pktid_o         (serial_pktid),
          .hold_notice_i   (serial_hold_notice),
          .acquired_i      (serial_acquired),
          .released_i      (serial_released)
      );
    end else begin : g_no_serial
      assign {serial_idle, serial_hold_o, serial_granted_o} = 3'b100;
      assign {serial_cmd_valid, serial_pktid} = 0;
      wire unused_serial =
          ^{serial_req_i, core_quiescent_i, core_progress_i, serial_hold_notice, serial_acquired,
            serial_released, serial_cmd_ready, tx_speculating_i, commit_refused};
    end

    if (`ATOMESH_LAZY) begin : g_commit
      atomesh_commit_client #(`ATOMESH_PASS_PARAMS) u_commit (
          .clk_i          (clk_i),
          .rst_i          (rst_i),
          .idle_o         (commit_idle),
          .read_set_add_i (read_set_add_i),
          .write_set_add_i(line_action_i == `ATOMESH_L1_LINE_LOG),
          .address_i      (lookup_address_i),
          .commit_req_i   (commit_req_i),
          .granted_o      (commit_granted_o),
          .refused_o      (commit_refused),
          .sets_busy_o    (commit_sets_busy_o),
          .attempt_done_i (tx_attempt_done_i),
          .cmd_valid_o    (commit_cmd_valid),
          .cmd_ready_i    (commit_cmd_ready),
          .pktid_o        (commit_pktid),
          .address_o      (commit_address),
          .wdata_o        (commit_wdata),
          .eop_o          (commit_eop),
          .rsp_valid_i    (commit_rsp_valid),
          .rpktid_i       (rpktid_i),
          .response_i     (ranswer_i),
          .rdata_i        (rdata_i[31:0])
      );
    end else begin : g_no_commit
      assign commit_idle = 1'b1;
      assign {commit_granted_o, commit_refused, commit_sets_busy_o} = 0;
      assign {commit_cmd_valid, commit_pktid, commit_address, commit_wdata, commit_eop} = 0;
      wire unused_commit =
          ^{read_set_add_i, commit_req_i, tx_attempt_done_i, commit_rsp_valid, commit_cmd_ready};
    end

    if (`ATOMESH_REMOTE_PROBES) begin : g_probes
      atomesh_probe_relay #(`ATOMESH_PASS_PARAMS) u_probes (
          .clk_i         (clk_i),
          .rst_i         (rst_i),
          .idle_o        (probe_idle),
          .take_queued_i (read_wait_notice && miss_pktid == `ATOMESH_PKTID_TAKE),
          .miss_busy_i   (miss_busy_o),
          .miss_address_i(miss_address_o),
          .rsp_valid_i   (probe_rsp_valid),
          .rdata_i       (rdata_i[31:0]),
          .reop_i        (reop_i),
          .cmd_valid_o   (probe_cmd_valid),
          .cmd_ready_i   (probe_cmd_ready),
          .pktid_o       (probe_pktid),
          .address_o     (probe_address),
          .wdata_o       (probe_wdata),
          .eop_o         (probe_eop)
      );
    end else begin : g_no_probes
      assign probe_idle = 1'b1;
      assign {probe_cmd_valid, probe_pktid, probe_address, probe_wdata, probe_eop} = 0;
      wire unused_probes = ^{probe_rsp_valid, probe_cmd_ready};
    end
  endgenerate

  atomesh_l1_command_mux #(`ATOMESH_PASS_PARAMS) u_command_mux (
      .clk_i                (clk_i),
      .rst_i                (rst_i),
      .miss_cmd_valid_i     (miss_cmd_valid),
      .miss_cmd_ready_o     (miss_cmd_ready),
      .miss_pktid_i         (miss_pktid),
      .miss_address_i       (miss_address_o),
      .tx_metadata_i        (tx_metadata_i),
      .writeback_cmd_valid_i(writeback_cmd_valid),
      .writeback_cmd_ready_o(writeback_cmd_ready),
      .writeback_pktid_i    (writeback_pktid),
      .writeback_address_i  (writeback_address_o),
      .writeback_wdata_i    (writeback_wdata),
      .writeback_eop_i      (writeback_eop),
      .log_cmd_valid_i      (log_cmd_valid_i),
      .log_cmd_ready_o      (log_cmd_ready_o),
      .log_cmd_write_i      (log_cmd_write_i),
      .log_cmd_address_i    (log_cmd_address_i),
      .log_wdata_i          (log_data_i),
      .log_cmd_eop_i        (log_cmd_eop_i),
      .wt_cmd_valid_i       (wt_cmd_valid_i),
      .wt_cmd_ready_o       (wt_cmd_ready_o),
      .wt_pktid_i           (wt_pktid_i),
      .wt_from_wbuf_i       (wt_from_wbuf_i),
      .wt_address_i         (wt_address_i),
      .wt_wdata_i           (wt_wdata_i),
      .wt_eop_i             (wt_eop_i),
      .probe_cmd_valid_i    (probe_cmd_valid),
      .probe_cmd_ready_o    (probe_cmd_ready),
      .probe_pktid_i        (probe_pktid),
      .probe_address_i      (probe_address),
      .probe_wdata_i        (probe_wdata),
      .probe_eop_i          (probe_eop),
      .commit_cmd_valid_i   (commit_cmd_valid),
      .commit_cmd_ready_o   (commit_cmd_ready),
      .commit_pktid_i       (commit_pktid),
      .commit_address_i     (commit_address),
      .commit_wdata_i       (commit_wdata),
      .commit_eop_i         (commit_eop),
      .device_cmd_valid_i   (device_cmd_valid_i),
      .device_cmd_ready_o   (device_cmd_ready_o),
      .device_wdata_i       (device_wdata_i),
      .device_eop_i         (device_eop_i),
      .serial_cmd_valid_i   (serial_cmd_valid),
      .serial_cmd_ready_o   (serial_cmd_ready),
      .serial_pktid_i       (serial_pktid),
      .store_be_i           (wt_cmd_valid_i ? wt_be_i : store_be_i),
      .cmdval_o             (cmdval_o),
      .cmdack_i             (cmdack_i),
      .address_o            (address_o),
      .be_o                 (be_o),
      .cmd_o                (cmd_o),
      .wdata_o              (wdata_o),
      .eop_o                (eop_o),
      .plen_o               (plen_o),
      .contig_o             (contig_o),
      .cons_o               (cons_o),
      .wrap_o               (wrap_o),
      .cfixed_o             (cfixed_o),
      .clen_o               (clen_o),
      .trdid_o              (trdid_o),
      .pktid_o              (pktid_o),
      .prio_o               (prio_o)
  );

  wire unused_rdata = ^rdata_i;

  reg wt_stalled_q;
  always @(posedge clk_i) begin
    if (rst_i || wt_done_i) wt_stalled_q <= 1'b0;
    else if (write_wait_notice) wt_stalled_q <= 1'b1;
  end

  assign {srcid_o, pcache_o} = {id_i, id_i};
  assign conflict_stall_o = miss_conflict_stall || wt_stalled_q && !miss_busy_o;
  assign idle_o = serial_idle && probe_idle && commit_idle && !snoop_rsp_busy && !cmdval_o;

  always @* begin
    report_o = 0;
    report_o[`ATOMESH_L1_REPORT_KEPT_WAITING] = conflict_stall_o;
    report_o[`ATOMESH_L1_REPORT_HELD] = serial_hold_o;
    report_o[`ATOMESH_L1_REPORT_SERIAL] = serial_granted_o;
    report_o[`ATOMESH_L1_REPORT_MISSING] = miss_busy_o;
    report_o[`ATOMESH_L1_REPORT_MISS_PKTID] = miss_pktid;
    report_o[`ATOMESH_L1_REPORT_MISS_ADDRESS] = miss_address_o;
    report_o[`ATOMESH_L1_REPORT_PUTTING] = writeback_busy_o;
    report_o[`ATOMESH_L1_REPORT_PUT_ADDRESS] = writeback_address_o;
    report_o[`ATOMESH_L1_REPORT_WRITE_ADDRESS] = wt_address_i;
  end

  `ATOMESH_ASSERT(!rspval_i || rsrcid_i == id_i, "a response came to the wrong cache")
  `ATOMESH_ASSERT(!invval_i || icache_i == id_i, "an invalidation came to the wrong cache")
  `ATOMESH_ASSERT(!rspval_i || !rerror_i || device_rsp_valid_o, "a bank responded with an error")
  `ATOMESH_ASSERT(!rspval_i || rtrdid_i == (wt_rsp_valid_o && wt_from_wbuf_i),
                  "a response has the wrong trdid")
  `ATOMESH_ASSERT(!response_lookup_req_o
                  || (ranswer_i == `ATOMESH_RESPONSE_DONE ? writeback_busy_o : miss_busy_o),
                  "a response arrived for no outstanding command")
  `ATOMESH_ASSERT(snoop_rsp_action_i != `ATOMESH_L1_SNOOP_RSP_WAITING || miss_busy_o,
                  "a cache says that it waits, and has no miss")
endmodule

`default_nettype wire
