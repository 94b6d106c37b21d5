// The life of a transaction, and the operations that steer it. Doom and commit are decided here.
//
//   OUTSIDE --begin--> ACTIVE --doom--> DOOMED --no miss--> UNDOING --walked--> ROLLED_BACK
//    ^ ^ ^              |  |                                                         |
//    | | +-----end------+  +--end, sending lines----> PUBLISHING --walked--+         |
//    | +-------------------------------------------------------------------+         |
//    +--------------------------------the core acknowledges the abort----------------+
//
// A serial transaction is an ordinary one with no rivals, so it can still abort itself. Where another
// would be doomed for capacity or I/O, it seals its work: the access waits, what has been done so far
// takes one of the two ways of `end`, and the rest runs in place, in IRREVOCABLE, until the real `end`.
//
// Under flat nesting, inner transactions only count. Otherwise a child can go from DOOMED to
// ROLLED_BACK alone, and the core resumes in ACTIVE; meanwhile its parent may be doomed too. Without
// ATOMESH_TM, it stays OUTSIDE.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_l1_transaction #(`ATOMESH_UNIT_PARAMS) (
    input  wire                       clk_i,
    input  wire                       rst_i,
    input  wire [  ID_W-1:0] id_i,
    input  wire [`ATOMESH_TIME_W-1:0] now_i,

    // An operation of the core's that is no access
    input  wire                         control_i,
    input  wire [    `ATOMESH_OP_W-1:0] op_i,
    input  wire [                 31:0] operand_i,
    input  wire                         operand_fits_i,
    output reg                          done_o,
    output reg  [`ATOMESH_STATUS_W-1:0] status_o,
    output wire [ `ATOMESH_DEPTH_W-1:0] depth_o,  // after this cycle
    input  wire                         resume_i,
    input  wire                         io_i,     // an access is for a device

    // The cache
    input  wire [ `ATOMESH_L1_TX_W-1:0] action_i,
    input  wire                         contested_i,    // an invalidation is being looked up
    input  wire                         missing_i,
    output wire                         in_tx_o,
    output wire                         speculating_o,  // in a transaction that can roll back
    output wire                         sealing_o,      // the core's access must wait
    output wire                         doomed_o,
    output wire                         rolled_back_o,
    output reg  [`ATOMESH_STATUS_W-1:0] cause_o,
    output wire                         commit_o,       // the point of no return
    output wire                         ended_o,        // its marks and old values are let go
    output wire                         published_o,    // the `end` of an open child is answered
    output wire [  `ATOMESH_TIME_W-1:0] stamp_o,

    // Levels of nesting: see atomesh_levels
    output wire [`ATOMESH_LEVELS-1:0] level_o,
    output wire [`ATOMESH_LEVELS-1:0] outer_o,
    output wire [`ATOMESH_LEVELS-1:0] survivors_o,
    input  wire [`ATOMESH_LEVELS-1:0] rivalled_i,
    output wire [`ATOMESH_LEVELS-1:0] drop_rw_bits_o,
    output wire                       merge_rw_bits_o,
    input  wire                       told_i,
    output wire                       untold_o,

    // The conflict policy
    output wire begun_o,
    output wire aborted_o,
    output wire over_o,
    input  wire outlived_i,
    input  wire withheld_i,

    // The log
    output reg  [WADDR_W-1:0] log_start_o,
    output reg  [WADDR_W-1:0] log_size_o,
    input  wire                        log_settled_i,
    output wire                        walk_o,
    output wire                        publishing_o,
    input  wire                        walked_i,
    input  wire [WADDR_W-1:0] log_used_i,
    output wire [WADDR_W-1:0] log_bottom_o,
    output wire                        trim_o,

    // A lazy commit
    input  wire has_written_i,  // to the annex
    output wire wants_commit_o,
    input  wire locked_i,
    input  wire sets_in_use_i,

    // Serial mode
    output wire wants_serial_o,
    input  wire hold_i,
    input  wire exclusive_i,

    output reg  [`ATOMESH_PHASE_W-1:0] phase_o,
    output wire                        idle_o,
    output wire                        sleeping_o,
    output wire [`ATOMESH_DELAY_W-1:0] until_o
);
  localparam W = WADDR_W;
  localparam [W-1:0] FIRST_LOG = MEMORY_WORDS[W-1:0];
  localparam [2:0] OUTSIDE = 3'd0, ACTIVE = 3'd1, DOOMED = 3'd2, UNDOING = 3'd3, ROLLED_BACK = 3'd4;
  localparam [2:0] IRREVOCABLE = 3'd5, PUBLISHING = 3'd6;

  reg  [                 2:0] state_q;
  reg  [`ATOMESH_DEPTH_W-1:0] depth_q;  // TMLevel
  reg                         cancelled_q;
  reg                         sealing_q;
  wire [                 2:0] state = `ATOMESH_TM ? state_q : OUTSIDE;
  wire serial_next, backing_off, widens;
  wire [`ATOMESH_LEVELS-1:0] target;
  wire [`ATOMESH_DEPTH_W-1:0] resume_at;
  wire parent_lives = doomed_o && !target[0];

  assign in_tx_o       = state != OUTSIDE && !rolled_back_o || parent_lives;
  assign speculating_o = state == ACTIVE || state == DOOMED || parent_lives;
  assign sealing_o     = `ATOMESH_TM && sealing_q;
  assign doomed_o      = state == DOOMED || state == UNDOING || rolled_back_o;
  assign rolled_back_o = state == ROLLED_BACK;
  assign publishing_o  = `ATOMESH_POSTED_COMMITS && state == PUBLISHING;
  assign walk_o        = state == UNDOING || publishing_o;

  // ---------------------------------------------------------------- Operations

  reg log_fits_q;
  wire operand_is_line = (operand_i[5:2] & LAST_WORD) == 0;
  wire is_begin = op_i == `ATOMESH_OP_BEGIN || op_i == `ATOMESH_OP_BEGIN_OPEN;
  wire is_logaddr = op_i == `ATOMESH_OP_LOGADDR;
  wire outermost = depth_q == 1;

  wire pausing = backing_off || withheld_i;
  wire may_nest = !(`ATOMESH_NESTS && state == ACTIVE && (pausing || trim_o));
  wire may_enter = in_tx_o ? may_nest : serial_next ? exclusive_i : !pausing && !hold_i;
  wire must_publish = (`ATOMESH_WRITE_THROUGH || `ATOMESH_LAZY && has_written_i)
                   && state == ACTIVE && (outermost || sealing_o);
  wire may_publish = !`ATOMESH_LAZY || locked_i;
  wire may_leave = publishing_o ? walked_i : !contested_i && !must_publish && !trim_o;

  reg enter, leave, give_up, place_log;

  always @* begin
    {enter, leave, give_up, place_log} = 4'b0;
    status_o = `ATOMESH_STATUS_ERROR_MISUSE;
    done_o   = control_i;

    if (!control_i || op_i == `ATOMESH_OP_MEMBAR) status_o = `ATOMESH_STATUS_OK;
    else if (`ATOMESH_TM) begin
      case (op_i)
        `ATOMESH_OP_VALIDATE: status_o = `ATOMESH_STATUS_OK;

        `ATOMESH_OP_BEGIN, `ATOMESH_OP_BEGIN_OPEN:
        if (&depth_q) status_o = `ATOMESH_STATUS_ERROR_DEPTH;
        else if (!log_fits_q) status_o = `ATOMESH_STATUS_ERROR_ADDRESS;
        else {status_o, done_o, enter} = {`ATOMESH_STATUS_OK, {2{may_enter}}};

        `ATOMESH_OP_END:
        if (in_tx_o) {status_o, done_o, leave} = {`ATOMESH_STATUS_OK, {2{may_leave}}};

        // Answered like any other doomed request, once rolled back.
        `ATOMESH_OP_ABORT, `ATOMESH_OP_CANCEL:
        if (state == IRREVOCABLE) status_o = `ATOMESH_STATUS_ERROR_SERIAL;
        else if (in_tx_o) {done_o, give_up} = 2'b01;

        `ATOMESH_OP_LOGADDR, `ATOMESH_OP_LOGSIZE:
        if (in_tx_o) status_o = `ATOMESH_STATUS_ERROR_MISUSE;
        else if (!`ATOMESH_LOGS) status_o = `ATOMESH_STATUS_OK;
        else if (!operand_fits_i) status_o = `ATOMESH_STATUS_ERROR_ADDRESS;
        else if (operand_i[1:0] != 0 || is_logaddr && !operand_is_line)
          status_o = `ATOMESH_STATUS_ERROR_ALIGNMENT;
        else {status_o, done_o, place_log} = {`ATOMESH_STATUS_OK, {2{log_settled_i}}};

        default: ;
      endcase
    end
  end

  wire starting = control_i && is_begin && !in_tx_o && log_fits_q;
  wire [W:0] log_end = {1'b0, operand_i[2+:W]} + {1'b0, is_logaddr ? log_size_o : log_start_o};

  wire publish = wants_commit_o && !contested_i && may_publish;
  wire finished = leave && outermost;
  wire sealed = sealing_o && may_leave;

  assign ended_o        = finished || sealed;
  assign commit_o       = publish && !sealing_o || finished && !publishing_o;
  assign wants_commit_o = must_publish && (control_i && op_i == `ATOMESH_OP_END || sealing_o);
  assign wants_serial_o = starting && serial_next;

  always @(posedge clk_i) begin
    if (rst_i) begin
      log_start_o <= FIRST_LOG + ({{W - ID_W{1'b0}}, id_i} << LOG_STRIDE_BITS);
      log_size_o  <= LOG_WORDS[W-1:0];
      log_fits_q  <= 1'b1;
    end else if (place_log) begin
      log_fits_q <= log_end <= END_WORDS[W:0];
      if (is_logaddr) log_start_o <= operand_i[2+:W];
      else log_size_o <= operand_i[2+:W];
    end
  end

  // ---------------------------------------------------------------- State

  wire outgrown = action_i == `ATOMESH_L1_TX_CAPACITY || io_i && state == ACTIVE;
  wire seals = outgrown && exclusive_i && state == ACTIVE && !give_up;
  wire doom = (action_i != `ATOMESH_L1_TX_NONE || outgrown) && !seals;
  wire undone = state == UNDOING && walked_i && !widens;
  wire may_undo = state == DOOMED && !missing_i && !trim_o && !sets_in_use_i;

  assign begun_o   = enter && !in_tx_o;
  assign aborted_o = undone;
  assign over_o    = finished || undone && cancelled_q;

  generate
    if (`ATOMESH_NESTS) begin : g_levels
      wire conflict = action_i == `ATOMESH_L1_TX_CONFLICT || action_i == `ATOMESH_L1_TX_OVERFLOW;
      // A serial child that tried again alone would find nothing changed, for ever.
      wire gives_up_all = give_up && (op_i == `ATOMESH_OP_CANCEL || exclusive_i);
      wire [`ATOMESH_LEVELS-1:0] ending = {{`ATOMESH_LEVELS - 1{1'b0}}, rst_i || ended_o};

      atomesh_levels #(`ATOMESH_PASS_PARAMS) u_levels (
          .clk_i       (clk_i),
          .rst_i       (rst_i),
          .depth_i     (depth_q),
          .enter_i     (enter),
          .open_i      (op_i == `ATOMESH_OP_BEGIN_OPEN),
          .leave_i     (leave && state == ACTIVE),
          .over_i      (over_o),
          .level_o     (level_o),
          .outer_o     (outer_o),
          .merges_o    (merge_rw_bits_o),
          .publishes_o (published_o),
          .doomed_i    (doomed_o),
          .conflict_i  (conflict),
          .rivalled_i  (rivalled_i),
          .retry_i     (give_up),
          .all_i       (doom && !conflict || gives_up_all),
          .widens_o    (widens),
          .survivors_o (survivors_o),
          .target_o    (target),
          .resume_at_o (resume_at),
          .told_i      (told_i),
          .untold_o    (untold_o),
          .log_used_i  (log_used_i),
          .log_bottom_o(log_bottom_o),
          .trim_o      (trim_o),
          .log_empty_i (walked_i)
      );

      assign drop_rw_bits_o = ending | (rolled_back_o ? target : published_o ? level_o : 0);
    end else begin : g_flat
      assign {level_o, target, outer_o, survivors_o} = {3'b110, !doomed_o};
      assign {merge_rw_bits_o, published_o, widens, resume_at, untold_o, log_bottom_o, trim_o} = 0;
      // Marks outlast a rollback only where they guard what it restores.
      assign drop_rw_bits_o = rst_i || ended_o || (`ATOMESH_SPEC_STORE ? state == UNDOING : rolled_back_o);
      wire unused_levels = ^{rivalled_i, told_i, log_used_i};
    end
  endgenerate

  assign depth_o = `ATOMESH_TM ? depth_q + {{`ATOMESH_DEPTH_W - 1{leave}}, enter || leave} : 0;

  always @(posedge clk_i) begin
    case (state)
      ACTIVE:
      if (doom || give_up) state_q <= DOOMED;
      else if (publish) state_q <= PUBLISHING;
      else if (ended_o) state_q <= sealed ? IRREVOCABLE : OUTSIDE;
      DOOMED: if (may_undo) state_q <= UNDOING;
      UNDOING: if (undone) state_q <= ROLLED_BACK;
      IRREVOCABLE, PUBLISHING: if (ended_o) state_q <= sealed ? IRREVOCABLE : OUTSIDE;
      default:
      if (parent_lives) state_q <= widens ? UNDOING : resume_i ? ACTIVE : state;
      else state_q <= enter ? ACTIVE : resume_i ? OUTSIDE : state;
    endcase
    if (rst_i) state_q <= OUTSIDE;

    depth_q   <= rst_i ? 0 : state == UNDOING ? resume_at : depth_o;
    sealing_q <= !rst_i && !doom && (seals || sealing_q && !sealed);

    if (state == ACTIVE || widens) begin
      cancelled_q <= !doom && op_i == `ATOMESH_OP_CANCEL;
      case (action_i)
        `ATOMESH_L1_TX_CONFLICT: cause_o <= `ATOMESH_STATUS_ABORT_CONFLICT;
        `ATOMESH_L1_TX_OVERFLOW: cause_o <= `ATOMESH_STATUS_ABORT_OVERFLOW;
        `ATOMESH_L1_TX_CAPACITY: cause_o <= `ATOMESH_STATUS_ABORT_CAPACITY;
        `ATOMESH_L1_TX_CYCLE:    cause_o <= `ATOMESH_STATUS_ABORT_CYCLE;
        `ATOMESH_L1_TX_SERIAL:   cause_o <= `ATOMESH_STATUS_ABORT_SERIAL;
        default:
        cause_o <= io_i ? `ATOMESH_STATUS_ABORT_IO : `ATOMESH_STATUS_ABORT_EXPLICIT;
      endcase
    end
  end

  generate
    if (`ATOMESH_TM) begin : g_retries
      atomesh_retries #(`ATOMESH_PASS_PARAMS) u_retries (
          .clk_i     (clk_i),
          .rst_i     (rst_i),
          .id_i      (id_i),
          .now_i     (now_i),
          .begun_i   (enter),
          .aborted_i (undone && target[0]),
          .cause_i   (cause_o),
          .retry_i   (resume_i && !cancelled_q),
          .over_i    (over_o),
          .outlived_i(outlived_i),
          .stamp_o   (stamp_o),
          .serial_o  (serial_next),
          .pausing_o (backing_off),
          .sleeping_o(sleeping_o),
          .until_o   (until_o)
      );
    end else begin : g_no_retries
      assign {serial_next, backing_off, stamp_o, sleeping_o, until_o} = 0;
      wire unused_retries = ^{now_i, outlived_i};
    end
  endgenerate

  assign idle_o = !(give_up || doom || publish || resume_i || undone || may_undo || trim_o)
               && !seals && !sealed && !(walk_o && has_written_i);

  always @* begin
    if (enter) phase_o = `ATOMESH_PHASE_TRANSACTION;
    else if (starting) phase_o = backing_off ? `ATOMESH_PHASE_BACKOFF : `ATOMESH_PHASE_STALL;
    else if (`ATOMESH_NESTS && control_i && is_begin && in_tx_o && pausing)
      phase_o = backing_off ? `ATOMESH_PHASE_BACKOFF : `ATOMESH_PHASE_STALL;
    else if (resume_i && parent_lives) phase_o = `ATOMESH_PHASE_TRANSACTION;
    else if (state == OUTSIDE || resume_i) phase_o = `ATOMESH_PHASE_PLAIN;
    else if (rolled_back_o) phase_o = `ATOMESH_PHASE_ABORTED;
    else if (doomed_o) phase_o = `ATOMESH_PHASE_ROLLBACK;
    else if (control_i && op_i == `ATOMESH_OP_END && outermost) phase_o = `ATOMESH_PHASE_COMMIT;
    else phase_o = `ATOMESH_PHASE_TRANSACTION;
  end

  wire unused_high_bits = ^operand_i;

  `ATOMESH_ASSERT(!(doom && (publish || ended_o)), "a transaction is doomed as it commits")
endmodule

`default_nettype wire
