// The ports of a conflict policy. Include this file after the module's name. Each cache has one
// instance of the policy.
//
// The holder of a line resolves the conflict: when another core's transaction (the rival) requests
// a line in this transaction's read or write set, `verdict_o` says which side gives way. Every
// number has 32 bits, of which synthesis keeps those that are used. A request carries only the
// `rival_` numbers that the module's text names.
`include "atomesh_defs.vh"
(
    input wire        clk_i,
    input wire        rst_i,
    input wire [31:0] now_i,
    input wire [31:0] id_i,

    // Events of this core's transaction. Each is high for one cycle.
    input wire        begun_i,           // an attempt begins
    input wire        accessed_i,        // it performs an access
    input wire        opened_i,          // it adds a line to its read or write set
    input wire        conflict_i,        // it is the holder in a conflict, and `verdict_o` is used
    input wire        won_i,             // a verdict has aborted its rival
    input wire [31:0] loser_priority_i,  // with `won_i`: that rival's priority
    input wire        aborted_i,         // an attempt has been rolled back
    input wire        lost_i,            // with `aborted_i`: a conflict was the cause
    input wire        over_i,            // it commits, or is cancelled

    // This core's transaction. Counts run over all its attempts.
    input wire [31:0] age_i,        // cycles since its first attempt began
    input wire [31:0] accesses_i,
    input wire [31:0] opens_i,
    input wire [31:0] overflows_i,  // read or written lines evicted in this attempt
    input wire [31:0] wins_i,
    input wire [31:0] losses_i,
    input wire [31:0] retries_i,    // how often its current access has been told to wait
    input wire [31:0] waited_i,     // cycles since the first of those times
    input wire        waiting_i,    // the latest response to that access was Wait
    input wire [31:0] inactive_i,   // cycles since it last began or performed an access

    // The conflict. If the first two are both low, this transaction has only read the line.
    input wire        written_i,
    input wire        overflowed_i,   // its set has overflowed, so it may have written the line
    input wire        rival_writes_i,
    input wire        rival_older_i,  // at equal ages, the lower core counts as older
    input wire [31:0] rival_id_i,
    input wire [31:0] rival_age_i,

    // The requester's numbers, at the time of its request
    input wire [31:0] rival_priority_i,
    input wire [31:0] rival_accesses_i,
    input wire [31:0] rival_opens_i,
    input wire [31:0] rival_overflows_i,
    input wire [31:0] rival_wins_i,
    input wire [31:0] rival_losses_i,
    input wire [31:0] rival_retries_i,
    input wire [31:0] rival_waited_i,

    output wire [ 1:0] verdict_o,   // `ATOMESH_HOLDER_ABORTS, _REQUESTER_ABORTS or _REQUESTER_WAITS
    output wire [31:0] priority_o,  // defined by the policy, and sent to rivals; it saturates
    output wire [31:0] pause_o,     // cycles to pause if this core's access is told to wait now
    output wire        busy_o       // registers change without an event: simulate every cycle
);
  // The score, limited to the largest value that `score-bits` can hold.
  function [31:0] saturated(input [31:0] any_score);
    saturated = `ATOMESH_SATURATED(any_score, `ATOMESH_SCORE_W);
  endfunction

  // A time of up to 20 bits, doubled `how_often` times, and limited to the ceiling.
  function [31:0] doubled(input [31:0] any_time, input [31:0] how_often, input [31:0] its_ceiling);
    begin
      doubled = any_time << how_often[4:0];
      if (any_time != 0 && (how_often > 20 || any_time > its_ceiling >> how_often[4:0]))
        doubled = its_ceiling;
    end
  endfunction

  wire unused_inputs = ^{
    clk_i, rst_i, now_i, id_i, begun_i, accessed_i, conflict_i, won_i, loser_priority_i, aborted_i,
    lost_i, over_i, age_i, accesses_i, overflows_i, wins_i, losses_i, retries_i, waited_i,
    waiting_i, inactive_i, written_i, overflowed_i, rival_writes_i, rival_older_i, rival_id_i,
    rival_age_i, rival_priority_i, rival_accesses_i, rival_overflows_i, rival_wins_i,
    rival_losses_i, rival_retries_i, rival_waited_i, opened_i, opens_i, rival_opens_i
  };
