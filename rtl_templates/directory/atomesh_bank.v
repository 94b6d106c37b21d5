// A bank's controller: an extended VCI target in front of the bank's memory. It works on up to
// BANK_MSHRS commands at once, each in a register (MSHR), but on only one for each line.
//
//               +--------+   +--------+ entry  +--------+   +----------+   +-----------+
//   commands -->| intake |-->| lookup |- - - ->| decide |-->| response |-->| responder |-->
//     |         +--------+   +--------+ memory +--------+   |  queue   |   +-----------+
//     |           ^    |                        |  |  | ^   +----------+         ^
//     |    replay |    +--> mshrs               |  |  | |                        |
//     |         +------------+    park, wake    |  |  | +--- collector --data--> buffer <--> memory
//     +-------->| wait_queue |<-----------------+  |  |          ^                             ^
//     |         +------------+                     |  |   snoop responses                      |
//     v                                            |  +--------------------------> transfer ---+
//   servers                 invalidations <-- fanout
//
// The stages pass on only a register's number. Each keeps the fields of a command that it needs,
// and tells `mshrs`, which orders the commands of a line, while it still needs a register's line or
// storage. The wait queue and the servers, for serial mode and the commit scheme, also send
// invalidations and responses.
//
// A wire starts with the name of its owner: `cmd` is the intake, `row` the decide stage, and
// `waitq` the wait queue.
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
    input  wire [       LINK_BITS-1:0] wdata_i,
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
    output wire [            LINK_BITS-1:0] rdata_o,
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
    output wire [     SNOOP_TAG_W-1:0] itag_o,
    output wire [            ID_W-1:0] icache_o,
    output wire [      SNOOPERS_W-1:0] isnoopers_o,  // on a bus, the other caches that it goes to
    output wire [            ID_W-1:0] irequester_o,
    output wire [ `ATOMESH_PRIO_W-1:0] iprio_o,

    // Snoop response
    input  wire                             repval_i,
    output wire                             repack_o,
    input  wire [ `ATOMESH_SNOOP_RSP_W-1:0] pkind_i,
    input  wire [                 ID_W-1:0] pbank_i,
    input  wire [          SNOOP_TAG_W-1:0] ptag_i,
    input  wire [                 ID_W-1:0] pcache_i,
    input  wire [`ATOMESH_LOSER_INFO_W-1:0] pprize_i,
    input  wire                             pdirty_i,
    input  wire [            LINK_BITS-1:0] pdata_i,
    input  wire                             peop_i,

    // The bank's memory: see atomesh_bank_sram
    output wire                   entry_valid_o,
    input  wire                   entry_ready_i,
    output wire                   entry_write_o,
    output wire [     MSHR_W-1:0] entry_mshr_o,
    output wire [BANK_LINE_W-1:0] entry_line_o,
    output wire [    ENTRY_W-1:0] entry_wdata_o,
    input  wire                   entry_rvalid_i,
    input  wire [     MSHR_W-1:0] entry_rmshr_i,
    input  wire [    ENTRY_W-1:0] entry_rdata_i,
    input  wire [ BANK_MSHRS-1:0] entry_writing_i,
    output wire                   burst_valid_o,
    input  wire                   burst_ready_i,
    output wire                   burst_write_o,
    output wire [     MSHR_W-1:0] burst_mshr_o,
    output wire [    WADDR_W-1:0] burst_address_o,
    output wire [BANK_LINE_W-1:0] burst_line_o,
    output wire [            3:0] burst_last_beat_o,
    input  wire                   read_valid_i,
    input  wire [     MSHR_W-1:0] read_mshr_i,
    input  wire [            3:0] read_beat_i,
    input  wire                   read_last_i,
    input  wire [  LINK_BITS-1:0] read_data_i,
    input  wire [     MSHR_W-1:0] write_mshr_i,
    input  wire [            3:0] write_beat_i,
    output wire [  LINK_BITS-1:0] write_data_o,
    output wire [LINK_BITS/8-1:0] write_be_o,
    input  wire [ BANK_MSHRS-1:0] written_i
);
  atomesh_limits #(`ATOMESH_PASS_PARAMS) u_limits ();

  localparam N = BANK_MSHRS;

  wire cmd_port_ready, cmd_replay_ready, cmd_allocate, cmd_load, cmd_start, cmd_replayed;
  wire cmd_has_entry, cmd_reads, cmd_is_for_words, cmd_data_valid;
  wire [MSHR_W-1:0] cmd_mshr;
  wire [WADDR_W-1:0] cmd_address;
  wire [BANK_LINE_W-1:0] cmd_line;
  wire [ID_W-1:0] cmd_home_bank, cmd_srcid;
  wire [`ATOMESH_PKTID_W-1:0] cmd_pktid;
  wire [`ATOMESH_TRDID_W-1:0] cmd_trdid;
  wire [`ATOMESH_DIR_EVENT_W-1:0] cmd_event;
  wire [3:0] cmd_last_beat, cmd_data_beat, cmd_be;
  wire [31:0] cmd_word;

  wire mshrs_idle;
  wire [N-1:0] mshrs_free, mshrs_queued, mshrs_finished;

  wire lookup_idle, lookup_bypass_valid;

  wire row_idle, row_ready, row_fanout, row_decided, row_store_valid;
  wire [MSHR_W-1:0] row_mshr, row_store_mshr;
  wire [`ATOMESH_ROW_W-1:0] row_number;
  wire [`ATOMESH_DIR_STATE_W-1:0] row_state, row_next_state;
  wire [`ATOMESH_DIR_EVENT_W-1:0] row_event;
  wire [CORES-1:0] row_next_sharers, row_targets;
  wire [`ATOMESH_INVAL_W-1:0] row_inval;
  wire [`ATOMESH_DIR_MEMORY_W-1:0] row_memory_action;
  wire [`ATOMESH_DIR_QUEUE_W-1:0] row_queue_action;
  wire [`ATOMESH_RESPONSE_W-1:0] row_response;
  wire [1:0] row_outcome;
  wire [`ATOMESH_LOSER_INFO_W-1:0] row_loser_info;

  wire fanout_valid;
  wire [`ATOMESH_BANK_INVAL_W-1:0] fanout_inval;
  wire [SNOOPERS_W-1:0] fanout_snoopers;
  wire [`ATOMESH_PRIO_W-1:0] fanout_prio;

  wire collector_ready, collector_pending, supply_wanted, supply_valid, resume_valid;
  wire [3:0] supply_beat;
  wire [MSHR_W-1:0] resume_mshr;
  wire [`ATOMESH_DIR_STATE_W-1:0] resume_state;
  wire [CORES-1:0] resume_sharers;
  wire [`ATOMESH_RESPONSE_W-1:0] resume_refusal;
  wire [`ATOMESH_LOSER_INFO_W-1:0] resume_loser_info;

  wire transfer_idle, transfer_fill;
  wire [N-1:0] transfer_awaits_data, transfer_filling, transfer_needs_line, transfer_needs_storage;

  wire buffer_supply_ready, buffer_cmd_ready, buffer_response_valid;
  wire [LINK_BITS-1:0] buffer_response_data, buffer_memory_data;

  wire queue_valid;
  wire [N-1:0] queue_due;
  wire [MSHR_W-1:0] queue_mshr;
  wire [`ATOMESH_BANK_RESPONSE_W-1:0] queue_response;
  wire [1:0] queue_outcome;

  wire responder_busy, responder_ready;
  wire [N-1:0] responder_needs_storage;
  wire [MSHR_W-1:0] responder_mshr;
  wire [3:0] responder_beat;

  wire servers_idle, servers_claim, servers_take, servers_rsp_start, servers_inval_valid;
  wire [`ATOMESH_BANK_RESPONSE_W-1:0] servers_response;
  wire [31:0] servers_rsp_data;
  wire [`ATOMESH_BANK_INVAL_W-1:0] servers_inval;

  wire waitq_idle, waitq_claims, waitq_takes, waitq_needs_mshr, waitq_rsp_start, waitq_inval_valid;
  wire waitq_replay_valid, waitq_replay_is_victim;
  wire [N-1:0] waitq_kept;
  wire [MSHR_W-1:0] waitq_mshr;
  wire [`ATOMESH_BANK_CELL_W-1:0] waitq_replay_cell;
  wire [`ATOMESH_BANK_RESPONSE_W-1:0] waitq_response;
  wire [31:0] waitq_rsp_data;
  wire [`ATOMESH_BANK_INVAL_W-1:0] waitq_inval;

  // ---------------------------------------------------------------- Accepting

  wire [`ATOMESH_BANK_CELL_W-1:0] port_cell =
      {address_i[2+:WADDR_W], be_i, pktid_i, trdid_i, srcid_i, wdata_i[31:0], eop_i};
  wire port_has_data = cmd_i != `ATOMESH_CMD_READ;
  wire port_for_line = cmdval_i && !servers_claim && !waitq_claims;
  wire port_taken = port_for_line && cmd_port_ready;

  assign cmdack_o = port_taken || servers_take || waitq_takes;

  atomesh_bank_intake #(`ATOMESH_PASS_PARAMS) u_intake (
      .clk_i             (clk_i),
      .rst_i             (rst_i),
      .port_valid_i      (port_for_line),
      .port_ready_o      (cmd_port_ready),
      .port_cell_i       (port_cell),
      .port_has_data_i   (port_has_data),
      .port_held_i       (waitq_needs_mshr),
      .replay_valid_i    (waitq_replay_valid),
      .replay_ready_o    (cmd_replay_ready),
      .replay_cell_i     (waitq_replay_cell),
      .replay_is_victim_i(waitq_replay_is_victim),
      .replay_mshr_i     (waitq_mshr),
      .free_i            (mshrs_free),
      .allocate_o        (cmd_allocate),
      .load_o            (cmd_load),
      .start_o           (cmd_start),
      .mshr_o            (cmd_mshr),
      .address_o         (cmd_address),
      .line_o            (cmd_line),
      .home_bank_o       (cmd_home_bank),
      .pktid_o           (cmd_pktid),
      .trdid_o           (cmd_trdid),
      .srcid_o           (cmd_srcid),
      .replayed_o        (cmd_replayed),
      .event_o           (cmd_event),
      .has_entry_o       (cmd_has_entry),
      .reads_o           (cmd_reads),
      .is_for_words_o    (cmd_is_for_words),
      .last_beat_o       (cmd_last_beat),
      .buffer_ready_i    (buffer_cmd_ready),
      .data_valid_o      (cmd_data_valid),
      .data_beat_o       (cmd_data_beat),
      .be_o              (cmd_be),
      .word_o            (cmd_word)
  );

  atomesh_bank_mshrs #(`ATOMESH_PASS_PARAMS) u_mshrs (
      .clk_i          (clk_i),
      .rst_i          (rst_i),
      .idle_o         (mshrs_idle),
      .allocate_i     (`ATOMESH_MSHR_SET(cmd_allocate, cmd_mshr)),
      .address_i      (cmd_address),
      .load_i         (`ATOMESH_MSHR_SET(cmd_load, cmd_mshr)),
      .decided_i      (`ATOMESH_MSHR_SET(row_decided, row_mshr)),
      .needs_line_i   (queue_due | transfer_needs_line | entry_writing_i),
      .needs_storage_i(transfer_needs_storage | responder_needs_storage),
      .kept_i         (waitq_kept),
      .free_o         (mshrs_free),
      .queued_o       (mshrs_queued),
      .finished_o     (mshrs_finished)
  );

  // ---------------------------------------------------------------- Deciding

  wire row_answered = row_decided && row_queue_action != `ATOMESH_DIR_QUEUE_PARK;

  atomesh_bank_lookup #(`ATOMESH_PASS_PARAMS) u_lookup (
      .clk_i          (clk_i),
      .rst_i          (rst_i),
      .idle_o         (lookup_idle),
      .load_i         (cmd_load),
      .start_i        (cmd_start),
      .cmd_mshr_i     (cmd_mshr),
      .cmd_line_i     (cmd_line),
      .cmd_has_entry_i(cmd_has_entry),
      .queued_i       (mshrs_queued),
      .pause_i        (collector_pending),
      .store_valid_i  (row_store_valid),
      .store_mshr_i   (row_store_mshr),
      .entry_valid_o  (entry_valid_o),
      .entry_ready_i  (entry_ready_i),
      .entry_write_o  (entry_write_o),
      .mshr_o         (entry_mshr_o),
      .entry_line_o   (entry_line_o),
      .bypass_valid_o (lookup_bypass_valid),
      .bypass_ready_i (row_ready)
  );

  atomesh_bank_decide #(`ATOMESH_PASS_PARAMS) u_decide (
      .clk_i              (clk_i),
      .rst_i              (rst_i),
      .idle_o             (row_idle),
      .load_i             (cmd_load),
      .cmd_mshr_i         (cmd_mshr),
      .cmd_srcid_i        (cmd_srcid),
      .cmd_event_i        (cmd_event),
      .cmd_replayed_i     (cmd_replayed),
      .entry_valid_i      (entry_rvalid_i),
      .entry_mshr_i       (entry_rmshr_i),
      .entry_i            (entry_rdata_i),
      .ready_o            (row_ready),
      .bypass_valid_i     (lookup_bypass_valid),
      .bypass_mshr_i      (entry_mshr_o),
      .resume_pending_i   (collector_pending),
      .resume_valid_i     (resume_valid),
      .resume_mshr_i      (resume_mshr),
      .resume_state_i     (resume_state),
      .resume_sharers_i   (resume_sharers),
      .resume_refusal_i   (resume_refusal),
      .resume_loser_info_i(resume_loser_info),
      .mshr_o             (row_mshr),
      .next_state_o       (row_next_state),
      .next_sharers_o     (row_next_sharers),
      .fanout_o           (row_fanout),
      .inval_o            (row_inval),
      .targets_o          (row_targets),
      .decided_o          (row_decided),
      .memory_action_o    (row_memory_action),
      .queue_action_o     (row_queue_action),
      .response_o         (row_response),
      .outcome_o          (row_outcome),
      .loser_info_o       (row_loser_info),
      .store_valid_o      (row_store_valid),
      .store_mshr_o       (row_store_mshr),
      .store_entry_o      (entry_wdata_o),
      .row_o              (row_number),
      .state_o            (row_state),
      .event_o            (row_event)
  );

  // ---------------------------------------------------------------- Invalidating

  localparam FANOUT = 0, SERVERS = 1, WAITQ = 2;
  wire [2:0] inval_valid = {waitq_inval_valid, servers_inval_valid, fanout_valid};
  wire [2:0] inval_ready, inval_grant;
  wire [`ATOMESH_BANK_INVAL_W-1:0] inval;

  atomesh_bank_fanout #(`ATOMESH_PASS_PARAMS) u_fanout (
      .clk_i        (clk_i),
      .rst_i        (rst_i),
      .load_i       (cmd_load),
      .cmd_mshr_i   (cmd_mshr),
      .cmd_address_i(cmd_address),
      .cmd_srcid_i  (cmd_srcid),
      .cmd_prio_i   (prio_i),
      .start_i      (row_fanout),
      .mshr_i       (row_mshr),
      .kind_i       (row_inval),
      .targets_i    (row_targets),
      .valid_o      (fanout_valid),
      .ready_i      (inval_ready[FANOUT]),
      .inval_o      (fanout_inval),
      .snoopers_o   (fanout_snoopers),
      .prio_o       (fanout_prio)
  );

  atomesh_bank_inval_arbiter #(`ATOMESH_PASS_PARAMS, .SENDERS(3)) u_invals (
      .clk_i           (clk_i),
      .rst_i           (rst_i),
      .responder_busy_i(responder_busy),
      .valid_i         (inval_valid),
      .ready_o         (inval_ready),
      .invals_i        ({waitq_inval, servers_inval, fanout_inval}),
      .grant_o         (inval_grant),
      .invval_o        (invval_o),
      .invack_i        (invack_i),
      .inval_o         (inval)
  );

  assign {itag_o, irequester_o, ikind_o, iaddress_o, icache_o} = inval;
  assign {isnoopers_o, iprio_o} = inval_grant[FANOUT] ? {fanout_snoopers, fanout_prio} : 0;
  assign ibank_o = id_i;

  wire snoop_has_mshr = !`ATOMESH_REMOTE_PROBES || ptag_i != N[SNOOP_TAG_W-1:0];
  wire [MSHR_W-1:0] snoop_mshr = N == 1 ? {MSHR_W{1'b0}} : ptag_i[MSHR_W-1:0];

  assign repack_o = collector_ready || !snoop_has_mshr;

  atomesh_bank_collector #(`ATOMESH_PASS_PARAMS) u_collector (
      .clk_i              (clk_i),
      .rst_i              (rst_i),
      .start_i            (row_fanout),
      .mshr_i             (row_mshr),
      .state_i            (row_next_state),
      .sharers_i          (row_next_sharers),
      .targets_i          (row_targets),
      .snoop_valid_i      (repval_i && snoop_has_mshr),
      .snoop_ready_o      (collector_ready),
      .snoop_mshr_i       (snoop_mshr),
      .snoop_kind_i       (pkind_i),
      .snoop_cache_i      (pcache_i),
      .snoop_loser_info_i (pprize_i),
      .snoop_dirty_i      (pdirty_i),
      .snoop_last_i       (peop_i),
      .supply_wanted_o    (supply_wanted),
      .buffer_ready_i     (buffer_supply_ready),
      .supply_valid_o     (supply_valid),
      .supply_beat_o      (supply_beat),
      .pending_o          (collector_pending),
      .resume_valid_o     (resume_valid),
      .resume_ready_i     (row_ready),
      .resume_mshr_o      (resume_mshr),
      .resume_state_o     (resume_state),
      .resume_sharers_o   (resume_sharers),
      .resume_refusal_o   (resume_refusal),
      .resume_loser_info_o(resume_loser_info)
  );

  // ---------------------------------------------------------------- Moving data

  atomesh_bank_transfer #(`ATOMESH_PASS_PARAMS) u_transfer (
      .clk_i            (clk_i),
      .rst_i            (rst_i),
      .idle_o           (transfer_idle),
      .load_i           (cmd_load),
      .start_i          (cmd_start),
      .cmd_mshr_i       (cmd_mshr),
      .cmd_address_i    (cmd_address),
      .cmd_line_i       (cmd_line),
      .cmd_last_beat_i  (cmd_last_beat),
      .cmd_reads_i      (cmd_reads),
      .queued_i         (mshrs_queued),
      .decided_i        (`ATOMESH_MSHR_SET(row_decided, row_mshr)),
      .action_i         (row_memory_action),
      .supply_i         (`ATOMESH_MSHR_SET(supply_valid, snoop_mshr)),
      .supply_last_i    (peop_i),
      .pause_i          (supply_wanted),
      .burst_valid_o    (burst_valid_o),
      .burst_ready_i    (burst_ready_i),
      .burst_write_o    (burst_write_o),
      .burst_mshr_o     (burst_mshr_o),
      .burst_address_o  (burst_address_o),
      .burst_line_o     (burst_line_o),
      .burst_last_beat_o(burst_last_beat_o),
      .read_i           (`ATOMESH_MSHR_SET(read_valid_i, read_mshr_i)),
      .read_last_i      (read_last_i),
      .fill_o           (transfer_fill),
      .written_i        (written_i),
      .awaits_data_o    (transfer_awaits_data),
      .filling_o        (transfer_filling),
      .needs_line_o     (transfer_needs_line),
      .needs_storage_o  (transfer_needs_storage)
  );

  atomesh_bank_buffer #(`ATOMESH_PASS_PARAMS) u_buffer (
      .clk_i           (clk_i),
      .fill_valid_i    (transfer_fill),
      .fill_mshr_i     (read_mshr_i),
      .fill_beat_i     (read_beat_i),
      .fill_data_i     (read_data_i),
      .supply_wanted_i (supply_wanted),
      .supply_ready_o  (buffer_supply_ready),
      .supply_valid_i  (supply_valid),
      .supply_mshr_i   (snoop_mshr),
      .supply_beat_i   (supply_beat),
      .supply_data_i   (pdata_i),
      .cmd_ready_o     (buffer_cmd_ready),
      .cmd_valid_i     (cmd_data_valid),
      .cmd_mshr_i      (cmd_mshr),
      .cmd_beat_i      (cmd_data_beat),
      .cmd_data_i      (wdata_i),
      .filling_i       (transfer_filling),
      .response_mshr_i (responder_mshr),
      .response_beat_i (responder_beat),
      .response_valid_o(buffer_response_valid),
      .response_data_o (buffer_response_data),
      .memory_mshr_i   (write_mshr_i),
      .memory_beat_i   (write_beat_i),
      .memory_data_o   (buffer_memory_data)
  );

  wire [LINK_BITS-1:0] response_data;

  generate
    if (`ATOMESH_WORD_COMMANDS) begin : g_word_commands
      atomesh_bank_words #(`ATOMESH_PASS_PARAMS) u_words (
          .clk_i             (clk_i),
          .load_i            (cmd_load),
          .start_i           (cmd_start),
          .cmd_mshr_i        (cmd_mshr),
          .cmd_is_for_words_i(cmd_is_for_words),
          .cmd_pktid_i       (cmd_pktid),
          .cmd_address_i     (cmd_address[1:0]),
          .cmd_be_i          (cmd_be),
          .cmd_word_i        (cmd_word),
          .write_mshr_i      (write_mshr_i),
          .write_is_second_i (write_beat_i[0]),
          .write_data_i      (buffer_memory_data),
          .write_data_o      (write_data_o),
          .write_be_o        (write_be_o),
          .response_mshr_i   (responder_mshr),
          .response_data_i   (buffer_response_data),
          .response_data_o   (response_data)
      );
    end else begin : g_whole_lines
      assign {write_data_o, write_be_o} = {buffer_memory_data, {BEAT_WORDS{4'hf}}};
      assign response_data = buffer_response_data;
      wire unused_word = ^{cmd_is_for_words, cmd_be, cmd_word};
      `ATOMESH_ASSERT(!cmd_load || cmd_be == 4'hf, "a command is not for whole words")
    end
  endgenerate

  // ---------------------------------------------------------------- Responding

  wire side_rsp_start = servers_rsp_start || waitq_rsp_start;
  wire [`ATOMESH_BANK_RESPONSE_W-1:0] side_response =
      waitq_rsp_start ? waitq_response : servers_response;

  atomesh_bank_response_queue #(`ATOMESH_PASS_PARAMS) u_response_queue (
      .clk_i        (clk_i),
      .rst_i        (rst_i),
      .load_i       (cmd_load),
      .cmd_mshr_i   (cmd_mshr),
      .cmd_pktid_i  (cmd_pktid),
      .cmd_trdid_i  (cmd_trdid),
      .cmd_srcid_i  (cmd_srcid),
      .push_i       (row_answered),
      .mshr_i       (row_mshr),
      .response_i   (row_response),
      .outcome_i    (row_outcome),
      .loser_info_i (row_loser_info),
      .awaits_data_i(transfer_awaits_data),
      .due_o        (queue_due),
      .valid_o      (queue_valid),
      .ready_i      (responder_ready),
      .mshr_o       (queue_mshr),
      .response_o   (queue_response),
      .outcome_o    (queue_outcome)
  );

  atomesh_bank_responder #(`ATOMESH_PASS_PARAMS) u_responder (
      .clk_i            (clk_i),
      .rst_i            (rst_i),
      .busy_o           (responder_busy),
      .server_idle_i    (servers_idle && waitq_idle),
      .server_start_i   (side_rsp_start),
      .server_response_i(side_response),
      .server_data_i    (servers_rsp_data | waitq_rsp_data),
      .queue_valid_i    (queue_valid),
      .queue_ready_o    (responder_ready),
      .queue_mshr_i     (queue_mshr),
      .queue_response_i (queue_response),
      .queue_outcome_i  (queue_outcome),
      .yield_i          (inval_valid != 0),
      .needs_storage_o  (responder_needs_storage),
      .buffer_mshr_o    (responder_mshr),
      .buffer_beat_o    (responder_beat),
      .buffer_valid_i   (buffer_response_valid),
      .buffer_data_i    (response_data),
      .plane_free_i     (!invval_o),
      .rspval_o         (rspval_o),
      .rspack_i         (rspack_i),
      .rdata_o          (rdata_o),
      .reop_o           (reop_o),
      .rsrcid_o         (rsrcid_o),
      .rtrdid_o         (rtrdid_o),
      .rpktid_o         (rpktid_o),
      .ranswer_o        (ranswer_o),
      .rprize_o         (rprize_o)
  );

  assign rerror_o = 1'b0;

  // ---------------------------------------------------------------- Beside the pipeline

  atomesh_bank_servers #(`ATOMESH_PASS_PARAMS) u_servers (
      .clk_i           (clk_i),
      .rst_i           (rst_i),
      .is_bank0_i      (id_i == 0),
      .now_i           (now_i),
      .idle_o          (servers_idle),
      .sleeping_o      (sleeping_o),
      .wake_time_o     (wake_time_o),
      .cmd_valid_i     (cmdval_i),
      .cmd_claimed_o   (servers_claim),
      .cmd_taken_o     (servers_take),
      .pktid_i         (pktid_i),
      .srcid_i         (srcid_i),
      .wdata_i         (wdata_i[31:0]),
      .eop_i           (eop_i),
      .responder_busy_i(responder_busy),
      .rsp_start_o     (servers_rsp_start),
      .response_o      (servers_response),
      .rsp_data_o      (servers_rsp_data),
      .inval_valid_o   (servers_inval_valid),
      .inval_ready_i   (inval_ready[SERVERS]),
      .inval_o         (servers_inval)
  );

  generate
    if (`ATOMESH_WAIT_QUEUE) begin : g_wait_queue
      atomesh_wait_queue #(`ATOMESH_PASS_PARAMS) u_wait_queue (
          .clk_i             (clk_i),
          .rst_i             (rst_i),
          .now_i             (now_i),
          .idle_o            (waitq_idle),
          .port_valid_i      (cmdval_i),
          .port_cell_i       (port_cell),
          .port_prio_i       (prio_i),
          .port_taken_i      (port_taken),
          .port_claimed_o    (waitq_claims),
          .probe_taken_o     (waitq_takes),
          .load_i            (cmd_load),
          .cmd_mshr_i        (cmd_mshr),
          .cmd_address_i     (cmd_address),
          .cmd_pktid_i       (cmd_pktid),
          .cmd_trdid_i       (cmd_trdid),
          .cmd_srcid_i       (cmd_srcid),
          .decided_i         (row_decided),
          .mshr_i            (row_mshr),
          .action_i          (row_queue_action),
          .sharers_i         (row_next_sharers),
          .free_i            (mshrs_free),
          .finished_i        (mshrs_finished),
          .kept_o            (waitq_kept),
          .needs_mshr_o      (waitq_needs_mshr),
          .replay_valid_o    (waitq_replay_valid),
          .replay_ready_i    (cmd_replay_ready),
          .replay_cell_o     (waitq_replay_cell),
          .replay_is_victim_o(waitq_replay_is_victim),
          .replay_mshr_o     (waitq_mshr),
          .inval_valid_o     (waitq_inval_valid),
          .inval_ready_i     (inval_ready[WAITQ]),
          .inval_o           (waitq_inval),
          .located_i         (repval_i && !snoop_has_mshr),
          .located_kind_i    (pkind_i),
          .located_data_i    (pdata_i[31:0]),
          .responder_busy_i  (responder_busy || servers_rsp_start),
          .rsp_start_o       (waitq_rsp_start),
          .response_o        (waitq_response),
          .rsp_data_o        (waitq_rsp_data),
          .rsp_cell_sent_i   (rspval_o && rspack_i)
      );
    end else begin : g_no_wait_queue
      assign waitq_idle = 1'b1;
      assign {waitq_claims, waitq_takes, waitq_kept, waitq_needs_mshr, waitq_mshr} = 0;
      assign {waitq_replay_valid, waitq_replay_cell, waitq_replay_is_victim} = 0;
      assign {waitq_inval_valid, waitq_inval, waitq_rsp_start, waitq_response, waitq_rsp_data} = 0;
      wire unused_wait_queue = ^{mshrs_finished, cmd_replay_ready, inval_ready[WAITQ]};
    end
  endgenerate

  // ---------------------------------------------------------------- Reporting

  assign idle_o = !port_taken && mshrs_idle && lookup_idle && row_idle && !fanout_valid
               && !collector_pending && !repval_i && transfer_idle && !queue_valid
               && !responder_busy && servers_idle && waitq_idle;

  wire burst_taken = burst_valid_o && burst_ready_i;
  wire [`ATOMESH_RACE_W-1:0] races;

  atomesh_bank_races #(`ATOMESH_PASS_PARAMS) u_races (
      .clk_i         (clk_i),
      .rst_i         (rst_i),
      .races_o       (races),
      .port_blocked_i(port_for_line && mshrs_free == 0),
      .load_i        (cmd_load),
      .allocate_i    (cmd_allocate),
      .cmd_mshr_i    (cmd_mshr),
      .cmd_address_i (cmd_address),
      .cmd_reads_i   (cmd_reads),
      .queued_i      (mshrs_queued),
      .fanout_i      (`ATOMESH_MSHR_SET(row_fanout, row_mshr)),
      .decided_i     (`ATOMESH_MSHR_SET(row_decided, row_mshr)),
      .supply_i      (`ATOMESH_MSHR_SET(supply_valid && peop_i, snoop_mshr)),
      .read_starts_i (`ATOMESH_MSHR_SET(burst_taken && !burst_write_o, burst_mshr_o)),
      .read_ends_i   (`ATOMESH_MSHR_SET(read_valid_i && read_last_i, read_mshr_i)),
      .write_starts_i(`ATOMESH_MSHR_SET(burst_taken && burst_write_o, burst_mshr_o)),
      .write_ends_i  (written_i)
  );

  atomesh_bank_report #(`ATOMESH_PASS_PARAMS) u_report (
      .clk_i            (clk_i),
      .rst_i            (rst_i),
      .report_o         (report_o),
      .races_i          (races),
      .port_cell_i      (port_cell),
      .port_has_data_i  (port_has_data),
      .server_takes_i   (servers_take || waitq_takes),
      .load_i           (cmd_load),
      .cmd_mshr_i       (cmd_mshr),
      .cmd_address_i    (cmd_address),
      .cmd_pktid_i      (cmd_pktid),
      .cmd_trdid_i      (cmd_trdid),
      .cmd_srcid_i      (cmd_srcid),
      .cmd_replayed_i   (cmd_replayed),
      .cmd_has_entry_i  (cmd_has_entry),
      .port_waits_i     (cmdval_i && !cmdack_o),
      .free_i           (mshrs_free),
      .fanout_i         (row_fanout),
      .decided_i        (row_decided),
      .answered_i       (row_answered),
      .mshr_i           (row_mshr),
      .row_i            (row_number),
      .state_i          (row_state),
      .event_i          (row_event),
      .next_state_i     (row_next_state),
      .next_sharers_i   (row_next_sharers),
      .targets_i        (row_targets),
      .memory_action_i  (row_memory_action),
      .invval_i         (invval_o),
      .invack_i         (invack_i),
      .inval_i          (inval),
      .snoopers_i       (isnoopers_o),
      .snoop_taken_i    (repval_i && repack_o && peop_i),
      .snoop_has_mshr_i (snoop_has_mshr),
      .snoop_mshr_i     (snoop_mshr),
      .snoop_kind_i     (pkind_i),
      .snoop_cache_i    (pcache_i),
      .snoop_dirty_i    (pdirty_i),
      .server_responds_i(side_rsp_start),
      .server_response_i(side_response),
      .queue_responds_i (queue_valid && responder_ready),
      .queue_mshr_i     (queue_mshr),
      .queue_response_i (queue_response)
  );

  wire word_aligned = address_i[1:0] == 0 && plen_i[1:0] == 0;
  wire plain_burst = contig_i != cons_i && !wrap_i && !cfixed_i && !clen_i;
  wire unused_bits = ^{plen_i, inval_grant};

  `ATOMESH_ASSERT(!cmdval_i || word_aligned && plain_burst,
                  "a command is not a burst of whole words")
  `ATOMESH_ASSERT(!cmd_load || cmd_home_bank == id_i, "a command came to the wrong bank")
  `ATOMESH_ASSERT(!repval_i || pbank_i == id_i, "a snoop response came to the wrong bank")
endmodule

`default_nettype wire
