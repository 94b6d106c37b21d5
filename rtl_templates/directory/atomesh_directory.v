// A directory controller. It works on one command at a time, which stays on its port until served.
//
//   IDLE --> LOOKUP --> SERVE      Every decision is a row of atomesh_dir_table: one when the entry
//               |         ^        has been read, and one more when all the replies are in.
//               +> COLLECT+        A log's commands use no entry, and skip LOOKUP.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_directory #(`ATOMESH_UNIT_PARAMS) (
    input  wire clk_i,
    input  wire rst_i,
    output wire working_o,  // on a command
    output wire idle_o,     // waits for a command or a reply

    // The command's cell
    input  wire                        valid_i,
    output wire                        ready_o,
    input  wire [WADDR_W-1:0] address_i,
    input  wire [                 3:0] be_i,
    input  wire [`ATOMESH_PKTID_W-1:0] pktid_i,
    input  wire [   ID_W-1:0] srcid_i,
    input  wire [                31:0] wdata_i,
    input  wire                        eop_i,
    input  wire                        woken_i,      // it has waited
    input  wire                        condemned_i,  // ...and is now to be refused
    output wire                        park_o,       // it goes to the waiters
    output wire                        wake_o,

    // Its response
    input  wire                         responding_i,
    output wire                         respond_o,
    output reg  [`ATOMESH_RESPONSE_W-1:0] response_o,
    output reg  [ `ATOMESH_LOSER_INFO_W-1:0] loser_info_o,
    output wire [                 31:0] result_o,

    // Invalidations and their replies
    output wire                           invval_o,
    input  wire                           invack_i,
    output wire [   `ATOMESH_INVAL_W-1:0] ikind_o,
    output wire [      ID_W-1:0] icache_o,
    output wire [SNOOPERS_W-1:0] isnoopers_o,
    input  wire                           repval_i,
    output wire                           repack_o,
    input  wire [   `ATOMESH_SNOOP_RSP_W-1:0] pkind_i,
    input  wire [      ID_W-1:0] pcache_i,
    input  wire [   `ATOMESH_LOSER_INFO_W-1:0] pprize_i,
    input  wire                           pdirty_i,
    input  wire [                   31:0] pdata_i,
    input  wire                           peop_i,

    // The bank's contents, at the line of `address_i`: see atomesh_bank_sram
    output wire                        entry_valid_o,
    input  wire                        entry_ready_i,
    output reg                         entry_write_o,
    output wire [ENTRY_W-1:0] entry_wdata_o,
    input  wire                        entry_rvalid_i,
    input  wire [ENTRY_W-1:0] entry_rdata_i,
    output wire                        line_valid_o,
    input  wire                        line_ready_i,
    output wire                        line_write_o,
    output wire [                 3:0] line_word_o,
    output wire                        line_burst_o,
    output wire [                 3:0] line_be_o,
    output wire [                31:0] line_wdata_o,
    input  wire                        line_rvalid_i,
    output wire                        line_rready_o,
    input  wire [                31:0] line_rdata_i,

    // Reports
    output wire                            fires_o,
    output wire [      `ATOMESH_ROW_W-1:0] row_o,
    output wire [`ATOMESH_DIR_STATE_W-1:0] state_o,
    output reg  [`ATOMESH_DIR_EVENT_W-1:0] happened_o,
    output wire [`ATOMESH_DIR_STATE_W-1:0] next_state_o,
    output wire [     ID_W+1-1:0] awaited_o
);
  localparam [1:0] IDLE = 2'd0, LOOKUP = 2'd1, COLLECT = 2'd2, SERVE = 2'd3;

  reg [1:0] step_q;
  wire asking, has_word;
  wire [3:0] new_be;
  wire [31:0] new_word;

  wire stall;
  wire [`ATOMESH_DIR_LIST_W-1:0] do_list;
  wire [`ATOMESH_DIR_FANOUT_W-1:0] do_fanout;
  wire [`ATOMESH_DIR_MEMORY_W-1:0] do_memory;
  wire [`ATOMESH_DIR_QUEUE_W-1:0] do_queue;
  wire [`ATOMESH_DIR_RESPONSE_W-1:0] do_response;

  wire listed;
  wire [`ATOMESH_DIR_STATE_W-1:0] entry_state;
  wire [CORES-1:0] others, all_listed;

  wire unsent, refused;
  wire [`ATOMESH_RESPONSE_W-1:0] refusal;
  wire [`ATOMESH_LOSER_INFO_W-1:0] loser_info;

  wire unused_last;
  wire [3:0] supplied_word, unused_next_word;

  // ---------------------------------------------------------------- Deciding

  wire bypasses = `ATOMESH_LOGS
               && (pktid_i == `ATOMESH_PKTID_LOG_READ || pktid_i == `ATOMESH_PKTID_LOG_WRITE);
  wire fetches = `ATOMESH_ICACHE && pktid_i == `ATOMESH_PKTID_FETCH;
  wire arrived = step_q == IDLE && valid_i;
  wire loaded = step_q == LOOKUP && entry_rvalid_i;
  wire collecting = step_q == COLLECT;
  wire collected = collecting && !unsent && awaited_o == 0;
  wire invalidate = do_fanout != `ATOMESH_DIR_FANOUT_NONE;
  wire recalls = `ATOMESH_ICACHE && do_fanout == `ATOMESH_DIR_FANOUT_RECALL;
  wire snoop_rsp_taken = repval_i && repack_o && peop_i;

  assign working_o = step_q != IDLE;
  assign fires_o   = arrived && bypasses || loaded || collected;
  assign state_o   = working_o ? entry_state : 0;

  always @* begin
    case (pktid_i)
      `ATOMESH_PKTID_GET_S:        happened_o = `ATOMESH_DIR_EVENT_GET_S;
      `ATOMESH_PKTID_GET_X:        happened_o = `ATOMESH_DIR_EVENT_GET_X;
      `ATOMESH_PKTID_UPGRADE:      happened_o = `ATOMESH_DIR_EVENT_UPGRADE;
      `ATOMESH_PKTID_PUT:          happened_o = `ATOMESH_DIR_EVENT_PUT;
      `ATOMESH_PKTID_PUT_STICKY:   happened_o = `ATOMESH_DIR_EVENT_PUT_STICKY;
      `ATOMESH_PKTID_LOG_READ:     happened_o = `ATOMESH_DIR_EVENT_LOG_READ;
      `ATOMESH_PKTID_LOG_WRITE:    happened_o = `ATOMESH_DIR_EVENT_LOG_WRITE;
      `ATOMESH_PKTID_STORE:        happened_o = `ATOMESH_DIR_EVENT_STORE;
      `ATOMESH_PKTID_STORE_DOUBLE: happened_o = `ATOMESH_DIR_EVENT_STORE;
      `ATOMESH_PKTID_SWAP:         happened_o = `ATOMESH_DIR_EVENT_ATOMIC;
      `ATOMESH_PKTID_CAS:          happened_o = `ATOMESH_DIR_EVENT_ATOMIC;
      `ATOMESH_PKTID_FETCH_ADD:    happened_o = `ATOMESH_DIR_EVENT_ATOMIC;
      `ATOMESH_PKTID_CONDITIONAL:  happened_o = `ATOMESH_DIR_EVENT_CONDITIONAL;
      `ATOMESH_PKTID_TAKE:         happened_o = `ATOMESH_DIR_EVENT_TAKE;
      `ATOMESH_PKTID_COMMIT:       happened_o = `ATOMESH_DIR_EVENT_COMMIT;
      `ATOMESH_PKTID_RELEASE:      happened_o = `ATOMESH_DIR_EVENT_RELEASE;
      `ATOMESH_PKTID_MARK:         happened_o = `ATOMESH_DIR_EVENT_MARK;
      default:                     happened_o = `ATOMESH_DIR_EVENT_UNKNOWN;
    endcase
    if (fetches) happened_o = `ATOMESH_DIR_EVENT_FETCH;
    if (woken_i && condemned_i) happened_o = `ATOMESH_DIR_EVENT_VICTIM;
    if (collecting) happened_o = fetches ? `ATOMESH_DIR_EVENT_RECALLED : `ATOMESH_DIR_EVENT_REPLIES;
  end

  atomesh_dir_table u_table (
      .clk_i       (clk_i),
      .rst_i       (rst_i),
      .valid_i     (fires_o),
      .state_i     (state_o),
      .event_i     (happened_o),
      .listed_i    (listed),
      .others_i    (others != 0),
      .refused_i   (refused),
      .woken_i     (woken_i),
      .row_o       (row_o),
      .stall_o     (stall),
      .next_state_o(next_state_o),
      .list_o      (do_list),
      .fanout_o    (do_fanout),
      .memory_o    (do_memory),
      .queue_o     (do_queue),
      .response_o    (do_response)
  );

  atomesh_bank_entry #(`ATOMESH_PASS_PARAMS) u_entry (
      .clk_i       (clk_i),
      .requester_i (srcid_i),
      .load_i      (loaded),
      .loaded_i    (entry_rdata_i),
      .state_o     (entry_state),
      .listed_o    (listed),
      .others_o    (others),
      .all_o       (all_listed),
      .decide_i    (fires_o),
      .next_state_i(next_state_o),
      .list_i      (do_list),
      .strike_i    (snoop_rsp_taken && pkind_i == `ATOMESH_SNOOP_RSP_ACK),
      .struck_i    (pcache_i),
      .entry_o     (entry_wdata_o)
  );

  reg [`ATOMESH_DIR_FANOUT_W-1:0] fanout_q;
  reg [`ATOMESH_DIR_MEMORY_W-1:0] memory_q;
  reg [`ATOMESH_DIR_QUEUE_W-1:0] queue_q;
  reg failed_q;

  always @(posedge clk_i) begin
    if (fires_o) begin
      {fanout_q, memory_q, queue_q} <= {do_fanout, do_memory, do_queue};
      failed_q <= do_response == `ATOMESH_DIR_RESPONSE_FAILURE;
      loser_info_o  <= collecting ? loser_info : 0;
      case (do_response)
        `ATOMESH_DIR_RESPONSE_DATA:    response_o <= `ATOMESH_RESPONSE_DATA;
        `ATOMESH_DIR_RESPONSE_GRANT_S: response_o <= `ATOMESH_RESPONSE_GRANT_S;
        `ATOMESH_DIR_RESPONSE_GRANT_E: response_o <= `ATOMESH_RESPONSE_GRANT_E;
        `ATOMESH_DIR_RESPONSE_GRANT_M: response_o <= `ATOMESH_RESPONSE_GRANT_M;
        `ATOMESH_DIR_RESPONSE_GRANT_T: response_o <= `ATOMESH_RESPONSE_GRANT_T;
        `ATOMESH_DIR_RESPONSE_OLD:     response_o <= `ATOMESH_RESPONSE_WORD;
        `ATOMESH_DIR_RESPONSE_SUCCESS: response_o <= `ATOMESH_RESPONSE_WORD;
        `ATOMESH_DIR_RESPONSE_FAILURE: response_o <= `ATOMESH_RESPONSE_WORD;
        `ATOMESH_DIR_RESPONSE_CYCLE:   response_o <= `ATOMESH_RESPONSE_CYCLE;
        `ATOMESH_DIR_RESPONSE_REFUSAL: response_o <= refusal;
        `ATOMESH_DIR_RESPONSE_RETRY:   response_o <= `ATOMESH_RESPONSE_RETRY;
        default:                     response_o <= `ATOMESH_RESPONSE_DONE;
      endcase
    end
  end

  // ---------------------------------------------------------------- Invalidating

  wire supplied = !`ATOMESH_WRITE_THROUGH && repval_i && pdirty_i;

  // An invalidation must follow the response before it, which may be the grant of the same line.
  assign invval_o = unsent && !responding_i;
  assign ikind_o  = fanout_q == `ATOMESH_DIR_FANOUT_FULL ? `ATOMESH_INVAL_FULL
                  : `ATOMESH_ICACHE && fanout_q == `ATOMESH_DIR_FANOUT_RECALL ? `ATOMESH_INVAL_RECALL
                  : `ATOMESH_INVAL_READ_ONLY;
  assign repack_o = !supplied || line_ready_i;

  atomesh_bank_fanout #(`ATOMESH_PASS_PARAMS) u_fanout (
      .clk_i     (clk_i),
      .rst_i     (rst_i),
      .start_i   (invalidate),
      .targets_i (recalls ? all_listed : others),
      .unsent_o  (unsent),
      .target_o  (icache_o),
      .snoopers_o(isnoopers_o),
      .sent_i    (invval_o && invack_i),
      .snoop_rsp_taken_i (snoop_rsp_taken),
      .snoop_rsp_i   (pkind_i),
      .loser_info_i   (pprize_i),
      .awaited_o (awaited_o),
      .refused_o (refused),
      .refusal_o (refusal),
      .loser_info_o   (loser_info)
  );

  atomesh_word_counter #(.LAST_WORD(LAST_WORD)) u_supplied (
      .clk_i      (clk_i),
      .rst_i      (rst_i),
      .step_i     (supplied && line_ready_i),
      .word_o     (supplied_word),
      .next_word_o(unused_next_word),
      .last_o     (unused_last)
  );

  // ---------------------------------------------------------------- Serving

  // The entry is written back before the last cell leaves the port, which holds its address.
  wire entry_stored = !entry_write_o || entry_ready_i;
  wire serving = step_q == SERVE && valid_i && !responding_i && entry_stored;
  wire served = ready_o && eop_i;
  wire modifies = `ATOMESH_WRITE_THROUGH && memory_q == `ATOMESH_DIR_MEMORY_MODIFY;
  wire uses_memory = modifies ? asking || has_word && eop_i : memory_q != `ATOMESH_DIR_MEMORY_NONE;

  assign ready_o   = serving && (!modifies || has_word) && (!uses_memory || line_ready_i);
  assign park_o    = ready_o && queue_q == `ATOMESH_DIR_QUEUE_PARK;
  assign wake_o    = served && queue_q == `ATOMESH_DIR_QUEUE_WAKE;
  assign respond_o = served && !park_o;

  assign entry_valid_o = arrived && !bypasses || entry_write_o;
  assign line_valid_o  = serving && uses_memory || supplied;
  assign line_write_o  = collecting || memory_q == `ATOMESH_DIR_MEMORY_WRITE || has_word;
  assign line_word_o   = collecting ? supplied_word : address_i[3:0] & LAST_WORD;
  assign line_burst_o  = collecting ? !peop_i : line_write_o ? !eop_i : !modifies;
  assign line_be_o     = new_be;
  assign line_wdata_o  = supplied ? pdata_i : new_word;

  generate
    if (`ATOMESH_WRITE_THROUGH) begin : g_atomics
      atomesh_bank_atomic u_atomic (
          .clk_i        (clk_i),
          .rst_i        (rst_i),
          .active_i     (serving && modifies),
          .asking_o     (asking),
          .awaiting_o   (line_rready_o),
          .has_word_o   (has_word),
          .line_ready_i (line_ready_i),
          .line_rvalid_i(line_rvalid_i),
          .line_rdata_i (line_rdata_i),
          .pktid_i      (pktid_i),
          .be_i         (be_i),
          .wdata_i      (wdata_i),
          .eop_i        (eop_i),
          .taken_i      (ready_o),
          .new_be_o     (new_be),
          .new_word_o   (new_word),
          .judged_i     (served && !modifies),
          .failed_i     (failed_q),
          .result_o     (result_o)
      );
    end else begin : g_whole_lines
      assign {asking, has_word, line_rready_o, result_o} = 0;
      assign {new_be, new_word} = {4'hf, wdata_i};
      wire unused_atomics = ^{failed_q, line_rvalid_i, line_rdata_i};
      `ATOMESH_ASSERT(!valid_i || be_i == 4'hf, "a command is not for whole words")
    end
  endgenerate

  always @(posedge clk_i) begin
    if (rst_i || served) step_q <= IDLE;
    else if (fires_o) step_q <= invalidate ? COLLECT : SERVE;
    else if (arrived && entry_ready_i) step_q <= LOOKUP;

    if (rst_i) entry_write_o <= 1'b0;
    else if (fires_o) entry_write_o <= !invalidate && !bypasses;
    else if (entry_ready_i) entry_write_o <= 1'b0;
  end

  assign idle_o = !entry_write_o && (collecting ? !unsent && !collected && !repval_i : !valid_i);

  wire unused_line = ^address_i;

  `ATOMESH_ASSERT(!stall, "a row of the directory stalls")
  `ATOMESH_ASSERT(!(fires_o && bypasses) || next_state_o == 0, "a row sets a state with no entry")

`ifndef SYNTHESIS
  // A cycle late, so that an impossible row is reported as that.
  reg unanswered_q;
  always @(posedge clk_i) begin
    unanswered_q <= !rst_i && fires_o && !invalidate && do_queue != `ATOMESH_DIR_QUEUE_PARK
                    && do_response == `ATOMESH_DIR_RESPONSE_NONE;
  end
  `ATOMESH_ASSERT(!unanswered_q, "a row leaves its command unanswered")
`endif
endmodule

`default_nettype wire
