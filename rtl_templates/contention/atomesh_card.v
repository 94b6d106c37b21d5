// A transaction's card: the numbers that its requests carry for the holder's policy. This writes the
// core's own, and reads the rival's. A number that the policy never asks about takes no bits.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_card (
    // Each has 32 bits. From the top: waited, retries, losses, wins, overflows, opens, accesses,
    // priority and stamp.
    input  wire [           9*32-1:0] own_i,
    output wire [`ATOMESH_PRIO_W-1:0] card_o,
    input  wire [`ATOMESH_PRIO_W-1:0] rival_card_i,
    output wire [           9*32-1:0] rival_o
);
  function integer bits_of(input integer number);
    case (number)
      0:       bits_of = `ATOMESH_CARD_STAMP_BITS;
      1:       bits_of = `ATOMESH_CARD_PRIORITY_BITS;
      2:       bits_of = `ATOMESH_CARD_ACCESSES_BITS;
      3:       bits_of = `ATOMESH_CARD_OPENS_BITS;
      4:       bits_of = `ATOMESH_CARD_OVERFLOWS_BITS;
      5:       bits_of = `ATOMESH_CARD_WINS_BITS;
      6:       bits_of = `ATOMESH_CARD_LOSSES_BITS;
      7:       bits_of = `ATOMESH_CARD_RETRIES_BITS;
      default: bits_of = `ATOMESH_CARD_WAITED_BITS;
    endcase
  endfunction

  function integer place_of(input integer number);
    integer earlier;
    begin
      place_of = 1;
      for (earlier = 0; earlier < number; earlier = earlier + 1) begin
        place_of = place_of + bits_of(earlier);
      end
    end
  endfunction

  assign card_o[0] = 1'b1;  // A plain request's card is 0.

  genvar n;
  generate
    for (n = 0; n < 9; n = n + 1) begin : g_number
      localparam BITS = bits_of(n), AT = place_of(n);
      if (BITS > 0) begin : g_sent
        assign card_o[AT+:BITS]    = own_i[32*n+:BITS];
        assign rival_o[32*n+:BITS] = rival_card_i[AT+:BITS];
      end
      if (BITS < 32) begin : g_zeros
        assign rival_o[32*n+BITS+:32-BITS] = 0;
      end
    end
    if (`ATOMESH_CARD_W < `ATOMESH_PRIO_W) begin : g_padding
      assign card_o[`ATOMESH_PRIO_W-1:`ATOMESH_CARD_W] = 0;
    end
  endgenerate

  wire unused_bits = ^{own_i, rival_card_i};
endmodule

`default_nettype wire
