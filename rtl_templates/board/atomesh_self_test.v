// The memory system with a traffic generator and counters on each core port. The test runs once
// after each reset.
//
// It fails if an audit fails, if a response is an error, or if nothing commits for 2^PATIENCE_W
// cycles.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_self_test #(
    parameter        ROUNDS     = 4096,  // for each core; 3 x ROUNDS x cores must stay below 2^24
    parameter        PATIENCE_W = 24,
    parameter [15:0] BIT_CYCLES = 521,   // of the UART
    `ATOMESH_PARAMS
) (
    input  wire clk_i,
    input  wire rst_i,
    output wire tx_o,
    output reg  passed_o,  // one of these two rises when the report has been sent
    output reg  failed_o
);
  localparam OP_W = `ATOMESH_OP_W, STATUS_W = `ATOMESH_STATUS_W;
  localparam DEPTH_W = `ATOMESH_DEPTH_W, PHASE_W = `ATOMESH_PHASE_W;

  wire ready, reported;
  wire [CORES-1:0] req_valid, req_ready, req_resume, rsp_valid, aborting;
  wire [CORES-1:0] idle, progress, audit_failed, error_seen;
  wire [CORES*OP_W-1:0] req_op;
  wire [CORES*32-1:0] req_address;
  wire [CORES*64-1:0] req_wdata, rsp_rdata, counts;
  wire [CORES*STATUS_W-1:0] rsp_status;
  wire [CORES*DEPTH_W-1:0] rsp_depth;
  wire [CORES*PHASE_W-1:0] phase;
  wire [4:0] index;

  reg [1:0] jobs_started_q;  // by the traffic generators
  reg start_q, progress_q, finished_q, audit_failed_q, error_seen_q;
  reg [PATIENCE_W:0] watchdog_q;

  wire hung = watchdog_q[PATIENCE_W];
  wire failing = audit_failed_q || error_seen_q || hung;
  wire between_jobs = ready && &idle && !start_q;

  always @(posedge clk_i) begin
    start_q    <= between_jobs && jobs_started_q != 2'd3;
    progress_q <= rst_i || progress != 0;
    if (start_q) jobs_started_q <= jobs_started_q + 2'd1;

    if (!finished_q) begin
      finished_q     <= failing || between_jobs && jobs_started_q == 2'd3;
      audit_failed_q <= |audit_failed;
      error_seen_q   <= |error_seen;
      if (!hung) watchdog_q <= progress_q ? 0 : watchdog_q + 1'b1;
    end

    {passed_o, failed_o} <= {reported && !failing, reported && failing};
    if (rst_i) {jobs_started_q, start_q, finished_q, audit_failed_q, error_seen_q, watchdog_q,
                passed_o, failed_o} <= 0;
  end

  atomesh_top #(`ATOMESH_PASS_PARAMS) u_top (
      .clk_i         (clk_i),
      .rst_i         (rst_i),
      .ready_o       (ready),
      .req_valid_i   (req_valid),
      .req_ready_o   (req_ready),
      .req_op_i      (req_op),
      .req_address_i (req_address),
      .req_size_i    ({CORES{2'd2}}),
      .req_wdata_i   (req_wdata),
      .req_uncached_i({CORES{1'b0}}),
      .req_resume_i  (req_resume),
      .rsp_valid_o   (rsp_valid),
      .rsp_status_o  (rsp_status),
      .rsp_rdata_o   (rsp_rdata),
      .rsp_depth_o   (rsp_depth),
      .abort_o       (aborting),
      .phase_o       (phase)
  );

  genvar core;
  generate
    for (core = 0; core < CORES; core = core + 1) begin : g_core
      localparam [31:0] SEED = 40503 * (core + 1);  // An odd factor keeps the low half from 0.

      atomesh_traffic_generator #(
          .ROUNDS(ROUNDS),
          .SEED  (SEED[15:0]),
          `ATOMESH_PASS_PARAMS
      ) u_traffic_generator (
          .clk_i         (clk_i),
          .rst_i         (rst_i),
          .start_i       (start_q),
          .idle_o        (idle[core]),
          .progress_o    (progress[core]),
          .audit_failed_o(audit_failed[core]),
          .error_seen_o  (error_seen[core]),
          .req_valid_o   (req_valid[core]),
          .req_ready_i   (req_ready[core]),
          .req_op_o      (req_op[core*OP_W+:OP_W]),
          .req_address_o (req_address[core*32+:32]),
          .req_wdata_o   (req_wdata[core*64+:32]),
          .req_resume_o  (req_resume[core]),
          .rsp_valid_i   (rsp_valid[core]),
          .rsp_status_i  (rsp_status[core*STATUS_W+:STATUS_W]),
          .rsp_rdata_i   (rsp_rdata[core*64+:32])
      );

      assign req_wdata[core*64+32+:32] = 32'd0;
      wire unused_rdata = ^rsp_rdata[core*64+32+:32];

      atomesh_counters u_counters (
          .clk_i       (clk_i),
          .rst_i       (rst_i),
          .enable_i    (ready && !finished_q),
          .req_valid_i (req_valid[core]),
          .req_ready_i (req_ready[core]),
          .req_op_i    (req_op[core*OP_W+:OP_W]),
          .rsp_valid_i (rsp_valid[core]),
          .rsp_status_i(rsp_status[core*STATUS_W+:STATUS_W]),
          .rsp_depth_i (rsp_depth[core*DEPTH_W+:DEPTH_W]),
          .abort_i     (aborting[core]),
          .phase_i     (phase[core*PHASE_W+:PHASE_W]),
          .index_i     (index),
          .count_o     (counts[core*64+:64])
      );
    end
  endgenerate

  atomesh_report #(
      .BIT_CYCLES(BIT_CYCLES),
      .CORES     (CORES),
      .ID_W      (ID_W)
  ) u_report (
      .clk_i         (clk_i),
      .rst_i         (rst_i),
      .start_i       (finished_q),
      .audit_failed_i(audit_failed_q),
      .error_seen_i  (error_seen_q),
      .hung_i        (hung),
      .index_o       (index),
      .counts_i      (counts),
      .tx_o          (tx_o),
      .done_o        (reported)
  );
endmodule

`default_nettype wire
