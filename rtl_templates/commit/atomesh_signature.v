// A Bloom filter of line addresses, in four parts with one hash function each. Each byte of a word
// belongs to one part, so two signatures can be compared a word at a time. Their sets can intersect
// only if all four parts do.
//
// The first hash is the low bits of the line number, so neighbouring lines never alias. In the
// other hashes, each bit is the parity of a pseudo-random subset of the line number's bits.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_signature #(`ATOMESH_UNIT_PARAMS) (
    input  wire                      clk_i,
    input  wire                      clear_i,
    input  wire                      add_i,
    input  wire [       WADDR_W-1:0] address_i,
    output wire [SIGNATURE_BITS-1:0] bits_o
);
  localparam PART = SIGNATURE_BITS / 4;
  localparam HASH_W = $clog2(PART);
  localparam [PART-1:0] ONE = 1;

  function [31:0] hash_mask(input [31:0] part, input [31:0] hash_bit);
    reg [31:0] mixed;
    begin
      mixed     = (part * 16 + hash_bit) * 32'h9e3779b1;
      mixed     = (mixed ^ mixed >> 15) * 32'h85ebca6b;
      hash_mask = part == 0 ? 32'd1 << hash_bit : mixed ^ mixed >> 13;
    end
  endfunction

  wire [31:0] line_number = {{32 - WADDR_W{1'b0}}, address_i} >> WORD_BITS;

  genvar p, b;
  generate
    for (p = 0; p < 4; p = p + 1) begin : g_part
      reg [PART-1:0] part_q;
      wire [HASH_W-1:0] hash;

      for (b = 0; b < HASH_W; b = b + 1) begin : g_hash
        localparam [31:0] MASK = hash_mask(p, b);
        assign hash[b] = ^(line_number & MASK);
      end

      for (b = 0; b < PART / 8; b = b + 1) begin : g_word
        assign bits_o[32*b+8*p+:8] = part_q[8*b+:8];
      end

      always @(posedge clk_i) begin
        if (clear_i) part_q <= 0;
        else if (add_i) part_q <= part_q | ONE << hash;
      end
    end
  endgenerate
endmodule

`default_nettype wire
