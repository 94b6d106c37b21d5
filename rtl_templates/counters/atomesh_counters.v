// Watches one core port, and counts what happens there. Reset clears the counts, and they wrap.
//
//   index 0        commits of outermost transactions
//   index 1 to 15  aborts with that status, each when the core is first answered with it
//   index 16 + p   cycles in phase p
//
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
    output reg  [31:0] count_o
);
  reg ending_q;  // the outstanding request is `end`
  reg told_q;  // the core has been answered with the present abort

  wire ok = rsp_status_i == `ATOMESH_STATUS_OK;
  wire commits = rsp_valid_i && ok && ending_q && rsp_depth_i == 0;
  wire aborts = rsp_valid_i && !ok && rsp_status_i < `ATOMESH_STATUS_ERROR_ADDRESS;
  wire [31:0] outcomes, cycles;
  wire [1:0] live;

  atomesh_tally u_outcomes (
      .clk_i       (clk_i),
      .rst_i       (rst_i),
      .add_i       (enable_i && (commits || aborts && !told_q)),
      .add_index_i (rsp_status_i[3:0]),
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
    told_q  <= !rst_i && abort_i && (told_q || aborts);
    count_o <= !live[index_i[4]] ? 32'd0 : index_i[4] ? cycles : outcomes;
  end
endmodule

`default_nettype wire
