// All that a conflict policy needs around it: the counts that it sees, the cards that carry them, and
// the carrying out of its verdicts.
//
// Only the holder judges a conflict, by the card that the request carries, so the two sides never
// disagree. The table uses a verdict just to choose between rows that are both safe. A plain request
// is not put to the policy: it aborts a reader, and is refused by a writer.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_contention #(`ATOMESH_UNIT_PARAMS) (
    input  wire                            clk_i,
    input  wire                            rst_i,
    input  wire [       ID_W-1:0] id_i,
    input  wire [     `ATOMESH_TIME_W-1:0] now_i,
    output wire                            idle_o,
    output wire                            sleeping_o,
    output wire [    `ATOMESH_DELAY_W-1:0] until_o,
    output reg  [`ATOMESH_L1_REPORT_W-1:0] report_o,

    // The transaction
    input  wire                       speculating_i,
    input  wire                       doomed_i,
    input  wire [`ATOMESH_TIME_W-1:0] began_i,
    input  wire                       begun_i,
    input  wire                       accessed_i,
    input  wire                       opened_i,   // a line gets its first mark
    input  wire                       evicted_i,  // a marked line
    input  wire                       aborted_i,
    input  wire                       lost_i,
    input  wire                       over_i,
    output wire                       outlived_o,
    output wire                       withheld_o,  // it may not begin yet

    // Its miss
    input  wire                         missing_i,
    output reg  [  `ATOMESH_PRIO_W-1:0] metadata_o,
    input  wire                         for_response_i,
    input  wire [`ATOMESH_RESPONSE_W-1:0] response_i,
    input  wire [ `ATOMESH_LOSER_INFO_W-1:0] loser_info_i,
    output wire                         pausing_o,

    // A rival's invalidation
    input  wire                           invval_i,
    input  wire                           for_inval_i,
    input  wire [   `ATOMESH_INVAL_W-1:0] ikind_i,
    input  wire [   WADDR_W-1:0] address_i,
    input  wire [      ID_W-1:0] rival_id_i,
    input  wire [    `ATOMESH_PRIO_W-1:0] rival_metadata_i,
    input  wire                           written_i,
    input  wire                           overflowed_i,
    input  wire                           at_stake_i,  // it conflicts with marks that are not doomed
    output wire                           holder_wins_o,
    output wire                           line_held_o,
    input  wire [`ATOMESH_L1_SNOOP_RSP_W-1:0] do_snoop_rsp_i,
    output wire                           may_wait_o,  // a refusal need not abort the rival
    output wire [   `ATOMESH_LOSER_INFO_W-1:0] loser_info_o
);
  localparam LOSER_INFO_W = `ATOMESH_LOSER_INFO_W;

  wire [31:0] accesses, opens, overflows, wins, losses, retries, waited, stamp, age, rival_age;
  wire [31:0] rival_waited, rival_retries, rival_losses, rival_wins, rival_overflows;
  wire [31:0] rival_opens, rival_accesses, rival_priority, rival_stamp, raw_priority, pause;
  wire [`ATOMESH_PRIO_W-1:0] metadata;
  wire [`ATOMESH_DELAY_W-1:0] pause_until, promise_until;
  wire [WADDR_W-1:0] held_line;
  wire [ID_W-1:0] line_held_for;
  wire [1:0] verdict;
  wire waiting, rival_older, outlived, busy;

  // ---------------------------------------------------------------- Judging

  wire rival_writes = ikind_i == `ATOMESH_INVAL_FULL;
  wire asked = for_inval_i && (rival_writes || ikind_i == `ATOMESH_INVAL_READ_ONLY);
  wire transactional = rival_metadata_i[0];
  wire conflict = asked && transactional && at_stake_i && !line_held_o;
  wire yields = verdict == `ATOMESH_HOLDER_ABORTS;
  wire condemns = verdict == `ATOMESH_REQUESTER_ABORTS;

  wire [31:0] own_priority = `ATOMESH_SATURATED(raw_priority, `ATOMESH_SCORE_W);
  wire [32:0] loser_info = {own_priority, 1'b1};

  assign holder_wins_o = transactional ? at_stake_i && !yields : written_i || overflowed_i;
  assign may_wait_o    = transactional && !condemns;
  assign loser_info_o       = conflict && yields ? loser_info[LOSER_INFO_W-1:0] : 0;

  // A doomed holder is not judged again, so each conflict is won once. A requester that one holder
  // aborts has not won, whatever the others say.
  wire nacked = response_i == `ATOMESH_RESPONSE_NACK || response_i == `ATOMESH_RESPONSE_NACK_OVERFLOW;
  wire wins_now = conflict && condemns || for_response_i && loser_info_i[0] && !nacked;
  wire [32:0] loser_priority = {{33 - LOSER_INFO_W{1'b0}}, loser_info_i};

  reg won_q, started_q;
  reg [31:0] loser_priority_q;
  reg [`ATOMESH_TIME_W-1:0] active_q;
  wire [31:0] inactive = now_i - active_q;

  // The policy stays in reset until the first transaction, so even a busy one lets a reset end.
  wire started = !rst_i && (started_q || begun_i);

  always @(posedge clk_i) begin
    won_q     <= !rst_i && wins_now;
    started_q <= started;
    if (wins_now) loser_priority_q <= for_response_i ? loser_priority[32:1] : rival_priority;
    if (begun_i || accessed_i) active_q <= now_i;
    if (!missing_i) metadata_o <= speculating_i ? metadata : 0;
  end

  atomesh_policy `ATOMESH_PASS_POLICY_PARAMS u_policy (
      .clk_i            (clk_i),
      .rst_i            (!started),
      .now_i            (now_i),
      .id_i             ({{32 - ID_W{1'b0}}, id_i}),
      .begun_i          (begun_i),
      .accessed_i       (accessed_i),
      .opened_i         (opened_i),
      .conflict_i       (conflict),
      .won_i            (won_q),
      .loser_priority_i (loser_priority_q),
      .aborted_i        (aborted_i),
      .lost_i           (lost_i),
      .over_i           (over_i),
      .age_i            (age),
      .accesses_i       (accesses),
      .opens_i          (opens),
      .overflows_i      (overflows),
      .wins_i           (wins),
      .losses_i         (losses),
      .retries_i        (retries),
      .waited_i         (waited),
      .waiting_i        (waiting),
      .inactive_i       (inactive),
      .written_i        (written_i),
      .overflowed_i     (overflowed_i),
      .rival_writes_i   (rival_writes),
      .rival_older_i    (rival_older),
      .rival_id_i       ({{32 - ID_W{1'b0}}, rival_id_i}),
      .rival_age_i      (rival_age),
      .rival_priority_i (rival_priority),
      .rival_accesses_i (rival_accesses),
      .rival_opens_i    (rival_opens),
      .rival_overflows_i(rival_overflows),
      .rival_wins_i     (rival_wins),
      .rival_losses_i   (rival_losses),
      .rival_retries_i  (rival_retries),
      .rival_waited_i   (rival_waited),
      .verdict_o        (verdict),
      .priority_o       (raw_priority),
      .pause_o          (pause),
      .busy_o           (busy)
  );

  // ---------------------------------------------------------------- What it goes by

  wire forget = rst_i || over_i;

  atomesh_score u_accesses (
      .clk_i  (clk_i),
      .clear_i(forget),
      .step_i (accessed_i),
      .count_o(accesses)
  );

  atomesh_score u_opens (
      .clk_i  (clk_i),
      .clear_i(forget),
      .step_i (opened_i),
      .count_o(opens)
  );

  atomesh_score u_overflows (
      .clk_i  (clk_i),
      .clear_i(rst_i || begun_i),
      .step_i (evicted_i),
      .count_o(overflows)
  );

  atomesh_score u_wins (
      .clk_i  (clk_i),
      .clear_i(forget),
      .step_i (won_q),
      .count_o(wins)
  );

  atomesh_score u_losses (
      .clk_i  (clk_i),
      .clear_i(forget),
      .step_i (lost_i),
      .count_o(losses)
  );

  atomesh_ages #(.ID_W(ID_W)) u_ages (
      .clk_i        (clk_i),
      .now_i        (now_i),
      .id_i         (id_i),
      .began_i      (began_i),
      .stamp_o      (stamp),
      .age_o        (age),
      .outlived_o   (outlived),
      .rival_i      (invval_i),
      .rival_id_i   (rival_id_i),
      .rival_stamp_i(rival_stamp),
      .rival_age_o  (rival_age),
      .rival_older_o(rival_older)
  );

  atomesh_metadata u_metadata (
      .own_i       ({waited, retries, losses, wins, overflows, opens, accesses, own_priority,
                     stamp}),
      .metadata_o      (metadata),
      .rival_metadata_i(rival_metadata_i),
      .rival_o     ({rival_waited, rival_retries, rival_losses, rival_wins, rival_overflows,
                     rival_opens, rival_accesses, rival_priority, rival_stamp})
  );

  assign outlived_o = `ATOMESH_METADATA_STAMP_BITS > 0 && outlived;

  // ---------------------------------------------------------------- Waiting

  wire must_wait = for_response_i && response_i == `ATOMESH_RESPONSE_WAIT;

  atomesh_retry_timer u_retry_timer (
      .clk_i      (clk_i),
      .rst_i      (forget || accessed_i || doomed_i),
      .now_i      (now_i),
      .answered_i (for_response_i && response_i != `ATOMESH_RESPONSE_DONE),
      .must_wait_i(must_wait),
      .pause_i    (pause),
      .retries_o  (retries),
      .waited_o   (waited),
      .waiting_o  (waiting),
      .pausing_o  (pausing_o),
      .until_o    (pause_until)
  );

  atomesh_line_hold #(`ATOMESH_PASS_PARAMS) u_line_hold (
      .clk_i     (clk_i),
      .rst_i     (rst_i),
      .now_i     (now_i),
      .asked_i   (asked),
      .rival_id_i(rival_id_i),
      .address_i (address_i),
      .line_held_o(line_held_o),
      .put_off_i (do_snoop_rsp_i == `ATOMESH_L1_SNOOP_RSP_RETRY),
      .binding_o (withheld_o),
      .winner_o  (line_held_for),
      .line_o    (held_line),
      .until_o   (promise_until)
  );

  // A unit can name only one time to be woken at.
  assign idle_o     = !won_q && !(busy && started) && !(pausing_o && withheld_o);
  assign sleeping_o = pausing_o || withheld_o;
  assign until_o    = pausing_o ? pause_until : promise_until;

  always @* begin
    report_o = 0;
    report_o[`ATOMESH_L1_REPORT_PAUSES] = must_wait;
    if (withheld_o) begin
      report_o[`ATOMESH_L1_REPORT_HOLDING_LINE]     = 1'b1;
      report_o[`ATOMESH_L1_REPORT_LINE_HELD_FOR]   = line_held_for;
      report_o[`ATOMESH_L1_REPORT_HELD_LINE] = held_line;
    end
    if (conflict) begin
      report_o[`ATOMESH_L1_REPORT_POLICY_DECIDED]      = 1'b1;
      report_o[`ATOMESH_L1_REPORT_VERDICT]     = verdict;
      report_o[`ATOMESH_L1_REPORT_RIVAL_OLDER] = rival_older;
      report_o[`ATOMESH_L1_REPORT_WAITING]     = waiting;
      report_o[`ATOMESH_L1_REPORT_AGE]         = age;
      report_o[`ATOMESH_L1_REPORT_RIVAL_AGE]   = rival_age;
      report_o[`ATOMESH_L1_REPORT_INACTIVE]    = inactive;
      report_o[`ATOMESH_L1_REPORT_PRIORITY]    = raw_priority;
      report_o[`ATOMESH_L1_REPORT_OWN_METADATA]    = metadata[`ATOMESH_METADATA_W-1:0];
      report_o[`ATOMESH_L1_REPORT_RIVAL_METADATA]  = rival_metadata_i[`ATOMESH_METADATA_W-1:0];
    end
  end

  wire unused_bits = ^{loser_info, loser_priority};
endmodule

`default_nettype wire
