// A data array: one RAM for each way. All ways are read together, and `read_way_i` selects one in
// the next cycle.
//
// A write spends one cycle in registers before it reaches the RAM. Bypasses hide that: a read sees
// every write up to and including its own cycle.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_l1_data_array #(
    parameter WAYS   = 1,
    parameter WORD_BITS = 0,
    parameter LINE_W = 1  // bits in a line's index: a set, or a slot of the speculative store
) (
    input  wire              clk_i,
    input  wire [LINE_W-1:0] read_line_i,
    input  wire [       3:0] read_word_index_i,
    input  wire [  WAYS-1:0] read_way_i,
    output reg  [      31:0] read_data_o,

    input wire [  WAYS-1:0] write_way_i,  // one-hot; 0 writes nothing
    input wire [LINE_W-1:0] write_line_i,
    input wire [       3:0] write_word_index_i,
    input wire [       3:0] write_be_i,
    input wire [      31:0] write_data_i,
    input wire [      31:0] write_addend_i,
    input wire [       3:0] write_cas_mismatch_i
);
  localparam UNUSED_BITS = 4 - WORD_BITS;
  localparam INDEX_W = LINE_W + WORD_BITS;

  wire [LINE_W+3:0] read_padded = {read_line_i, read_word_index_i << UNUSED_BITS};
  wire [LINE_W+3:0] write_padded = {write_line_i, write_word_index_i << UNUSED_BITS};
  wire [INDEX_W-1:0] read_index = read_padded[UNUSED_BITS+:INDEX_W];
  wire [INDEX_W-1:0] write_index = write_padded[UNUSED_BITS+:INDEX_W];

  reg [WAYS-1:0] way_q;
  reg [INDEX_W-1:0] index_q;
  reg [3:0] be_q, cas_mismatch_q;
  reg [31:0] data_q, addend_q;
  reg same_index_q;

  always @(posedge clk_i) begin
    {way_q, index_q, be_q} <= {write_way_i, write_index, write_be_i};
    {data_q, addend_q, cas_mismatch_q} <= {write_data_i, write_addend_i, write_cas_mismatch_i};
    same_index_q <= write_index == read_index;
  end

  wire [31:0] sum = data_q + addend_q;
  wire [WAYS*32-1:0] way_data;

  genvar w;
  generate
    for (w = 0; w < WAYS; w = w + 1) begin : g_way
      wire [3:0] write_lanes = way_q[w] && cas_mismatch_q == 0 ? be_q : 4'b0;
      wire [3:0] bypass_lanes = same_index_q ? write_lanes : 4'b0;
      wire [31:0] bypass_mask =
          {{8{bypass_lanes[3]}}, {8{bypass_lanes[2]}}, {8{bypass_lanes[1]}}, {8{bypass_lanes[0]}}};
      wire [31:0] ram_data;

      atomesh_forwarding_ram #(
          .DEPTH  (2 ** INDEX_W),
          .INDEX_W(INDEX_W),
          .LANES  (4),
          .LANE_W (8)
      ) u_ram (
          .clk_i        (clk_i),
          .write_i      (write_lanes),
          .write_index_i(index_q),
          .write_data_i (sum),
          .read_i       (1'b1),
          .read_index_i (read_index),
          .read_data_o  (ram_data)
      );

      assign way_data[w*32+:32] = sum & bypass_mask | ram_data & ~bypass_mask;
    end
  endgenerate

  integer i;
  always @* begin
    read_data_o = way_data[31:0];
    for (i = 1; i < WAYS; i = i + 1) if (read_way_i[i]) read_data_o = way_data[i*32+:32];
  end

  wire unused_bits = ^{read_padded, write_padded, read_way_i};
endmodule

`default_nettype wire
