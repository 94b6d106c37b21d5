// The on-chip part of a log: a ring of words, read and written a beat at a time from any offset.
//
// An entry's header leaves its words unaligned. So each word of a beat has a RAM of its own, and a
// beat is rotated on its way in and out. A read takes one cycle.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_log_ring #(
    parameter RING_W    = 2,  // bits in the offset of a word
    parameter BEAT_BITS = 0,
    parameter BEAT_W    = 32 << BEAT_BITS
) (
    input  wire              clk_i,
    input  wire              write_i,
    input  wire              write_beat_i,  // or else only the lowest word
    input  wire [RING_W-1:0] write_offset_i,
    input  wire [BEAT_W-1:0] write_data_i,
    input  wire [RING_W-1:0] read_offset_i,
    output wire [BEAT_W-1:0] read_data_o
);
  localparam WORDS = 1 << BEAT_BITS;
  localparam [RING_W-1:0] IN_BEAT = ~({RING_W{1'b1}} << BEAT_BITS);

  wire [BEAT_W-1:0] stored;
  reg [RING_W-1:0] read_offset_q;
  always @(posedge clk_i) read_offset_q <= read_offset_i;

  genvar k;
  generate
    for (k = 0; k < WORDS; k = k + 1) begin : g_column
      localparam [RING_W-1:0] COLUMN = k;

      // If a beat starts past this column, its word for the column is in the next row.
      wire [RING_W-1:0] written_word = COLUMN - write_offset_i & IN_BEAT;
      wire [RING_W-1:0] write_offset = write_offset_i + (IN_BEAT - COLUMN);
      wire [RING_W-1:0] read_offset = read_offset_i + (IN_BEAT - COLUMN);

      atomesh_ram #(
          .DEPTH  (1 << RING_W - BEAT_BITS),
          .INDEX_W(RING_W - BEAT_BITS),
          .LANE_W (32)
      ) u_ram (
          .clk_i        (clk_i),
          .write_i      (write_i && (write_beat_i || written_word == 0)),
          .write_index_i(write_offset[RING_W-1:BEAT_BITS]),
          .write_data_i (write_data_i[32*written_word+:32]),
          .read_i       (1'b1),
          .read_index_i (read_offset[RING_W-1:BEAT_BITS]),
          .read_data_o  (stored[32*k+:32])
      );

      wire [RING_W-1:0] read_column = read_offset_q + COLUMN & IN_BEAT;
      assign read_data_o[32*k+:32] = stored[32*read_column+:32];

      wire unused_columns = ^{write_offset, read_offset};
    end
  endgenerate
endmodule

`default_nettype wire
