// A data array: one RAM for each way, a beat wide. All ways are read together, and `read_way_i`
// selects one in the next cycle. A write is of a whole beat, or else of the bytes of one word,
// which is in the low bits of `write_data_i`.
//
// A write spends one cycle in registers before it reaches the RAM. Bypasses hide that: a read sees
// every write up to and including its own cycle.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_l1_data_array #(
    parameter WAYS      = 1,
    parameter WORD_BITS = 0,
    parameter BEAT_BITS = 0,
    parameter LINE_W    = 1,  // bits in a line's index: a set, or a slot of the speculative store
    parameter BEAT_W    = 32 << BEAT_BITS
) (
    input  wire              clk_i,
    input  wire [LINE_W-1:0] read_line_i,
    input  wire [       3:0] read_word_index_i,
    input  wire [  WAYS-1:0] read_way_i,
    output reg  [BEAT_W-1:0] read_data_o,

    input wire [  WAYS-1:0] write_way_i,  // one-hot; 0 writes nothing
    input wire [LINE_W-1:0] write_line_i,
    input wire [       3:0] write_word_index_i,
    input wire              write_whole_beat_i,
    input wire [       3:0] write_be_i,
    input wire [BEAT_W-1:0] write_data_i,
    input wire [      31:0] write_addend_i,
    input wire [       3:0] write_cas_mismatch_i
);
  localparam WORDS = 1 << BEAT_BITS;
  localparam [3:0] IN_BEAT = ~(4'hf << BEAT_BITS);
  localparam UNUSED_BITS = 4 - WORD_BITS;
  localparam INDEX_W = LINE_W + WORD_BITS - BEAT_BITS;

  wire [LINE_W+3:0] read_padded = {read_line_i, read_word_index_i << UNUSED_BITS};
  wire [LINE_W+3:0] write_padded = {write_line_i, write_word_index_i << UNUSED_BITS};
  wire [INDEX_W-1:0] read_index = read_padded[UNUSED_BITS+BEAT_BITS+:INDEX_W];
  wire [INDEX_W-1:0] write_index = write_padded[UNUSED_BITS+BEAT_BITS+:INDEX_W];

  reg [WAYS-1:0] way_q;
  reg [INDEX_W-1:0] index_q;
  reg [3:0] word_q, be_q, cas_mismatch_q;
  reg [BEAT_W-1:0] data_q;
  reg [31:0] addend_q;
  reg whole_beat_q, same_index_q;

  always @(posedge clk_i) begin
    {way_q, index_q, be_q} <= {write_way_i, write_index, write_be_i};
    {data_q, addend_q, cas_mismatch_q} <= {write_data_i, write_addend_i, write_cas_mismatch_i};
    {whole_beat_q, word_q} <= {write_whole_beat_i, write_word_index_i & IN_BEAT};
    same_index_q <= write_index == read_index;
  end

  wire [31:0] sum = data_q[31:0] + addend_q;
  wire [BEAT_W-1:0] beat;
  wire [4*WORDS-1:0] lanes;
  wire [WAYS*BEAT_W-1:0] way_data;

  genvar k, w;
  generate
    for (k = 0; k < WORDS; k = k + 1) begin : g_word
      localparam [3:0] WORD = k;
      assign beat[32*k+:32] = k > 0 && whole_beat_q ? data_q[32*k+:32] : sum;
      assign lanes[4*k+:4]  = WORDS == 1 || whole_beat_q || word_q == WORD ? be_q : 4'b0;
    end

    for (w = 0; w < WAYS; w = w + 1) begin : g_way
      wire [4*WORDS-1:0] write_lanes = way_q[w] && cas_mismatch_q == 0 ? lanes : 0;
      wire [BEAT_W-1:0] ram_data;

      atomesh_forwarding_ram #(
          .DEPTH  (2 ** INDEX_W),
          .INDEX_W(INDEX_W),
          .LANES  (4 * WORDS),
          .LANE_W (8)
      ) u_ram (
          .clk_i        (clk_i),
          .write_i      (write_lanes),
          .write_index_i(index_q),
          .write_data_i (beat),
          .read_i       (1'b1),
          .read_index_i (read_index),
          .read_data_o  (ram_data)
      );

      for (k = 0; k < 4 * WORDS; k = k + 1) begin : g_lane
        assign way_data[w*BEAT_W+8*k+:8] = same_index_q && write_lanes[k] ? beat[8*k+:8]
                                         : ram_data[8*k+:8];
      end
    end
  endgenerate

  integer i;
  always @* begin
    read_data_o = way_data[BEAT_W-1:0];
    for (i = 1; i < WAYS; i = i + 1) if (read_way_i[i]) read_data_o = way_data[i*BEAT_W+:BEAT_W];
  end

  wire unused_bits = ^{read_padded, write_padded, read_way_i};
endmodule

`default_nettype wire
