// A bank's controller: an extended VCI target in front of the bank's memory.
//
//                     +---------------+
//   commands ---+---> | serial_server | ------------------+     +-----------+
//               |     +---------------+                   +---> | responder | ---> responses
//               +---> | commit_server | ------------------+     +-----------+
//               |     +---------------+                   |           ^
//               +---> |  wait_queue   | ------------------+           | line data
//               |     +---------------+                   |           |
//               |       ^ park    | replay                |     +-----------+
//               |       |         v                       |     |  memory:  |
//               |     +---------------+ ------------------+     |  entries  |
//               +---> |   directory   | <---------------------> | and lines |
//                     +---------------+                         +-----------+
//                       |         ^
//         invalidations v         | snoop responses
//
// Most commands go to the directory. Serial mode, the commit scheme and deadlock probes have their
// own units. The units take turns: the bank starts a command only when all of them are idle. The
// serial server and the wait queue also send on the invalidation channel.
//
// A wire starts with the name of its owner: `dir` is the directory, and `waitq` the wait queue.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_bank #(`ATOMESH_UNIT_PARAMS) (
    input  wire                              clk_i,
    input  wire                              rst_i,
    input  wire [                  ID_W-1:0] id_i,
    input  wire [       `ATOMESH_TIME_W-1:0] now_i,
    output wire                              idle_o,  // waits for a message or a timer
    output wire                              sleeping_o,
    output wire [      `ATOMESH_DELAY_W-1:0] wake_time_o,
    output wire [`ATOMESH_BANK_REPORT_W-1:0] report_o,

    // VCI command
    input  wire                        cmdval_i,
    output wire                        cmdack_o,
    input  wire [          ADDR_W-1:0] address_i,
    input  wire [                 3:0] be_i,
    input  wire [                 1:0] cmd_i,
    input  wire [                31:0] wdata_i,
    input  wire                        eop_i,
    input  wire [                 7:0] plen_i,
    input  wire                        contig_i,
    input  wire                        cons_i,
    input  wire                        wrap_i,
    input  wire                        cfixed_i,
    input  wire                        clen_i,
    input  wire [            ID_W-1:0] srcid_i,
    input  wire [`ATOMESH_TRDID_W-1:0] trdid_i,
    input  wire [`ATOMESH_PKTID_W-1:0] pktid_i,
    input  wire [ `ATOMESH_PRIO_W-1:0] prio_i,

    // VCI response
    output wire                             rspval_o,
    input  wire                             rspack_i,
    output wire [                     31:0] rdata_o,
    output wire                             reop_o,
    output wire                             rerror_o,
    output wire [                 ID_W-1:0] rsrcid_o,
    output wire [     `ATOMESH_TRDID_W-1:0] rtrdid_o,
    output wire [     `ATOMESH_PKTID_W-1:0] rpktid_o,
    output wire [  `ATOMESH_RESPONSE_W-1:0] ranswer_o,
    output wire [`ATOMESH_LOSER_INFO_W-1:0] rprize_o,

    // Invalidation
    output wire                        invval_o,
    input  wire                        invack_i,
    output wire [         WADDR_W-1:0] iaddress_o,
    output wire [`ATOMESH_INVAL_W-1:0] ikind_o,
    output wire [            ID_W-1:0] ibank_o,
    output wire [            ID_W-1:0] icache_o,
    output wire [      SNOOPERS_W-1:0] isnoopers_o,  // on a bus, the other caches that it goes to
    output wire [            ID_W-1:0] irequester_o,
    output wire [ `ATOMESH_PRIO_W-1:0] iprio_o,

    // Snoop response
    input  wire                             repval_i,
    output wire                             repack_o,
    input  wire [ `ATOMESH_SNOOP_RSP_W-1:0] pkind_i,
    input  wire [                 ID_W-1:0] pbank_i,
    input  wire [                 ID_W-1:0] pcache_i,
    input  wire [`ATOMESH_LOSER_INFO_W-1:0] pprize_i,
    input  wire                             pdirty_i,
    input  wire [                     31:0] pdata_i,
    input  wire                             peop_i,

    // The bank's memory: see atomesh_bank_sram
    output wire                   entry_valid_o,
    input  wire                   entry_ready_i,
    output wire                   entry_write_o,
    output wire [BANK_LINE_W-1:0] entry_line_o,
    output wire [    ENTRY_W-1:0] entry_wdata_o,
    input  wire                   entry_rvalid_i,
    input  wire [    ENTRY_W-1:0] entry_rdata_i,
    output wire                   line_valid_o,
    input  wire                   line_ready_i,
    output wire                   line_write_o,
    output wire [BANK_LINE_W-1:0] line_o,
    output wire [    WADDR_W-1:0] line_address_o,  // the same line, as a global address
    output wire [            3:0] line_word_o,
    output wire                   line_burst_o,
    output wire [            3:0] line_be_o,
    output wire [           31:0] line_wdata_o,
    input  wire                   line_rvalid_i,
    output wire                   line_rready_o,
    input  wire [           31:0] line_rdata_i,
    input  wire                   line_rlast_i
);
  atomesh_limits #(`ATOMESH_PASS_PARAMS) u_limits ();

  localparam W = WADDR_W;

  wire serial_busy, serial_ready, serial_rsp_start, serial_invval;
  wire [ID_W-1:0] serial_rsp_dest, serial_icache;
  wire [`ATOMESH_PKTID_W-1:0] serial_rpktid;
  wire [`ATOMESH_INVAL_W-1:0] serial_ikind;

  wire commit_busy, commit_ready, commit_rsp_start;
  wire [ID_W-1:0] commit_rsp_dest;
  wire [`ATOMESH_PKTID_W-1:0] commit_rpktid;
  wire [`ATOMESH_RESPONSE_W-1:0] commit_response;
  wire [31:0] commit_rsp_data;

  wire waitq_busy, probe_ready, probe_rsp_start, probe_forward_last, waitq_invval, probe_locating;
  wire replay_valid, replay_is_victim, probe_entry_read;
  wire [ID_W-1:0] probe_rsp_dest, waitq_icache, replay_srcid;
  wire [`ATOMESH_PKTID_W-1:0] probe_rpktid, replay_pktid;
  wire [`ATOMESH_RESPONSE_W-1:0] probe_response;
  wire [`ATOMESH_INVAL_W-1:0] waitq_ikind;
  wire [`ATOMESH_TRDID_W-1:0] replay_trdid;
  wire [W-1:0] waitq_iaddress, replay_address;
  wire [31:0] probe_forward_word, replay_wdata;
  wire [3:0] replay_be;
  wire replay_eop;

  wire [ID_W-1:0] home_bank;

  wire dir_busy, dir_idle, dir_cmd_ready, waitq_push, waitq_wake, dir_rsp_start, dir_invval;
  wire dir_entry_valid, dir_rready, dir_row_fires;
  wire [`ATOMESH_RESPONSE_W-1:0] dir_response;
  wire [`ATOMESH_LOSER_INFO_W-1:0] dir_loser_info;
  wire [31:0] dir_rsp_data;
  wire [`ATOMESH_INVAL_W-1:0] dir_ikind;
  wire [ID_W-1:0] dir_icache;
  wire [`ATOMESH_ROW_W-1:0] dir_row;
  wire [`ATOMESH_DIR_STATE_W-1:0] dir_state, dir_next_state;
  wire [`ATOMESH_DIR_EVENT_W-1:0] dir_event;
  wire [ID_W+1-1:0] dir_pending_snoops;

  wire responder_busy;

  // ---------------------------------------------------------------- Command dispatch

  wire cmd_for_serial = `ATOMESH_TM && id_i == 0 && pktid_i >= `ATOMESH_PKTID_SUMMON;
  wire cmd_for_probe = `ATOMESH_REMOTE_PROBES
                    && (pktid_i == `ATOMESH_PKTID_PROBE_START || pktid_i == `ATOMESH_PKTID_PROBE);
  wire cmd_for_commit = `ATOMESH_LAZY && pktid_i >= `ATOMESH_PKTID_COMMIT_ASK && !cmd_for_serial;
  wire others_free = !dir_busy && !waitq_busy && !commit_busy;
  wire all_free = others_free && !serial_busy;

  // The directory's command cell comes from the port, or is replayed from the wait queue.
  wire dir_cmd_valid = replay_valid
                    || cmdval_i && !(cmd_for_serial || cmd_for_probe || cmd_for_commit)
                       && (all_free || dir_busy);
  wire [W-1:0] dir_address = replay_valid || probe_entry_read ? replay_address : address_i[2+:W];
  wire [3:0] dir_be = replay_valid ? replay_be : be_i;
  wire [`ATOMESH_PKTID_W-1:0] dir_pktid = replay_valid ? replay_pktid : pktid_i;
  wire [ID_W-1:0] dir_srcid = replay_valid ? replay_srcid : srcid_i;
  wire [`ATOMESH_TRDID_W-1:0] dir_trdid = replay_valid ? replay_trdid : trdid_i;
  wire [31:0] dir_wdata = replay_valid ? replay_wdata : wdata_i;
  wire dir_eop = replay_valid ? replay_eop : eop_i;

  assign cmdack_o = dir_cmd_ready && !replay_valid || serial_ready || probe_ready || commit_ready;

  atomesh_address_map #(`ATOMESH_PASS_PARAMS) u_map (
      .address_i(dir_address),
      .bank_o   (home_bank),
      .line_o   (line_o)
  );

  atomesh_directory #(`ATOMESH_PASS_PARAMS) u_directory (
      .clk_i            (clk_i),
      .rst_i            (rst_i),
      .busy_o           (dir_busy),
      .idle_o           (dir_idle),
      .cmd_valid_i      (dir_cmd_valid),
      .cmd_ready_o      (dir_cmd_ready),
      .address_i        (dir_address),
      .be_i             (dir_be),
      .pktid_i          (dir_pktid),
      .srcid_i          (dir_srcid),
      .wdata_i          (dir_wdata),
      .eop_i            (dir_eop),
      .replayed_i       (replay_valid),
      .deadlock_victim_i(replay_is_victim),
      .waitq_push_o     (waitq_push),
      .waitq_wake_o     (waitq_wake),
      .responder_busy_i (responder_busy),
      .rsp_start_o      (dir_rsp_start),
      .response_o       (dir_response),
      .loser_info_o     (dir_loser_info),
      .rsp_data_o       (dir_rsp_data),
      .invval_o         (dir_invval),
      .invack_i         (invack_i),
      .ikind_o          (dir_ikind),
      .icache_o         (dir_icache),
      .isnoopers_o      (isnoopers_o),
      .repval_i         (repval_i && !probe_locating),
      .repack_o         (repack_o),
      .pkind_i          (pkind_i),
      .pcache_i         (pcache_i),
      .pprize_i         (pprize_i),
      .pdirty_i         (pdirty_i),
      .pdata_i          (pdata_i),
      .peop_i           (peop_i),
      .entry_valid_o    (dir_entry_valid),
      .entry_ready_i    (entry_ready_i),
      .entry_write_o    (entry_write_o),
      .entry_wdata_o    (entry_wdata_o),
      .entry_rvalid_i   (entry_rvalid_i),
      .entry_rdata_i    (entry_rdata_i),
      .line_valid_o     (line_valid_o),
      .line_ready_i     (line_ready_i),
      .line_write_o     (line_write_o),
      .line_word_o      (line_word_o),
      .line_burst_o     (line_burst_o),
      .line_be_o        (line_be_o),
      .line_wdata_o     (line_wdata_o),
      .line_rvalid_i    (line_rvalid_i),
      .line_rready_o    (dir_rready),
      .line_rdata_i     (line_rdata_i),
      .row_fires_o      (dir_row_fires),
      .row_o            (dir_row),
      .state_o          (dir_state),
      .table_event_o    (dir_event),
      .next_state_o     (dir_next_state),
      .pending_snoops_o (dir_pending_snoops)
  );

  generate
    if (`ATOMESH_TM) begin : g_serial
      atomesh_serial_server #(`ATOMESH_PASS_PARAMS) u_serial (
          .clk_i           (clk_i),
          .rst_i           (rst_i),
          .now_i           (now_i),
          .busy_o          (serial_busy),
          .bank_free_i     (others_free),
          .sleeping_o      (sleeping_o),
          .wake_time_o     (wake_time_o),
          .cmd_valid_i     (cmdval_i && cmd_for_serial && all_free),
          .cmd_ready_o     (serial_ready),
          .pktid_i         (pktid_i),
          .srcid_i         (srcid_i),
          .responder_busy_i(responder_busy),
          .rsp_start_o     (serial_rsp_start),
          .rsp_dest_o      (serial_rsp_dest),
          .rpktid_o        (serial_rpktid),
          .invval_o        (serial_invval),
          .invack_i        (invack_i),
          .ikind_o         (serial_ikind),
          .icache_o        (serial_icache)
      );
    end else begin : g_no_serial
      assign {serial_busy, serial_ready, serial_rsp_start, serial_rsp_dest, serial_rpktid} = 0;
      assign {serial_invval, serial_ikind, serial_icache, sleeping_o, wake_time_o} = 0;
      wire unused_time = ^now_i;
    end

    if (`ATOMESH_LAZY) begin : g_commit
      atomesh_commit_server #(`ATOMESH_PASS_PARAMS) u_commit (
          .clk_i           (clk_i),
          .rst_i           (rst_i),
          .is_bank0_i      (id_i == 0),
          .busy_o          (commit_busy),
          .cmd_valid_i     (cmdval_i && cmd_for_commit && (all_free || commit_busy)),
          .cmd_ready_o     (commit_ready),
          .pktid_i         (pktid_i),
          .srcid_i         (srcid_i),
          .wdata_i         (wdata_i),
          .eop_i           (eop_i),
          .responder_busy_i(responder_busy),
          .rsp_start_o     (commit_rsp_start),
          .rsp_dest_o      (commit_rsp_dest),
          .rpktid_o        (commit_rpktid),
          .response_o      (commit_response),
          .rsp_data_o      (commit_rsp_data)
      );
    end else begin : g_no_commit
      assign {commit_busy, commit_ready, commit_rsp_start, commit_rsp_dest, commit_rpktid} = 0;
      assign {commit_response, commit_rsp_data} = 0;
    end

    if (`ATOMESH_TM && `ATOMESH_WRITE_THROUGH) begin : g_wait_queue
      atomesh_wait_queue #(`ATOMESH_PASS_PARAMS) u_wait_queue (
          .clk_i               (clk_i),
          .rst_i               (rst_i),
          .now_i               (now_i),
          .busy_o              (waitq_busy),
          .address_i           (dir_address),
          .be_i                (dir_be),
          .pktid_i             (dir_pktid),
          .srcid_i             (dir_srcid),
          .trdid_i             (dir_trdid),
          .wdata_i             (dir_wdata),
          .prio_i              (prio_i),
          .eop_i               (dir_eop),
          .cell_taken_i        (dir_cmd_ready),
          .push_i              (waitq_push),
          .wake_i              (waitq_wake),
          .probe_valid_i       (cmdval_i && cmd_for_probe && (all_free || probe_ready)),
          .probe_ready_o       (probe_ready),
          .replay_valid_o      (replay_valid),
          .replay_is_victim_o  (replay_is_victim),
          .replay_address_o    (replay_address),
          .replay_be_o         (replay_be),
          .replay_pktid_o      (replay_pktid),
          .replay_srcid_o      (replay_srcid),
          .replay_trdid_o      (replay_trdid),
          .replay_wdata_o      (replay_wdata),
          .replay_eop_o        (replay_eop),
          .entry_read_o        (probe_entry_read),
          .entry_ready_i       (entry_ready_i),
          .entry_rvalid_i      (entry_rvalid_i),
          .entry_sharers_i     (entry_rdata_i[CORES-1:0]),
          .invval_o            (waitq_invval),
          .invack_i            (invack_i),
          .iaddress_o          (waitq_iaddress),
          .ikind_o             (waitq_ikind),
          .icache_o            (waitq_icache),
          .locating_o          (probe_locating),
          .repval_i            (repval_i),
          .pkind_i             (pkind_i),
          .pdata_i             (pdata_i),
          .responder_busy_i    (responder_busy),
          .rsp_start_o         (probe_rsp_start),
          .rsp_dest_o          (probe_rsp_dest),
          .rpktid_o            (probe_rpktid),
          .response_o          (probe_response),
          .probe_forward_word_o(probe_forward_word),
          .probe_forward_last_o(probe_forward_last),
          .probe_forward_sent_i(rspval_o && rspack_i)
      );
    end else begin : g_no_wait_queue
      assign {waitq_busy, replay_valid, replay_is_victim, probe_entry_read, probe_locating,
              replay_address} = 0;
      assign {replay_be, replay_pktid, replay_srcid, replay_trdid, replay_wdata, replay_eop} = 0;
      assign {probe_ready, probe_rsp_start, probe_rsp_dest, probe_rpktid, probe_response} = 0;
      assign {probe_forward_word, probe_forward_last} = 0;
      assign {waitq_invval, waitq_iaddress, waitq_ikind, waitq_icache} = 0;
      wire unused_wait_queue = ^{waitq_push, waitq_wake};
    end
  endgenerate

  // ---------------------------------------------------------------- Shared channels

  assign line_address_o = dir_address;
  assign entry_line_o   = line_o;
  assign entry_valid_o  = dir_entry_valid || probe_entry_read;
  assign line_rready_o  = dir_rready || rspack_i;

  assign invval_o = dir_invval || serial_invval || waitq_invval;
  assign ibank_o = id_i;
  assign iprio_o = `ATOMESH_POLICY_MODULE && dir_invval ? prio_i : 0;
  assign {iaddress_o, ikind_o, icache_o, irequester_o} =
      serial_invval ? {{W{1'b0}}, serial_ikind, serial_icache, serial_icache}
    : waitq_invval ? {waitq_iaddress, waitq_ikind, waitq_icache, waitq_icache}
    : {dir_address, dir_ikind, dir_icache, dir_srcid};

  wire rsp_start = dir_rsp_start || serial_rsp_start || probe_rsp_start || commit_rsp_start;
  wire [ID_W-1:0] rsp_dest = serial_rsp_start ? serial_rsp_dest
                           : commit_rsp_start ? commit_rsp_dest
                           : probe_rsp_start ? probe_rsp_dest
                           : dir_srcid;
  wire [`ATOMESH_PKTID_W-1:0] rsp_pktid = serial_rsp_start ? serial_rpktid
                                        : commit_rsp_start ? commit_rpktid
                                        : probe_rsp_start ? probe_rpktid
                                        : dir_pktid;
  wire [`ATOMESH_RESPONSE_W-1:0] rsp_kind = serial_rsp_start ? `ATOMESH_RESPONSE_DONE
                                          : commit_rsp_start ? commit_response
                                          : probe_rsp_start ? probe_response
                                          : dir_response;

  atomesh_bank_responder #(`ATOMESH_PASS_PARAMS) u_responder (
      .clk_i               (clk_i),
      .rst_i               (rst_i),
      .start_i             (rsp_start),
      .response_i          (rsp_kind),
      .loser_info_i        (`ATOMESH_POLICY_MODULE && dir_rsp_start ? dir_loser_info
                            : {`ATOMESH_LOSER_INFO_W{1'b0}}),
      .srcid_i             (rsp_dest),
      .trdid_i             (dir_rsp_start && dir_trdid),
      .pktid_i             (rsp_pktid),
      .busy_o              (responder_busy),
      .line_rvalid_i       (line_rvalid_i),
      .line_rdata_i        (line_rdata_i),
      .line_rlast_i        (line_rlast_i),
      .result_i            (`ATOMESH_LAZY ? commit_rsp_data : dir_rsp_data),
      .probe_forward_word_i(probe_forward_word),
      .probe_forward_last_i(probe_forward_last),
      .rspval_o            (rspval_o),
      .rspack_i            (rspack_i),
      .rdata_o             (rdata_o),
      .reop_o              (reop_o),
      .rsrcid_o            (rsrcid_o),
      .rtrdid_o            (rtrdid_o),
      .rpktid_o            (rpktid_o),
      .ranswer_o           (ranswer_o),
      .rprize_o            (rprize_o)
  );

  assign rerror_o = 1'b0;
  assign idle_o   = dir_idle && !responder_busy && !serial_busy
                 && (dir_busy || others_free && !cmdval_i);

  // ---------------------------------------------------------------- Reporting

  wire dir_is_write = dir_pktid >= `ATOMESH_PKTID_STORE && dir_pktid <= `ATOMESH_PKTID_CONDITIONAL;
  wire dir_resumed = dir_event == `ATOMESH_DIR_EVENT_REPLIES
                  || dir_event == `ATOMESH_DIR_EVENT_RECALLED;
  wire dir_cmd_started = dir_row_fires && !dir_resumed && !replay_valid;
  wire cmd_arrived = dir_cmd_started
                  || (serial_ready || probe_ready || commit_ready) && cmdval_i && eop_i;

  assign report_o[`ATOMESH_BANK_REPORT_PERFORMED] = dir_rsp_start && dir_is_write && !dir_trdid;
  assign report_o[`ATOMESH_BANK_REPORT_DRAINED] = dir_rsp_start && dir_is_write && dir_trdid;
  assign report_o[`ATOMESH_BANK_REPORT_FIRED] = dir_row_fires;
  assign report_o[`ATOMESH_BANK_REPORT_ROW] = dir_row;
  assign report_o[`ATOMESH_BANK_REPORT_STATE] = dir_state;
  assign report_o[`ATOMESH_BANK_REPORT_EVENT] = dir_event;
  assign report_o[`ATOMESH_BANK_REPORT_NEXT_STATE] = dir_next_state;
  assign report_o[`ATOMESH_BANK_REPORT_ADDRESS] =
      invval_o ? iaddress_o : dir_cmd_valid || cmd_arrived ? dir_address : 0;
  assign report_o[`ATOMESH_BANK_REPORT_ARRIVED] = cmd_arrived;
  assign report_o[`ATOMESH_BANK_REPORT_REQUESTER] = dir_srcid;
  assign report_o[`ATOMESH_BANK_REPORT_PKTID] = dir_pktid;
  assign report_o[`ATOMESH_BANK_REPORT_WRITES] = cmd_i != `ATOMESH_CMD_READ;
  assign report_o[`ATOMESH_BANK_REPORT_STORES_ENTRY] = entry_write_o && entry_ready_i;
  assign report_o[`ATOMESH_BANK_REPORT_ENTRY] = entry_wdata_o;
  assign report_o[`ATOMESH_BANK_REPORT_INVALIDATES] = invval_o;
  assign report_o[`ATOMESH_BANK_REPORT_INVAL] = ikind_o;
  assign report_o[`ATOMESH_BANK_REPORT_TARGET] = icache_o;
  assign report_o[`ATOMESH_BANK_REPORT_SNOOPERS] = isnoopers_o;
  assign report_o[`ATOMESH_BANK_REPORT_SNOOP_RSP_TAKEN] = repval_i && repack_o && peop_i;
  assign report_o[`ATOMESH_BANK_REPORT_SNOOP_RSP] = pkind_i;
  assign report_o[`ATOMESH_BANK_REPORT_SNOOP_RSP_DIRTY] = pdirty_i;
  assign report_o[`ATOMESH_BANK_REPORT_SNOOP_RESPONDER] = pcache_i;
  assign report_o[`ATOMESH_BANK_REPORT_AWAITED] = dir_pending_snoops;
  assign report_o[`ATOMESH_BANK_REPORT_RESPONDS] = rsp_start;
  assign report_o[`ATOMESH_BANK_REPORT_RESPONSE] = rsp_kind;
  assign report_o[`ATOMESH_BANK_REPORT_ADDRESSEE] = rsp_dest;

  wire word_aligned = address_i[1:0] == 0 && plen_i[1:0] == 0;
  wire plain_burst = contig_i != cons_i && !wrap_i && !cfixed_i && !clen_i;
  wire unused_length = ^plen_i;

  `ATOMESH_ASSERT(!cmdval_i || word_aligned && plain_burst,
                  "a command is not a burst of whole words")
  `ATOMESH_ASSERT(!dir_cmd_valid || home_bank == id_i, "a command came to the wrong bank")
  `ATOMESH_ASSERT(!repval_i || pbank_i == id_i, "a snoop response came to the wrong bank")
  `ATOMESH_ASSERT(!(line_valid_o && line_write_o) || repval_i || replay_valid
                  || cmd_i != `ATOMESH_CMD_READ,
                  "cmd does not agree with pktid")
endmodule

`default_nettype wire
