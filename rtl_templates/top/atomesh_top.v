// The memory system: a cache for each core, the banks, and the network between them.
//
//              request plane: commands
//            ------------------------->
//     CORES    forward plane: responses and invalidations    BANKS
//    caches  <-------------------------                      banks
//              reply plane: snoop responses
//            ------------------------->
//
// Each port but `device_*` is a vector, with core 0 or bank 0 in its low bits. README.md describes
// the parameters, the ports and the address map.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_top #(
`ifdef ATOMESH_HARNESS
    parameter STALL_W   = 1,
    parameter OBSERVE_W = 1,
`endif
    `ATOMESH_PARAMS
) (
`ifdef ATOMESH_HARNESS
    input  wire [  STALL_W-1:0] stall_i,
    output reg  [  STALL_W-1:0] moved_o,
    output wire [OBSERVE_W-1:0] observe_o,
`endif
    input  wire clk_i,
    input  wire rst_i,
    output wire ready_o,  // reset is over

    `include "atomesh_optional_ports.vh"

    // The core ports
    input  wire [                  CORES-1:0] req_valid_i,
    output wire [                  CORES-1:0] req_ready_o,
    input  wire [    CORES*`ATOMESH_OP_W-1:0] req_op_i,
    input  wire [               CORES*32-1:0] req_address_i,
    input  wire [                CORES*2-1:0] req_size_i,
    input  wire [               CORES*64-1:0] req_wdata_i,
    input  wire [                  CORES-1:0] req_uncached_i,
    input  wire [                  CORES-1:0] req_resume_i,
    output wire [                  CORES-1:0] rsp_valid_o,
    output wire [CORES*`ATOMESH_STATUS_W-1:0] rsp_status_o,
    output wire [               CORES*64-1:0] rsp_rdata_o,
    output wire [ CORES*`ATOMESH_DEPTH_W-1:0] rsp_depth_o,
    output wire [                  CORES-1:0] abort_o,
    output wire [ CORES*`ATOMESH_PHASE_W-1:0] phase_o
);
  localparam integer `ATOMESH_SIZES;
  localparam OP_W = `ATOMESH_OP_W, STATUS_W = `ATOMESH_STATUS_W;
  localparam DEPTH_W = `ATOMESH_DEPTH_W, PHASE_W = `ATOMESH_PHASE_W;

  // The system is built only if every parameter is legal, so that no other error hides the cause.
  genvar c, b;
  generate
    `include "atomesh_limit_rules.vh"
    else begin : g_system
      wire [CORES-1:0] cache_ready;
      wire [BANKS-1:0] bank_ready;
      assign ready_o = &{cache_ready, bank_ready};

      // The cycles since reset, which all units share
      reg [`ATOMESH_TIME_W-1:0] now_q;
      always @(posedge clk_i) now_q <= rst_i ? {`ATOMESH_TIME_W{1'b0}} : now_q + 1'b1;

      // The link of each cache and of each bank to each plane. Nothing moves unless it is open.
      wire [CORES-1:0] cache_request_valid, cache_request_ready, cache_request_open;
      wire [CORES-1:0] cache_forward_valid, cache_forward_ready, cache_forward_open;
      wire [CORES-1:0] cache_reply_valid, cache_reply_ready, cache_reply_open;
      wire [BANKS-1:0] bank_request_valid, bank_request_ready, bank_request_open;
      wire [BANKS-1:0] bank_forward_valid, bank_forward_ready, bank_forward_open;
      wire [BANKS-1:0] bank_reply_valid, bank_reply_ready, bank_reply_open;
      wire [CORES*REQUEST_FLIT_W-1:0] cache_request_flit;
      wire [CORES*FORWARD_FLIT_W-1:0] cache_forward_flit;
      wire [  CORES*REPLY_FLIT_W-1:0] cache_reply_flit;
      wire [BANKS*REQUEST_FLIT_W-1:0] bank_request_flit;
      wire [BANKS*FORWARD_FLIT_W-1:0] bank_forward_flit;
      wire [  BANKS*REPLY_FLIT_W-1:0] bank_reply_flit;

      // ---------------------------------------------------------------- The test harness

      // Only Atomesh's simulator stalls links, or reads what the units report. `stall` and
      // `unused_moves` have a bit for each link above, and then the meshes' own. Each report starts
      // at a whole word, and the network reports one bit for each router, or for the bus.
      localparam UNIT_LINKS = 3 * (CORES + BANKS);
      localparam ROUTERS = `ATOMESH_BUS ? 0 : MESH_W * MESH_H;  // of one plane
      localparam L1_OBSERVE_W = `ATOMESH_REST_W + `ATOMESH_L1_REPORT_W;
      localparam BANK_OBSERVE_W = `ATOMESH_REST_W + `ATOMESH_BANK_REPORT_W
                                + `ATOMESH_MEMORY_REPORT_W;
      localparam L1_STRIDE = 32 * `ATOMESH_DIVIDE_UP(L1_OBSERVE_W, 32);
      localparam BANK_STRIDE = 32 * `ATOMESH_DIVIDE_UP(BANK_OBSERVE_W, 32);

      wire [UNIT_LINKS+3*5*ROUTERS-1:0] stall, unused_moves;
      wire [CORES*L1_STRIDE-1:0] unused_l1_observe;
      wire [BANKS*BANK_STRIDE-1:0] unused_bank_observe;
      wire [`ATOMESH_MAX(3*ROUTERS, 1)-1:0] unused_network_observe;

`ifdef ATOMESH_HARNESS
      assign stall     = stall_i;
      assign observe_o = {unused_network_observe, unused_bank_observe, unused_l1_observe};
      always @(posedge clk_i) moved_o <= unused_moves[STALL_W-1:0] & ~stall_i;
`else
      assign stall = 0;
`ifndef SYNTHESIS
      // When requests and buffered stores take effect. ATOMESH_MONITOR_PORTS has these names.
      wire [CORES*2-1:0] unused_cache_effects;
      wire [BANKS*(ID_W+2)-1:0] unused_bank_effects;

      for (c = 0; c < CORES; c = c + 1) begin : g_cache_effects
        localparam REPORT = c * L1_STRIDE + `ATOMESH_REST_W;
        assign unused_cache_effects[c*2+:2] = {
          unused_l1_observe[REPORT+`ATOMESH_L1_REPORT_DRAINED],
          unused_l1_observe[REPORT+`ATOMESH_L1_REPORT_PERFORMED]
        };
      end
      for (b = 0; b < BANKS; b = b + 1) begin : g_bank_effects
        localparam REPORT = b * BANK_STRIDE + `ATOMESH_REST_W;
        assign unused_bank_effects[b*(ID_W+2)+:ID_W+2] = {
          unused_bank_observe[REPORT+`ATOMESH_BANK_REPORT_REQUESTER],
          unused_bank_observe[REPORT+`ATOMESH_BANK_REPORT_DRAINED],
          unused_bank_observe[REPORT+`ATOMESH_BANK_REPORT_PERFORMED]
        };
      end
`endif
`endif

      assign {bank_reply_open, cache_reply_open, bank_forward_open, cache_forward_open,
              bank_request_open, cache_request_open} = ~stall[UNIT_LINKS-1:0];
      assign unused_moves[UNIT_LINKS-1:0] = {
        bank_reply_valid & bank_reply_ready, cache_reply_valid & cache_reply_ready,
        bank_forward_valid & bank_forward_ready, cache_forward_valid & cache_forward_ready,
        bank_request_valid & bank_request_ready, cache_request_valid & cache_request_ready
      };

      // ---------------------------------------------------------------- The caches

      for (c = 0; c < CORES; c = c + 1) begin : g_core
        localparam [31:0] ID = c;

        atomesh_l1_unit #(`ATOMESH_PASS_PARAMS) u_l1 (
`ifdef ATOMESH_HAS_AXI
            .memory_failed_i(|axi_error_o),
`endif
`ifdef ATOMESH_HAS_ICACHE
            .fetch_valid_i  (fetch_valid_i[c]),
            .fetch_ready_o  (fetch_ready_o[c]),
            .fetch_address_i(fetch_address_i[c*32+:32]),
            .fetch_fresh_i  (fetch_fresh_i[c]),
            .fetch_answer_o (fetch_answer_o[c]),
            .fetch_error_o  (fetch_error_o[c]),
            .fetch_word_o   (fetch_word_o[c*32+:32]),
`endif
            .clk_i          (clk_i),
            .rst_i          (rst_i),
            .id_i           (ID[ID_W-1:0]),
            .now_i          (now_q),
            .ready_o        (cache_ready[c]),
            .observe_o      (unused_l1_observe[c*L1_STRIDE+:L1_OBSERVE_W]),
            .req_valid_i    (req_valid_i[c]),
            .req_ready_o    (req_ready_o[c]),
            .req_op_i       (req_op_i[c*OP_W+:OP_W]),
            .req_address_i  (req_address_i[c*32+:32]),
            .req_size_i     (req_size_i[c*2+:2]),
            .req_wdata_i    (req_wdata_i[c*64+:64]),
            .req_uncached_i (req_uncached_i[c]),
            .req_resume_i   (req_resume_i[c]),
            .rsp_valid_o    (rsp_valid_o[c]),
            .rsp_status_o   (rsp_status_o[c*STATUS_W+:STATUS_W]),
            .rsp_rdata_o    (rsp_rdata_o[c*64+:64]),
            .rsp_depth_o    (rsp_depth_o[c*DEPTH_W+:DEPTH_W]),
            .abort_o        (abort_o[c]),
            .phase_o        (phase_o[c*PHASE_W+:PHASE_W]),
            .request_valid_o(cache_request_valid[c]),
            .request_ready_i(cache_request_ready[c] && cache_request_open[c]),
            .request_flit_o (cache_request_flit[c*REQUEST_FLIT_W+:REQUEST_FLIT_W]),
            .forward_valid_i(cache_forward_valid[c] && cache_forward_open[c]),
            .forward_ready_o(cache_forward_ready[c]),
            .forward_flit_i (cache_forward_flit[c*FORWARD_FLIT_W+:FORWARD_FLIT_W]),
            .reply_valid_o  (cache_reply_valid[c]),
            .reply_ready_i  (cache_reply_ready[c] && cache_reply_open[c]),
            .reply_flit_o   (cache_reply_flit[c*REPLY_FLIT_W+:REPLY_FLIT_W])
        );
      end

      // ---------------------------------------------------------------- The banks

`ifdef ATOMESH_HAS_DEVICES
      // Every bank has a device port, but only that of bank 0 is ever sent a command.
      wire [BANKS-1:0] device_cmdval, device_eop, device_contig, device_cons, device_wrap;
      wire [BANKS-1:0] device_cfixed, device_clen, device_trdid, device_pktid, device_rspack;
      wire [BANKS*32-1:0] device_address, device_wdata;
      wire [BANKS*4-1:0] device_be;
      wire [BANKS*2-1:0] device_cmd;
      wire [BANKS*8-1:0] device_plen;
      wire [BANKS*ID_W-1:0] device_srcid;

      assign device_cmdval_o  = device_cmdval[0];
      assign device_address_o = device_address[31:0];
      assign device_be_o      = device_be[3:0];
      assign device_cmd_o     = device_cmd[1:0];
      assign device_wdata_o   = device_wdata[31:0];
      assign device_eop_o     = device_eop[0];
      assign device_plen_o    = device_plen[7:0];
      assign device_contig_o  = device_contig[0];
      assign device_cons_o    = device_cons[0];
      assign device_wrap_o    = device_wrap[0];
      assign device_cfixed_o  = device_cfixed[0];
      assign device_clen_o    = device_clen[0];
      assign device_srcid_o   = device_srcid[ID_W-1:0];
      assign device_trdid_o   = device_trdid[0];
      assign device_pktid_o   = device_pktid[0];
      assign device_rspack_o  = device_rspack[0];

      wire unused_device_ports = ^{
        device_cmdval, device_eop, device_contig, device_cons, device_wrap, device_cfixed,
        device_clen, device_trdid, device_pktid, device_rspack, device_address, device_wdata,
        device_be, device_cmd, device_plen, device_srcid
      };
`endif

      for (b = 0; b < BANKS; b = b + 1) begin : g_bank
        localparam [31:0] ID = b;

        atomesh_bank_unit #(
            `ATOMESH_PASS_PARAMS,
            .INIT_BANK(`ATOMESH_IMAGE_BYTES > 0 ? b : -1)
        ) u_bank (
`ifdef ATOMESH_HAS_AXI
            .axi_awvalid_o      (axi_awvalid_o[b]),
            .axi_awready_i      (axi_awready_i[b]),
            .axi_awid_o         (axi_awid_o[b*AXI_ID_W+:AXI_ID_W]),
            .axi_awaddr_o       (axi_awaddr_o[b*32+:32]),
            .axi_awlen_o        (axi_awlen_o[b*8+:8]),
            .axi_awsize_o       (axi_awsize_o[b*3+:3]),
            .axi_awburst_o      (axi_awburst_o[b*2+:2]),
            .axi_awcache_o      (axi_awcache_o[b*4+:4]),
            .axi_awprot_o       (axi_awprot_o[b*3+:3]),
            .axi_wvalid_o       (axi_wvalid_o[b]),
            .axi_wready_i       (axi_wready_i[b]),
            .axi_wdata_o        (axi_wdata_o[b*AXI_BITS+:AXI_BITS]),
            .axi_wstrb_o        (axi_wstrb_o[b*AXI_BITS/8+:AXI_BITS/8]),
            .axi_wlast_o        (axi_wlast_o[b]),
            .axi_bvalid_i       (axi_bvalid_i[b]),
            .axi_bready_o       (axi_bready_o[b]),
            .axi_bid_i          (axi_bid_i[b*AXI_ID_W+:AXI_ID_W]),
            .axi_bresp_i        (axi_bresp_i[b*2+:2]),
            .axi_arvalid_o      (axi_arvalid_o[b]),
            .axi_arready_i      (axi_arready_i[b]),
            .axi_arid_o         (axi_arid_o[b*AXI_ID_W+:AXI_ID_W]),
            .axi_araddr_o       (axi_araddr_o[b*32+:32]),
            .axi_arlen_o        (axi_arlen_o[b*8+:8]),
            .axi_arsize_o       (axi_arsize_o[b*3+:3]),
            .axi_arburst_o      (axi_arburst_o[b*2+:2]),
            .axi_arcache_o      (axi_arcache_o[b*4+:4]),
            .axi_arprot_o       (axi_arprot_o[b*3+:3]),
            .axi_rvalid_i       (axi_rvalid_i[b]),
            .axi_rready_o       (axi_rready_o[b]),
            .axi_rid_i          (axi_rid_i[b*AXI_ID_W+:AXI_ID_W]),
            .axi_rdata_i        (axi_rdata_i[b*AXI_BITS+:AXI_BITS]),
            .axi_rresp_i        (axi_rresp_i[b*2+:2]),
            .axi_rlast_i        (axi_rlast_i[b]),
            .axi_error_o        (axi_error_o[b]),
            .axi_error_address_o(axi_error_address_o[b*32+:32]),
`endif
`ifdef ATOMESH_HAS_DEVICES
            .device_cmdval_o (device_cmdval[b]),
            .device_cmdack_i (b == 0 && device_cmdack_i),
            .device_address_o(device_address[b*32+:32]),
            .device_be_o     (device_be[b*4+:4]),
            .device_cmd_o    (device_cmd[b*2+:2]),
            .device_wdata_o  (device_wdata[b*32+:32]),
            .device_eop_o    (device_eop[b]),
            .device_plen_o   (device_plen[b*8+:8]),
            .device_contig_o (device_contig[b]),
            .device_cons_o   (device_cons[b]),
            .device_wrap_o   (device_wrap[b]),
            .device_cfixed_o (device_cfixed[b]),
            .device_clen_o   (device_clen[b]),
            .device_srcid_o  (device_srcid[b*ID_W+:ID_W]),
            .device_trdid_o  (device_trdid[b]),
            .device_pktid_o  (device_pktid[b]),
            .device_rspval_i (b == 0 && device_rspval_i),
            .device_rspack_o (device_rspack[b]),
            .device_rdata_i  (device_rdata_i),
            .device_reop_i   (device_reop_i),
            .device_rerror_i (device_rerror_i),
            .device_rsrcid_i (device_rsrcid_i),
            .device_rtrdid_i (device_rtrdid_i),
            .device_rpktid_i (device_rpktid_i),
`endif
            .clk_i          (clk_i),
            .rst_i          (rst_i),
            .id_i           (ID[ID_W-1:0]),
            .now_i          (now_q),
            .ready_o        (bank_ready[b]),
            .observe_o      (unused_bank_observe[b*BANK_STRIDE+:BANK_OBSERVE_W]),
            .request_valid_i(bank_request_valid[b] && bank_request_open[b]),
            .request_ready_o(bank_request_ready[b]),
            .request_flit_i (bank_request_flit[b*REQUEST_FLIT_W+:REQUEST_FLIT_W]),
            .forward_valid_o(bank_forward_valid[b]),
            .forward_ready_i(bank_forward_ready[b] && bank_forward_open[b]),
            .forward_flit_o (bank_forward_flit[b*FORWARD_FLIT_W+:FORWARD_FLIT_W]),
            .reply_valid_i  (bank_reply_valid[b] && bank_reply_open[b]),
            .reply_ready_o  (bank_reply_ready[b]),
            .reply_flit_i   (bank_reply_flit[b*REPLY_FLIT_W+:REPLY_FLIT_W])
        );
      end

      // ---------------------------------------------------------------- The network

`ifdef ATOMESH_HAS_BUS
      // All the receivers of a plane see the same flit.
      wire [REQUEST_FLIT_W-1:0] request_flit;
      wire [FORWARD_FLIT_W-1:0] forward_flit;
      wire [  REPLY_FLIT_W-1:0] reply_flit;

      assign bank_request_flit  = {BANKS{request_flit}};
      assign cache_forward_flit = {CORES{forward_flit}};
      assign bank_reply_flit    = {BANKS{reply_flit}};

      atomesh_bus #(`ATOMESH_PASS_PARAMS) u_bus (
          .clk_i              (clk_i),
          .rst_i              (rst_i),
          .observe_o          (unused_network_observe),
          .request_in_valid_i (cache_request_valid & cache_request_open),
          .request_in_ready_o (cache_request_ready),
          .request_in_flit_i  (cache_request_flit),
          .request_out_valid_o(bank_request_valid),
          .request_out_ready_i(bank_request_ready & bank_request_open),
          .request_out_flit_o (request_flit),
          .forward_in_valid_i (bank_forward_valid & bank_forward_open),
          .forward_in_ready_o (bank_forward_ready),
          .forward_in_flit_i  (bank_forward_flit),
          .forward_out_valid_o(cache_forward_valid),
          .forward_out_ready_i(cache_forward_ready & cache_forward_open),
          .forward_out_flit_o (forward_flit),
          .reply_in_valid_i   (cache_reply_valid & cache_reply_open),
          .reply_in_ready_o   (cache_reply_ready),
          .reply_in_flit_i    (cache_reply_flit),
          .reply_out_valid_o  (bank_reply_valid),
          .reply_out_ready_i  (bank_reply_ready & bank_reply_open),
          .reply_out_flit_o   (reply_flit)
      );
`else
      atomesh_mesh #(
          `ATOMESH_PASS_PARAMS,
          .FLIT_W   (REQUEST_FLIT_W),
          .SENDERS  (CORES),
          .RECEIVERS(BANKS)
      ) u_request_mesh (
          .clk_i      (clk_i),
          .rst_i      (rst_i),
          .stall_i    (stall[UNIT_LINKS+0*5*ROUTERS+:5*ROUTERS]),
          .moves_o    (unused_moves[UNIT_LINKS+0*5*ROUTERS+:5*ROUTERS]),
          .observe_o  (unused_network_observe[0*ROUTERS+:ROUTERS]),
          .in_valid_i (cache_request_valid & cache_request_open),
          .in_ready_o (cache_request_ready),
          .in_flit_i  (cache_request_flit),
          .out_valid_o(bank_request_valid),
          .out_ready_i(bank_request_ready & bank_request_open),
          .out_flit_o (bank_request_flit)
      );

      atomesh_mesh #(
          `ATOMESH_PASS_PARAMS,
          .FLIT_W   (FORWARD_FLIT_W),
          .SENDERS  (BANKS),
          .RECEIVERS(CORES)
      ) u_forward_mesh (
          .clk_i      (clk_i),
          .rst_i      (rst_i),
          .stall_i    (stall[UNIT_LINKS+1*5*ROUTERS+:5*ROUTERS]),
          .moves_o    (unused_moves[UNIT_LINKS+1*5*ROUTERS+:5*ROUTERS]),
          .observe_o  (unused_network_observe[1*ROUTERS+:ROUTERS]),
          .in_valid_i (bank_forward_valid & bank_forward_open),
          .in_ready_o (bank_forward_ready),
          .in_flit_i  (bank_forward_flit),
          .out_valid_o(cache_forward_valid),
          .out_ready_i(cache_forward_ready & cache_forward_open),
          .out_flit_o (cache_forward_flit)
      );

      atomesh_mesh #(
          `ATOMESH_PASS_PARAMS,
          .FLIT_W   (REPLY_FLIT_W),
          .SENDERS  (CORES),
          .RECEIVERS(BANKS)
      ) u_reply_mesh (
          .clk_i      (clk_i),
          .rst_i      (rst_i),
          .stall_i    (stall[UNIT_LINKS+2*5*ROUTERS+:5*ROUTERS]),
          .moves_o    (unused_moves[UNIT_LINKS+2*5*ROUTERS+:5*ROUTERS]),
          .observe_o  (unused_network_observe[2*ROUTERS+:ROUTERS]),
          .in_valid_i (cache_reply_valid & cache_reply_open),
          .in_ready_o (cache_reply_ready),
          .in_flit_i  (cache_reply_flit),
          .out_valid_o(bank_reply_valid),
          .out_ready_i(bank_reply_ready & bank_reply_open),
          .out_flit_o (bank_reply_flit)
      );
`endif
    end
  endgenerate
endmodule

`default_nettype wire
