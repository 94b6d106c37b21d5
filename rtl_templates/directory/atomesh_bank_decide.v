// The third stage: fires one row of atomesh_dir_table a cycle. It never stalls.
//
// A row fires when a command's entry has arrived. If it sends invalidations, the entry waits in
// atomesh_bank_collector, and another row fires when all snoop responses are in. The first row that
// sends none decides the command: its actions go to the later stages, and its entry to memory.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_bank_decide #(`ATOMESH_UNIT_PARAMS) (
    input  wire clk_i,
    input  wire rst_i,
    output wire idle_o,

    input wire                            load_i,
    input wire [              MSHR_W-1:0] cmd_mshr_i,
    input wire [                ID_W-1:0] cmd_srcid_i,
    input wire [`ATOMESH_DIR_EVENT_W-1:0] cmd_event_i,
    input wire                            cmd_replayed_i,

    // An entry from memory is always accepted. The other two sources never offer together.
    // `resume_pending_i` comes ahead of `resume_valid_i`, or with it, and earlier in the cycle.
    input  wire                             entry_valid_i,
    input  wire [               MSHR_W-1:0] entry_mshr_i,
    input  wire [              ENTRY_W-1:0] entry_i,
    output wire                             ready_o,
    input  wire                             bypass_valid_i,
    input  wire [               MSHR_W-1:0] bypass_mshr_i,
    input  wire                             resume_pending_i,
    input  wire                             resume_valid_i,
    input  wire [               MSHR_W-1:0] resume_mshr_i,
    input  wire [ `ATOMESH_DIR_STATE_W-1:0] resume_state_i,
    input  wire [                CORES-1:0] resume_sharers_i,
    input  wire [  `ATOMESH_RESPONSE_W-1:0] resume_refusal_i,  // Done if there is none
    input  wire [`ATOMESH_LOSER_INFO_W-1:0] resume_loser_info_i,

    // The row that fires, and the entry after it
    output reg  [              MSHR_W-1:0] mshr_o,
    output wire [`ATOMESH_DIR_STATE_W-1:0] next_state_o,
    output reg  [               CORES-1:0] next_sharers_o,

    // Either it invalidates
    output wire                        fanout_o,
    output wire [`ATOMESH_INVAL_W-1:0] inval_o,
    output wire [           CORES-1:0] targets_o,

    // or it decides.
    output wire                             decided_o,
    output wire [`ATOMESH_DIR_MEMORY_W-1:0] memory_action_o,
    output wire [ `ATOMESH_DIR_QUEUE_W-1:0] queue_action_o,
    output reg  [  `ATOMESH_RESPONSE_W-1:0] response_o,
    output wire [                      1:0] outcome_o,  // {the word is an outcome, its value}
    output reg  [`ATOMESH_LOSER_INFO_W-1:0] loser_info_o,

    // A cycle later, the entry to write back
    output reg               store_valid_o,
    output reg [ MSHR_W-1:0] store_mshr_o,
    output reg [ENTRY_W-1:0] store_entry_o,

    // Observation
    output wire [      `ATOMESH_ROW_W-1:0] row_o,
    output reg  [`ATOMESH_DIR_STATE_W-1:0] state_o,
    output wire [`ATOMESH_DIR_EVENT_W-1:0] event_o
);
  localparam STABLE_W = `ATOMESH_DIR_STABLE_W;
  localparam [`ATOMESH_DIR_STATE_W-STABLE_W-1:0] STABLE = 0;  // stable states have the low codes
  localparam [CORES-1:0] ONE = 1;
  localparam NO_REFUSAL = {`ATOMESH_RESPONSE_DONE, {`ATOMESH_LOSER_INFO_W{1'b0}}};

  reg valid_q, resumed_q, has_entry_q;
  reg [CORES-1:0] sharers_q;
  reg [`ATOMESH_RESPONSE_W-1:0] refusal_q;

  assign ready_o = !entry_valid_i && !valid_q;
  assign idle_o  = ready_o && !store_valid_o;

  always @(posedge clk_i) begin
    valid_q <= !rst_i && (entry_valid_i || ready_o && (resume_valid_i || bypass_valid_i));

    if (entry_valid_i) begin
      {mshr_o, state_o, sharers_q} <= {entry_mshr_i, STABLE, entry_i};
      {resumed_q, has_entry_q, refusal_q, loser_info_o} <= {2'b01, NO_REFUSAL};
    end else if (resume_pending_i) begin
      {mshr_o, state_o, sharers_q} <= {resume_mshr_i, resume_state_i, resume_sharers_i};
      {resumed_q, has_entry_q} <= 2'b11;
      {refusal_q, loser_info_o} <= {resume_refusal_i, resume_loser_info_i};
    end else if (bypass_valid_i) begin
      {mshr_o, state_o, sharers_q} <= {bypass_mshr_i, STABLE, {ENTRY_W{1'b0}}};
      {resumed_q, has_entry_q, refusal_q, loser_info_o} <= {2'b00, NO_REFUSAL};
    end
  end

  wire replayed;
  wire [ID_W-1:0] requester;
  wire [`ATOMESH_DIR_EVENT_W-1:0] command_event;

  atomesh_regfile #(
      .DEPTH  (BANK_MSHRS),
      .INDEX_W(MSHR_W),
      .WIDTH  (ID_W + `ATOMESH_DIR_EVENT_W + 1)
  ) u_commands (
      .clk_i        (clk_i),
      .write_i      (load_i),
      .write_index_i(cmd_mshr_i),
      .write_data_i ({cmd_srcid_i, cmd_event_i, cmd_replayed_i}),
      .read_index_i (mshr_o),
      .read_data_o  ({requester, command_event, replayed})
  );

  // ---------------------------------------------------------------- The protocol table

  wire row_stall;
  wire [`ATOMESH_DIR_SHARERS_W-1:0] sharers_action;
  wire [`ATOMESH_DIR_FANOUT_W-1:0] fanout_action;
  wire [`ATOMESH_DIR_RESPONSE_W-1:0] response_action;

  wire [CORES-1:0] requester_mask = ONE << requester;
  wire [CORES-1:0] other_sharers = sharers_q & ~requester_mask;
  wire is_fetch = `ATOMESH_ICACHE && command_event == `ATOMESH_DIR_EVENT_FETCH;

  assign event_o = !resumed_q ? command_event
                 : is_fetch ? `ATOMESH_DIR_EVENT_RECALLED : `ATOMESH_DIR_EVENT_REPLIES;

  atomesh_dir_table u_table (
      .clk_i       (clk_i),
      .rst_i       (rst_i),
      .valid_i     (valid_q),
      .state_i     (state_o),
      .event_i     (event_o),
      .is_sharer_i ((sharers_q & requester_mask) != 0),
      .others_i    (other_sharers != 0),
      .refused_i   (refusal_q != `ATOMESH_RESPONSE_DONE),
      .woken_i     (replayed),
      .row_o       (row_o),
      .stall_o     (row_stall),
      .next_state_o(next_state_o),
      .sharers_o   (sharers_action),
      .fanout_o    (fanout_action),
      .memory_o    (memory_action_o),
      .queue_o     (queue_action_o),
      .response_o  (response_action)
  );

  // ---------------------------------------------------------------- Its actions

  wire is_recall = `ATOMESH_ICACHE && fanout_action == `ATOMESH_DIR_FANOUT_RECALL;
  wire failed = response_action == `ATOMESH_DIR_RESPONSE_FAILURE;

  assign fanout_o  = fanout_action != `ATOMESH_DIR_FANOUT_NONE;
  assign decided_o = valid_q && !fanout_o;
  assign targets_o = is_recall ? sharers_q : other_sharers;
  assign inval_o   = is_recall ? `ATOMESH_INVAL_RECALL
                   : fanout_action == `ATOMESH_DIR_FANOUT_FULL ? `ATOMESH_INVAL_FULL
                   : `ATOMESH_INVAL_READ_ONLY;
  assign outcome_o = {failed || response_action == `ATOMESH_DIR_RESPONSE_SUCCESS, failed};

  always @* begin
    case (sharers_action)
      `ATOMESH_DIR_SHARERS_ADD:    next_sharers_o = sharers_q | requester_mask;
      `ATOMESH_DIR_SHARERS_ONLY:   next_sharers_o = requester_mask;
      `ATOMESH_DIR_SHARERS_REMOVE: next_sharers_o = other_sharers;
      default:                     next_sharers_o = sharers_q;
    endcase

    case (response_action)
      `ATOMESH_DIR_RESPONSE_DATA:    response_o = `ATOMESH_RESPONSE_DATA;
      `ATOMESH_DIR_RESPONSE_GRANT_S: response_o = `ATOMESH_RESPONSE_GRANT_S;
      `ATOMESH_DIR_RESPONSE_GRANT_E: response_o = `ATOMESH_RESPONSE_GRANT_E;
      `ATOMESH_DIR_RESPONSE_GRANT_M: response_o = `ATOMESH_RESPONSE_GRANT_M;
      `ATOMESH_DIR_RESPONSE_GRANT_T: response_o = `ATOMESH_RESPONSE_GRANT_T;
      `ATOMESH_DIR_RESPONSE_OLD:     response_o = `ATOMESH_RESPONSE_WORD;
      `ATOMESH_DIR_RESPONSE_SUCCESS: response_o = `ATOMESH_RESPONSE_WORD;
      `ATOMESH_DIR_RESPONSE_FAILURE: response_o = `ATOMESH_RESPONSE_WORD;
      `ATOMESH_DIR_RESPONSE_CYCLE:   response_o = `ATOMESH_RESPONSE_CYCLE;
      `ATOMESH_DIR_RESPONSE_REFUSAL: response_o = refusal_q;
      `ATOMESH_DIR_RESPONSE_RETRY:   response_o = `ATOMESH_RESPONSE_RETRY;
      default:                       response_o = `ATOMESH_RESPONSE_DONE;
    endcase
  end

  always @(posedge clk_i) begin
    store_valid_o <= !rst_i && decided_o && has_entry_q;
    if (valid_q)
      {store_mshr_o, store_entry_o} <= {mshr_o, next_state_o[STABLE_W-1:0], next_sharers_o};
  end

  `ATOMESH_ASSERT(!row_stall, "a row of the directory stalls")
  `ATOMESH_ASSERT(!valid_q || has_entry_q || next_state_o == 0, "a row sets a state with no entry")
  `ATOMESH_ASSERT(!(resume_pending_i && bypass_valid_i), "two commands are offered to the table")

`ifndef SYNTHESIS
  // Checked a cycle late, so that an impossible row is reported by its own assertion first.
  reg no_response_q;
  always @(posedge clk_i) begin
    no_response_q <= !rst_i && decided_o && queue_action_o != `ATOMESH_DIR_QUEUE_PARK
                  && response_action == `ATOMESH_DIR_RESPONSE_NONE;
  end
  `ATOMESH_ASSERT(!no_response_q, "a row gives its command no response")
`endif
endmodule

`default_nettype wire
