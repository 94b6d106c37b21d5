// Runs image.hex on atomesh_cluster until the program exits, with the DRAM of the harness. Prints
// the core, the two cycles and the status of each request.
`include "atomesh_defs.vh"

module cluster_bench #(
    parameter ENTRY   = 0,
    parameter LATENCY = 1,
    `ATOMESH_PARAMS
);
  localparam DRAM_WORDS = 1 << 18;
  localparam [31:0] EXIT = 32'h8000_2020;
  localparam [1:0] IDLE = 0, WRITE = 1, WRITTEN = 2, READ = 3;

  reg clk = 0;
  integer cycle = 0;
  always #1 clk = !clk;
  always @(posedge clk) cycle <= cycle + 1;

  wire axi_rst, awvalid, wvalid, wlast, arvalid;
  wire [31:0] awaddr, araddr, wdata;
  wire [7:0] arlen;
  wire [3:0] wstrb;

  reg [31:0] dram[0:DRAM_WORDS-1];
  reg [1:0] state;
  integer word, left, due, lane;

  initial begin
    for (word = 0; word < DRAM_WORDS; word = word + 1) dram[word] = 0;
    $readmemh("image.hex", dram);
  end

  wire bvalid = state == WRITTEN && cycle >= due;
  wire rvalid = state == READ && cycle >= due;

  always @(posedge clk) begin
    if (state == IDLE && (awvalid || arvalid)) begin
      state <= awvalid ? WRITE : READ;
      word  <= (awvalid ? awaddr : araddr) / 4;
      left  <= arlen;
      due   <= cycle + LATENCY;
    end
    if (state == WRITE && wvalid) begin
      for (lane = 0; lane < 4; lane = lane + 1)
        if (wstrb[lane]) dram[word][8*lane+:8] <= wdata[8*lane+:8];
      word <= word + 1;
      due  <= cycle + LATENCY;
      if (wlast) state <= WRITTEN;
    end
    if (rvalid) {word, left} <= {word + 32'd1, left - 32'd1};
    if (axi_rst || bvalid || rvalid && left == 0) state <= IDLE;
  end

  atomesh_cluster #(
      .RESET_VECTOR(ENTRY)
  ) u_cluster (
      .clk_i        (clk),
      .rst_i        (cycle < 4),
      .interrupts_i (32'b0),
      .rom_ack_i    (1'b1),
      .rom_dat_i    (32'b0),
      .wb_ack_i     (1'b0),
      .wb_err_i     (1'b1),
      .wb_dat_i     (32'b0),
      .axi_rst_o    (axi_rst),
      .axi_awvalid_o(awvalid),
      .axi_awready_i(state == IDLE),
      .axi_awaddr_o (awaddr),
      .axi_wvalid_o (wvalid),
      .axi_wready_i (state == WRITE),
      .axi_wdata_o  (wdata),
      .axi_wstrb_o  (wstrb),
      .axi_wlast_o  (wlast),
      .axi_bvalid_i (bvalid),
      .axi_bid_i    ({ID_W{1'b0}}),
      .axi_bresp_i  (2'b0),
      .axi_arvalid_o(arvalid),
      .axi_arready_i(state == IDLE && !awvalid),
      .axi_araddr_o (araddr),
      .axi_arlen_o  (arlen),
      .axi_rvalid_i (rvalid),
      .axi_rid_i    ({ID_W{1'b0}}),
      .axi_rdata_i  (dram[word]),
      .axi_rresp_i  (2'b0),
      .axi_rlast_i  (left == 0)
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
        if (u_cluster.req_address[core*32+:32] == EXIT) $finish;
      end
    end
    if (cycle == 1_000_000) $finish;
  end
endmodule
