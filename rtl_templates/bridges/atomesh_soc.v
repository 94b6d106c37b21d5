// atomesh_top with a bus on each core port: Wishbone on the first, and plain VCI on the last.
//
// Each `wb_`, `cpu_` and `vci_` port is a vector, with the first bus of its kind in the low bits.
// If there is no bus of a kind, its ports are as wide as for one, and its outputs are 0.
// The `axi_` and `device_` ports are atomesh_top's own.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_soc #(
    parameter VCI_PORTS  = 0,  // from 0 to all of the core ports
    parameter BIG_ENDIAN = 0,  // of every bus, and of the fetch ports

    // See atomesh_word_locks. 0 is for CPUs that have no read-modify-write cycles.
    parameter RMW_PATIENCE = 1024,

    // See atomesh_wishbone_adapter
    parameter BUS_ERRORS   = 1,
    parameter COUNTERS     = 0,
    parameter PATIENCE     = 256,
    parameter RESET_CYCLES = 4,

    // See atomesh_vci_adapter
    parameter PLEN_W  = 8,
    parameter SRCID_W = 8,
    parameter TRDID_W = 4,
    parameter PKTID_W = 4,

    // Those of atomesh_top
    `ATOMESH_PARAMS,

    // The number of buses of each kind. These follow from VCI_PORTS, and must not be set
    parameter WB  = VCI_PORTS < CORES ? CORES - VCI_PORTS : 1,
    parameter VCI = VCI_PORTS > 0 ? VCI_PORTS : 1
) (
    input  wire clk_i,
    input  wire rst_i,
    output wire ready_o,  // reset is over; a bus that starts earlier waits

    `include "atomesh_optional_ports.vh"

    input  wire [   WB-1:0] wb_cyc_i,
    input  wire [   WB-1:0] wb_stb_i,
    input  wire [   WB-1:0] wb_we_i,
    input  wire [WB*32-1:0] wb_adr_i,
    input  wire [ WB*4-1:0] wb_sel_i,
    input  wire [WB*32-1:0] wb_dat_i,
    output wire [WB*32-1:0] wb_dat_o,
    output wire [   WB-1:0] wb_ack_o,
    output wire [   WB-1:0] wb_err_o,
    output wire [   WB-1:0] cpu_irq_o,
    output wire [   WB-1:0] cpu_rst_o,

    input  wire [        VCI-1:0] vci_cmdval_i,
    output wire [        VCI-1:0] vci_cmdack_o,
    input  wire [     VCI*32-1:0] vci_address_i,
    input  wire [      VCI*4-1:0] vci_be_i,
    input  wire [      VCI*2-1:0] vci_cmd_i,
    input  wire [     VCI*32-1:0] vci_wdata_i,
    input  wire [        VCI-1:0] vci_eop_i,
    input  wire [ VCI*PLEN_W-1:0] vci_plen_i,
    input  wire [        VCI-1:0] vci_contig_i,
    input  wire [        VCI-1:0] vci_cons_i,
    input  wire [        VCI-1:0] vci_wrap_i,
    input  wire [        VCI-1:0] vci_cfixed_i,
    input  wire [        VCI-1:0] vci_clen_i,
    input  wire [VCI*SRCID_W-1:0] vci_srcid_i,
    input  wire [VCI*TRDID_W-1:0] vci_trdid_i,
    input  wire [VCI*PKTID_W-1:0] vci_pktid_i,
    output wire [        VCI-1:0] vci_rspval_o,
    input  wire [        VCI-1:0] vci_rspack_i,
    output wire [     VCI*32-1:0] vci_rdata_o,
    output wire [        VCI-1:0] vci_reop_o,
    output wire [        VCI-1:0] vci_rerror_o,
    output wire [VCI*SRCID_W-1:0] vci_rsrcid_o,
    output wire [VCI*TRDID_W-1:0] vci_rtrdid_o,
    output wire [VCI*PKTID_W-1:0] vci_rpktid_o
);
  localparam CPUS = CORES - VCI_PORTS;
  localparam OP_W = `ATOMESH_OP_W, STATUS_W = `ATOMESH_STATUS_W;
  localparam DEPTH_W = `ATOMESH_DEPTH_W, PHASE_W = `ATOMESH_PHASE_W;

  // As in atomesh_limits, a module that does not exist reports an illegal value.
  generate
    if (VCI_PORTS < 0 || VCI_PORTS > CORES) begin : g_vci_ports
      VCI_PORTS_must_be_from_0_to_CORES u_error ();
    end else if (WB != `ATOMESH_MAX(CPUS, 1) || VCI != `ATOMESH_MAX(VCI_PORTS, 1)) begin : g_buses
      WB_and_VCI_follow_from_VCI_PORTS_and_must_not_be_set u_error ();
    end
  endgenerate

  wire [CORES-1:0] req_valid;
  wire [CORES-1:0] req_ready;
  wire [CORES*OP_W-1:0] req_op;
  wire [CORES*32-1:0] req_address;
  wire [CORES*2-1:0] req_size;
  wire [CORES*64-1:0] req_wdata;
  wire [CORES-1:0] req_uncached;
  wire [CORES-1:0] req_resume;
  wire [CORES-1:0] rsp_valid;
  wire [CORES*STATUS_W-1:0] rsp_status;
  wire [CORES*64-1:0] rsp_rdata;
  wire [CORES*DEPTH_W-1:0] rsp_depth;
  wire [CORES-1:0] abort;
  wire [CORES*PHASE_W-1:0] phase;

  // The adapters' ends of the signals that pass through the word locks
  wire [CORES-1:0] bus_valid, bus_ready, bus_rsp_valid, cyc;
  wire [CORES*OP_W-1:0] bus_op;
  wire [CORES*STATUS_W-1:0] bus_status;

