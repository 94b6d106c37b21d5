// A bank's controller: an extended VCI target in front of its memory.
//
// Most commands are for the directory. Those of serial mode, of a commit scheme, and probes for
// cycles have units of their own. The units take turns: the bank takes up a command only when all of
// them are at rest.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_bank #(`ATOMESH_UNIT_PARAMS) (
    input  wire                              clk_i,
    input  wire                              rst_i,
    input  wire [         ID_W-1:0] id_i,
    input  wire [       `ATOMESH_TIME_W-1:0] now_i,
    output wire                              idle_o,  // waits for a command, a reply or `until_o`
    output wire                              sleeping_o,
    output wire [      `ATOMESH_DELAY_W-1:0] until_o,
    output wire [`ATOMESH_BANK_REPORT_W-1:0] report_o,

    // VCI command
    input  wire                        cmdval_i,
    output wire                        cmdack_o,
    input  wire [ ADDR_W-1:0] address_i,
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
    input  wire [   ID_W-1:0] srcid_i,
    input  wire [`ATOMESH_TRDID_W-1:0] trdid_i,
    input  wire [`ATOMESH_PKTID_W-1:0] pktid_i,
    input  wire [ `ATOMESH_PRIO_W-1:0] prio_i,

    // VCI response
    output wire                         rspval_o,
    input  wire                         rspack_i,
    output wire [                 31:0] rdata_o,
    output wire                         reop_o,
    output wire                         rerror_o,
    output wire [    ID_W-1:0] rsrcid_o,
    output wire [ `ATOMESH_TRDID_W-1:0] rtrdid_o,
    output wire [ `ATOMESH_PKTID_W-1:0] rpktid_o,
    output wire [`ATOMESH_RESPONSE_W-1:0] ranswer_o,
    output wire [ `ATOMESH_LOSER_INFO_W-1:0] rprize_o,

    // Invalidation
    output wire                           invval_o,
    input  wire                           invack_i,
    output wire [   WADDR_W-1:0] iaddress_o,
    output wire [   `ATOMESH_INVAL_W-1:0] ikind_o,
    output wire [      ID_W-1:0] ibank_o,
    output wire [      ID_W-1:0] icache_o,
    output wire [SNOOPERS_W-1:0] isnoopers_o,  // on a bus, more caches that it is for
    output wire [      ID_W-1:0] irequester_o,
    output wire [    `ATOMESH_PRIO_W-1:0] iprio_o,

    // Reply to an invalidation
    input  wire                        repval_i,
    output wire                        repack_o,
    input  wire [`ATOMESH_SNOOP_RSP_W-1:0] pkind_i,
    input  wire [   ID_W-1:0] pbank_i,
    input  wire [   ID_W-1:0] pcache_i,
    input  wire [`ATOMESH_LOSER_INFO_W-1:0] pprize_i,
    input  wire                        pdirty_i,
    input  wire [                31:0] pdata_i,
    input  wire                        peop_i,

    // The bank's contents: see atomesh_bank_sram
    output wire                            entry_valid_o,
    input  wire                            entry_ready_i,
    output wire                            entry_write_o,
    output wire [BANK_LINE_W-1:0] entry_line_o,
    output wire [    ENTRY_W-1:0] entry_wdata_o,
    input  wire                            entry_rvalid_i,
    input  wire [    ENTRY_W-1:0] entry_rdata_i,
    output wire                            line_valid_o,
    input  wire                            line_ready_i,
    output wire                            line_write_o,
    output wire [BANK_LINE_W-1:0] line_o,
    output wire [    WADDR_W-1:0] line_address_o,  // the same line, as cores know it
    output wire [                     3:0] line_word_o,
    output wire                            line_burst_o,
    output wire [                     3:0] line_be_o,
    output wire [                    31:0] line_wdata_o,
    input  wire                            line_rvalid_i,
    output wire                            line_rready_o,
    input  wire [                    31:0] line_rdata_i,
    input  wire                            line_rlast_i
);
  localparam W = WADDR_W;

  wire serial_busy, serial_ready, serial_responds, serial_invval;
  wire [ID_W-1:0] serial_addressee, serial_icache;
  wire [`ATOMESH_PKTID_W-1:0] serial_rpktid;
  wire [`ATOMESH_INVAL_W-1:0] serial_ikind;

  wire commit_busy, commit_ready, commit_responds;
  wire [ID_W-1:0] commit_addressee;
  wire [`ATOMESH_PKTID_W-1:0] commit_rpktid;
  wire [`ATOMESH_RESPONSE_W-1:0] commit_response;
  wire [31:0] ticket;

  wire waiting_busy, probe_ready, probe_responds, probe_forward_last, waiting_invval, locating;
  wire replaying, condemned, following;
  wire [ID_W-1:0] prober, waiting_icache, replay_srcid;
  wire [`ATOMESH_PKTID_W-1:0] probe_rpktid, replay_pktid;
  wire [`ATOMESH_RESPONSE_W-1:0] probe_response;
  wire [`ATOMESH_INVAL_W-1:0] waiting_ikind;
  wire [`ATOMESH_TRDID_W-1:0] replay_trdid;
  wire [W-1:0] waiting_iaddress, replay_address;
  wire [31:0] probe_forward_word, replay_wdata;
  wire [3:0] replay_be;
  wire replay_eop;

  wire [ID_W-1:0] home;

  wire working, directory_idle, ready, park, wake, respond, directory_invval;
  wire directory_entry_valid, directory_rready, fires;
  wire [`ATOMESH_RESPONSE_W-1:0] response;
  wire [`ATOMESH_LOSER_INFO_W-1:0] loser_info;
  wire [31:0] result;
  wire [`ATOMESH_INVAL_W-1:0] directory_ikind;
  wire [ID_W-1:0] directory_icache;
  wire [`ATOMESH_ROW_W-1:0] row;
  wire [`ATOMESH_DIR_STATE_W-1:0] state, next_state;
  wire [`ATOMESH_DIR_EVENT_W-1:0] happened;
  wire [ID_W+1-1:0] awaited;

  wire responding;

  // ---------------------------------------------------------------- Whose command it is

  wire for_serial = `ATOMESH_TM && id_i == 0 && pktid_i >= `ATOMESH_PKTID_SUMMON;
  wire for_probe = `ATOMESH_REMOTE_PROBES
                && (pktid_i == `ATOMESH_PKTID_PROBE_START || pktid_i == `ATOMESH_PKTID_PROBE);
  wire for_commit = `ATOMESH_LAZY && pktid_i >= `ATOMESH_PKTID_COMMIT_ASK && !for_serial;
  wire free = !working && !waiting_busy && !commit_busy;
  wire open = free && !serial_busy;

  // The directory's cell comes from the port, or from among the waiters.
  wire valid = replaying || cmdval_i && !(for_serial || for_probe || for_commit) && (open || working);
  wire [W-1:0] address = replaying || following ? replay_address : address_i[2+:W];
  wire [3:0] be = replaying ? replay_be : be_i;
  wire [`ATOMESH_PKTID_W-1:0] pktid = replaying ? replay_pktid : pktid_i;
  wire [ID_W-1:0] srcid = replaying ? replay_srcid : srcid_i;
  wire [`ATOMESH_TRDID_W-1:0] trdid = replaying ? replay_trdid : trdid_i;
  wire [31:0] wdata = replaying ? replay_wdata : wdata_i;
  wire eop = replaying ? replay_eop : eop_i;

  assign cmdack_o = ready && !replaying || serial_ready || probe_ready || commit_ready;

  atomesh_address_map #(`ATOMESH_PASS_PARAMS) u_map (
      .address_i(address),
      .bank_o   (home),
      .line_o   (line_o)
  );

  atomesh_directory #(`ATOMESH_PASS_PARAMS) u_directory (
      .clk_i         (clk_i),
      .rst_i         (rst_i),
      .working_o     (working),
      .idle_o        (directory_idle),
      .valid_i       (valid),
      .ready_o       (ready),
      .address_i     (address),
      .be_i          (be),
      .pktid_i       (pktid),
      .srcid_i       (srcid),
      .wdata_i       (wdata),
      .eop_i         (eop),
      .woken_i       (replaying),
      .condemned_i   (condemned),
      .park_o        (park),
      .wake_o        (wake),
      .responding_i  (responding),
      .respond_o     (respond),
      .response_o      (response),
      .loser_info_o       (loser_info),
      .result_o      (result),
      .invval_o      (directory_invval),
      .invack_i      (invack_i),
      .ikind_o       (directory_ikind),
      .icache_o      (directory_icache),
      .isnoopers_o   (isnoopers_o),
      .repval_i      (repval_i && !locating),
      .repack_o      (repack_o),
      .pkind_i       (pkind_i),
      .pcache_i      (pcache_i),
      .pprize_i      (pprize_i),
      .pdirty_i      (pdirty_i),
      .pdata_i       (pdata_i),
      .peop_i        (peop_i),
      .entry_valid_o (directory_entry_valid),
      .entry_ready_i (entry_ready_i),
      .entry_write_o (entry_write_o),
      .entry_wdata_o (entry_wdata_o),
      .entry_rvalid_i(entry_rvalid_i),
      .entry_rdata_i (entry_rdata_i),
      .line_valid_o  (line_valid_o),
      .line_ready_i  (line_ready_i),
      .line_write_o  (line_write_o),
      .line_word_o   (line_word_o),
      .line_burst_o  (line_burst_o),
      .line_be_o     (line_be_o),
      .line_wdata_o  (line_wdata_o),
      .line_rvalid_i (line_rvalid_i),
      .line_rready_o (directory_rready),
      .line_rdata_i  (line_rdata_i),
      .fires_o       (fires),
      .row_o         (row),
      .state_o       (state),
      .happened_o    (happened),
      .next_state_o  (next_state),
      .awaited_o     (awaited)
  );

  generate
    if (`ATOMESH_TM) begin : g_serial
      atomesh_serial_server #(`ATOMESH_PASS_PARAMS) u_serial (
          .clk_i       (clk_i),
          .rst_i       (rst_i),
          .now_i       (now_i),
          .busy_o      (serial_busy),
          .free_i      (free),
          .sleeping_o  (sleeping_o),
          .until_o     (until_o),
          .valid_i     (cmdval_i && for_serial && open),
          .ready_o     (serial_ready),
          .pktid_i     (pktid_i),
          .srcid_i     (srcid_i),
          .responding_i(responding),
          .respond_o   (serial_responds),
          .addressee_o (serial_addressee),
          .rpktid_o    (serial_rpktid),
          .invval_o    (serial_invval),
          .invack_i    (invack_i),
          .ikind_o     (serial_ikind),
          .icache_o    (serial_icache)
      );
    end else begin : g_no_serial
      assign {serial_busy, serial_ready, serial_responds, serial_addressee, serial_rpktid} = 0;
      assign {serial_invval, serial_ikind, serial_icache, sleeping_o, until_o} = 0;
      wire unused_time = ^now_i;
    end

    if (`ATOMESH_LAZY) begin : g_commit
      atomesh_commit_server #(`ATOMESH_PASS_PARAMS) u_commit (
          .clk_i       (clk_i),
          .rst_i       (rst_i),
          .central_i   (id_i == 0),
          .busy_o      (commit_busy),
          .valid_i     (cmdval_i && for_commit && (open || commit_busy)),
          .ready_o     (commit_ready),
          .pktid_i     (pktid_i),
          .srcid_i     (srcid_i),
          .wdata_i     (wdata_i),
          .eop_i       (eop_i),
          .responding_i(responding),
          .respond_o   (commit_responds),
          .addressee_o (commit_addressee),
          .rpktid_o    (commit_rpktid),
          .response_o    (commit_response),
          .result_o    (ticket)
      );
    end else begin : g_no_commit
      assign {commit_busy, commit_ready, commit_responds, commit_addressee, commit_rpktid} = 0;
      assign {commit_response, ticket} = 0;
    end

    if (`ATOMESH_TM && `ATOMESH_WRITE_THROUGH) begin : g_waiting
      atomesh_wait_queue #(`ATOMESH_PASS_PARAMS) u_waiting (
          .clk_i           (clk_i),
          .rst_i           (rst_i),
          .now_i           (now_i),
          .busy_o          (waiting_busy),
          .address_i       (address),
          .be_i            (be),
          .pktid_i         (pktid),
          .srcid_i         (srcid),
          .trdid_i         (trdid),
          .wdata_i         (wdata),
          .prio_i          (prio_i),
          .eop_i           (eop),
          .taken_i         (ready),
          .park_i          (park),
          .wake_i          (wake),
          .probe_i         (cmdval_i && for_probe && (open || probe_ready)),
          .probe_ready_o   (probe_ready),
          .replaying_o     (replaying),
          .condemned_o     (condemned),
          .replay_address_o(replay_address),
          .replay_be_o     (replay_be),
          .replay_pktid_o  (replay_pktid),
          .replay_srcid_o  (replay_srcid),
          .replay_trdid_o  (replay_trdid),
          .replay_wdata_o  (replay_wdata),
          .replay_eop_o    (replay_eop),
          .following_o     (following),
          .entry_ready_i   (entry_ready_i),
          .entry_rvalid_i  (entry_rvalid_i),
          .listed_i        (entry_rdata_i[CORES-1:0]),
          .invval_o        (waiting_invval),
          .invack_i        (invack_i),
          .iaddress_o      (waiting_iaddress),
          .ikind_o         (waiting_ikind),
          .icache_o        (waiting_icache),
          .locating_o      (locating),
          .repval_i        (repval_i),
          .pkind_i         (pkind_i),
          .pdata_i         (pdata_i),
          .responding_i    (responding),
          .respond_o       (probe_responds),
          .prober_o        (prober),
          .rpktid_o        (probe_rpktid),
          .response_o        (probe_response),
          .probe_forward_word_o    (probe_forward_word),
          .probe_forward_last_o    (probe_forward_last),
          .word_sent_i     (rspval_o && rspack_i)
      );
    end else begin : g_no_waiting
      assign {waiting_busy, replaying, condemned, following, locating, replay_address} = 0;
      assign {replay_be, replay_pktid, replay_srcid, replay_trdid, replay_wdata, replay_eop} = 0;
      assign {probe_ready, probe_responds, prober, probe_rpktid, probe_response} = 0;
      assign {probe_forward_word, probe_forward_last} = 0;
      assign {waiting_invval, waiting_iaddress, waiting_ikind, waiting_icache} = 0;
      wire unused_waiting = ^{park, wake};
    end
  endgenerate

  // ---------------------------------------------------------------- What they share

  assign line_address_o = address;
  assign entry_line_o  = line_o;
  assign entry_valid_o = directory_entry_valid || following;
  assign line_rready_o = directory_rready || rspack_i;

  assign invval_o = directory_invval || serial_invval || waiting_invval;
  assign ibank_o  = id_i;
  assign iprio_o  = `ATOMESH_POLICY_MODULE && directory_invval ? prio_i : 0;
  assign {iaddress_o, ikind_o, icache_o, irequester_o} =
      serial_invval  ? {{W{1'b0}}, serial_ikind, serial_icache, serial_icache}
    : waiting_invval ? {waiting_iaddress, waiting_ikind, waiting_icache, waiting_icache}
    :                  {address, directory_ikind, directory_icache, srcid};

  wire responds = respond || serial_responds || probe_responds || commit_responds;
  wire [ID_W-1:0] addressee = serial_responds ? serial_addressee
                                     : commit_responds ? commit_addressee
                                     : probe_responds ? prober : srcid;
  wire [`ATOMESH_PKTID_W-1:0] answered = serial_responds ? serial_rpktid
                                       : commit_responds ? commit_rpktid
                                       : probe_responds ? probe_rpktid : pktid;
  wire [`ATOMESH_RESPONSE_W-1:0] verdict = serial_responds ? `ATOMESH_RESPONSE_DONE
                                       : commit_responds ? commit_response
                                       : probe_responds ? probe_response : response;

  atomesh_bank_responder #(`ATOMESH_PASS_PARAMS) u_responder (
      .clk_i        (clk_i),
      .rst_i        (rst_i),
      .start_i      (responds),
      .response_i     (verdict),
      .loser_info_i      (`ATOMESH_POLICY_MODULE && respond ? loser_info : {`ATOMESH_LOSER_INFO_W{1'b0}}),
      .srcid_i      (addressee),
      .trdid_i      (respond && trdid),
      .pktid_i      (answered),
      .busy_o       (responding),
      .line_rvalid_i(line_rvalid_i),
      .line_rdata_i (line_rdata_i),
      .line_rlast_i (line_rlast_i),
      .result_i     (`ATOMESH_LAZY ? ticket : result),
      .probe_forward_word_i (probe_forward_word),
      .probe_forward_last_i (probe_forward_last),
      .rspval_o     (rspval_o),
      .rspack_i     (rspack_i),
      .rdata_o      (rdata_o),
      .reop_o       (reop_o),
      .rsrcid_o     (rsrcid_o),
      .rtrdid_o     (rtrdid_o),
      .rpktid_o     (rpktid_o),
      .ranswer_o    (ranswer_o),
      .rprize_o     (rprize_o)
  );

  assign rerror_o = 1'b0;
  assign idle_o   = directory_idle && !responding && !serial_busy && (working || free && !cmdval_i);

  // ---------------------------------------------------------------- Reporting

  wire writes = pktid >= `ATOMESH_PKTID_STORE && pktid <= `ATOMESH_PKTID_CONDITIONAL;
  wire resumed = happened == `ATOMESH_DIR_EVENT_REPLIES || happened == `ATOMESH_DIR_EVENT_RECALLED;
  wire taken_up = fires && !resumed && !replaying;
  wire arrived = taken_up || (serial_ready || probe_ready || commit_ready) && cmdval_i && eop_i;

  assign report_o[`ATOMESH_BANK_REPORT_PERFORMED]    = respond && writes && !trdid;
  assign report_o[`ATOMESH_BANK_REPORT_DRAINED]      = respond && writes && trdid;
  assign report_o[`ATOMESH_BANK_REPORT_FIRED]        = fires;
  assign report_o[`ATOMESH_BANK_REPORT_ROW]          = row;
  assign report_o[`ATOMESH_BANK_REPORT_STATE]        = state;
  assign report_o[`ATOMESH_BANK_REPORT_EVENT]        = happened;
  assign report_o[`ATOMESH_BANK_REPORT_NEXT_STATE]   = next_state;
  assign report_o[`ATOMESH_BANK_REPORT_ADDRESS]      = invval_o ? iaddress_o
                                                     : valid || arrived ? address : 0;
  assign report_o[`ATOMESH_BANK_REPORT_ARRIVED]      = arrived;
  assign report_o[`ATOMESH_BANK_REPORT_REQUESTER]    = srcid;
  assign report_o[`ATOMESH_BANK_REPORT_PKTID]        = pktid;
  assign report_o[`ATOMESH_BANK_REPORT_WRITES]       = cmd_i != `ATOMESH_CMD_READ;
  assign report_o[`ATOMESH_BANK_REPORT_STORES_ENTRY] = entry_write_o && entry_ready_i;
  assign report_o[`ATOMESH_BANK_REPORT_ENTRY]        = entry_wdata_o;
  assign report_o[`ATOMESH_BANK_REPORT_INVALIDATES]  = invval_o;
  assign report_o[`ATOMESH_BANK_REPORT_INVAL]        = ikind_o;
  assign report_o[`ATOMESH_BANK_REPORT_TARGET]       = icache_o;
  assign report_o[`ATOMESH_BANK_REPORT_SNOOPERS]     = isnoopers_o;
  assign report_o[`ATOMESH_BANK_REPORT_SNOOP_RSP_TAKEN]      = repval_i && repack_o && peop_i;
  assign report_o[`ATOMESH_BANK_REPORT_SNOOP_RSP]        = pkind_i;
  assign report_o[`ATOMESH_BANK_REPORT_SNOOP_RSP_DIRTY]  = pdirty_i;
  assign report_o[`ATOMESH_BANK_REPORT_SNOOP_RESPONDER]      = pcache_i;
  assign report_o[`ATOMESH_BANK_REPORT_AWAITED]      = awaited;
  assign report_o[`ATOMESH_BANK_REPORT_RESPONDS]     = responds;
  assign report_o[`ATOMESH_BANK_REPORT_RESPONSE]       = verdict;
  assign report_o[`ATOMESH_BANK_REPORT_ADDRESSEE]    = addressee;

  wire in_words = address_i[1:0] == 0 && plen_i[1:0] == 0;
  wire plain_burst = contig_i != cons_i && !wrap_i && !cfixed_i && !clen_i;
  wire unused_length = ^plen_i;

  `ATOMESH_ASSERT(!cmdval_i || in_words && plain_burst, "a command is no burst of whole words")
  `ATOMESH_ASSERT(!valid || home == id_i, "a command came to the wrong bank")
  `ATOMESH_ASSERT(!repval_i || pbank_i == id_i, "a reply came to the wrong bank")
  `ATOMESH_ASSERT(!(line_valid_o && line_write_o) || repval_i || replaying
                  || cmd_i != `ATOMESH_CMD_READ, "cmd does not agree with pktid")
endmodule

`default_nettype wire
