// The write channels of a bank's AXI master. It sends one burst after the other, without waiting
// for their responses, which may come in any order.
//
// All of a burst's beats must be ready when it starts. So this master never blocks a channel that
// other masters may share. `awid` holds until the last beat, and so can serve as AXI3's `wid`.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_axi_writer #(`ATOMESH_UNIT_PARAMS) (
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

    // The beat that the parent module is to put on `wdata`
    output wire [MSHR_W-1:0] beat_mshr_o,
    output reg               beat_is_entry_o,
    output reg  [       5:0] beat_number_o,

    output reg               response_valid_o,
    output reg  [MSHR_W-1:0] response_mshr_o,
    output wire              response_is_entry_o,
    output wire              response_last_o,  // of its transfer
    output reg               response_failed_o,

    // AXI4
    output wire                axi_awvalid_o,
    input  wire                axi_awready_i,
    output wire [AXI_ID_W-1:0] axi_awid_o,
    output wire [        31:0] axi_awaddr_o,
    output wire [         7:0] axi_awlen_o,
    output reg                 axi_wvalid_o,
    input  wire                axi_wready_i,
    output wire                axi_wlast_o,
    input  wire                axi_bvalid_i,
    input  wire [AXI_ID_W-1:0] axi_bid_i,
    input  wire [         1:0] axi_bresp_i
);
  wire burst_starts;
  wire [5:0] unused_response_number;

  // A bank with one register has no bits for it in its IDs.
  wire [AXI_ID_W:0] response_id = {1'b0, axi_bid_i};
  wire beat_leaves = axi_wvalid_o && axi_wready_i;

  assign axi_wlast_o = beat_number_o[3:0] == axi_awlen_o[3:0];

  always @(posedge clk_i) begin
    axi_wvalid_o <= burst_starts || axi_wvalid_o && !(beat_leaves && axi_wlast_o);
    if (start_i) {beat_is_entry_o, beat_number_o} <= {is_entry_i, 6'd0};
    else if (beat_leaves) beat_number_o <= beat_number_o + 6'd1;

    // SLVERR and DECERR have the upper bit set.
    response_valid_o <= axi_bvalid_i;
    if (axi_bvalid_i) begin
      {response_mshr_o, response_failed_o} <= {response_id[ID_W+:MSHR_W], axi_bresp_i[1]};
    end

    if (rst_i) {axi_wvalid_o, response_valid_o} <= 0;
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
      .burst_starts_o (burst_starts),
      .burst_sending_i(axi_wvalid_o),
      .burst_mshr_o   (beat_mshr_o),
      .axi_valid_o    (axi_awvalid_o),
      .axi_ready_i    (axi_awready_i),
      .axi_id_o       (axi_awid_o),
      .axi_addr_o     (axi_awaddr_o),
      .axi_len_o      (axi_awlen_o)
  );

  atomesh_axi_order #(
      `ATOMESH_PASS_PARAMS,
      .ENTRY_ANSWERS(`ATOMESH_DIVIDE_UP(`ATOMESH_AXI_BEATS(ENTRY_WORDS), 16))
  ) u_order (
      .clk_i              (clk_i),
      .rst_i              (rst_i),
      .idle_o             (idle_o),
      .start_i            (start_i),
      .start_mshr_i       (mshr_i),
      .start_is_entry_i   (is_entry_i),
      .answer_i           (response_valid_o),
      .answer_mshr_i      (response_mshr_o),
      .answer_ends_burst_i(1'b1),
      .answer_is_entry_o  (response_is_entry_o),
      .answer_number_o    (unused_response_number),
      .answer_last_o      (response_last_o)
  );

  wire unused_bits = ^{response_id, axi_bresp_i[0]};

  `ATOMESH_ASSERT(!axi_bvalid_i || axi_bid_i[ID_W-1:0] == id_i,
                  "an AXI write response is for another bank")
endmodule

`default_nettype wire
