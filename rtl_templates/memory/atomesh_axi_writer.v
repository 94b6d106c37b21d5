// The write channels of a bank's AXI4 master. It sends one burst after the other, without waiting
// for their responses, which may come in any order.
//
// All of a burst's words must be ready when it starts. So this master never blocks a channel that
// other masters may share.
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
    input  wire [       7:0] last_beat_i,

    // The word that the parent module is to put on `wdata`
    output reg [MSHR_W-1:0] beat_mshr_o,
    output reg              beat_is_entry_o,
    output reg [       7:0] beat_number_o,

    output reg               done_o,
    output reg  [MSHR_W-1:0] done_mshr_o,
    output wire              done_is_entry_o,
    output reg               done_failed_o,

    // AXI4
    output reg                 axi_awvalid_o,
    input  wire                axi_awready_i,
    output wire [AXI_ID_W-1:0] axi_awid_o,
    output reg  [        31:0] axi_awaddr_o,
    output reg  [         7:0] axi_awlen_o,
    output reg                 axi_wvalid_o,
    input  wire                axi_wready_i,
    output wire                axi_wlast_o,
    input  wire                axi_bvalid_i,
    input  wire [AXI_ID_W-1:0] axi_bid_i,
    input  wire [         1:0] axi_bresp_i
);
  // A bank with one register has no bits for it in its IDs.
  wire [MSHR_W+ID_W-1:0] burst_id = {beat_mshr_o, id_i};
  wire [AXI_ID_W:0] done_id = {1'b0, axi_bid_i};

  assign ready_o     = !axi_awvalid_o && !axi_wvalid_o;
  assign axi_awid_o  = burst_id[AXI_ID_W-1:0];
  assign axi_wlast_o = beat_number_o == axi_awlen_o;

  always @(posedge clk_i) begin
    if (start_i) begin
      {axi_awvalid_o, axi_wvalid_o, axi_awaddr_o, axi_awlen_o} <= {2'b11, address_i, last_beat_i};
      {beat_mshr_o, beat_is_entry_o, beat_number_o} <= {mshr_i, is_entry_i, 8'd0};
    end else begin
      if (axi_awready_i) axi_awvalid_o <= 1'b0;
      if (axi_wvalid_o && axi_wready_i) begin
        {axi_wvalid_o, beat_number_o} <= {!axi_wlast_o, beat_number_o + 8'd1};
      end
    end

    // SLVERR and DECERR have the upper bit set.
    done_o <= axi_bvalid_i;
    if (axi_bvalid_i) {done_mshr_o, done_failed_o} <= {done_id[ID_W+:MSHR_W], axi_bresp_i[1]};

    if (rst_i) {axi_awvalid_o, axi_wvalid_o, done_o} <= 0;
  end

  atomesh_axi_order #(`ATOMESH_PASS_PARAMS) u_order (
      .clk_i            (clk_i),
      .rst_i            (rst_i),
      .idle_o           (idle_o),
      .start_i          (start_i),
      .start_mshr_i     (mshr_i),
      .start_is_entry_i (is_entry_i),
      .answer_i         (done_o),
      .answer_mshr_i    (done_mshr_o),
      .answer_last_i    (1'b1),
      .answer_is_entry_o(done_is_entry_o)
  );

  wire unused_bits = ^{burst_id, done_id, axi_bresp_i[0]};

  `ATOMESH_ASSERT(!axi_bvalid_i || axi_bid_i[ID_W-1:0] == id_i,
                  "an AXI write response is for another bank")
endmodule

`default_nettype wire
