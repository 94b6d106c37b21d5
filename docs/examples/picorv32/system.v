// PicoRV32 cores on atomesh_soc, with a clock and one device: a console that can end the simulation.
`include "atomesh_defs.vh"

module system;
  localparam CORES = `ATOMESH_CORES;
  localparam CONSOLE = 32'h8000_0000, EXIT = 32'h8000_0004;

  reg clk = 1'b0, rst = 1'b1;
  always #5 clk = !clk;
  initial #42 rst = 1'b0;

  wire [CORES-1:0] cyc, stb, we, ack, irq, cpu_rst;
  wire [CORES*4-1:0] sel;
  wire [CORES*32-1:0] adr, wdata, rdata;

  wire cmdval, rspack;
  wire [31:0] address, device_wdata;
  wire [`ATOMESH_ID_W-1:0] srcid;
  reg [`ATOMESH_ID_W-1:0] rsrcid;
  reg rspval;

  // The ports for VCI initiators are left open, as are those of PicoRV32's coprocessor.
  atomesh_soc #(
      .BUS_ERRORS(0),  // PicoRV32 has no ERR_I
      .COUNTERS  (1)
  ) u_soc (
      .clk_i           (clk),
      .rst_i           (rst),
      .wb_cyc_i        (cyc),
      .wb_stb_i        (stb),
      .wb_we_i         (we),
      .wb_adr_i        (adr),
      .wb_sel_i        (sel),
      .wb_dat_i        (wdata),
      .wb_dat_o        (rdata),
      .wb_ack_o        (ack),
      .cpu_irq_o       (irq),
      .cpu_rst_o       (cpu_rst),
      .device_cmdval_o (cmdval),
      .device_cmdack_i (!rspval),
      .device_address_o(address),
      .device_wdata_o  (device_wdata),
      .device_srcid_o  (srcid),
      .device_rspval_i (rspval),
      .device_rspack_o (rspack),
      .device_rdata_i  (32'b0),
      .device_reop_i   (1'b1),
      .device_rerror_i (1'b0),
      .device_rsrcid_i (rsrcid),
      .device_rtrdid_i (1'b0),
      .device_rpktid_i (1'b0)
  );

  reg [CORES-1:0] ended = 0;
  integer cycles = 0;

  for (genvar c = 0; c < CORES; c = c + 1) begin : g_cpu
    wire [31:0] eoi;

    picorv32_wb #(
        .ENABLE_COUNTERS(0),
        .ENABLE_IRQ     (1),
        .LATCHED_IRQ    (0)
    ) u_cpu (
        .wb_clk_i (clk),
        .wb_rst_i (cpu_rst[c]),
        .wbm_cyc_o(cyc[c]),
        .wbm_stb_o(stb[c]),
        .wbm_we_o (we[c]),
        .wbm_adr_o(adr[32*c+:32]),
        .wbm_sel_o(sel[4*c+:4]),
        .wbm_dat_o(wdata[32*c+:32]),
        .wbm_dat_i(rdata[32*c+:32]),
        .wbm_ack_i(ack[c]),
        .irq      ({28'b0, irq[c], 3'b0}),
        .eoi      (eoi)
    );

    integer interrupts = 0, resets = 0;
    always @(posedge eoi[3]) if (cycles > 8) interrupts <= interrupts + 1;
    always @(posedge cpu_rst[c]) if (cycles > 8) resets <= resets + 1;
    always @(posedge clk) if (&ended) $display("core %0d: %0d interrupts, %0d resets", c, interrupts, resets);
  end

  wire takes = !rst && cmdval && !rspval;

  always @(posedge clk) begin
    rspval <= takes || !rst && rspval && !rspack;
    if (takes) rsrcid <= srcid;
    if (takes && address == CONSOLE) $write("%c", device_wdata[7:0]);
    if (takes && address == EXIT) begin
      if (device_wdata != 0) $fatal(1, "FAIL: core %0d, at line %0d of main.c", srcid, device_wdata);
      ended <= ended | 1 << srcid;
    end

    cycles <= cycles + 1;
    if (cycles == 2_000_000) $fatal(1, "FAIL: the program does not end");
  end

  initial begin
    wait (&ended);
    repeat (2) @(negedge clk);
    $display("PASS after %0d cycles", cycles);
    $finish;
  end
endmodule
