// A bank's memory in DRAM, through an AXI4 master whose bursts AXI3 accepts too. Its ports are
// those of atomesh_bank_sram, but a write of an entry lasts for as long as `entry_writing_o` shows
// it, and a register may have a read and a write of two different lines outstanding.
//
//   entry_* --> entry_cache ------------+--> reader <--> AR, R
//                                       |
//   burst_* --> upsizer or downsizer ---+--> writer <--> AW, W, B
//
// A burst's ID is {register, bank}. Each byte is at the address that the cores use for it. AXI's
// byte lanes are little-endian, so within a word they are the reverse of the cores'.
//
// After a SLVERR or DECERR no transfer starts, and none delivers more data or ends. So the bank
// stops before it can use a corrupt line, log or directory entry.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_bank_axi #(`ATOMESH_UNIT_PARAMS) (
    `include "atomesh_axi_ports.vh"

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
    output wire [ BANK_MSHRS-1:0] written_o
);
  localparam [31:0] SIZE = $clog2(AXI_BITS / 8);

  wire cache_idle, cache_valid, cache_write;
  wire [BANK_MSHRS-1:0] cache_may_read;
  wire [MSHR_W-1:0] cache_mshr;
  wire [31:0] cache_address;
  wire [5:0] cache_last_beat;
  wire [AXI_BITS-1:0] cache_write_data;
  wire [AXI_BITS/8-1:0] cache_write_strobes;

  // The bank's bursts in beats of the port
  wire line_idle, line_valid, line_ready, line_write, line_read_valid;
  wire [MSHR_W-1:0] line_mshr;
  wire [WADDR_W-1:0] line_address;
  wire [3:0] line_last_beat;
  wire [AXI_BITS-1:0] line_read_data, line_write_data;
  wire [AXI_BITS/8-1:0] line_write_be;

  wire reader_idle, reader_ready, reader_valid, reader_is_entry, reader_last, reader_failed;
  wire [MSHR_W-1:0] reader_mshr;
  wire [5:0] reader_beat;
  wire [AXI_BITS-1:0] reader_data;

  wire writer_idle, writer_ready, writer_sends_entry;
  wire response_valid, response_is_entry, response_last, response_failed;
  wire [MSHR_W-1:0] writer_mshr, response_mshr;
  wire [5:0] writer_beat;

  reg failed_q;

  // ---------------------------------------------------------------- Starting a transfer

  // A line is read just after its entry, so that the decision need not wait for all its beats.
  wire is_entry = cache_valid && (cache_write ? writer_ready : reader_ready);
  assign line_ready = !is_entry && !failed_q
                   && (line_write ? writer_ready : reader_ready && !cache_may_read[line_mshr]);

  wire start = is_entry && !failed_q || line_valid && line_ready;
  wire write = is_entry ? cache_write : line_write;
  wire [MSHR_W-1:0] mshr = is_entry ? cache_mshr : line_mshr;
  wire [5:0] last_beat = is_entry ? cache_last_beat : {2'b0, line_last_beat};

  reg [31:0] offset;
  always @* begin
    offset = 0;
    if (is_entry) offset = cache_address;
    else offset[2+:WADDR_W] = line_address;
  end

  wire [31:0] address = `ATOMESH_DRAM_BASE + (offset >> SIZE << SIZE);

  // Full beats, incrementing, normal memory that is not cached, unprivileged data.
  localparam [11:0] ATTRIBUTES = {SIZE[2:0], 2'b01, 4'b0011, 3'b000};
  assign {axi_awsize_o, axi_awburst_o, axi_awcache_o, axi_awprot_o} = ATTRIBUTES;
  assign {axi_arsize_o, axi_arburst_o, axi_arcache_o, axi_arprot_o} = ATTRIBUTES;
  assign {axi_bready_o, axi_rready_o} = 2'b11;

  // ---------------------------------------------------------------- Errors

  reg [MSHR_W+1:0] failed_burst_q;
  wire [31:0] failed_address;

  wire read_fails = reader_valid && reader_failed;
  wire write_fails = response_valid && response_failed;
  wire read_ok = reader_valid && !reader_failed && !failed_q;
  wire write_ok = response_valid && !response_failed && !failed_q;

  always @(posedge clk_i) begin
    failed_q <= !rst_i && (failed_q || read_fails || write_fails);
    if (!failed_q && read_fails) failed_burst_q <= {reader_mshr, reader_is_entry, 1'b0};
    else if (!failed_q && write_fails) failed_burst_q <= {response_mshr, response_is_entry, 1'b1};
  end

  assign {axi_error_o, axi_error_address_o} = {failed_q, failed_q ? failed_address : 32'b0};

  atomesh_regfile #(.DEPTH(2 ** (MSHR_W + 2)), .INDEX_W(MSHR_W + 2), .WIDTH(32)) u_addresses (
      .clk_i        (clk_i),
      .write_i      (start),
      .write_index_i({mshr, is_entry, write}),
      .write_data_i (address),
      .read_index_i (failed_burst_q),
      .read_data_o  (failed_address)
  );

  // ---------------------------------------------------------------- Data

  wire [BANK_MSHRS-1:0] written = `ATOMESH_MSHR_SET(write_ok && response_last, response_mshr);

  assign line_read_valid = read_ok && !reader_is_entry;
  assign written_o       = written & {BANK_MSHRS{!response_is_entry}};
  assign entry_ready_o   = ready_o;
  assign idle_o          = cache_idle && line_idle && reader_idle && writer_idle;

  genvar word;
  generate
    for (word = 0; word < AXI_BITS / 32; word = word + 1) begin : g_word
      wire [31:0] read_word = reader_data[32*word+:32];
      wire [31:0] write_word = line_write_data[32*word+:32];
      wire [3:0] write_be = line_write_be[4*word+:4];

      assign line_read_data[32*word+:32] = `ATOMESH_SWAPPED_BYTES(read_word);
      assign {axi_wstrb_o[4*word+:4], axi_wdata_o[32*word+:32]} =
          writer_sends_entry ? {cache_write_strobes[4*word+:4], cache_write_data[32*word+:32]}
        : {`ATOMESH_SWAPPED_LANES(write_be), `ATOMESH_SWAPPED_BYTES(write_word)};
    end

    if (AXI_BITS > LINK_BITS) begin : g_wider
      atomesh_axi_upsizer #(`ATOMESH_PASS_PARAMS, .PORT_BITS(AXI_BITS)) u_upsizer (
          .clk_i            (clk_i),
          .rst_i            (rst_i),
          .idle_o           (line_idle),
          .burst_valid_i    (burst_valid_i),
          .burst_ready_o    (burst_ready_o),
          .burst_write_i    (burst_write_i),
          .burst_mshr_i     (burst_mshr_i),
          .burst_address_i  (burst_address_i),
          .burst_last_beat_i(burst_last_beat_i),
          .read_valid_o     (read_valid_o),
          .read_mshr_o      (read_mshr_o),
          .read_beat_o      (read_beat_o),
          .read_last_o      (read_last_o),
          .read_data_o      (read_data_o),
          .write_mshr_o     (write_mshr_o),
          .write_beat_o     (write_beat_o),
          .write_data_i     (write_data_i),
          .write_be_i       (write_be_i),
          .port_valid_o     (line_valid),
          .port_ready_i     (line_ready),
          .port_write_o     (line_write),
          .port_mshr_o      (line_mshr),
          .port_address_o   (line_address),
          .port_last_beat_o (line_last_beat),
          .port_read_valid_i(line_read_valid),
          .port_read_mshr_i (reader_mshr),
          .port_read_beat_i (reader_beat[3:0]),
          .port_read_data_i (line_read_data),
          .port_write_mshr_i(writer_mshr),
          .port_write_beat_i(writer_beat[3:0]),
          .port_write_data_o(line_write_data),
          .port_write_be_o  (line_write_be)
      );
    end else begin : g_no_wider
      assign {line_idle, line_valid, burst_ready_o} = {1'b1, burst_valid_i, line_ready};
      assign {line_write, line_mshr, line_address} = {burst_write_i, burst_mshr_i, burst_address_i};
      assign {read_mshr_o, read_last_o, write_mshr_o} = {reader_mshr, reader_last, writer_mshr};
    end

    if (AXI_BITS < LINK_BITS) begin : g_narrower
      atomesh_axi_downsizer #(`ATOMESH_PASS_PARAMS, .PORT_BITS(AXI_BITS)) u_downsizer (
          .clk_i            (clk_i),
          .burst_last_beat_i(burst_last_beat_i),
          .read_valid_o     (read_valid_o),
          .read_beat_o      (read_beat_o),
          .read_data_o      (read_data_o),
          .write_beat_o     (write_beat_o),
          .write_data_i     (write_data_i),
          .write_be_i       (write_be_i),
          .port_last_beat_o (line_last_beat),
          .port_read_valid_i(line_read_valid),
          .port_read_mshr_i (reader_mshr),
          .port_read_beat_i (reader_beat[3:0]),
          .port_read_data_i (line_read_data),
          .port_write_beat_i(writer_beat[3:0]),
          .port_write_data_o(line_write_data),
          .port_write_be_o  (line_write_be)
      );
    end else if (AXI_BITS == LINK_BITS) begin : g_as_wide
      assign {line_last_beat, write_beat_o} = {burst_last_beat_i, writer_beat[3:0]};
      assign {read_valid_o, read_beat_o} = {line_read_valid, reader_beat[3:0]};
      assign read_data_o = line_read_data;
      assign {line_write_data, line_write_be} = {write_data_i, write_be_i};
    end
  endgenerate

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
      .read_mshr_i      (reader_mshr),
      .read_beat_i      (reader_beat),
      .read_last_i      (reader_last),
      .read_data_i      (reader_data),
      .write_mshr_i     (writer_mshr),
      .write_beat_i     (writer_beat),
      .write_data_o     (cache_write_data),
      .write_strobes_o  (cache_write_strobes),
      .written_i        (written & {BANK_MSHRS{response_is_entry}})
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
      .beat_mshr_o    (reader_mshr),
      .beat_is_entry_o(reader_is_entry),
      .beat_number_o  (reader_beat),
      .beat_last_o    (reader_last),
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
      .clk_i              (clk_i),
      .rst_i              (rst_i),
      .id_i               (id_i),
      .idle_o             (writer_idle),
      .start_i            (start && write),
      .ready_o            (writer_ready),
      .mshr_i             (mshr),
      .is_entry_i         (is_entry),
      .address_i          (address),
      .last_beat_i        (last_beat),
      .beat_mshr_o        (writer_mshr),
      .beat_is_entry_o    (writer_sends_entry),
      .beat_number_o      (writer_beat),
      .response_valid_o   (response_valid),
      .response_mshr_o    (response_mshr),
      .response_is_entry_o(response_is_entry),
      .response_last_o    (response_last),
      .response_failed_o  (response_failed),
      .axi_awvalid_o      (axi_awvalid_o),
      .axi_awready_i      (axi_awready_i),
      .axi_awid_o         (axi_awid_o),
      .axi_awaddr_o       (axi_awaddr_o),
      .axi_awlen_o        (axi_awlen_o),
      .axi_wvalid_o       (axi_wvalid_o),
      .axi_wready_i       (axi_wready_i),
      .axi_wlast_o        (axi_wlast_o),
      .axi_bvalid_i       (axi_bvalid_i),
      .axi_bid_i          (axi_bid_i),
      .axi_bresp_i        (axi_bresp_i)
  );
endmodule

`default_nettype wire
