// One VexRiscv, on a core port and a fetch port. It is the variant VexRiscv_Lite of the Python
// package pythondata-cpu-vexriscv.
//
//                 +-- data ---------> atomesh_wishbone_adapter --> core port
//   VexRiscv -----+
//                 +-- instructions -+-> atomesh_line_fetcher ----> fetch port
//                                   +-- from 0x80000000 up ------> rom_*
//
// The CPU finds memory at 0x20000000, so that a null pointer reaches nothing. An abort is its
// software interrupt. It ignores Wishbone's ERR, so the adapter acknowledges errors.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_cpu_tile (
    input  wire        clk_i,
    input  wire        rst_i,
    input  wire [31:0] core_i,  // what the adapter's register `core` reads
    input  wire        hold_i,  // keeps the CPU in reset
    input  wire [31:0] reset_vector_i,
    input  wire [31:0] interrupts_i,
    input  wire        flush_i,  // code has changed, so the fetch port's cache must be emptied
    output wire        cpu_rst_o,

    // The core port
    output wire                         req_valid_o,
    input  wire                         req_ready_i,
    output wire [    `ATOMESH_OP_W-1:0] req_op_o,
    output wire [                 31:0] req_address_o,
    output wire [                  1:0] req_size_o,
    output wire [                 63:0] req_wdata_o,
    output wire                         req_uncached_o,
    output wire                         req_resume_o,
    input  wire                         rsp_valid_i,
    input  wire [`ATOMESH_STATUS_W-1:0] rsp_status_i,
    input  wire [                 63:0] rsp_rdata_i,
    input  wire [ `ATOMESH_DEPTH_W-1:0] rsp_depth_i,
    input  wire                         abort_i,
    input  wire [ `ATOMESH_PHASE_W-1:0] phase_i,

    // The fetch port
    output wire        fetch_valid_o,
    input  wire        fetch_ready_i,
    output wire [31:0] fetch_address_o,
    output wire        fetch_fresh_o,
    input  wire        fetch_answer_i,
    input  wire        fetch_error_i,
    input  wire [31:0] fetch_word_i,

    // Wishbone reads of a boot ROM, by word address
    output wire        rom_stb_o,
    output wire [29:0] rom_adr_o,
    input  wire        rom_ack_i,
    input  wire [31:0] rom_dat_i
);
  localparam [31:0] MEMORY = 32'h2000_0000;

  wire code_stb, line_ack, data_cyc, data_stb, data_we, data_ack, abort_irq;
  wire [29:0] code_adr, data_adr;
  wire [31:0] line_dat, data_wdata, data_rdata, cpu_address;
  wire [3:0] data_sel;
  wire unused_code_cyc, unused_code_we, unused_data_err;
  wire [31:0] unused_code_wdata;
  wire [3:0] unused_code_sel;
  wire [2:0] unused_code_cti, unused_data_cti;
  wire [1:0] unused_code_bte, unused_data_bte;

  // `cpu_rst_o` comes a cycle late, in which VexRiscv's assertions would see its power-up state.
  wire cpu_rst = rst_i || cpu_rst_o || hold_i;
  wire code_in_rom = code_adr[29];
  wire reads_core = data_adr == {{30 - `ATOMESH_REG_W{1'b1}}, `ATOMESH_REG_CORE};

  assign rom_stb_o     = code_stb && code_in_rom;
  assign rom_adr_o     = code_adr;
  assign req_address_o = req_uncached_o ? cpu_address : cpu_address - MEMORY;

  VexRiscv u_cpu (
      .clk                   (clk_i),
      .reset                 (cpu_rst),
      .externalResetVector   (reset_vector_i),
      .timerInterrupt        (1'b0),
      .softwareInterrupt     (abort_irq),
      .externalInterruptArray(interrupts_i),
      .iBusWishbone_CYC      (unused_code_cyc),
      .iBusWishbone_STB      (code_stb),
      .iBusWishbone_ACK      (code_in_rom ? rom_stb_o && rom_ack_i : line_ack),
      .iBusWishbone_WE       (unused_code_we),
      .iBusWishbone_ADR      (code_adr),
      .iBusWishbone_DAT_MISO (code_in_rom ? rom_dat_i : line_dat),
      .iBusWishbone_DAT_MOSI (unused_code_wdata),
      .iBusWishbone_SEL      (unused_code_sel),
      .iBusWishbone_ERR      (1'b0),
      .iBusWishbone_CTI      (unused_code_cti),
      .iBusWishbone_BTE      (unused_code_bte),
      .dBusWishbone_CYC      (data_cyc),
      .dBusWishbone_STB      (data_stb),
      .dBusWishbone_ACK      (data_ack),
      .dBusWishbone_WE       (data_we),
      .dBusWishbone_ADR      (data_adr),
      .dBusWishbone_DAT_MISO (data_rdata | (reads_core ? core_i : 32'b0)),
      .dBusWishbone_DAT_MOSI (data_wdata),
      .dBusWishbone_SEL      (data_sel),
      .dBusWishbone_ERR      (1'b0),
      .dBusWishbone_CTI      (unused_data_cti),
      .dBusWishbone_BTE      (unused_data_bte)
  );

  // Code in the ROM may be a loader, so what follows it is fetched fresh.
  atomesh_line_fetcher u_fetcher (
      .clk_i          (clk_i),
      .rst_i          (rst_i),
      .cpu_rst_i      (cpu_rst),
      .flush_i        (flush_i || rom_stb_o),
      .stb_i          (code_stb && !code_in_rom),
      .line_i         (code_adr[29:3] - MEMORY[31:5]),
      .ack_o          (line_ack),
      .dat_o          (line_dat),
      .fetch_valid_o  (fetch_valid_o),
      .fetch_ready_i  (fetch_ready_i),
      .fetch_address_o(fetch_address_o),
      .fetch_fresh_o  (fetch_fresh_o),
      .fetch_answer_i (fetch_answer_i),
      .fetch_error_i  (fetch_error_i),
      .fetch_word_i   (fetch_word_i)
  );

  // The adapter does not see the CPU wait for its handler's code, so the timeout allows for that.
  // The spare device is the cluster's HERTZ.
  atomesh_wishbone_adapter #(
      .BUS_ERRORS  (0),
      .RMW         (0),
      .PATIENCE    (4096),
      .NESTS       (1),
      .SPARE_DEVICE(32'h8000_1008)
  ) u_adapter (
      .clk_i         (clk_i),
      .rst_i         (rst_i),
      .wb_cyc_i      (data_cyc),
      .wb_stb_i      (data_stb),
      .wb_we_i       (data_we),
      .wb_adr_i      ({data_adr, 2'b00}),
      .wb_sel_i      (data_sel),
      .wb_dat_i      (data_wdata),
      .wb_dat_o      (data_rdata),
      .wb_ack_o      (data_ack),
      .wb_err_o      (unused_data_err),
      .cpu_irq_o     (abort_irq),
      .cpu_rst_o     (cpu_rst_o),
      .req_valid_o   (req_valid_o),
      .req_ready_i   (req_ready_i),
      .req_op_o      (req_op_o),
      .req_address_o (cpu_address),
      .req_size_o    (req_size_o),
      .req_wdata_o   (req_wdata_o),
      .req_uncached_o(req_uncached_o),
      .req_resume_o  (req_resume_o),
      .rsp_valid_i   (rsp_valid_i),
      .rsp_status_i  (rsp_status_i),
      .rsp_rdata_i   (rsp_rdata_i),
      .rsp_depth_i   (rsp_depth_i),
      .abort_i       (abort_i),
      .phase_i       (phase_i)
  );
endmodule

`default_nettype wire
