// Performs one AXI4 burst of 32-bit words at a time. Addresses are relative to the DRAM's base.
//
// The parent module must have all of a write's words ready, and room for all of a read's. So this
// master never blocks a channel that other masters may share.
//
// A burst that gets SLVERR or DECERR never completes, and delivers no word from the error on. So
// the bank stops before it can use a corrupt line, log or directory entry.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_axi_master #(
    parameter ID_W = 1
) (
    input wire            clk_i,
    input wire            rst_i,
    input wire [ID_W-1:0] id_i,

    input  wire        start_i,  // only while not busy
    input  wire        write_i,
    input  wire [31:0] address_i,
    input  wire [ 7:0] last_beat_i,
    output wire        busy_o,
    output wire        done_o,   // in the last busy cycle
    input  wire [31:0] wdata_i,
    input  wire [ 3:0] wstrb_i,
    output wire        wtaken_o,
    output wire        rvalid_o,
    output wire [31:0] rdata_o,
    output wire        rlast_o,

    // AXI4
    output wire            axi_awvalid_o,
    input  wire            axi_awready_i,
    output wire [ID_W-1:0] axi_awid_o,
    output wire [    31:0] axi_awaddr_o,
    output wire [     7:0] axi_awlen_o,
    output wire [     2:0] axi_awsize_o,
    output wire [     1:0] axi_awburst_o,
    output wire [     3:0] axi_awcache_o,
    output wire [     2:0] axi_awprot_o,
    output wire            axi_wvalid_o,
    input  wire            axi_wready_i,
    output wire [    31:0] axi_wdata_o,
    output wire [     3:0] axi_wstrb_o,
    output wire            axi_wlast_o,
    input  wire            axi_bvalid_i,
    output wire            axi_bready_o,
    input  wire [ID_W-1:0] axi_bid_i,
    input  wire [     1:0] axi_bresp_i,
    output wire            axi_arvalid_o,
    input  wire            axi_arready_i,
    output wire [ID_W-1:0] axi_arid_o,
    output wire [    31:0] axi_araddr_o,
    output wire [     7:0] axi_arlen_o,
    output wire [     2:0] axi_arsize_o,
    output wire [     1:0] axi_arburst_o,
    output wire [     3:0] axi_arcache_o,
    output wire [     2:0] axi_arprot_o,
    input  wire            axi_rvalid_i,
    output wire            axi_rready_o,
    input  wire [ID_W-1:0] axi_rid_i,
    input  wire [    31:0] axi_rdata_i,
    input  wire [     1:0] axi_rresp_i,
    input  wire            axi_rlast_i,
    output wire            axi_error_o,
    output wire [    31:0] axi_error_address_o
);
  reg address_pending_q, data_pending_q, busy_q, write_q, error_q;
  reg [31:0] address_q;
  reg [7:0] length_q, beat_q;

  assign {axi_awid_o, axi_awaddr_o, axi_awlen_o} = {id_i, address_q, length_q};
  assign {axi_arid_o, axi_araddr_o, axi_arlen_o} = {id_i, address_q, length_q};
  assign {axi_awvalid_o, axi_arvalid_o} = {write_q, !write_q} & {2{address_pending_q}};
  assign {axi_wvalid_o, axi_wdata_o, axi_wstrb_o} = {data_pending_q, wdata_i, wstrb_i};
  assign {axi_bready_o, axi_rready_o} = 2'b11;
  assign axi_wlast_o = beat_q == length_q;

  // Four bytes a beat, incrementing, normal memory that is not cached, unprivileged data.
  localparam [11:0] ATTRIBUTES = {3'd2, 2'b01, 4'b0011, 3'b000};
  assign {axi_awsize_o, axi_awburst_o, axi_awcache_o, axi_awprot_o} = ATTRIBUTES;
  assign {axi_arsize_o, axi_arburst_o, axi_arcache_o, axi_arprot_o} = ATTRIBUTES;

  // SLVERR and DECERR have the upper bit set.
  wire failed = error_q || axi_bvalid_i && axi_bresp_i[1] || axi_rvalid_i && axi_rresp_i[1];
  assign {axi_error_o, axi_error_address_o} = {error_q, error_q ? address_q : 32'b0};

  assign {rvalid_o, rdata_o, rlast_o} = {axi_rvalid_i && !failed, axi_rdata_i, axi_rlast_i};
  assign wtaken_o = axi_wvalid_o && axi_wready_i;
  assign busy_o = busy_q;
  assign done_o = !failed && (axi_bvalid_i || axi_rvalid_i && axi_rlast_i);

  always @(posedge clk_i) begin
    if (start_i) begin
      {busy_q, address_pending_q, data_pending_q} <= {2'b11, write_i};
      {write_q, length_q, beat_q} <= {write_i, last_beat_i, 8'd0};
      address_q <= `ATOMESH_DRAM_BASE + address_i;
    end else begin
      if (write_q ? axi_awready_i : axi_arready_i) address_pending_q <= 1'b0;
      if (wtaken_o) {data_pending_q, beat_q} <= {!axi_wlast_o, beat_q + 8'd1};
      if (done_o) busy_q <= 1'b0;
    end
    error_q <= failed;

    if (rst_i) {busy_q, address_pending_q, data_pending_q, error_q} <= 0;
  end

  wire unused_okay = ^{axi_bresp_i[0], axi_rresp_i[0]};

  `ATOMESH_ASSERT(!axi_bvalid_i || busy_q && write_q && axi_bid_i == id_i,
                  "an AXI write response arrived for no write")
  `ATOMESH_ASSERT(!axi_rvalid_i || busy_q && !write_q && axi_rid_i == id_i,
                  "AXI read data arrived for no read")
endmodule

`default_nettype wire
