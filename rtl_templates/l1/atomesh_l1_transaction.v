// The transaction's state machine, and the core's operations that control it. It decides when a
// transaction is doomed, and when it commits.
//
//   OUTSIDE --begin--> ACTIVE --doom--> DOOMED --no miss--> UNDOING --walked--> ROLLED_BACK
//    ^ ^ ^              |  |                                                         |
//    | | +-----end------+  +--end, sending lines----> PUBLISHING --walked--+         |
//    | +-------------------------------------------------------------------+         |
//    +--------------------------------the core acknowledges the abort----------------+
//
// A serial transaction is an ordinary one with no rivals, so it can still abort itself. Where
// another transaction would be doomed for capacity or I/O, a serial one escalates to IRREVOCABLE:
// the access waits while the work so far is committed, by either path of `end`. The rest of the
// transaction runs in place, up to the real `end`.
//
// Under flat nesting, inner transactions only change the depth. Otherwise a child can go from
// DOOMED to ROLLED_BACK alone, and the core resumes in ACTIVE; the parent may be doomed meanwhile.
// Without ATOMESH_TM, the state is always OUTSIDE.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_l1_transaction #(`ATOMESH_UNIT_PARAMS) (
    input wire                       clk_i,
    input wire                       rst_i,
    input wire [           ID_W-1:0] id_i,
    input wire [`ATOMESH_TIME_W-1:0] now_i,

    // A request of the core that is not a memory access
    input  wire                         control_req_i,
    input  wire [    `ATOMESH_OP_W-1:0] op_i,
    input  wire [                 31:0] operand_i,
    input  wire                         operand_fits_i,
    output reg                          control_done_o,
    output reg  [`ATOMESH_STATUS_W-1:0] control_status_o,
    output wire [ `ATOMESH_DEPTH_W-1:0] depth_o,       // after this cycle
    input  wire                         resume_i,
    input  wire                         device_req_i,  // the core's access is for a device

    // The cache
    input  wire [ `ATOMESH_L1_TX_W-1:0] action_i,
    input  wire                         lookup_is_inval_i,  // an invalidation is being looked up
    input  wire                         miss_busy_i,
    output wire                         in_tx_o,
    output wire                         speculating_o,      // in a transaction that can roll back
    output wire                         may_release_o,      // a release can clear a read bit
    output wire                         escalating_o,       // on its way to IRREVOCABLE
    output wire                         doomed_o,
    output wire                         rolled_back_o,
    output reg  [`ATOMESH_STATUS_W-1:0] abort_cause_o,
    output wire                         commit_point_o,     // the point of no return
    output wire                         committed_o,        // discard R, W and the old values
    output wire                         open_committed_o,   // an open child commits
    output wire [  `ATOMESH_TIME_W-1:0] timestamp_o,

    // Nesting levels: see atomesh_nesting_levels
    output wire [`ATOMESH_LEVELS-1:0] level_o,
    output wire [`ATOMESH_LEVELS-1:0] outer_levels_o,
    output wire [`ATOMESH_LEVELS-1:0] live_levels_o,
    input  wire [`ATOMESH_LEVELS-1:0] conflict_levels_i,
    output wire [`ATOMESH_LEVELS-1:0] rw_bits_clear_o,
    output wire                       rw_bits_merge_o,
    input  wire                       abort_reported_i,
    output wire                       abort_unreported_o,

    // The conflict policy
    output wire tx_begin_o,
    output wire tx_aborted_o,
    output wire tx_done_o,
    input  wire timestamp_expired_i,
    input  wire line_hold_active_i,

    // The log
    output reg  [WADDR_W-1:0] log_start_o,
    output reg  [WADDR_W-1:0] log_size_o,
    input  wire               log_quiescent_i,
    output wire               log_walk_o,
    output wire               publishing_o,
    input  wire               log_walk_done_i,
    input  wire [WADDR_W-1:0] log_used_i,
    output wire [WADDR_W-1:0] log_bottom_o,
    output wire               log_trim_o,

    // A lazy commit
    input  wire spec_store_dirty_i,  // the speculative store has a written line
    output wire commit_req_o,
    input  wire commit_locked_i,
    input  wire commit_sets_busy_i,

    // Serial mode
    output wire serial_req_o,
    input  wire serial_hold_i,
    input  wire serial_granted_i,

    output reg  [`ATOMESH_PHASE_W-1:0] phase_o,
    output wire                        idle_o,
    output wire                        sleeping_o,
    output wire [`ATOMESH_DELAY_W-1:0] wake_time_o
);
  localparam W = WADDR_W;
  localparam [W-1:0] FIRST_LOG = MEMORY_WORDS[W-1:0];
  localparam [2:0] OUTSIDE = 3'd0, ACTIVE = 3'd1, DOOMED = 3'd2, UNDOING = 3'd3, ROLLED_BACK = 3'd4;
  localparam [2:0] IRREVOCABLE = 3'd5, PUBLISHING = 3'd6;

  reg [2:0] state_q;
  reg [`ATOMESH_DEPTH_W-1:0] depth_q;  // TMLevel
  reg cancelled_q;
  reg escalating_q;
  wire [2:0] state = `ATOMESH_TM ? state_q : OUTSIDE;
  wire retry_serial, backoff_busy, doom_widens;
  wire [`ATOMESH_LEVELS-1:0] rollback_level;
  wire [`ATOMESH_DEPTH_W-1:0] resume_depth;
  wire parent_survives = doomed_o && !rollback_level[0];

  assign in_tx_o       = state != OUTSIDE && !rolled_back_o || parent_survives;
  assign speculating_o = state == ACTIVE || state == DOOMED || parent_survives;
  assign escalating_o  = `ATOMESH_TM && escalating_q;
  assign doomed_o      = state == DOOMED || state == UNDOING || rolled_back_o;
  assign rolled_back_o = state == ROLLED_BACK;
  assign publishing_o  = `ATOMESH_POSTED_COMMITS && state == PUBLISHING;
  assign log_walk_o    = state == UNDOING || publishing_o;

  // A child that shares its parent's read bits must keep them, as the parent may have set them.
  // Under write-through the log names each owned line, and only the walk can give it up.
  assign may_release_o = !`ATOMESH_WRITE_THROUGH && state == ACTIVE && depth_q <= `ATOMESH_LEVELS;

  // ---------------------------------------------------------------- Operations

  reg log_fits_q;
  wire operand_line_aligned = (operand_i[5:2] & LAST_WORD) == 0;
  wire is_begin = op_i == `ATOMESH_OP_BEGIN || op_i == `ATOMESH_OP_BEGIN_OPEN;
  wire is_logaddr = op_i == `ATOMESH_OP_LOGADDR;
  wire outermost = depth_q == 1;

  wire begin_delayed = backoff_busy || line_hold_active_i;
  wire may_nest = !(`ATOMESH_NESTS && state == ACTIVE && (begin_delayed || log_trim_o));
  wire may_begin = in_tx_o ? may_nest
                 : retry_serial ? serial_granted_i
                 : !begin_delayed && !serial_hold_i;
  wire must_publish = (`ATOMESH_WRITE_THROUGH || `ATOMESH_LAZY && spec_store_dirty_i)
                   && state == ACTIVE && (outermost || escalating_o);
  wire may_publish = !`ATOMESH_LAZY || commit_locked_i;
  wire may_end = publishing_o ? log_walk_done_i
               : !lookup_is_inval_i && !must_publish && !log_trim_o;

  reg do_begin, do_end, do_abort, do_log_config;

  always @* begin
    {do_begin, do_end, do_abort, do_log_config} = 4'b0;
    control_status_o = `ATOMESH_STATUS_ERROR_MISUSE;
    control_done_o = control_req_i;

    if (!control_req_i || op_i == `ATOMESH_OP_MEMBAR || op_i == `ATOMESH_OP_RELEASE)
      control_status_o = `ATOMESH_STATUS_OK;
    else if (`ATOMESH_TM) begin
      case (op_i)
        `ATOMESH_OP_VALIDATE: control_status_o = `ATOMESH_STATUS_OK;

        `ATOMESH_OP_BEGIN, `ATOMESH_OP_BEGIN_OPEN:
        if (&depth_q) control_status_o = `ATOMESH_STATUS_ERROR_DEPTH;
        else if (!log_fits_q) control_status_o = `ATOMESH_STATUS_ERROR_ADDRESS;
        else {control_status_o, control_done_o, do_begin} = {`ATOMESH_STATUS_OK, {2{may_begin}}};

        `ATOMESH_OP_END:
        if (in_tx_o)
          {control_status_o, control_done_o, do_end} = {`ATOMESH_STATUS_OK, {2{may_end}}};

        // As with any doomed request, the response follows the rollback.
        `ATOMESH_OP_ABORT, `ATOMESH_OP_CANCEL:
        if (state == IRREVOCABLE) control_status_o = `ATOMESH_STATUS_ERROR_SERIAL;
        else if (in_tx_o) {control_done_o, do_abort} = 2'b01;

        `ATOMESH_OP_LOGADDR, `ATOMESH_OP_LOGSIZE:
        if (in_tx_o) control_status_o = `ATOMESH_STATUS_ERROR_MISUSE;
        else if (!`ATOMESH_LOGS) control_status_o = `ATOMESH_STATUS_OK;
        else if (!operand_fits_i) control_status_o = `ATOMESH_STATUS_ERROR_ADDRESS;
        else if (operand_i[1:0] != 0 || is_logaddr && !operand_line_aligned)
          control_status_o = `ATOMESH_STATUS_ERROR_ALIGNMENT;
        else {control_status_o, control_done_o, do_log_config} =
            {`ATOMESH_STATUS_OK, {2{log_quiescent_i}}};

        default: ;
      endcase
    end
  end

  wire outer_begin_req = control_req_i && is_begin && !in_tx_o && log_fits_q;
  wire [W:0] log_end = {1'b0, operand_i[2+:W]} + {1'b0, is_logaddr ? log_size_o : log_start_o};

  wire publish_start = commit_req_o && !lookup_is_inval_i && may_publish;
  wire outer_end = do_end && outermost;
  wire escalate_done = escalating_o && may_end;

  assign committed_o = outer_end || escalate_done;
  assign commit_point_o = publish_start && !escalating_o || outer_end && !publishing_o;
  assign commit_req_o = must_publish && (control_req_i && op_i == `ATOMESH_OP_END || escalating_o);
  assign serial_req_o = outer_begin_req && retry_serial;

  always @(posedge clk_i) begin
    if (rst_i) begin
      log_start_o <= FIRST_LOG + ({{W - ID_W{1'b0}}, id_i} << LOG_STRIDE_BITS);
      log_size_o  <= LOG_WORDS[W-1:0];
      log_fits_q  <= 1'b1;
    end else if (do_log_config) begin
      log_fits_q <= log_end <= END_WORDS[W:0];
      if (is_logaddr) log_start_o <= operand_i[2+:W];
      else log_size_o <= operand_i[2+:W];
    end
  end

  // ---------------------------------------------------------------- State

  wire needs_irrevocable = action_i == `ATOMESH_L1_TX_CAPACITY || device_req_i && state == ACTIVE;
  wire escalate_start = needs_irrevocable && serial_granted_i && state == ACTIVE && !do_abort;
  wire doom_now = (action_i != `ATOMESH_L1_TX_NONE || needs_irrevocable) && !escalate_start;
  wire rollback_done = state == UNDOING && log_walk_done_i && !doom_widens;
  wire rollback_start = state == DOOMED && !miss_busy_i && !log_trim_o && !commit_sets_busy_i;

  assign tx_begin_o   = do_begin && !in_tx_o;
  assign tx_aborted_o = rollback_done;
  assign tx_done_o    = outer_end || rollback_done && cancelled_q;

  generate
    if (`ATOMESH_NESTS) begin : g_levels
      wire is_conflict = action_i == `ATOMESH_L1_TX_CONFLICT || action_i == `ATOMESH_L1_TX_OVERFLOW;
      // A serial child that retried alone would find nothing changed, and retry for ever.
      wire abort_all = do_abort && (op_i == `ATOMESH_OP_CANCEL || serial_granted_i);
      wire [`ATOMESH_LEVELS-1:0] clear_all_levels =
          {{`ATOMESH_LEVELS - 1{1'b0}}, rst_i || committed_o};

      atomesh_nesting_levels #(`ATOMESH_PASS_PARAMS) u_levels (
          .clk_i             (clk_i),
          .rst_i             (rst_i),
          .depth_i           (depth_q),
          .tx_begin_i        (do_begin),
          .begin_open_i      (op_i == `ATOMESH_OP_BEGIN_OPEN),
          .tx_end_i          (do_end && state == ACTIVE),
          .tx_done_i         (tx_done_o),
          .level_o           (level_o),
          .outer_levels_o    (outer_levels_o),
          .closed_commit_o   (rw_bits_merge_o),
          .open_commit_o     (open_committed_o),
          .doomed_i          (doomed_o),
          .conflict_i        (is_conflict),
          .conflict_levels_i (conflict_levels_i),
          .abort_innermost_i (do_abort),
          .abort_all_i       (doom_now && !is_conflict || abort_all),
          .doom_widens_o     (doom_widens),
          .live_levels_o     (live_levels_o),
          .rollback_level_o  (rollback_level),
          .resume_depth_o    (resume_depth),
          .abort_reported_i  (abort_reported_i),
          .abort_unreported_o(abort_unreported_o),
          .log_used_i        (log_used_i),
          .log_bottom_o      (log_bottom_o),
          .log_trim_o        (log_trim_o),
          .log_empty_i       (log_walk_done_i)
      );

      assign rw_bits_clear_o = clear_all_levels
                             | (rolled_back_o ? rollback_level : open_committed_o ? level_o : 0);
    end else begin : g_flat
      assign {level_o, rollback_level, outer_levels_o, live_levels_o} = {3'b110, !doomed_o};
      assign {rw_bits_merge_o, open_committed_o, doom_widens, resume_depth, abort_unreported_o,
              log_bottom_o, log_trim_o} = 0;
      // Read and write bits stay set during a rollback only if they protect lines that it restores.
      assign rw_bits_clear_o = rst_i || committed_o
                            || (`ATOMESH_SPEC_STORE ? state == UNDOING : rolled_back_o);
      wire unused_levels = ^{conflict_levels_i, abort_reported_i, log_used_i};
    end
  endgenerate

  assign depth_o = `ATOMESH_TM ? depth_q + {{`ATOMESH_DEPTH_W - 1{do_end}}, do_begin || do_end} : 0;

  always @(posedge clk_i) begin
    case (state)
      ACTIVE:
      if (doom_now || do_abort) state_q <= DOOMED;
      else if (publish_start) state_q <= PUBLISHING;
      else if (committed_o) state_q <= escalate_done ? IRREVOCABLE : OUTSIDE;
      DOOMED: if (rollback_start) state_q <= UNDOING;
      UNDOING: if (rollback_done) state_q <= ROLLED_BACK;
      IRREVOCABLE, PUBLISHING: if (committed_o) state_q <= escalate_done ? IRREVOCABLE : OUTSIDE;
      default:
      if (parent_survives) state_q <= doom_widens ? UNDOING : resume_i ? ACTIVE : state;
      else state_q <= do_begin ? ACTIVE : resume_i ? OUTSIDE : state;
    endcase
    if (rst_i) state_q <= OUTSIDE;

    depth_q      <= rst_i ? 0 : state == UNDOING ? resume_depth : depth_o;
    escalating_q <= !rst_i && !doom_now && (escalate_start || escalating_q && !escalate_done);

    if (state == ACTIVE || doom_widens) begin
      cancelled_q <= !doom_now && op_i == `ATOMESH_OP_CANCEL;
      case (action_i)
        `ATOMESH_L1_TX_CONFLICT: abort_cause_o <= `ATOMESH_STATUS_ABORT_CONFLICT;
        `ATOMESH_L1_TX_OVERFLOW: abort_cause_o <= `ATOMESH_STATUS_ABORT_OVERFLOW;
        `ATOMESH_L1_TX_CAPACITY: abort_cause_o <= `ATOMESH_STATUS_ABORT_CAPACITY;
        `ATOMESH_L1_TX_CYCLE:    abort_cause_o <= `ATOMESH_STATUS_ABORT_CYCLE;
        `ATOMESH_L1_TX_SERIAL:   abort_cause_o <= `ATOMESH_STATUS_ABORT_SERIAL;
        default:
        abort_cause_o <= device_req_i ? `ATOMESH_STATUS_ABORT_IO : `ATOMESH_STATUS_ABORT_EXPLICIT;
      endcase
    end
  end

  generate
    if (`ATOMESH_TM) begin : g_retries
      atomesh_retry_state #(`ATOMESH_PASS_PARAMS) u_retry_state (
          .clk_i              (clk_i),
          .rst_i              (rst_i),
          .id_i               (id_i),
          .now_i              (now_i),
          .tx_begin_i         (do_begin),
          .tx_aborted_i       (rollback_done && rollback_level[0]),
          .abort_cause_i      (abort_cause_o),
          .retry_i            (resume_i && !cancelled_q),
          .tx_done_i          (tx_done_o),
          .timestamp_expired_i(timestamp_expired_i),
          .timestamp_o        (timestamp_o),
          .serial_o           (retry_serial),
          .backoff_busy_o     (backoff_busy),
          .sleeping_o         (sleeping_o),
          .wake_time_o        (wake_time_o)
      );
    end else begin : g_no_retries
      assign {retry_serial, backoff_busy, timestamp_o, sleeping_o, wake_time_o} = 0;
      wire unused_retries = ^{now_i, timestamp_expired_i};
    end
  endgenerate

  assign idle_o = !(do_abort || doom_now || publish_start || resume_i || rollback_done
                    || rollback_start || log_trim_o)
               && !escalate_start && !escalate_done && !(log_walk_o && spec_store_dirty_i);

  always @* begin
    if (do_begin) phase_o = `ATOMESH_PHASE_TRANSACTION;
    else if (outer_begin_req)
      phase_o = backoff_busy ? `ATOMESH_PHASE_BACKOFF : `ATOMESH_PHASE_STALL;
    else if (`ATOMESH_NESTS && control_req_i && is_begin && in_tx_o && begin_delayed)
      phase_o = backoff_busy ? `ATOMESH_PHASE_BACKOFF : `ATOMESH_PHASE_STALL;
    else if (resume_i && parent_survives) phase_o = `ATOMESH_PHASE_TRANSACTION;
    else if (state == OUTSIDE || resume_i) phase_o = `ATOMESH_PHASE_PLAIN;
    else if (rolled_back_o) phase_o = `ATOMESH_PHASE_ABORTED;
    else if (doomed_o) phase_o = `ATOMESH_PHASE_ROLLBACK;
    else if (control_req_i && op_i == `ATOMESH_OP_END && outermost) phase_o = `ATOMESH_PHASE_COMMIT;
    else phase_o = `ATOMESH_PHASE_TRANSACTION;
  end

  wire unused_high_bits = ^operand_i;

  `ATOMESH_ASSERT(!(doom_now && (publish_start || committed_o)),
                  "a transaction is doomed as it commits")
endmodule

`default_nettype wire
