// Sends the snoop response to one invalidation: a single cell, the beats of a dirty line, or the
// address of the cache's miss.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_l1_snoop_rsp #(`ATOMESH_UNIT_PARAMS) (
    input  wire                               clk_i,
    input  wire                               rst_i,
    input  wire [`ATOMESH_L1_SNOOP_RSP_W-1:0] action_i,
    input  wire [     `ATOMESH_L1_LINE_W-1:0] line_action_i,
    input  wire [                   ID_W-1:0] bank_i,
    input  wire [            SNOOP_TAG_W-1:0] tag_i,
    input  wire                               rival_may_wait_i,  // refuse with Wait, not Nack
    input  wire [  `ATOMESH_LOSER_INFO_W-1:0] loser_info_i,
    output reg                                busy_o,

    input wire                 beat_valid_i,
    input wire                 beat_last_i,
    input wire [LINK_BITS-1:0] array_data_i,
    input wire [LINK_BITS-1:0] writeback_data_i,
    input wire [  WADDR_W-1:0] miss_address_i,

    output wire                             repval_o,
    input  wire                             repack_i,
    output reg  [ `ATOMESH_SNOOP_RSP_W-1:0] pkind_o,
    output reg  [                 ID_W-1:0] pbank_o,
    output reg  [          SNOOP_TAG_W-1:0] ptag_o,
    output reg  [`ATOMESH_LOSER_INFO_W-1:0] pprize_o,
    output wire                             pdirty_o,
    output reg  [            LINK_BITS-1:0] pdata_o,
    output wire                             peop_o
);
  reg from_array_q, from_writeback_q;
  reg [WADDR_W-1:0] miss_address_q;

  wire start = action_i != `ATOMESH_L1_SNOOP_RSP_NONE;
  wire is_refusal = action_i == `ATOMESH_L1_SNOOP_RSP_NACK
                 || action_i == `ATOMESH_L1_SNOOP_RSP_NACK_OVERFLOW;
  wire sends_line = from_array_q || from_writeback_q;
  wire sends_address = `ATOMESH_REMOTE_PROBES && pkind_o == `ATOMESH_SNOOP_RSP_WAITING;

  assign repval_o = busy_o && (!sends_line || beat_valid_i);
  assign pdirty_o = sends_line || sends_address;
  assign peop_o   = !sends_line || beat_last_i;

  always @* begin
    pdata_o = 0;
    if (`ATOMESH_WRITE_THROUGH) pdata_o[2+:WADDR_W] = miss_address_q;
    else pdata_o = from_writeback_q ? writeback_data_i : array_data_i;
  end

  always @(posedge clk_i) begin
    if (rst_i) busy_o <= 1'b0;
    else if (start) busy_o <= 1'b1;
    else if (repval_o && repack_i && peop_o) busy_o <= 1'b0;

    if (start) begin
      pbank_o          <= bank_i;
      ptag_o           <= tag_i;
      pprize_o         <= loser_info_i;
      from_array_q     <= line_action_i == `ATOMESH_L1_LINE_SUPPLY;
      from_writeback_q <= line_action_i == `ATOMESH_L1_LINE_SUPPLY_BUFFERED;
      miss_address_q   <= miss_address_i;
    end

    case (action_i)
      `ATOMESH_L1_SNOOP_RSP_ACK:           pkind_o <= `ATOMESH_SNOOP_RSP_ACK;
      `ATOMESH_L1_SNOOP_RSP_ACK_SHARED:    pkind_o <= `ATOMESH_SNOOP_RSP_ACK_SHARED;
      `ATOMESH_L1_SNOOP_RSP_NACK:          pkind_o <= `ATOMESH_SNOOP_RSP_NACK;
      `ATOMESH_L1_SNOOP_RSP_NACK_OVERFLOW: pkind_o <= `ATOMESH_SNOOP_RSP_NACK_OVERFLOW;
      `ATOMESH_L1_SNOOP_RSP_WAITING:       pkind_o <= `ATOMESH_SNOOP_RSP_WAITING;
      `ATOMESH_L1_SNOOP_RSP_RETRY:         pkind_o <= `ATOMESH_SNOOP_RSP_RETRY;
      default:                             ;
    endcase
    if (is_refusal && rival_may_wait_i) pkind_o <= `ATOMESH_SNOOP_RSP_WAIT;
  end
endmodule

`default_nettype wire
