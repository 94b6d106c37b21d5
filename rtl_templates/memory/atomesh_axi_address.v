// An address channel of a bank's AXI master. AXI3 allows 16 beats in a burst. The directory entry
// of a very large system has more, and so takes several bursts with one ID.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_axi_address #(`ATOMESH_UNIT_PARAMS) (
    input wire            clk_i,
    input wire            rst_i,
    input wire [ID_W-1:0] id_i,

    input  wire              start_i,    // only while ready
    output wire              ready_o,
    input  wire [MSHR_W-1:0] mshr_i,
    input  wire [      31:0] address_i,  // aligned to the transfer's length
    input  wire [       5:0] last_beat_i,

    output wire              burst_starts_o,
    input  wire              burst_sending_i,  // its data hold up the next one
    output reg  [MSHR_W-1:0] burst_mshr_o,

    output reg                 axi_valid_o,
    input  wire                axi_ready_i,
    output wire [AXI_ID_W-1:0] axi_id_o,
    output reg  [        31:0] axi_addr_o,
    output wire [         7:0] axi_len_o
);
  localparam SPLITS = `ATOMESH_AXI_BEATS(ENTRY_WORDS) > 16;
  localparam BURST_BITS = $clog2(16 * AXI_BITS / 8);

  reg [1:0] bursts_left_q;
  reg [3:0] len_q;

  // A bank with one register has no bits for it in its IDs.
  wire [MSHR_W+ID_W-1:0] id = {burst_mshr_o, id_i};
  wire free = !axi_valid_o && !burst_sending_i;
  wire continues = SPLITS && free && bursts_left_q != 0;

  assign ready_o        = free && !continues;
  assign burst_starts_o = start_i || continues;
  assign axi_id_o       = id[AXI_ID_W-1:0];
  assign axi_len_o      = {4'b0, len_q};

  always @(posedge clk_i) begin
    axi_valid_o <= burst_starts_o || axi_valid_o && !axi_ready_i;
    if (start_i) {burst_mshr_o, axi_addr_o} <= {mshr_i, address_i};
    if (start_i) {bursts_left_q, len_q} <= last_beat_i;
    if (continues) begin
      axi_addr_o[BURST_BITS+:2] <= axi_addr_o[BURST_BITS+:2] + 2'd1;
      bursts_left_q <= bursts_left_q - 2'd1;
    end
    if (rst_i) {axi_valid_o, bursts_left_q} <= 0;
  end

  wire unused_id = ^id;
endmodule

`default_nettype wire