`ifdef ATOMESH_HAS_ICACHE
  wire [CORES*32-1:0] fetch_word;
`endif

  atomesh_top #(`ATOMESH_PASS_PARAMS) u_top (
`ifdef ATOMESH_HAS_AXI
      `include "atomesh_axi_connections.vh"
`endif
`ifdef ATOMESH_HAS_ICACHE
      .fetch_valid_i      (fetch_valid_i),
      .fetch_ready_o      (fetch_ready_o),
      .fetch_address_i    (fetch_address_i),
      .fetch_fresh_i      (fetch_fresh_i),
      .fetch_answer_o     (fetch_answer_o),
      .fetch_error_o      (fetch_error_o),
      .fetch_word_o       (fetch_word),
`endif
`ifdef ATOMESH_HAS_DEVICES
      .device_cmdval_o    (device_cmdval_o),
      .device_cmdack_i    (device_cmdack_i),
      .device_address_o   (device_address_o),
      .device_be_o        (device_be_o),
      .device_cmd_o       (device_cmd_o),
      .device_wdata_o     (device_wdata_o),
      .device_eop_o       (device_eop_o),
      .device_plen_o      (device_plen_o),
      .device_contig_o    (device_contig_o),
      .device_cons_o      (device_cons_o),
      .device_wrap_o      (device_wrap_o),
      .device_cfixed_o    (device_cfixed_o),
      .device_clen_o      (device_clen_o),
      .device_srcid_o     (device_srcid_o),
      .device_trdid_o     (device_trdid_o),
      .device_pktid_o     (device_pktid_o),
      .device_rspval_i    (device_rspval_i),
      .device_rspack_o    (device_rspack_o),
      .device_rdata_i     (device_rdata_i),
      .device_reop_i      (device_reop_i),
      .device_rerror_i    (device_rerror_i),
      .device_rsrcid_i    (device_rsrcid_i),
      .device_rtrdid_i    (device_rtrdid_i),
      .device_rpktid_i    (device_rpktid_i),
