// A bank's memory in DRAM, through an AXI4 master. Its ports are those of atomesh_bank_sram, but a
// write of an entry lasts for as long as `entry_writing_o` shows it.
//
// A burst's ID is {register, bank}. Each byte is at the address that the cores use for it. AXI's
// byte lanes are little-endian, so they are the reverse of the cores'.
//
// After a SLVERR or DECERR no burst starts, and none delivers a word or ends. So the bank stops
// before it can use a corrupt line, log or directory entry.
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
    input  wire [     MSHR_W-1:0] entry_mshr_i,
    input  wire [BANK_LINE_W-1:0] entry_line_i,
    input  wire [    ENTRY_W-1:0] entry_wdata_i,
    output wire                   entry_rvalid_o,
    output wire [     MSHR_W-1:0] entry_rmshr_o,
    output wire [    ENTRY_W-1:0] entry_rdata_o,
    output wire [ BANK_MSHRS-1:0] entry_writing_o,
    output wire                   entry_miss_o,  // for the report

    input  wire               burst_valid_i,
    output wire               burst_ready_o,
    input  wire               burst_write_i,
    input  wire [ MSHR_W-1:0] burst_mshr_i,
    input  wire [WADDR_W-1:0] burst_address_i,
    input  wire [        3:0] burst_last_beat_i,

    output wire                 read_valid_o,
    output wire [   MSHR_W-1:0] read_mshr_o,
    output wire [          3:0] read_beat_o,
    output wire                 read_last_o,
    output wire [LINK_BITS-1:0] read_data_o,

    output wire [     MSHR_W-1:0] write_mshr_o,
    output wire [            3:0] write_beat_o,
    input  wire [  LINK_BITS-1:0] write_data_i,
    input  wire [LINK_BITS/8-1:0] write_be_i,
    output wire [ BANK_MSHRS-1:0] written_o,

    // AXI4
    output wire                axi_awvalid_o,
    input  wire                axi_awready_i,
    output wire [AXI_ID_W-1:0] axi_awid_o,
    output wire [        31:0] axi_awaddr_o,
    output wire [         7:0] axi_awlen_o,
    output wire [         2:0] axi_awsize_o,
    output wire [         1:0] axi_awburst_o,
    output wire [         3:0] axi_awcache_o,
    output wire [         2:0] axi_awprot_o,
    output wire                axi_wvalid_o,
    input  wire                axi_wready_i,
    output wire [        31:0] axi_wdata_o,
    output wire [         3:0] axi_wstrb_o,
    output wire                axi_wlast_o,
    input  wire                axi_bvalid_i,
    output wire                axi_bready_o,
    input  wire [AXI_ID_W-1:0] axi_bid_i,
    input  wire [         1:0] axi_bresp_i,
    output wire                axi_arvalid_o,
    input  wire                axi_arready_i,
    output wire [AXI_ID_W-1:0] axi_arid_o,
    output wire [        31:0] axi_araddr_o,
    output wire [         7:0] axi_arlen_o,
    output wire [         2:0] axi_arsize_o,
    output wire [         1:0] axi_arburst_o,
    output wire [         3:0] axi_arcache_o,
    output wire [         2:0] axi_arprot_o,
    input  wire                axi_rvalid_i,
    output wire                axi_rready_o,
    input  wire [AXI_ID_W-1:0] axi_rid_i,
    input  wire [        31:0] axi_rdata_i,
    input  wire [         1:0] axi_rresp_i,
    input  wire                axi_rlast_i,
    output wire                axi_error_o,
    output wire [        31:0] axi_error_address_o
);
  wire cache_idle, cache_valid, cache_write;
  wire [BANK_MSHRS-1:0] cache_may_read;
  wire [MSHR_W-1:0] cache_mshr;
  wire [31:0] cache_address, cache_write_data;
  wire [7:0] cache_last_beat;

  wire reader_idle, reader_ready, reader_valid, reader_is_entry, reader_failed;
  wire [7:0] reader_beat;
  wire [31:0] reader_data;

  wire writer_idle, writer_ready, writer_sends_entry, writer_done, writer_done_entry, writer_failed;
  wire [MSHR_W-1:0] writer_done_mshr;
  wire [7:0] writer_beat;

  reg failed_q;

  // ---------------------------------------------------------------- Starting a burst

  // A line is read just after its entry, so that the decision need not wait for all its words.
  wire is_entry = cache_valid && (cache_write ? writer_ready : reader_ready);
  assign burst_ready_o = !is_entry && !failed_q
                      && (burst_write_i ? writer_ready : reader_ready && !cache_may_read[burst_mshr_i]);

  wire start = is_entry && !failed_q || burst_valid_i && burst_ready_o;
  wire write = is_entry ? cache_write : burst_write_i;
  wire [MSHR_W-1:0] mshr = is_entry ? cache_mshr : burst_mshr_i;
  wire [7:0] last_beat = is_entry ? cache_last_beat : {4'b0, burst_last_beat_i};

  reg [31:0] line_address;
  always @* begin
    line_address = 0;
    line_address[2+:WADDR_W] = burst_address_i;
  end

  wire [31:0] address = `ATOMESH_DRAM_BASE + (is_entry ? cache_address : line_address);

  // Four bytes a beat, incrementing, normal memory that is not cached, unprivileged data.
  localparam [11:0] ATTRIBUTES = {3'd2, 2'b01, 4'b0011, 3'b000};
  assign {axi_awsize_o, axi_awburst_o, axi_awcache_o, axi_awprot_o} = ATTRIBUTES;
  assign {axi_arsize_o, axi_arburst_o, axi_arcache_o, axi_arprot_o} = ATTRIBUTES;
  assign {axi_bready_o, axi_rready_o} = 2'b11;

  // ---------------------------------------------------------------- Errors

  reg [MSHR_W:0] failed_burst_q;
  wire [31:0] failed_address;

  wire read_fails = reader_valid && reader_failed;
  wire write_fails = writer_done && writer_failed;
  wire read_ok = reader_valid && !reader_failed && !failed_q;
  wire [BANK_MSHRS-1:0] done =
      `ATOMESH_MSHR_SET(writer_done && !writer_failed && !failed_q, writer_done_mshr);

  always @(posedge clk_i) begin
    failed_q <= !rst_i && (failed_q || read_fails || write_fails);
    if (!failed_q && read_fails) failed_burst_q <= {read_mshr_o, reader_is_entry};
    else if (!failed_q && write_fails) failed_burst_q <= {writer_done_mshr, writer_done_entry};
  end

  assign {axi_error_o, axi_error_address_o} = {failed_q, failed_q ? failed_address : 32'b0};

  atomesh_regfile #(.DEPTH(2 ** (MSHR_W + 1)), .INDEX_W(MSHR_W + 1), .WIDTH(32)) u_addresses (
      .clk_i        (clk_i),
      .write_i      (start),
      .write_index_i({mshr, is_entry}),
      .write_data_i (address),
      .read_index_i (failed_burst_q),
      .read_data_o  (failed_address)
  );

  // ---------------------------------------------------------------- Data

  assign read_valid_o  = read_ok && !reader_is_entry;
  assign read_beat_o   = reader_beat[3:0];
  assign read_data_o   = `ATOMESH_SWAPPED_BYTES(reader_data);
  assign write_beat_o  = writer_beat[3:0];
  assign written_o     = done & {BANK_MSHRS{!writer_done_entry}};
  assign axi_wdata_o   = writer_sends_entry ? cache_write_data
                       : `ATOMESH_SWAPPED_BYTES(write_data_i);
  assign axi_wstrb_o   = writer_sends_entry ? 4'hf : `ATOMESH_SWAPPED_LANES(write_be_i);
  assign entry_ready_o = ready_o;
  assign idle_o        = cache_idle && reader_idle && writer_idle;

  atomesh_entry_cache #(`ATOMESH_PASS_PARAMS) u_entries (
      .clk_i            (clk_i),
      .rst_i            (rst_i),
      .id_i             (id_i),
      .ready_o          (ready_o),
      .idle_o           (cache_idle),
      .entry_valid_i    (entry_valid_i),
      .entry_write_i    (entry_write_i),
      .entry_mshr_i     (entry_mshr_i),
      .entry_line_i     (entry_line_i),
      .entry_wdata_i    (entry_wdata_i),
      .entry_rvalid_o   (entry_rvalid_o),
      .entry_rmshr_o    (entry_rmshr_o),
      .entry_rdata_o    (entry_rdata_o),
      .entry_writing_o  (entry_writing_o),
      .entry_miss_o     (entry_miss_o),
      .may_read_o       (cache_may_read),
      .burst_valid_o    (cache_valid),
      .burst_taken_i    (start && is_entry),
      .burst_write_o    (cache_write),
      .burst_mshr_o     (cache_mshr),
      .burst_address_o  (cache_address),
      .burst_last_beat_o(cache_last_beat),
      .read_valid_i     (read_ok && reader_is_entry),
      .read_mshr_i      (read_mshr_o),
      .read_beat_i      (reader_beat),
      .read_last_i      (read_last_o),
      .read_data_i      (reader_data),
      .write_mshr_i     (write_mshr_o),
      .write_beat_i     (writer_beat),
      .write_data_o     (cache_write_data),
      .written_i        (done & {BANK_MSHRS{writer_done_entry}})
  );

  atomesh_axi_reader #(`ATOMESH_PASS_PARAMS) u_reader (
      .clk_i          (clk_i),
      .rst_i          (rst_i),
      .id_i           (id_i),
      .idle_o         (reader_idle),
      .start_i        (start && !write),
      .ready_o        (reader_ready),
      .mshr_i         (mshr),
      .is_entry_i     (is_entry),
      .address_i      (address),
      .last_beat_i    (last_beat),
      .beat_valid_o   (reader_valid),
      .beat_mshr_o    (read_mshr_o),
      .beat_is_entry_o(reader_is_entry),
      .beat_number_o  (reader_beat),
      .beat_last_o    (read_last_o),
      .beat_failed_o  (reader_failed),
      .beat_data_o    (reader_data),
      .axi_arvalid_o  (axi_arvalid_o),
      .axi_arready_i  (axi_arready_i),
      .axi_arid_o     (axi_arid_o),
      .axi_araddr_o   (axi_araddr_o),
      .axi_arlen_o    (axi_arlen_o),
      .axi_rvalid_i   (axi_rvalid_i),
      .axi_rid_i      (axi_rid_i),
      .axi_rdata_i    (axi_rdata_i),
      .axi_rresp_i    (axi_rresp_i),
      .axi_rlast_i    (axi_rlast_i)
  );

  atomesh_axi_writer #(`ATOMESH_PASS_PARAMS) u_writer (
      .clk_i          (clk_i),
      .rst_i          (rst_i),
      .id_i           (id_i),
      .idle_o         (writer_idle),
      .start_i        (start && write),
      .ready_o        (writer_ready),
      .mshr_i         (mshr),
      .is_entry_i     (is_entry),
      .address_i      (address),
      .last_beat_i    (last_beat),
      .beat_mshr_o    (write_mshr_o),
      .beat_is_entry_o(writer_sends_entry),
      .beat_number_o  (writer_beat),
      .done_o         (writer_done),
      .done_mshr_o    (writer_done_mshr),
      .done_is_entry_o(writer_done_entry),
      .done_failed_o  (writer_failed),
      .axi_awvalid_o  (axi_awvalid_o),
      .axi_awready_i  (axi_awready_i),
      .axi_awid_o     (axi_awid_o),
      .axi_awaddr_o   (axi_awaddr_o),
      .axi_awlen_o    (axi_awlen_o),
      .axi_wvalid_o   (axi_wvalid_o),
      .axi_wready_i   (axi_wready_i),
      .axi_wlast_o    (axi_wlast_o),
      .axi_bvalid_i   (axi_bvalid_i),
      .axi_bid_i      (axi_bid_i),
      .axi_bresp_i    (axi_bresp_i)
  );
endmodule

`default_nettype wire
