// The levels of a nested transaction: where each one's log starts, which are open, and how many of them
// an abort rolls back. A set of levels is a bit for each, the outermost lowest. Transactions that nest
// deeper share the last level.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_levels #(`ATOMESH_UNIT_PARAMS) (
    input wire clk_i,
    input wire rst_i,

    input  wire [`ATOMESH_DEPTH_W-1:0] depth_i,
    input  wire                        enter_i,
    input  wire                        open_i,
    input  wire                        leave_i,  // of a transaction that can roll back
    input  wire                        over_i,   // the outermost has committed, or was cancelled
    output wire [ `ATOMESH_LEVELS-1:0] level_o,  // the innermost
    output reg  [ `ATOMESH_LEVELS-1:0] outer_o,  // those around the innermost open one
    output wire                        merges_o,
    output wire                        publishes_o,

    // Doom
    input  wire                        doomed_i,     // some level is, until the core resumes
    input  wire                        conflict_i,   // a row dooms...
    input  wire [ `ATOMESH_LEVELS-1:0] rivalled_i,   // ...these levels, or else the innermost
    input  wire                        retry_i,      // the innermost aborts by itself
    input  wire                        all_i,
    output wire                        widens_o,     // a level is doomed that was not
    output wire [ `ATOMESH_LEVELS-1:0] survivors_o,
    output wire [ `ATOMESH_LEVELS-1:0] target_o,     // the outermost that is doomed
    output reg  [`ATOMESH_DEPTH_W-1:0] resume_at_o,
    input  wire                        told_i,       // the core is answered with the abort
    output reg                         untold_o,     // it cannot know where to resume

    // The log
    input  wire [WADDR_W-1:0] log_used_i,
    output reg  [WADDR_W-1:0] log_bottom_o,  // where a rollback or a trim ends
    output wire                        trim_o,        // drop the entries of an open child
    input  wire                        log_empty_i
);
  localparam LEVELS = `ATOMESH_LEVELS;
  localparam W = WADDR_W;
  localparam [LEVELS-1:0] OUTERMOST = 1;
  localparam STREAK_W = $clog2(NESTING_RETRIES + 2);
  localparam [31:0] LAST_RETRY = NESTING_RETRIES;

  function [LEVELS-1:0] outermost_of(input [LEVELS-1:0] levels);
    outermost_of = levels & -levels;
  endfunction

  reg [LEVELS-1:0] open_q, trimmed_q, target_q;
  reg [LEVELS*W-1:0] starts_q;

  wire flattened = depth_i > LEVELS;
  wire [LEVELS-1:0] child = OUTERMOST << depth_i;  // none, once they are used up
  wire leaves_child = leave_i && !flattened && !level_o[0];

  assign level_o     = flattened ? OUTERMOST << LEVELS - 1 : OUTERMOST << depth_i - 1'b1;
  assign publishes_o = leaves_child && (open_q & level_o) != 0;
  assign merges_o    = leaves_child && !publishes_o;
  assign trim_o      = trimmed_q != 0;

  // ---------------------------------------------------------------- Doom

  // Children that only retry never free their parents' lines, for which others may wait. A streak
  // lasts until the outermost level that it has hit commits, so a transaction that keeps losing ends
  // up flat, and has the progress that its policy promises.
  reg [STREAK_W-1:0] streak_q;
  reg [  LEVELS-1:0] troubled_q;  // the levels that have aborted in that streak

  wire gives_up = all_i || conflict_i && streak_q == LAST_RETRY[STREAK_W-1:0];
  wire [LEVELS-1:0] hit = conflict_i && rivalled_i != 0 ? outermost_of(rivalled_i) : level_o;
  wire [LEVELS-1:0] doomed = gives_up ? OUTERMOST : hit;

  assign survivors_o = doomed_i ? target_q - 1'b1 : {LEVELS{1'b1}};
  assign target_o    = target_q;
  assign widens_o    = all_i ? survivors_o[0]
                     : retry_i || conflict_i && (hit & survivors_o) != 0 && !(doomed_i && rivalled_i == 0);

  always @(posedge clk_i) begin
    if (rst_i || widens_o) target_q <= rst_i ? OUTERMOST : doomed;

    if (rst_i) untold_o <= 1'b0;
    else if (widens_o) untold_o <= doomed_i || !doomed[0];
    else if (told_i) untold_o <= 1'b0;

    if (rst_i || over_i || leaves_child && level_o == outermost_of(troubled_q)) begin
      {streak_q, troubled_q} <= 0;
    end else if (widens_o && conflict_i) begin
      {streak_q, troubled_q} <= {gives_up ? streak_q : streak_q + 1'b1, troubled_q | doomed};
    end
  end

  // ---------------------------------------------------------------- Each level

  integer l;
  always @* begin
    {outer_o, resume_at_o, log_bottom_o} = 0;
    for (l = 1; l < LEVELS; l = l + 1) begin
      if (open_q[l] && depth_i > l[`ATOMESH_DEPTH_W-1:0]) outer_o = (OUTERMOST << l) - 1'b1;
      if (target_q[l]) resume_at_o = l[`ATOMESH_DEPTH_W-1:0];
      if (trim_o ? trimmed_q[l] : target_q[l]) log_bottom_o = starts_q[l*W+:W];
    end
  end

  integer n;
  always @(posedge clk_i) begin
    for (n = 0; n < LEVELS; n = n + 1) begin
      if (enter_i && child[n]) begin
        open_q[n]        <= `ATOMESH_NESTS_OPEN && open_i;
        starts_q[n*W+:W] <= log_used_i;
      end
    end

    if (publishes_o) trimmed_q <= level_o;
    else if (log_empty_i) trimmed_q <= 0;
    if (rst_i) trimmed_q <= 0;
  end

  wire unused_outermost = ^starts_q[W-1:0];
endmodule

`default_nettype wire
