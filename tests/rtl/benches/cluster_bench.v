// Runs image.hex on atomesh_cluster until the program exits, with the DRAM of the harness. Prints
// the core, the two cycles and the status of each request, and then the exit's status and cycle.
`include "atomesh_defs.vh"

module cluster_bench #(
    parameter ENTRY   = 0,
    parameter LATENCY = 1,
    `ATOMESH_PARAMS
);
  localparam DRAM_WORDS = 1 << 18;
  localparam [31:0] EXIT = 32'h8000_2020;

  reg clk = 0;
  always #1 clk = !clk;

  `include "cluster_dram.vh"

  initial begin
    for (lane = 0; lane < DRAM_WORDS; lane = lane + 1) dram[lane] = 0;
    $readmemh("image.hex", dram);
  end

  atomesh_cluster #(
      .RESET_VECTOR(ENTRY)
  ) u_cluster (
      .clk_i       (clk),
      .rst_i       (cycle < 4),
      .interrupts_i(32'b0),
      .rom_ack_i   (1'b1),
      .rom_dat_i   (32'b0),
      .wb_ack_i    (1'b0),
      .wb_err_i    (1'b1),
      .wb_dat_i    (32'b0),
      `CLUSTER_DRAM
  );

  integer core, issued[0:CORES-1];

  always @(posedge clk) begin
    for (core = 0; core < CORES && cycle > 8; core = core + 1) begin
      if (u_cluster.rsp_valid[core]) begin
        $display("%0d %0d %0d %0d", core, issued[core], cycle,
                 u_cluster.rsp_status[core*`ATOMESH_STATUS_W+:`ATOMESH_STATUS_W]);
      end
      if (u_cluster.req_valid[core] && u_cluster.req_ready[core]) begin
        issued[core] = cycle;
        if (u_cluster.req_address[core*32+:32] == EXIT) begin
          $display("exit %0d %0d", u_cluster.req_wdata[core*64+:32], cycle);
          $finish;
        end
      end
    end
    if (cycle == 1_000_000) $finish;
  end
endmodule
