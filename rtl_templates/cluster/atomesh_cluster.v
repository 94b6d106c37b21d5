// A VexRiscv on each core port of atomesh_top, as one processor of a system on a chip.
//
//   rom_* <-- tile 0    tile 1   ...        each with its atomesh_counters
//               |         |
//             atomesh_top ----------------> axi_*
//               |
//             atomesh_cluster_devices ----> wb_*
//
// Core 0 boots from the ROM, takes the interrupts, and releases the other cores.
//
// Boot code has to set the DRAM up, and devices serve it meanwhile. So AXI stays silent until the
// first access to memory, which then waits until the banks have cleared their directories.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_cluster #(
    parameter [31:0] HERTZ        = 50_000_000,  // of clk_i, for programs to read
    parameter [31:0] RESET_VECTOR = 32'h9000_0000,

    `ATOMESH_PARAMS
) (
    input wire        clk_i,
    input wire        rst_i,
    input wire [31:0] interrupts_i,

    // Classic Wishbone for code from 0x80000000 up, by word address. CYC is STB
    output wire        rom_stb_o,
    output wire [29:0] rom_adr_o,
    input  wire        rom_ack_i,
    input  wire [31:0] rom_dat_i,

    // Likewise for devices
    output wire        wb_stb_o,
    output wire        wb_we_o,
    output wire [29:0] wb_adr_o,
    output wire [ 3:0] wb_sel_o,
    output wire [31:0] wb_dat_o,
    input  wire        wb_ack_i,
    input  wire        wb_err_i,
    input  wire [31:0] wb_dat_i,

    // Resets the AXI slave until the first access to memory, as `restart` may cut a burst short
    output reg  axi_rst_o,

    // An AXI4 master for each bank
    output wire [           BANKS-1:0] axi_awvalid_o,
    input  wire [           BANKS-1:0] axi_awready_i,
    output wire [  BANKS*AXI_ID_W-1:0] axi_awid_o,
    output wire [        BANKS*32-1:0] axi_awaddr_o,
    output wire [         BANKS*8-1:0] axi_awlen_o,
    output wire [         BANKS*3-1:0] axi_awsize_o,
    output wire [         BANKS*2-1:0] axi_awburst_o,
    output wire [         BANKS*4-1:0] axi_awcache_o,
    output wire [         BANKS*3-1:0] axi_awprot_o,
    output wire [           BANKS-1:0] axi_wvalid_o,
    input  wire [           BANKS-1:0] axi_wready_i,
    output wire [  BANKS*AXI_BITS-1:0] axi_wdata_o,
    output wire [BANKS*AXI_BITS/8-1:0] axi_wstrb_o,
    output wire [           BANKS-1:0] axi_wlast_o,
    input  wire [           BANKS-1:0] axi_bvalid_i,
    output wire [           BANKS-1:0] axi_bready_o,
    input  wire [  BANKS*AXI_ID_W-1:0] axi_bid_i,
    input  wire [         BANKS*2-1:0] axi_bresp_i,
    output wire [           BANKS-1:0] axi_arvalid_o,
    input  wire [           BANKS-1:0] axi_arready_i,
    output wire [  BANKS*AXI_ID_W-1:0] axi_arid_o,
    output wire [        BANKS*32-1:0] axi_araddr_o,
    output wire [         BANKS*8-1:0] axi_arlen_o,
    output wire [         BANKS*3-1:0] axi_arsize_o,
    output wire [         BANKS*2-1:0] axi_arburst_o,
    output wire [         BANKS*4-1:0] axi_arcache_o,
    output wire [         BANKS*3-1:0] axi_arprot_o,
    input  wire [           BANKS-1:0] axi_rvalid_i,
    output wire [           BANKS-1:0] axi_rready_o,
    input  wire [  BANKS*AXI_ID_W-1:0] axi_rid_i,
    input  wire [  BANKS*AXI_BITS-1:0] axi_rdata_i,
    input  wire [         BANKS*2-1:0] axi_rresp_i,
    input  wire [           BANKS-1:0] axi_rlast_i
);
  localparam OP_W = `ATOMESH_OP_W, STATUS_W = `ATOMESH_STATUS_W;
  localparam DEPTH_W = `ATOMESH_DEPTH_W, PHASE_W = `ATOMESH_PHASE_W;
  localparam CORE_W = `ATOMESH_INDEX_W(CORES), COUNT_W = CORE_W + 7;

  wire [CORES-1:0] req_valid, req_ready, req_uncached, req_resume, rsp_valid, abort;
  wire [CORES-1:0] fetch_valid, fetch_ready, fetch_fresh, fetch_answer, fetch_error;
  wire [CORES*32-1:0] req_address, fetch_address, fetch_word;
  wire [CORES*64-1:0] req_wdata, rsp_rdata;
  wire [CORES*2-1:0] req_size;
  wire [CORES*OP_W-1:0] req_op;
  wire [CORES*STATUS_W-1:0] rsp_status;
  wire [CORES*DEPTH_W-1:0] rsp_depth;
  wire [CORES*PHASE_W-1:0] phase;

  wire device_valid, device_done, device_error, device_trdid, device_pktid;
  wire [31:0] device_address, device_rdata, reset_vector;
  wire [ID_W-1:0] device_srcid;
  wire [1:0] device_cmd;
  wire released, flush, restart, clear_counters, counting;
  wire [4:0] count_index;
  wire [CORES*COUNT_W-1:0] narrow_counts;
  wire [CORE_W+4:0] count_place;
  wire [63:0] count;

  wire [BANKS-1:0] awvalid, wvalid, unused_axi_error;
  wire [BANKS*32-1:0] unused_axi_error_address;
  wire [7:0] unused_plen;
  wire [6:0] unused_flags;
  wire unused_ready;
  wire unused_offset = ^device_address[1:0];

  reg rst_q;
  always @(posedge clk_i) rst_q <= rst_i || restart;

  // The banks begin with writes, so the address of a read needs no gate.
  wire uses_memory = (req_valid & ~req_uncached | fetch_valid) != 0;
  wire [BANKS-1:0] dram_open = {BANKS{!axi_rst_o}};
  always @(posedge clk_i) axi_rst_o <= rst_q || axi_rst_o && !uses_memory;

  assign {axi_awvalid_o, axi_wvalid_o} = {awvalid & dram_open, wvalid & dram_open};
  assign {wb_adr_o, wb_we_o} = {device_address[31:2], device_cmd == `ATOMESH_CMD_WRITE};

  atomesh_top #(`ATOMESH_PASS_PARAMS) u_top (
      .clk_i              (clk_i),
      .rst_i              (rst_q),
      .ready_o            (unused_ready),
      .req_valid_i        (req_valid),
      .req_ready_o        (req_ready),
      .req_op_i           (req_op),
      .req_address_i      (req_address),
      .req_size_i         (req_size),
      .req_wdata_i        (req_wdata),
      .req_uncached_i     (req_uncached),
      .req_resume_i       (req_resume),
      .rsp_valid_o        (rsp_valid),
      .rsp_status_o       (rsp_status),
      .rsp_rdata_o        (rsp_rdata),
      .rsp_depth_o        (rsp_depth),
      .abort_o            (abort),
      .phase_o            (phase),
      .fetch_valid_i      (fetch_valid),
      .fetch_ready_o      (fetch_ready),
      .fetch_address_i    (fetch_address),
      .fetch_fresh_i      (fetch_fresh),
      .fetch_answer_o     (fetch_answer),
      .fetch_error_o      (fetch_error),
      .fetch_word_o       (fetch_word),
      .device_cmdval_o    (device_valid),
      .device_cmdack_i    (device_done),
      .device_address_o   (device_address),
      .device_be_o        (wb_sel_o),
      .device_cmd_o       (device_cmd),
      .device_wdata_o     (wb_dat_o),
      .device_eop_o       (unused_flags[0]),
      .device_plen_o      (unused_plen),
      .device_contig_o    (unused_flags[1]),
      .device_cons_o      (unused_flags[2]),
      .device_wrap_o      (unused_flags[3]),
      .device_cfixed_o    (unused_flags[4]),
      .device_clen_o      (unused_flags[5]),
      .device_srcid_o     (device_srcid),
      .device_trdid_o     (device_trdid),
      .device_pktid_o     (device_pktid),
      .device_rspval_i    (device_done),
      .device_rspack_o    (unused_flags[6]),
      .device_rdata_i     (device_rdata),
      .device_reop_i      (1'b1),
      .device_rerror_i    (device_error),
      .device_rsrcid_i    (device_srcid),
      .device_rtrdid_i    (device_trdid),
      .device_rpktid_i    (device_pktid),
      .axi_awvalid_o      (awvalid),
      .axi_awready_i      (axi_awready_i & dram_open),
      .axi_awid_o         (axi_awid_o),
      .axi_awaddr_o       (axi_awaddr_o),
      .axi_awlen_o        (axi_awlen_o),
      .axi_awsize_o       (axi_awsize_o),
      .axi_awburst_o      (axi_awburst_o),
      .axi_awcache_o      (axi_awcache_o),
      .axi_awprot_o       (axi_awprot_o),
      .axi_wvalid_o       (wvalid),
      .axi_wready_i       (axi_wready_i & dram_open),
      .axi_wdata_o        (axi_wdata_o),
      .axi_wstrb_o        (axi_wstrb_o),
      .axi_wlast_o        (axi_wlast_o),
      .axi_bvalid_i       (axi_bvalid_i & dram_open),
      .axi_bready_o       (axi_bready_o),
      .axi_bid_i          (axi_bid_i),
      .axi_bresp_i        (axi_bresp_i),
      .axi_arvalid_o      (axi_arvalid_o),
      .axi_arready_i      (axi_arready_i),
      .axi_arid_o         (axi_arid_o),
      .axi_araddr_o       (axi_araddr_o),
      .axi_arlen_o        (axi_arlen_o),
      .axi_arsize_o       (axi_arsize_o),
      .axi_arburst_o      (axi_arburst_o),
      .axi_arcache_o      (axi_arcache_o),
      .axi_arprot_o       (axi_arprot_o),
      .axi_rvalid_i       (axi_rvalid_i & dram_open),
      .axi_rready_o       (axi_rready_o),
      .axi_rid_i          (axi_rid_i),
      .axi_rdata_i        (axi_rdata_i),
      .axi_rresp_i        (axi_rresp_i),
      .axi_rlast_i        (axi_rlast_i),
      .axi_error_o        (unused_axi_error),
      .axi_error_address_o(unused_axi_error_address)
  );

  atomesh_cluster_devices #(
      .CORES       (CORES),
      .CORE_W      (CORE_W),
      .HERTZ       (HERTZ),
      .RESET_VECTOR(RESET_VECTOR)
  ) u_devices (
      .clk_i         (clk_i),
      .rst_i         (rst_q),
      .valid_i       (device_valid),
      .write_i       (wb_we_o),
      .address_i     (wb_adr_o),
      .wdata_i       (wb_dat_o),
      .done_o        (device_done),
      .error_o       (device_error),
      .rdata_o       (device_rdata),
      .wb_stb_o      (wb_stb_o),
      .wb_ack_i      (wb_ack_i),
      .wb_err_i      (wb_err_i),
      .wb_dat_i      (wb_dat_i),
      .reset_vector_o(reset_vector),
      .released_o    (released),
      .flush_o       (flush),
      .restart_o     (restart),
      .clear_o       (clear_counters),
      .counting_o    (counting),
      .count_place_i (count_place),
      .count_i       (count)
  );

  atomesh_wide_counts #(
      .CORES   (CORES),
      .CORE_W  (CORE_W),
      .NARROW_W(COUNT_W)
  ) u_counts (
      .clk_i   (clk_i),
      .rst_i   (rst_q || clear_counters),
      .index_o (count_index),
      .narrow_i(narrow_counts),
      .place_o (count_place),
      .count_o (count)
  );

  genvar c;
  generate
    for (c = 0; c < CORES; c = c + 1) begin : g_cpu
      localparam [31:0] CORE = c;
      localparam BOOTS = c == 0;

      wire rom_stb, unused_cpu_rst;
      wire [29:0] rom_adr;

      if (BOOTS) begin : g_rom
        assign {rom_stb_o, rom_adr_o} = {rom_stb, rom_adr};
      end else begin : g_no_rom
        wire unused_rom = ^{rom_stb, rom_adr};
      end

      atomesh_cpu_tile u_tile (
          .clk_i          (clk_i),
          .rst_i          (rst_q),
          .core_i         (CORE),
          .hold_i         (!BOOTS && !released),
          .reset_vector_i (reset_vector),
          .interrupts_i   (BOOTS ? interrupts_i : 32'b0),
          .flush_i        (flush),
          .cpu_rst_o      (unused_cpu_rst),
          .req_valid_o    (req_valid[c]),
          .req_ready_i    (req_ready[c]),
          .req_op_o       (req_op[c*OP_W+:OP_W]),
          .req_address_o  (req_address[c*32+:32]),
          .req_size_o     (req_size[c*2+:2]),
          .req_wdata_o    (req_wdata[c*64+:64]),
          .req_uncached_o (req_uncached[c]),
          .req_resume_o   (req_resume[c]),
          .rsp_valid_i    (rsp_valid[c]),
          .rsp_status_i   (rsp_status[c*STATUS_W+:STATUS_W]),
          .rsp_rdata_i    (rsp_rdata[c*64+:64]),
          .rsp_depth_i    (rsp_depth[c*DEPTH_W+:DEPTH_W]),
          .abort_i        (abort[c]),
          .phase_i        (phase[c*PHASE_W+:PHASE_W]),
          .fetch_valid_o  (fetch_valid[c]),
          .fetch_ready_i  (fetch_ready[c]),
          .fetch_address_o(fetch_address[c*32+:32]),
          .fetch_fresh_o  (fetch_fresh[c]),
          .fetch_answer_i (fetch_answer[c]),
          .fetch_error_i  (fetch_error[c]),
          .fetch_word_i   (fetch_word[c*32+:32]),
          .rom_stb_o      (rom_stb),
          .rom_adr_o      (rom_adr),
          .rom_ack_i      (!BOOTS || rom_ack_i),
          .rom_dat_i      (BOOTS ? rom_dat_i : 32'b0)
      );

      atomesh_counters #(.WIDTH(COUNT_W)) u_counters (
          .clk_i       (clk_i),
          .rst_i       (rst_q || clear_counters),
          .enable_i    (counting),
          .req_valid_i (req_valid[c]),
          .req_ready_i (req_ready[c]),
          .req_op_i    (req_op[c*OP_W+:OP_W]),
          .rsp_valid_i (rsp_valid[c]),
          .rsp_status_i(rsp_status[c*STATUS_W+:STATUS_W]),
          .rsp_depth_i (rsp_depth[c*DEPTH_W+:DEPTH_W]),
          .abort_i     (abort[c]),
          .phase_i     (phase[c*PHASE_W+:PHASE_W]),
          .index_i     (count_index),
          .count_o     (narrow_counts[c*COUNT_W+:COUNT_W])
      );
    end
  endgenerate
endmodule

`default_nettype wire
