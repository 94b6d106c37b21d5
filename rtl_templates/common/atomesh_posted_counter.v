// Counts posted commands, which are sent without waiting for their responses. Up to seven may be
// outstanding.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_posted_counter (
    input  wire clk_i,
    input  wire rst_i,
    input  wire sent_i,
    input  wire ack_i,
    output wire none_o,
    output wire full_o
);
  reg [2:0] count_q;

  assign none_o = count_q == 3'd0;
  assign full_o = count_q == 3'd7;

  always @(posedge clk_i) begin
    if (rst_i) count_q <= 3'd0;
    else if (sent_i != ack_i) count_q <= count_q + (sent_i ? 3'd1 : 3'd7);
  end
endmodule

`default_nettype wire
