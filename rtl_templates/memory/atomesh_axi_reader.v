// The read channels of a bank's AXI4 master. Bursts with different IDs may be answered in any
// order, and their words may interleave. It always accepts read data, and passes it on a cycle
// later.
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
    input  wire [       7:0] last_beat_i,

    output reg               beat_valid_o,
    output reg  [MSHR_W-1:0] beat_mshr_o,
    output wire              beat_is_entry_o,
    output wire [       7:0] beat_number_o,
    output reg               beat_last_o,
    output reg               beat_failed_o,
    output reg  [      31:0] beat_data_o,

    // AXI4
    output reg                 axi_arvalid_o,
    input  wire                axi_arready_i,
    output reg  [AXI_ID_W-1:0] axi_arid_o,
    output reg  [        31:0] axi_araddr_o,
    output reg  [         7:0] axi_arlen_o,
    input  wire                axi_rvalid_i,
    input  wire [AXI_ID_W-1:0] axi_rid_i,
    input  wire [        31:0] axi_rdata_i,
    input  wire [         1:0] axi_rresp_i,
    input  wire                axi_rlast_i
);
  localparam BEAT_W = `ATOMESH_INDEX_W(`ATOMESH_MAX(LINE_WORDS, ENTRY_WORDS));

  reg [BANK_MSHRS-1:0] in_burst_q;  // a burst's first word has arrived, but not its last

  // A bank with one register has no bits for it in its IDs.
  wire [MSHR_W+ID_W-1:0] start_id = {mshr_i, id_i};
  wire [AXI_ID_W:0] beat_id = {1'b0, axi_rid_i};

  wire [BEAT_W-1:0] next_beat;
  wire [BEAT_W-1:0] beat = in_burst_q[beat_mshr_o] ? next_beat : {BEAT_W{1'b0}};
  wire [BANK_MSHRS-1:0] arriving = `ATOMESH_MSHR_SET(beat_valid_o, beat_mshr_o);

  assign ready_o       = !axi_arvalid_o;
  assign beat_number_o = {{8 - BEAT_W{1'b0}}, beat};

  always @(posedge clk_i) begin
    axi_arvalid_o <= !rst_i && (start_i || axi_arvalid_o && !axi_arready_i);
    if (start_i) begin
      {axi_arid_o, axi_araddr_o, axi_arlen_o} <= {start_id[AXI_ID_W-1:0], address_i, last_beat_i};
    end

    // SLVERR and DECERR have the upper bit set.
    beat_valid_o <= !rst_i && axi_rvalid_i;
    if (axi_rvalid_i) begin
      {beat_mshr_o, beat_last_o} <= {beat_id[ID_W+:MSHR_W], axi_rlast_i};
      {beat_failed_o, beat_data_o} <= {axi_rresp_i[1], axi_rdata_i};
    end

    in_burst_q <= in_burst_q & ~arriving | arriving & {BANK_MSHRS{!beat_last_o}};
    if (rst_i) in_burst_q <= 0;
  end

  atomesh_regfile #(.DEPTH(BANK_MSHRS), .INDEX_W(MSHR_W), .WIDTH(BEAT_W)) u_next_beats (
      .clk_i        (clk_i),
      .write_i      (beat_valid_o),
      .write_index_i(beat_mshr_o),
      .write_data_i (beat + 1'b1),
      .read_index_i (beat_mshr_o),
      .read_data_o  (next_beat)
  );

  atomesh_axi_order #(`ATOMESH_PASS_PARAMS) u_order (
      .clk_i            (clk_i),
      .rst_i            (rst_i),
      .idle_o           (idle_o),
      .start_i          (start_i),
      .start_mshr_i     (mshr_i),
      .start_is_entry_i (is_entry_i),
      .answer_i         (beat_valid_o),
      .answer_mshr_i    (beat_mshr_o),
      .answer_last_i    (beat_last_o),
      .answer_is_entry_o(beat_is_entry_o)
  );

  wire unused_bits = ^{start_id, beat_id, axi_rresp_i[0]};

  `ATOMESH_ASSERT(!axi_rvalid_i || axi_rid_i[ID_W-1:0] == id_i, "AXI read data is for another bank")
endmodule

`default_nettype wire
