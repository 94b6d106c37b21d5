// Watches one core port, and counts what happens there. Reset clears the counts.
//
//   index 0        commits of outermost transactions
//   index 1 to 15  aborts with that status, of every level of nesting
//   index 16 + p   cycles in phase p
//
// An abort counts when the core is first answered with it, or else when the core has acknowledged it.
// `count_o` follows `index_i` by one cycle, and what it counts by three.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_counters (
    input wire clk_i,
    input wire rst_i,
    input wire enable_i,  // low holds every count

    // The core port's signals of these names
    input wire                         req_valid_i,
    input wire                         req_ready_i,
    input wire [    `ATOMESH_OP_W-1:0] req_op_i,
    input wire                         rsp_valid_i,
    input wire [`ATOMESH_STATUS_W-1:0] rsp_status_i,
    input wire [ `ATOMESH_DEPTH_W-1:0] rsp_depth_i,
    input wire                         abort_i,
    input wire [ `ATOMESH_PHASE_W-1:0] phase_i,

    input  wire [ 4:0] index_i,
    output reg  [63:0] count_o
);
  reg ending_q;  // the outstanding request is `end`
  reg doomed_q;
  reg told_q;  // the core has been answered with the present abort
  reg deferred_q;  // a commit has found the adder in use
  reg [3:0] cause_q;
  reg [`ATOMESH_DEPTH_W-1:0] told_depth_q;

  wire ok = rsp_status_i == `ATOMESH_STATUS_OK;
  wire shows_cause = !ok && rsp_status_i < `ATOMESH_STATUS_ERROR_ADDRESS;
  wire commits = rsp_valid_i && ok && ending_q && rsp_depth_i == 0;

  // A parent that is doomed before its child's abort is acknowledged is another abort.
  wire tells = rsp_valid_i && shows_cause && !(told_q && rsp_depth_i == told_depth_q);
  wire untold = doomed_q && !abort_i && !told_q;

  wire [63:0] outcomes, cycles;
  wire [1:0] live;

  atomesh_tally u_outcomes (
      .clk_i       (clk_i),
      .rst_i       (rst_i),
      .add_i       (enable_i && (commits || tells || untold || deferred_q)),
      .add_index_i (untold ? cause_q : tells ? rsp_status_i[3:0] : 4'd0),
      .read_index_i(index_i[3:0]),
      .live_o      (live[0]),
      .count_o     (outcomes)
  );

  atomesh_tally u_cycles (
      .clk_i       (clk_i),
      .rst_i       (rst_i),
      .add_i       (enable_i),
      .add_index_i (phase_i),
      .read_index_i(index_i[3:0]),
      .live_o      (live[1]),
      .count_o     (cycles)
  );

  always @(posedge clk_i) begin
    if (req_valid_i && req_ready_i) ending_q <= req_op_i == `ATOMESH_OP_END;
    if (abort_i && shows_cause) cause_q <= rsp_status_i[3:0];
    if (tells) told_depth_q <= rsp_depth_i;

    doomed_q   <= !rst_i && abort_i;
    told_q     <= !rst_i && abort_i && (told_q || tells);
    deferred_q <= !rst_i && commits && untold;
    count_o    <= !live[index_i[4]] ? 64'd0 : index_i[4] ? cycles : outcomes;
  end
endmodule

`default_nettype wire
