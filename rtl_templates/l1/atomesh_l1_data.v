// Lines of data: one RAM a way, all read together, with the way chosen a cycle later.
//
// A read sees every write up to and including its own cycle, though a write spends a cycle in
// registers before it reaches the RAM.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_l1_data #(
    parameter WAYS   = 1,
    parameter WORD_BITS = 0,
    parameter LINE_W = 1   // bits in the number of a line: a set, or a slot of the annex
) (
    input  wire              clk_i,
    input  wire [LINE_W-1:0] read_line_i,
    input  wire [       3:0] read_word_i,
    input  wire [  WAYS-1:0] way_i,
    output reg  [      31:0] word_o,

    input wire [  WAYS-1:0] write_way_i,  // none: no write
    input wire [LINE_W-1:0] write_line_i,
    input wire [       3:0] write_word_i,
    input wire [       3:0] write_be_i,
    input wire [      31:0] write_data_i,
    input wire [      31:0] write_addend_i,
    input wire [       3:0] write_vetoes_i
);
  localparam SPARE = 4 - WORD_BITS;
  localparam INDEX_W = LINE_W + WORD_BITS;

  wire [LINE_W+3:0] read_place = {read_line_i, read_word_i << SPARE};
  wire [LINE_W+3:0] write_place = {write_line_i, write_word_i << SPARE};
  wire [INDEX_W-1:0] read_index = read_place[SPARE+:INDEX_W];
  wire [INDEX_W-1:0] write_index = write_place[SPARE+:INDEX_W];

  reg [WAYS-1:0] way_q;
  reg [INDEX_W-1:0] index_q;
  reg [3:0] be_q, vetoes_q;
  reg [31:0] data_q, addend_q;
  reg same_q;

  always @(posedge clk_i) begin
    {way_q, index_q, be_q} <= {write_way_i, write_index, write_be_i};
    {data_q, addend_q, vetoes_q} <= {write_data_i, write_addend_i, write_vetoes_i};
    same_q <= write_index == read_index;
  end

  wire [31:0] sum = data_q + addend_q;
  wire [31:0] words[0:WAYS-1];

  genvar w;
  generate
    for (w = 0; w < WAYS; w = w + 1) begin : g_way
      wire [3:0] lanes = way_q[w] && vetoes_q == 0 ? be_q : 4'b0;
      wire [3:0] late = same_q ? lanes : 4'b0;
      wire [31:0] fresh = {{8{late[3]}}, {8{late[2]}}, {8{late[1]}}, {8{late[0]}}};
      wire [31:0] word;

      atomesh_forwarding_ram #(
          .DEPTH  (2 ** INDEX_W),
          .INDEX_W(INDEX_W),
          .LANES  (4),
          .LANE_W (8)
      ) u_ram (
          .clk_i        (clk_i),
          .write_i      (lanes),
          .write_index_i(index_q),
          .write_data_i (sum),
          .read_i       (1'b1),
          .read_index_i (read_index),
          .read_data_o  (word)
      );

      assign words[w] = sum & fresh | word & ~fresh;
    end
  endgenerate

  integer i;
  always @* begin
    word_o = words[0];
    for (i = 1; i < WAYS; i = i + 1) if (way_i[i]) word_o = words[i];
  end

  wire unused_bits = ^{read_place, write_place, way_i};
endmodule

`default_nettype wire
