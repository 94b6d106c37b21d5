// A transaction's card: the numbers that its requests carry for the holder's policy. This writes the
// core's own, and reads the rival's. A number that the policy never asks about takes no bits.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_metadata (
    // Each has 32 bits. From the top: waited, retries, losses, wins, overflows, opens, accesses,
    // priority and stamp.
    input  wire [           9*32-1:0] own_i,
    output wire [`ATOMESH_PRIO_W-1:0] metadata_o,
    input  wire [`ATOMESH_PRIO_W-1:0] rival_metadata_i,
    output wire [           9*32-1:0] rival_o
);
  function integer bits_of(input integer number);
    case (number)
      0:       bits_of = `ATOMESH_METADATA_STAMP_BITS;
      1:       bits_of = `ATOMESH_METADATA_PRIORITY_BITS;
      2:       bits_of = `ATOMESH_METADATA_ACCESSES_BITS;
      3:       bits_of = `ATOMESH_METADATA_OPENS_BITS;
      4:       bits_of = `ATOMESH_METADATA_OVERFLOWS_BITS;
      5:       bits_of = `ATOMESH_METADATA_WINS_BITS;
      6:       bits_of = `ATOMESH_METADATA_LOSSES_BITS;
      7:       bits_of = `ATOMESH_METADATA_RETRIES_BITS;
      default: bits_of = `ATOMESH_METADATA_WAITED_BITS;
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

  assign metadata_o[0] = 1'b1;  // A plain request's card is 0.

  genvar n;
  generate
    for (n = 0; n < 9; n = n + 1) begin : g_number
      localparam BITS = bits_of(n), AT = place_of(n);
      if (BITS > 0) begin : g_sent
        assign metadata_o[AT+:BITS]    = own_i[32*n+:BITS];
        assign rival_o[32*n+:BITS] = rival_metadata_i[AT+:BITS];
      end
      if (BITS < 32) begin : g_zeros
        assign rival_o[32*n+BITS+:32-BITS] = 0;
      end
    end
    if (`ATOMESH_METADATA_W < `ATOMESH_PRIO_W) begin : g_padding
      assign metadata_o[`ATOMESH_PRIO_W-1:`ATOMESH_METADATA_W] = 0;
    end
  endgenerate

  wire unused_bits = ^{own_i, rival_metadata_i};
endmodule

`default_nettype wire