`endif
      .clk_i              (clk_i),
      .rst_i              (rst_i),
      .ready_o            (ready_o),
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
      .phase_o            (phase)
  );

  genvar c;
  generate
`ifdef ATOMESH_HAS_ICACHE
    for (c = 0; c < CORES; c = c + 1) begin : g_fetch
      wire [31:0] fetched_word = fetch_word[c*32+:32];
      assign fetch_word_o[c*32+:32] = BIG_ENDIAN != 0 ? fetched_word
                                    : `ATOMESH_SWAPPED_BYTES(fetched_word);
    end
`endif

    if (RMW_PATIENCE != 0 && CPUS != 0) begin : g_locks
      atomesh_word_locks #(
          .PORTS   (CORES),
          .PATIENCE(RMW_PATIENCE)
      ) u_locks (
          .clk_i         (clk_i),
          .rst_i         (rst_i),
          .cyc_i         (cyc),
          .bus_valid_i   (bus_valid),
          .bus_ready_o   (bus_ready),
          .bus_op_i      (bus_op),
          .bus_response_o(bus_rsp_valid),
          .bus_status_o  (bus_status),
          .req_valid_o   (req_valid),
          .req_ready_i   (req_ready),
          .req_op_o      (req_op),
          .req_address_i (req_address),
          .req_uncached_i(req_uncached),
          .rsp_valid_i   (rsp_valid),
          .rsp_status_i  (rsp_status),
          .rsp_depth_i   (rsp_depth)
      );
    end else begin : g_no_locks
      assign {req_valid, req_op} = {bus_valid, bus_op};
      assign {bus_ready, bus_rsp_valid, bus_status} = {req_ready, rsp_valid, rsp_status};
      wire unused_cyc = ^cyc;
    end

    for (c = 0; c < CPUS; c = c + 1) begin : g_cpu
      atomesh_wishbone_adapter #(
          .CORE        (c),
          .BIG_ENDIAN  (BIG_ENDIAN),
          .BUS_ERRORS  (BUS_ERRORS),
          .COUNTERS    (COUNTERS),
          .RMW         (RMW_PATIENCE),
          .PATIENCE    (PATIENCE),
          .RESET_CYCLES(RESET_CYCLES)
      ) u_adapter (
          .clk_i         (clk_i),
          .rst_i         (rst_i),
          .wb_cyc_i      (wb_cyc_i[c]),
          .wb_stb_i      (wb_stb_i[c]),
          .wb_we_i       (wb_we_i[c]),
          .wb_adr_i      (wb_adr_i[c*32+:32]),
          .wb_sel_i      (wb_sel_i[c*4+:4]),
          .wb_dat_i      (wb_dat_i[c*32+:32]),
          .wb_dat_o      (wb_dat_o[c*32+:32]),
          .wb_ack_o      (wb_ack_o[c]),
          .wb_err_o      (wb_err_o[c]),
          .cpu_irq_o     (cpu_irq_o[c]),
          .cpu_rst_o     (cpu_rst_o[c]),
          .req_valid_o   (bus_valid[c]),
          .req_ready_i   (bus_ready[c]),
          .req_op_o      (bus_op[c*OP_W+:OP_W]),
          .req_address_o (req_address[c*32+:32]),
          .req_size_o    (req_size[c*2+:2]),
          .req_wdata_o   (req_wdata[c*64+:64]),
          .req_uncached_o(req_uncached[c]),
          .req_resume_o  (req_resume[c]),
          .rsp_valid_i   (bus_rsp_valid[c]),
          .rsp_status_i  (bus_status[c*STATUS_W+:STATUS_W]),
          .rsp_rdata_i   (rsp_rdata[c*64+:64]),
          .rsp_depth_i   (rsp_depth[c*DEPTH_W+:DEPTH_W]),
          .abort_i       (abort[c]),
          .phase_i       (phase[c*PHASE_W+:PHASE_W])
      );

      assign cyc[c] = wb_cyc_i[c];
    end

    for (c = CPUS; c < CORES; c = c + 1) begin : g_vci
      localparam V = c - CPUS;

      atomesh_vci_adapter #(
          .BIG_ENDIAN(BIG_ENDIAN),
          .PLEN_W    (PLEN_W),
          .SRCID_W   (SRCID_W),
          .TRDID_W   (TRDID_W),
          .PKTID_W   (PKTID_W)
      ) u_adapter (
          .clk_i         (clk_i),
          .rst_i         (rst_i),
          .vci_cmdval_i  (vci_cmdval_i[V]),
          .vci_cmdack_o  (vci_cmdack_o[V]),
          .vci_address_i (vci_address_i[V*32+:32]),
          .vci_be_i      (vci_be_i[V*4+:4]),
          .vci_cmd_i     (vci_cmd_i[V*2+:2]),
          .vci_wdata_i   (vci_wdata_i[V*32+:32]),
          .vci_eop_i     (vci_eop_i[V]),
          .vci_plen_i    (vci_plen_i[V*PLEN_W+:PLEN_W]),
          .vci_contig_i  (vci_contig_i[V]),
          .vci_cons_i    (vci_cons_i[V]),
          .vci_wrap_i    (vci_wrap_i[V]),
          .vci_cfixed_i  (vci_cfixed_i[V]),
          .vci_clen_i    (vci_clen_i[V]),
          .vci_srcid_i   (vci_srcid_i[V*SRCID_W+:SRCID_W]),
          .vci_trdid_i   (vci_trdid_i[V*TRDID_W+:TRDID_W]),
          .vci_pktid_i   (vci_pktid_i[V*PKTID_W+:PKTID_W]),
          .vci_rspval_o  (vci_rspval_o[V]),
          .vci_rspack_i  (vci_rspack_i[V]),
          .vci_rdata_o   (vci_rdata_o[V*32+:32]),
          .vci_reop_o    (vci_reop_o[V]),
          .vci_rerror_o  (vci_rerror_o[V]),
          .vci_rsrcid_o  (vci_rsrcid_o[V*SRCID_W+:SRCID_W]),
          .vci_rtrdid_o  (vci_rtrdid_o[V*TRDID_W+:TRDID_W]),
          .vci_rpktid_o  (vci_rpktid_o[V*PKTID_W+:PKTID_W]),
          .req_valid_o   (bus_valid[c]),
          .req_ready_i   (bus_ready[c]),
          .req_op_o      (bus_op[c*OP_W+:OP_W]),
          .req_address_o (req_address[c*32+:32]),
          .req_size_o    (req_size[c*2+:2]),
          .req_wdata_o   (req_wdata[c*64+:64]),
          .req_uncached_o(req_uncached[c]),
          .rsp_valid_i   (bus_rsp_valid[c]),
          .rsp_status_i  (bus_status[c*STATUS_W+:STATUS_W]),
          .rsp_rdata_i   (rsp_rdata[c*64+:64])
      );

      assign {req_resume[c], cyc[c]} = 2'b00;
      wire unused_tm = ^{rsp_depth[c*DEPTH_W+:DEPTH_W], abort[c], phase[c*PHASE_W+:PHASE_W]};
    end

    if (CPUS == 0) begin : g_no_cpu
      assign {wb_dat_o, wb_ack_o, wb_err_o, cpu_irq_o, cpu_rst_o} = 0;
      wire unused_wb = ^{wb_cyc_i, wb_stb_i, wb_we_i, wb_adr_i, wb_sel_i, wb_dat_i};
    end

    if (VCI_PORTS == 0) begin : g_no_vci
      assign {vci_cmdack_o, vci_rspval_o, vci_rdata_o, vci_reop_o, vci_rerror_o} = 0;
      assign {vci_rsrcid_o, vci_rtrdid_o, vci_rpktid_o} = 0;
      wire unused_vci = ^{vci_cmdval_i, vci_address_i, vci_be_i, vci_cmd_i, vci_wdata_i, vci_eop_i,
                          vci_plen_i, vci_contig_i, vci_cons_i, vci_wrap_i, vci_cfixed_i,
                          vci_clen_i, vci_srcid_i, vci_trdid_i, vci_pktid_i, vci_rspack_i};
    end
  endgenerate
endmodule

`default_nettype wire
