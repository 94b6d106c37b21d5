// The read channels of a bank's AXI master. Bursts with different IDs may be answered in any order,
// and their beats may interleave. It always accepts read data, and passes it on a cycle later.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_axi_reader #(`ATOMESH_UNIT_PARAMS) (
    input  wire            clk_i,
    input  wire            rst_i,
    input  wire [ID_W-1:0] id_i,
    output wire            idle_o,

    input  wire              start_i,  // only while ready
    output wire              ready_o,
    input  wire [MSHR_W-1:0] mshr_i,
    input  wire              is_entry_i,
    input  wire [      31:0] address_i,
    input  wire [       5:0] last_beat_i,

    output reg                 beat_valid_o,
    output reg  [  MSHR_W-1:0] beat_mshr_o,
    output wire                beat_is_entry_o,
    output wire [         5:0] beat_number_o,
    output wire                beat_last_o,
    output reg                 beat_failed_o,
    output reg  [AXI_BITS-1:0] beat_data_o,

    // AXI4
    output wire                axi_arvalid_o,
    input  wire                axi_arready_i,
    output wire [AXI_ID_W-1:0] axi_arid_o,
    output wire [        31:0] axi_araddr_o,
    output wire [         7:0] axi_arlen_o,
    input  wire                axi_rvalid_i,
    input  wire [AXI_ID_W-1:0] axi_rid_i,
    input  wire [AXI_BITS-1:0] axi_rdata_i,
    input  wire [         1:0] axi_rresp_i,
    input  wire                axi_rlast_i
);
  reg ends_burst_q;

  wire unused_burst_starts;
  wire [MSHR_W-1:0] unused_burst_mshr;

  // A bank with one register has no bits for it in its IDs.
  wire [AXI_ID_W:0] beat_id = {1'b0, axi_rid_i};

  // SLVERR and DECERR have the upper bit set.
  always @(posedge clk_i) begin
    beat_valid_o <= !rst_i && axi_rvalid_i;
    if (axi_rvalid_i) begin
      {beat_mshr_o, ends_burst_q} <= {beat_id[ID_W+:MSHR_W], axi_rlast_i};
      {beat_failed_o, beat_data_o} <= {axi_rresp_i[1], axi_rdata_i};
    end
  end

  atomesh_axi_address #(`ATOMESH_PASS_PARAMS) u_address (
      .clk_i          (clk_i),
      .rst_i          (rst_i),
      .id_i           (id_i),
      .start_i        (start_i),
      .ready_o        (ready_o),
      .mshr_i         (mshr_i),
      .address_i      (address_i),
      .last_beat_i    (last_beat_i),
      .burst_starts_o (unused_burst_starts),
      .burst_sending_i(1'b0),
      .burst_mshr_o   (unused_burst_mshr),
      .axi_valid_o    (axi_arvalid_o),
      .axi_ready_i    (axi_arready_i),
      .axi_id_o       (axi_arid_o),
      .axi_addr_o     (axi_araddr_o),
      .axi_len_o      (axi_arlen_o)
  );

  atomesh_axi_order #(
      `ATOMESH_PASS_PARAMS,
      .LINE_ANSWERS (`ATOMESH_AXI_BEATS(LINE_WORDS)),
      .ENTRY_ANSWERS(`ATOMESH_AXI_BEATS(ENTRY_WORDS))
  ) u_order (
      .clk_i              (clk_i),
      .rst_i              (rst_i),
      .idle_o             (idle_o),
      .start_i            (start_i),
      .start_mshr_i       (mshr_i),
      .start_is_entry_i   (is_entry_i),
      .answer_i           (beat_valid_o),
      .answer_mshr_i      (beat_mshr_o),
      .answer_ends_burst_i(ends_burst_q),
      .answer_is_entry_o  (beat_is_entry_o),
      .answer_number_o    (beat_number_o),
      .answer_last_o      (beat_last_o)
  );

  wire unused_bits = ^{beat_id, axi_rresp_i[0]};

  `ATOMESH_ASSERT(!axi_rvalid_i || axi_rid_i[ID_W-1:0] == id_i, "AXI read data is for another bank")
endmodule

`default_nettype wire
