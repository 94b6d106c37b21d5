// The directory controller. It works on one command at a time, which stays on its port until it has
// been served.
//
//   IDLE --> LOOKUP ---------------> SERVE
//               +----> COLLECT ------^
//
// Every decision is a row of atomesh_dir_table. One row fires when the entry has been read, and,
// after invalidations, another when all snoop responses have arrived. A log's commands use no
// entry, and skip LOOKUP.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_directory #(`ATOMESH_UNIT_PARAMS) (
    input  wire clk_i,
    input  wire rst_i,
    output wire busy_o,
    output wire idle_o,  // waits for a command or a snoop response

    // The command's cell
    input  wire                        cmd_valid_i,
    output wire                        cmd_ready_o,
    input  wire [         WADDR_W-1:0] address_i,
    input  wire [                 3:0] be_i,
    input  wire [`ATOMESH_PKTID_W-1:0] pktid_i,
    input  wire [            ID_W-1:0] srcid_i,
    input  wire [                31:0] wdata_i,
    input  wire                        eop_i,
    input  wire                        replayed_i,         // it comes from the wait queue
    input  wire                        deadlock_victim_i,  // it is refused, to break a cycle
    output wire                        waitq_push_o,       // it goes to the wait queue
    output wire                        waitq_wake_o,

    // Its response
    input  wire                             responder_busy_i,
    output wire                             rsp_start_o,
    output reg  [  `ATOMESH_RESPONSE_W-1:0] response_o,
    output reg  [`ATOMESH_LOSER_INFO_W-1:0] loser_info_o,
    output wire [                     31:0] rsp_data_o,

    // Invalidations and snoop responses
    output wire                             invval_o,
    input  wire                             invack_i,
    output wire [     `ATOMESH_INVAL_W-1:0] ikind_o,
    output wire [                 ID_W-1:0] icache_o,
    output wire [           SNOOPERS_W-1:0] isnoopers_o,
    input  wire                             repval_i,
    output wire                             repack_o,
    input  wire [ `ATOMESH_SNOOP_RSP_W-1:0] pkind_i,
    input  wire [                 ID_W-1:0] pcache_i,
    input  wire [`ATOMESH_LOSER_INFO_W-1:0] pprize_i,
    input  wire                             pdirty_i,
    input  wire [                     31:0] pdata_i,
    input  wire                             peop_i,

    // The bank's memory, at the line of `address_i`: see atomesh_bank_sram
    output wire               entry_valid_o,
    input  wire               entry_ready_i,
    output reg                entry_write_o,
    output wire [ENTRY_W-1:0] entry_wdata_o,
    input  wire               entry_rvalid_i,
    input  wire [ENTRY_W-1:0] entry_rdata_i,
    output wire               line_valid_o,
    input  wire               line_ready_i,
    output wire               line_write_o,
    output wire [        3:0] line_word_o,
    output wire               line_burst_o,
    output wire [        3:0] line_be_o,
    output wire [       31:0] line_wdata_o,
    input  wire               line_rvalid_i,
    output wire               line_rready_o,
    input  wire [       31:0] line_rdata_i,

    // Observation
    output wire                            row_fires_o,
    output wire [      `ATOMESH_ROW_W-1:0] row_o,
    output wire [`ATOMESH_DIR_STATE_W-1:0] state_o,
    output reg  [`ATOMESH_DIR_EVENT_W-1:0] table_event_o,
    output wire [`ATOMESH_DIR_STATE_W-1:0] next_state_o,
    output wire [              ID_W+1-1:0] pending_snoops_o
);
  localparam [1:0] IDLE = 2'd0, LOOKUP = 2'd1, COLLECT = 2'd2, SERVE = 2'd3;

  reg [1:0] fsm_q;
  wire atomic_read_req, atomic_old_valid;
  wire [3:0] write_be;
  wire [31:0] write_data;

  wire row_stall;
  wire [`ATOMESH_DIR_SHARERS_W-1:0] sharers_action;
  wire [`ATOMESH_DIR_FANOUT_W-1:0] fanout_action;
  wire [`ATOMESH_DIR_MEMORY_W-1:0] memory_action;
  wire [`ATOMESH_DIR_QUEUE_W-1:0] queue_action;
  wire [`ATOMESH_DIR_RESPONSE_W-1:0] response_action;

  wire is_sharer;
  wire [`ATOMESH_DIR_STATE_W-1:0] entry_state;
  wire [CORES-1:0] other_sharers, all_sharers;

  wire fanout_unsent, fanout_refused;
  wire [`ATOMESH_RESPONSE_W-1:0] fanout_refusal;
  wire [`ATOMESH_LOSER_INFO_W-1:0] fanout_loser_info;

  wire unused_last;
  wire [3:0] snoop_word_index, unused_next_index;

  // ---------------------------------------------------------------- The protocol table

  wire is_log_cmd = `ATOMESH_LOGS
                 && (pktid_i == `ATOMESH_PKTID_LOG_READ || pktid_i == `ATOMESH_PKTID_LOG_WRITE);
  wire is_fetch = `ATOMESH_ICACHE && pktid_i == `ATOMESH_PKTID_FETCH;
  wire cmd_start = fsm_q == IDLE && cmd_valid_i;
  wire entry_loaded = fsm_q == LOOKUP && entry_rvalid_i;
  wire collecting = fsm_q == COLLECT;
  wire collect_done = collecting && !fanout_unsent && pending_snoops_o == 0;
  wire fanout_start = fanout_action != `ATOMESH_DIR_FANOUT_NONE;
  wire is_recall = `ATOMESH_ICACHE && fanout_action == `ATOMESH_DIR_FANOUT_RECALL;
  wire snoop_rsp_taken = repval_i && repack_o && peop_i;

  assign busy_o      = fsm_q != IDLE;
  assign row_fires_o = cmd_start && is_log_cmd || entry_loaded || collect_done;
  assign state_o     = busy_o ? entry_state : 0;

  always @* begin
    case (pktid_i)
      `ATOMESH_PKTID_GET_S:        table_event_o = `ATOMESH_DIR_EVENT_GET_S;
      `ATOMESH_PKTID_GET_X:        table_event_o = `ATOMESH_DIR_EVENT_GET_X;
      `ATOMESH_PKTID_UPGRADE:      table_event_o = `ATOMESH_DIR_EVENT_UPGRADE;
      `ATOMESH_PKTID_PUT:          table_event_o = `ATOMESH_DIR_EVENT_PUT;
      `ATOMESH_PKTID_PUT_STICKY:   table_event_o = `ATOMESH_DIR_EVENT_PUT_STICKY;
      `ATOMESH_PKTID_LOG_READ:     table_event_o = `ATOMESH_DIR_EVENT_LOG_READ;
      `ATOMESH_PKTID_LOG_WRITE:    table_event_o = `ATOMESH_DIR_EVENT_LOG_WRITE;
      `ATOMESH_PKTID_STORE:        table_event_o = `ATOMESH_DIR_EVENT_STORE;
      `ATOMESH_PKTID_STORE_DOUBLE: table_event_o = `ATOMESH_DIR_EVENT_STORE;
      `ATOMESH_PKTID_SWAP:         table_event_o = `ATOMESH_DIR_EVENT_ATOMIC;
      `ATOMESH_PKTID_CAS:          table_event_o = `ATOMESH_DIR_EVENT_ATOMIC;
      `ATOMESH_PKTID_FETCH_ADD:    table_event_o = `ATOMESH_DIR_EVENT_ATOMIC;
      `ATOMESH_PKTID_CONDITIONAL:  table_event_o = `ATOMESH_DIR_EVENT_CONDITIONAL;
      `ATOMESH_PKTID_TAKE:         table_event_o = `ATOMESH_DIR_EVENT_TAKE;
      `ATOMESH_PKTID_COMMIT:       table_event_o = `ATOMESH_DIR_EVENT_COMMIT;
      `ATOMESH_PKTID_RELEASE:      table_event_o = `ATOMESH_DIR_EVENT_RELEASE;
      `ATOMESH_PKTID_MARK:         table_event_o = `ATOMESH_DIR_EVENT_MARK;
      default:                     table_event_o = `ATOMESH_DIR_EVENT_UNKNOWN;
    endcase
    if (is_fetch) table_event_o = `ATOMESH_DIR_EVENT_FETCH;
    if (replayed_i && deadlock_victim_i) table_event_o = `ATOMESH_DIR_EVENT_VICTIM;
    if (collecting)
      table_event_o = is_fetch ? `ATOMESH_DIR_EVENT_RECALLED : `ATOMESH_DIR_EVENT_REPLIES;
  end

  atomesh_dir_table u_table (
      .clk_i       (clk_i),
      .rst_i       (rst_i),
      .valid_i     (row_fires_o),
      .state_i     (state_o),
      .event_i     (table_event_o),
      .is_sharer_i (is_sharer),
      .others_i    (other_sharers != 0),
      .refused_i   (fanout_refused),
      .woken_i     (replayed_i),
      .row_o       (row_o),
      .stall_o     (row_stall),
      .next_state_o(next_state_o),
      .sharers_o   (sharers_action),
      .fanout_o    (fanout_action),
      .memory_o    (memory_action),
      .queue_o     (queue_action),
      .response_o  (response_action)
  );

  atomesh_bank_entry #(`ATOMESH_PASS_PARAMS) u_entry (
      .clk_i           (clk_i),
      .requester_i     (srcid_i),
      .load_i          (entry_loaded),
      .load_entry_i    (entry_rdata_i),
      .state_o         (entry_state),
      .is_sharer_o     (is_sharer),
      .other_sharers_o (other_sharers),
      .all_sharers_o   (all_sharers),
      .row_fires_i     (row_fires_o),
      .next_state_i    (next_state_o),
      .sharers_action_i(sharers_action),
      .remove_i        (snoop_rsp_taken && pkind_i == `ATOMESH_SNOOP_RSP_ACK),
      .remove_cache_i  (pcache_i),
      .entry_o         (entry_wdata_o)
  );

  reg [`ATOMESH_DIR_FANOUT_W-1:0] fanout_action_q;
  reg [`ATOMESH_DIR_MEMORY_W-1:0] memory_action_q;
  reg [`ATOMESH_DIR_QUEUE_W-1:0] queue_action_q;
  reg sc_failed_q;

  always @(posedge clk_i) begin
    if (row_fires_o) begin
      {fanout_action_q, memory_action_q, queue_action_q} <=
          {fanout_action, memory_action, queue_action};
      sc_failed_q <= response_action == `ATOMESH_DIR_RESPONSE_FAILURE;
      loser_info_o <= collecting ? fanout_loser_info : 0;
      case (response_action)
        `ATOMESH_DIR_RESPONSE_DATA:    response_o <= `ATOMESH_RESPONSE_DATA;
        `ATOMESH_DIR_RESPONSE_GRANT_S: response_o <= `ATOMESH_RESPONSE_GRANT_S;
        `ATOMESH_DIR_RESPONSE_GRANT_E: response_o <= `ATOMESH_RESPONSE_GRANT_E;
        `ATOMESH_DIR_RESPONSE_GRANT_M: response_o <= `ATOMESH_RESPONSE_GRANT_M;
        `ATOMESH_DIR_RESPONSE_GRANT_T: response_o <= `ATOMESH_RESPONSE_GRANT_T;
        `ATOMESH_DIR_RESPONSE_OLD:     response_o <= `ATOMESH_RESPONSE_WORD;
        `ATOMESH_DIR_RESPONSE_SUCCESS: response_o <= `ATOMESH_RESPONSE_WORD;
        `ATOMESH_DIR_RESPONSE_FAILURE: response_o <= `ATOMESH_RESPONSE_WORD;
        `ATOMESH_DIR_RESPONSE_CYCLE:   response_o <= `ATOMESH_RESPONSE_CYCLE;
        `ATOMESH_DIR_RESPONSE_REFUSAL: response_o <= fanout_refusal;
        `ATOMESH_DIR_RESPONSE_RETRY:   response_o <= `ATOMESH_RESPONSE_RETRY;
        default:                       response_o <= `ATOMESH_RESPONSE_DONE;
      endcase
    end
  end

  // ---------------------------------------------------------------- Invalidating

  wire snoop_data_valid = !`ATOMESH_WRITE_THROUGH && repval_i && pdirty_i;

  // An invalidation must not overtake the previous response, which may grant the same line.
  assign invval_o = fanout_unsent && !responder_busy_i;
  assign ikind_o  = fanout_action_q == `ATOMESH_DIR_FANOUT_FULL ? `ATOMESH_INVAL_FULL
                  : `ATOMESH_ICACHE && fanout_action_q == `ATOMESH_DIR_FANOUT_RECALL
                    ? `ATOMESH_INVAL_RECALL
                  : `ATOMESH_INVAL_READ_ONLY;
  assign repack_o = !snoop_data_valid || line_ready_i;

  atomesh_bank_fanout #(`ATOMESH_PASS_PARAMS) u_fanout (
      .clk_i            (clk_i),
      .rst_i            (rst_i),
      .start_i          (fanout_start),
      .targets_i        (is_recall ? all_sharers : other_sharers),
      .unsent_o         (fanout_unsent),
      .target_o         (icache_o),
      .snoopers_o       (isnoopers_o),
      .sent_i           (invval_o && invack_i),
      .snoop_rsp_taken_i(snoop_rsp_taken),
      .snoop_rsp_i      (pkind_i),
      .loser_info_i     (pprize_i),
      .pending_snoops_o (pending_snoops_o),
      .refused_o        (fanout_refused),
      .refusal_o        (fanout_refusal),
      .loser_info_o     (fanout_loser_info)
  );

  atomesh_word_counter #(.LAST_WORD(LAST_WORD)) u_snoop_words (
      .clk_i       (clk_i),
      .rst_i       (rst_i),
      .step_i      (snoop_data_valid && line_ready_i),
      .index_o     (snoop_word_index),
      .next_index_o(unused_next_index),
      .last_o      (unused_last)
  );

  // ---------------------------------------------------------------- Serving

  // The entry is written back before the last cell leaves the port, because that cell holds its
  // address.
  wire entry_stored = !entry_write_o || entry_ready_i;
  wire serving = fsm_q == SERVE && cmd_valid_i && !responder_busy_i && entry_stored;
  wire cmd_done = cmd_ready_o && eop_i;
  wire is_atomic = `ATOMESH_WRITE_THROUGH && memory_action_q == `ATOMESH_DIR_MEMORY_MODIFY;
  wire uses_memory = is_atomic ? atomic_read_req || atomic_old_valid && eop_i
                   : memory_action_q != `ATOMESH_DIR_MEMORY_NONE;

  assign cmd_ready_o  = serving && (!is_atomic || atomic_old_valid)
                     && (!uses_memory || line_ready_i);
  assign waitq_push_o = cmd_ready_o && queue_action_q == `ATOMESH_DIR_QUEUE_PARK;
  assign waitq_wake_o = cmd_done && queue_action_q == `ATOMESH_DIR_QUEUE_WAKE;
  assign rsp_start_o  = cmd_done && !waitq_push_o;

  assign entry_valid_o = cmd_start && !is_log_cmd || entry_write_o;
  assign line_valid_o  = serving && uses_memory || snoop_data_valid;
  assign line_write_o  = collecting || memory_action_q == `ATOMESH_DIR_MEMORY_WRITE
                      || atomic_old_valid;
  assign line_word_o   = collecting ? snoop_word_index : address_i[3:0] & LAST_WORD;
  assign line_burst_o  = collecting ? !peop_i : line_write_o ? !eop_i : !is_atomic;
  assign line_be_o     = write_be;
  assign line_wdata_o  = snoop_data_valid ? pdata_i : write_data;

  generate
    if (`ATOMESH_WRITE_THROUGH) begin : g_atomics
      atomesh_bank_atomic u_atomic (
          .clk_i         (clk_i),
          .rst_i         (rst_i),
          .active_i      (serving && is_atomic),
          .read_req_o    (atomic_read_req),
          .read_pending_o(line_rready_o),
          .old_valid_o   (atomic_old_valid),
          .line_ready_i  (line_ready_i),
          .line_rvalid_i (line_rvalid_i),
          .line_rdata_i  (line_rdata_i),
          .pktid_i       (pktid_i),
          .be_i          (be_i),
          .wdata_i       (wdata_i),
          .eop_i         (eop_i),
          .cell_taken_i  (cmd_ready_o),
          .new_be_o      (write_be),
          .new_data_o    (write_data),
          .sc_done_i     (cmd_done && !is_atomic),
          .sc_failed_i   (sc_failed_q),
          .result_o      (rsp_data_o)
      );
    end else begin : g_whole_lines
      assign {atomic_read_req, atomic_old_valid, line_rready_o, rsp_data_o} = 0;
      assign {write_be, write_data} = {4'hf, wdata_i};
      wire unused_atomics = ^{sc_failed_q, line_rvalid_i, line_rdata_i};
      `ATOMESH_ASSERT(!cmd_valid_i || be_i == 4'hf, "a command is not for whole words")
    end
  endgenerate

  always @(posedge clk_i) begin
    if (rst_i || cmd_done) fsm_q <= IDLE;
    else if (row_fires_o) fsm_q <= fanout_start ? COLLECT : SERVE;
    else if (cmd_start && entry_ready_i) fsm_q <= LOOKUP;

    if (rst_i) entry_write_o <= 1'b0;
    else if (row_fires_o) entry_write_o <= !fanout_start && !is_log_cmd;
    else if (entry_ready_i) entry_write_o <= 1'b0;
  end

  assign idle_o = !entry_write_o
               && (collecting ? !fanout_unsent && !collect_done && !repval_i : !cmd_valid_i);

  wire unused_line = ^address_i;

  `ATOMESH_ASSERT(!row_stall, "a row of the directory stalls")
  `ATOMESH_ASSERT(!(row_fires_o && is_log_cmd) || next_state_o == 0,
                  "a row sets a state with no entry")

`ifndef SYNTHESIS
  // Checked a cycle late, so that an impossible row is reported by its own assertion first.
  reg no_response_q;
  always @(posedge clk_i) begin
    no_response_q <= !rst_i && row_fires_o && !fanout_start
                  && queue_action != `ATOMESH_DIR_QUEUE_PARK
                  && response_action == `ATOMESH_DIR_RESPONSE_NONE;
  end
  `ATOMESH_ASSERT(!no_response_q, "a row gives its command no response")
`endif
endmodule

`default_nettype wire
