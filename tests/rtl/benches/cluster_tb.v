// atomesh_cluster with one bank, on the ROM of cluster_rom.S. It prints what the ROM reports.
`include "atomesh_defs.vh"
module bench;
  localparam DRAM_WORDS = 8192, LATENCY = 1;

  reg clk = 1'b0, rst = 1'b1;
  always #5 clk = !clk;

  reg [31:0] rom[0:255];
  initial begin
    $readmemh("rom.hex", rom);
    repeat (4) @(negedge clk);
    rst = 1'b0;
    #100000 $display("the bench does not end");
    $finish;
  end

  integer plain = 0;  // core 1's cycles outside transactions
  always @(posedge clk) begin
    if (u_cluster.clear_counters) plain <= 0;
    else if (u_cluster.counting && u_cluster.phase[7:4] == `ATOMESH_PHASE_PLAIN) plain <= plain + 1;
  end

  // Devices: the ROM, and five registers.
  wire rom_stb, stb, we;
  wire [29:0] rom_adr, adr;
  wire [3:0] sel;
  wire [31:0] dat;
  reg rom_ack = 1'b0, ack = 1'b0, dram_on = 1'b0;
  reg [31:0] interrupts = 0, boots = 0;
  wire is_rom = adr[29:26] == 4'h9;

  always @(posedge clk) begin
    {rom_ack, ack} <= {rom_stb === 1'b1 && !rom_ack, stb === 1'b1 && !ack};
    if (ack && !is_rom && !we) boots <= boots + 1;
    if (ack && !is_rom && we) begin
      case (adr[2:0])
        0: if (&sel) $write("%0h ", dat); else $write("%b:%h ", sel, dat[15:8]);
        1: {dram_on, interrupts} <= {1'b1, 32'b0};
        2: interrupts <= dat;
        3: $finish;
        4: $write("%0s ", dat === plain && plain > 512 ? "exact" : "miscounted");
      endcase
    end
  end

  // The DRAM holds garbage at first.
  `include "cluster_dram.vh"
  initial for (lane = 0; lane < DRAM_WORDS; lane = lane + 1) dram[lane] = 32'hffffffff;
  always @(posedge clk) if (!dram_on && (awvalid || wvalid || arvalid) === 1'b1) $write("early ");

  // The cycles that the first boot spends on clearing the directory.
  integer clearing = 0;
  always @(posedge clk) begin
    if (boots == 1 && !axi_rst && !u_cluster.u_top.ready_o) clearing <= clearing + 1;
  end
  always @(posedge u_cluster.u_top.ready_o) if (boots == 1) $write("cleared:%0d ", clearing);

  atomesh_cluster #(.HERTZ('h1234)) u_cluster (
      .clk_i(clk), .rst_i(rst), .interrupts_i(interrupts),
      .rom_stb_o(rom_stb), .rom_adr_o(rom_adr), .rom_ack_i(rom_ack), .rom_dat_i(rom[rom_adr[7:0]]),
      .wb_stb_o(stb), .wb_we_o(we), .wb_adr_o(adr), .wb_sel_o(sel), .wb_dat_o(dat), .wb_ack_i(ack),
      .wb_err_i(1'b0), .wb_dat_i(is_rom ? rom[adr[7:0]] : boots),
      `CLUSTER_DRAM
  );
endmodule
