// The reply to one invalidation: a single cell, or the words of a dirty line.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_l1_reply (
    input  wire                           clk_i,
    input  wire                           rst_i,
    input  wire [`ATOMESH_L1_REPLY_W-1:0] action_i,
    input  wire [      `ATOMESH_ID_W-1:0] bank_i,
    input  wire                           from_array_i,
    input  wire                           from_buffer_i,
    output reg                            busy_o,

    input  wire                           word_valid_i,
    input  wire                           word_last_i,
    input  wire [                   31:0] array_word_i,
    input  wire [                   31:0] buffer_word_i,

    output wire                           repval_o,
    input  wire                           repack_i,
    output reg  [   `ATOMESH_REPLY_W-1:0] pkind_o,
    output reg  [      `ATOMESH_ID_W-1:0] pbank_o,
    output reg                            pdirty_o,
    output wire [                   31:0] pdata_o,
    output wire                           peop_o
);
  reg  from_buffer_q;
  wire start = action_i != `ATOMESH_L1_REPLY_NONE;

  assign repval_o = busy_o && (!pdirty_o || word_valid_i);
  assign pdata_o  = from_buffer_q ? buffer_word_i : array_word_i;
  assign peop_o   = !pdirty_o || word_last_i;

  always @(posedge clk_i) begin
    if (rst_i) busy_o <= 1'b0;
    else if (start) busy_o <= 1'b1;
    else if (repval_o && repack_i && peop_o) busy_o <= 1'b0;

    if (start) {pbank_o, pdirty_o, from_buffer_q} <= {bank_i, from_array_i || from_buffer_i, from_buffer_i};

    case (action_i)
      `ATOMESH_L1_REPLY_ACK:           pkind_o <= `ATOMESH_REPLY_ACK;
      `ATOMESH_L1_REPLY_ACK_SHARED:    pkind_o <= `ATOMESH_REPLY_ACK_SHARED;
      `ATOMESH_L1_REPLY_NACK:          pkind_o <= `ATOMESH_REPLY_NACK;
      `ATOMESH_L1_REPLY_NACK_OVERFLOW: pkind_o <= `ATOMESH_REPLY_NACK_OVERFLOW;
      default:                         ;
    endcase
  end
endmodule

`default_nettype wire
