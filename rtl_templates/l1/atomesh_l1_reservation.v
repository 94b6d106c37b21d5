// The reservation of a load-linked: one word, for as long as its line stays in the cache.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_l1_reservation #(`ATOMESH_UNIT_PARAMS) (
    input  wire               clk_i,
    input  wire               rst_i,
    input  wire [WADDR_W-1:0] address_i,  // of the core's request
    input  wire               reserve_i,
    input  wire               clear_i,
    input  wire               line_invalidated_i,
    input  wire [WADDR_W-1:0] invalidated_address_i,
    output wire               valid_o
);
  reg valid_q;
  reg [WADDR_W-1:0] address_q;

  assign valid_o = valid_q && address_q == address_i;

  always @(posedge clk_i) begin
    if (rst_i) valid_q <= 1'b0;
    else if (reserve_i) valid_q <= 1'b1;
    else if (clear_i || line_invalidated_i && `ATOMESH_SAME_LINE(invalidated_address_i, address_q))
      valid_q <= 1'b0;

    if (reserve_i) address_q <= address_i;
  end

  wire unused_word = ^invalidated_address_i;
endmodule

`default_nettype wire
