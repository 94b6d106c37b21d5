// Performance counters for one core port. Reset clears them.
//
//   index 0        commits of outermost transactions
//   index 1 to 15  aborts with that status, of every level of nesting
//   index 16 + p   cycles in phase p
//
// An abort is counted at the first response that reports it, or else when the core acknowledges it.
// `count_o` follows `index_i` by one cycle, and a counted event by three.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_counters #(
    parameter WIDTH = 64  // of a count, which wraps
) (
    input wire clk_i,
    input wire rst_i,
    input wire enable_i,  // low holds every count

    // The core port's signals of the same names
    input wire                         req_valid_i,
    input wire                         req_ready_i,
    input wire [    `ATOMESH_OP_W-1:0] req_op_i,
    input wire                         rsp_valid_i,
    input wire [`ATOMESH_STATUS_W-1:0] rsp_status_i,
    input wire [ `ATOMESH_DEPTH_W-1:0] rsp_depth_i,
    input wire                         abort_i,
    input wire [ `ATOMESH_PHASE_W-1:0] phase_i,

    input  wire [      4:0] index_i,
    output reg  [WIDTH-1:0] count_o
);
  reg end_pending_q;      // the outstanding request is `end`
  reg doomed_q;
  reg abort_counted_q;    // a response has reported the current abort
  reg commit_deferred_q;  // a commit is counted a cycle late, as the adder was in use
  reg [3:0] cause_q;
  reg [`ATOMESH_DEPTH_W-1:0] counted_depth_q;

  wire status_ok = rsp_status_i == `ATOMESH_STATUS_OK;
  wire status_is_abort = !status_ok && rsp_status_i < `ATOMESH_STATUS_ERROR_ADDRESS;
  wire count_commit = rsp_valid_i && status_ok && end_pending_q && rsp_depth_i == 0;

  // If a parent is doomed before its child's abort is acknowledged, that counts as another abort.
  wire count_reported_abort = rsp_valid_i && status_is_abort
                           && !(abort_counted_q && rsp_depth_i == counted_depth_q);
  wire count_silent_abort = doomed_q && !abort_i && !abort_counted_q;

  wire [WIDTH-1:0] outcome_count, cycle_count;
  wire [1:0] count_valid;

  atomesh_counter_ram #(.WIDTH(WIDTH)) u_outcomes (
      .clk_i       (clk_i),
      .rst_i       (rst_i),
      .add_i       (enable_i && (count_commit || count_reported_abort || count_silent_abort
                                 || commit_deferred_q)),
      .add_index_i (count_silent_abort ? cause_q : count_reported_abort ? rsp_status_i[3:0] : 4'd0),
      .read_index_i(index_i[3:0]),
      .valid_o     (count_valid[0]),
      .count_o     (outcome_count)
  );

  atomesh_counter_ram #(.WIDTH(WIDTH)) u_cycles (
      .clk_i       (clk_i),
      .rst_i       (rst_i),
      .add_i       (enable_i),
      .add_index_i (phase_i),
      .read_index_i(index_i[3:0]),
      .valid_o     (count_valid[1]),
      .count_o     (cycle_count)
  );

  always @(posedge clk_i) begin
    if (req_valid_i && req_ready_i) end_pending_q <= req_op_i == `ATOMESH_OP_END;
    if (abort_i && status_is_abort) cause_q <= rsp_status_i[3:0];
    if (count_reported_abort) counted_depth_q <= rsp_depth_i;

    doomed_q <= !rst_i && abort_i;
    abort_counted_q <= !rst_i && abort_i && (abort_counted_q || count_reported_abort);
    commit_deferred_q <= !rst_i && count_commit && count_silent_abort;
    count_o <= !count_valid[index_i[4]] ? 0 : index_i[4] ? cycle_count : outcome_count;
  end
endmodule

`default_nettype wire
