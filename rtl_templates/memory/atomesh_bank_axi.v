// A bank's memory in DRAM, through an AXI4 master. It has the same two ports as atomesh_bank_sram.
//
// Each byte is at the address that the cores use for it. AXI's byte lanes are little-endian, so
// they are the reverse of the cores'. A write is collected whole before its burst starts, and the
// next burst waits for the write's response, so a read never overtakes a write.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_bank_axi #(`ATOMESH_UNIT_PARAMS) (
    input  wire            clk_i,
    input  wire            rst_i,
    input  wire [ID_W-1:0] id_i,
    output wire            ready_o,  // reset is over
    output wire            idle_o,

    input  wire                   entry_valid_i,
    output wire                   entry_ready_o,
    input  wire                   entry_write_i,
    input  wire [BANK_LINE_W-1:0] entry_line_i,
    input  wire [    ENTRY_W-1:0] entry_wdata_i,
    output wire                   entry_rvalid_o,
    output wire [    ENTRY_W-1:0] entry_rdata_o,

    input  wire               line_valid_i,
    output wire               line_ready_o,
    input  wire               line_write_i,
    input  wire [WADDR_W-1:0] line_address_i,
    input  wire [        3:0] line_word_i,
    input  wire               line_burst_i,
    input  wire [        3:0] line_be_i,
    input  wire [       31:0] line_wdata_i,
    output wire               line_rvalid_o,
    input  wire               line_rready_i,
    output wire [       31:0] line_rdata_o,
    output wire               line_rlast_o,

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
  localparam DEPTH = LINE_WORDS < 2 ? 2 : LINE_WORDS;

  reg line_pending_q;  // a line request is complete, and its burst has not ended
  reg collecting_q, write_q, burst_is_line_q;
  reg [WADDR_W-1:0] address_q;
  reg [3:0] last_beat_q;
  wire unused_write_ready, unused_write_valid, unused_read_ready;
  wire [35:0] write_beat;

  wire entry_cache_idle, entry_burst_req, entry_burst_write;
  wire [31:0] entry_burst_address, entry_burst_wdata;
  wire [7:0] entry_last_beat;

  wire burst_busy, burst_done, burst_wtaken, burst_rvalid, burst_rlast;
  wire [31:0] burst_rdata;

  wire line_accepted = line_valid_i && line_ready_o;
  wire burst_start = !burst_busy && (line_pending_q || entry_burst_req);

  assign line_ready_o = !line_pending_q && !line_rvalid_o;
  assign idle_o       = entry_cache_idle && !line_pending_q;

  always @(posedge clk_i) begin
    if (line_accepted) begin
      {line_pending_q, collecting_q} <= line_write_i && line_burst_i ? 2'b01 : 2'b10;
      write_q <= line_write_i;
      if (!collecting_q) address_q <= `ATOMESH_WORD_OF_LINE(line_address_i, line_word_i);
      if (line_write_i) last_beat_q <= collecting_q ? last_beat_q + 4'd1 : 4'd0;
      else last_beat_q <= line_burst_i ? LAST_WORD - line_word_i : 4'd0;
    end else if (burst_done && burst_is_line_q) line_pending_q <= 1'b0;

    if (burst_start) burst_is_line_q <= line_pending_q;
    if (rst_i) {line_pending_q, collecting_q, burst_is_line_q} <= 3'b000;
  end

  reg [31:0] line_burst_address;
  always @* begin
    line_burst_address = 0;
    line_burst_address[2+:WADDR_W] = address_q;
  end

  atomesh_fifo #(
      .DEPTH(DEPTH),
      .WIDTH(36)
  ) u_writes (
      .clk_i      (clk_i),
      .rst_i      (rst_i),
      .in_valid_i (line_accepted && line_write_i),
      .in_ready_o (unused_write_ready),
      .in_data_i  ({`ATOMESH_SWAPPED_LANES(line_be_i), `ATOMESH_SWAPPED_BYTES(line_wdata_i)}),
      .out_valid_o(unused_write_valid),
      .out_ready_i(burst_wtaken && burst_is_line_q),
      .out_data_o (write_beat)
  );

  atomesh_fifo #(
      .DEPTH(DEPTH),
      .WIDTH(33)
  ) u_reads (
      .clk_i      (clk_i),
      .rst_i      (rst_i),
      .in_valid_i (burst_rvalid && burst_is_line_q),
      .in_ready_o (unused_read_ready),
      .in_data_i  ({burst_rlast, `ATOMESH_SWAPPED_BYTES(burst_rdata)}),
      .out_valid_o(line_rvalid_o),
      .out_ready_i(line_rready_i),
      .out_data_o ({line_rlast_o, line_rdata_o})
  );

  atomesh_entry_cache #(`ATOMESH_PASS_PARAMS) u_entries (
      .clk_i            (clk_i),
      .rst_i            (rst_i),
      .id_i             (id_i),
      .ready_o          (ready_o),
      .idle_o           (entry_cache_idle),
      .entry_valid_i    (entry_valid_i),
      .entry_ready_o    (entry_ready_o),
      .entry_write_i    (entry_write_i),
      .entry_line_i     (entry_line_i),
      .entry_wdata_i    (entry_wdata_i),
      .entry_rvalid_o   (entry_rvalid_o),
      .entry_rdata_o    (entry_rdata_o),
      .burst_req_o      (entry_burst_req),
      .burst_grant_i    (burst_start && !line_pending_q),
      .burst_write_o    (entry_burst_write),
      .burst_address_o  (entry_burst_address),
      .burst_last_beat_o(entry_last_beat),
      .burst_done_i     (burst_done && !burst_is_line_q),
      .burst_wdata_o    (entry_burst_wdata),
      .burst_wtaken_i   (burst_wtaken && !burst_is_line_q),
      .burst_rvalid_i   (burst_rvalid && !burst_is_line_q),
      .burst_rdata_i    (burst_rdata)
  );

  atomesh_axi_master #(.ID_W(ID_W)) u_master (
      .clk_i              (clk_i),
      .rst_i              (rst_i),
      .id_i               (id_i),
      .start_i            (burst_start),
      .write_i            (line_pending_q ? write_q : entry_burst_write),
      .address_i          (line_pending_q ? line_burst_address : entry_burst_address),
      .last_beat_i        (line_pending_q ? {4'b0, last_beat_q} : entry_last_beat),
      .busy_o             (burst_busy),
      .done_o             (burst_done),
      .wdata_i            (burst_is_line_q ? write_beat[31:0] : entry_burst_wdata),
      .wstrb_i            (burst_is_line_q ? write_beat[35:32] : 4'hf),
      .wtaken_o           (burst_wtaken),
      .rvalid_o           (burst_rvalid),
      .rdata_o            (burst_rdata),
      .rlast_o            (burst_rlast),
      .axi_awvalid_o      (axi_awvalid_o),
      .axi_awready_i      (axi_awready_i),
      .axi_awid_o         (axi_awid_o),
      .axi_awaddr_o       (axi_awaddr_o),
      .axi_awlen_o        (axi_awlen_o),
      .axi_awsize_o       (axi_awsize_o),
      .axi_awburst_o      (axi_awburst_o),
      .axi_awcache_o      (axi_awcache_o),
      .axi_awprot_o       (axi_awprot_o),
      .axi_wvalid_o       (axi_wvalid_o),
      .axi_wready_i       (axi_wready_i),
      .axi_wdata_o        (axi_wdata_o),
      .axi_wstrb_o        (axi_wstrb_o),
      .axi_wlast_o        (axi_wlast_o),
      .axi_bvalid_i       (axi_bvalid_i),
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
      .axi_rvalid_i       (axi_rvalid_i),
      .axi_rready_o       (axi_rready_o),
      .axi_rid_i          (axi_rid_i),
      .axi_rdata_i        (axi_rdata_i),
      .axi_rresp_i        (axi_rresp_i),
      .axi_rlast_i        (axi_rlast_i),
      .axi_error_o        (axi_error_o),
      .axi_error_address_o(axi_error_address_o)
  );
endmodule

`default_nettype wire
