// Multiplexes the AXI4 masters of all banks onto one, for a DRAM controller with a single port.
//
// The low bits of an AXI ID are the bank's number, which routes the responses. It adds no cycle
// to any channel. Give this module the same parameters as the top.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_axi_share #(`ATOMESH_PARAMS) (
    input wire clk_i,
    input wire rst_i,

    `include "atomesh_axi_ports.vh"

    // The `axi_*` ports of atomesh_top
    input  wire [           BANKS-1:0] bank_awvalid_i,
    output wire [           BANKS-1:0] bank_awready_o,
    input  wire [  BANKS*AXI_ID_W-1:0] bank_awid_i,
    input  wire [        BANKS*32-1:0] bank_awaddr_i,
    input  wire [         BANKS*8-1:0] bank_awlen_i,
    input  wire [         BANKS*3-1:0] bank_awsize_i,
    input  wire [         BANKS*2-1:0] bank_awburst_i,
    input  wire [         BANKS*4-1:0] bank_awcache_i,
    input  wire [         BANKS*3-1:0] bank_awprot_i,
    input  wire [           BANKS-1:0] bank_wvalid_i,
    output wire [           BANKS-1:0] bank_wready_o,
    input  wire [  BANKS*AXI_BITS-1:0] bank_wdata_i,
    input  wire [BANKS*AXI_BITS/8-1:0] bank_wstrb_i,
    input  wire [           BANKS-1:0] bank_wlast_i,
    output wire [           BANKS-1:0] bank_bvalid_o,
    input  wire [           BANKS-1:0] bank_bready_i,
    output wire [  BANKS*AXI_ID_W-1:0] bank_bid_o,
    output wire [         BANKS*2-1:0] bank_bresp_o,
    input  wire [           BANKS-1:0] bank_arvalid_i,
    output wire [           BANKS-1:0] bank_arready_o,
    input  wire [  BANKS*AXI_ID_W-1:0] bank_arid_i,
    input  wire [        BANKS*32-1:0] bank_araddr_i,
    input  wire [         BANKS*8-1:0] bank_arlen_i,
    input  wire [         BANKS*3-1:0] bank_arsize_i,
    input  wire [         BANKS*2-1:0] bank_arburst_i,
    input  wire [         BANKS*4-1:0] bank_arcache_i,
    input  wire [         BANKS*3-1:0] bank_arprot_i,
    output wire [           BANKS-1:0] bank_rvalid_o,
    input  wire [           BANKS-1:0] bank_rready_i,
    output wire [  BANKS*AXI_ID_W-1:0] bank_rid_o,
    output wire [  BANKS*AXI_BITS-1:0] bank_rdata_o,
    output wire [         BANKS*2-1:0] bank_rresp_o,
    output wire [           BANKS-1:0] bank_rlast_o,
    input  wire [           BANKS-1:0] bank_error_i,
    input  wire [        BANKS*32-1:0] bank_error_address_i
);
  atomesh_limits #(`ATOMESH_PASS_PARAMS) u_limits ();

  localparam [BANKS-1:0] ONE = 1;

  wire [BANKS-1:0] write_grant, read_grant;

  // A writer keeps both channels until its address and its last beat have gone.
  wire address_pending = axi_awvalid_o && !axi_awready_i;
  wire data_pending = axi_wvalid_o && !(axi_wready_i && axi_wlast_o);

  atomesh_arbiter #(
      .N(BANKS)
  ) u_writers (
      .clk_i    (clk_i),
      .rst_i    (rst_i),
      .request_i(bank_awvalid_i),
      .done_i   (!address_pending && !data_pending),
      .grant_o  (write_grant)
  );

  atomesh_arbiter #(
      .N(BANKS)
  ) u_readers (
      .clk_i    (clk_i),
      .rst_i    (rst_i),
      .request_i(bank_arvalid_i),
      .done_i   (axi_arready_i),
      .grant_o  (read_grant)
  );

  integer w, r, e, bank;
  always @* begin
    {w, r, e} = 0;
    for (bank = BANKS - 1; bank > 0; bank = bank - 1) begin
      if (write_grant[bank]) w = bank;
      if (read_grant[bank]) r = bank;
      if (bank_error_i[bank] && !bank_error_i[0]) e = bank;
    end
  end

  assign axi_awvalid_o  = (bank_awvalid_i & write_grant) != 0;
  assign axi_awid_o     = bank_awid_i[w*AXI_ID_W+:AXI_ID_W];
  assign axi_awaddr_o   = bank_awaddr_i[w*32+:32];
  assign axi_awlen_o    = bank_awlen_i[w*8+:8];
  assign axi_awsize_o   = bank_awsize_i[w*3+:3];
  assign axi_awburst_o  = bank_awburst_i[w*2+:2];
  assign axi_awcache_o  = bank_awcache_i[w*4+:4];
  assign axi_awprot_o   = bank_awprot_i[w*3+:3];
  assign bank_awready_o = write_grant & {BANKS{axi_awready_i}};

  assign axi_wvalid_o  = (bank_wvalid_i & write_grant) != 0;
  assign axi_wdata_o   = bank_wdata_i[w*AXI_BITS+:AXI_BITS];
  assign axi_wstrb_o   = bank_wstrb_i[w*AXI_BITS/8+:AXI_BITS/8];
  assign axi_wlast_o   = (bank_wlast_i & write_grant) != 0;
  assign bank_wready_o = write_grant & {BANKS{axi_wready_i}};

  assign bank_bvalid_o = axi_bvalid_i ? ONE << axi_bid_i[ID_W-1:0] : 0;
  assign bank_bid_o    = {BANKS{axi_bid_i}};
  assign bank_bresp_o  = {BANKS{axi_bresp_i}};
  assign axi_bready_o  = (bank_bvalid_o & ~bank_bready_i) == 0;

  assign axi_arvalid_o  = read_grant != 0;
  assign axi_arid_o     = bank_arid_i[r*AXI_ID_W+:AXI_ID_W];
  assign axi_araddr_o   = bank_araddr_i[r*32+:32];
  assign axi_arlen_o    = bank_arlen_i[r*8+:8];
  assign axi_arsize_o   = bank_arsize_i[r*3+:3];
  assign axi_arburst_o  = bank_arburst_i[r*2+:2];
  assign axi_arcache_o  = bank_arcache_i[r*4+:4];
  assign axi_arprot_o   = bank_arprot_i[r*3+:3];
  assign bank_arready_o = read_grant & {BANKS{axi_arready_i}};

  assign bank_rvalid_o = axi_rvalid_i ? ONE << axi_rid_i[ID_W-1:0] : 0;
  assign bank_rid_o    = {BANKS{axi_rid_i}};
  assign bank_rdata_o  = {BANKS{axi_rdata_i}};
  assign bank_rresp_o  = {BANKS{axi_rresp_i}};
  assign bank_rlast_o  = {BANKS{axi_rlast_i}};
  assign axi_rready_o  = (bank_rvalid_o & ~bank_rready_i) == 0;

  // The lowest bank that has had an error
  assign axi_error_o         = bank_error_i != 0;
  assign axi_error_address_o = bank_error_address_i[e*32+:32];
endmodule

`default_nettype wire
