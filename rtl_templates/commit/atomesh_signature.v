// A Bloom filter of lines, in four parts with a hash each. Each byte of a word belongs to one part, so
// two signatures can be compared a word at a time: their sets may meet only if all four parts do.
//
// The first hash is the low bits of the line's number, so near neighbours never alias. In the others
// each bit is the parity of an arbitrary choice of the number's bits.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_signature #(`ATOMESH_UNIT_PARAMS) (
    input  wire                               clk_i,
    input  wire                               clear_i,
    input  wire                               add_i,
    input  wire [       WADDR_W-1:0] address_i,
    output wire [SIGNATURE_BITS-1:0] bits_o
);
  localparam PART = SIGNATURE_BITS / 4;
  localparam HASH_W = $clog2(PART);
  localparam [PART-1:0] FIRST = 1;

  function [31:0] choice_of(input [31:0] part, input [31:0] place);
    reg [31:0] mixed;
    begin
      mixed     = (part * 16 + place) * 32'h9e3779b1;
      mixed     = (mixed ^ mixed >> 15) * 32'h85ebca6b;
      choice_of = part == 0 ? 32'd1 << place : mixed ^ mixed >> 13;
    end
  endfunction

  wire [31:0] line = {{32 - WADDR_W{1'b0}}, address_i} >> WORD_BITS;

  genvar p, b;
  generate
    for (p = 0; p < 4; p = p + 1) begin : g_part
      reg  [  PART-1:0] part_q;
      wire [HASH_W-1:0] hash;

      for (b = 0; b < HASH_W; b = b + 1) begin : g_hash
        localparam [31:0] CHOICE = choice_of(p, b);
        assign hash[b] = ^(line & CHOICE);
      end

      for (b = 0; b < PART / 8; b = b + 1) begin : g_word
        assign bits_o[32*b+8*p+:8] = part_q[8*b+:8];
      end

      always @(posedge clk_i) begin
        if (clear_i) part_q <= 0;
        else if (add_i) part_q <= part_q | FIRST << hash;
      end
    end
  endgenerate
endmodule

`default_nettype wire
