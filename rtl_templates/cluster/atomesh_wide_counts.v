// Extends the narrow counters of all cores to 64 bits, with one adder and one block RAM.
//
// It visits one count in each cycle, in a round of all. If the count's top bit has fallen since the
// last visit, it has wrapped. So a count must take more than two rounds to wrap.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_wide_counts #(
    parameter CORES    = 1,
    parameter CORE_W   = 1,
    parameter NARROW_W = CORE_W + 7
) (
    input wire clk_i,
    input wire rst_i,  // together with the counters

    // Each core's atomesh_counters
    output wire [               4:0] index_o,
    input  wire [CORES*NARROW_W-1:0] narrow_i,

    // The count that is being visited
    output reg  [CORE_W+4:0] place_o,  // {core, index}
    output wire [      63:0] count_o
);
  localparam PLACE_W = CORE_W + 5, UPPER_W = 64 - NARROW_W;

  reg [PLACE_W-1:0] next_place_q;
  reg round_done_q, visited_q;  // since reset; otherwise the RAM has nothing about this count

  wire [UPPER_W-1:0] old_upper;
  wire old_top_bit;

  wire [CORE_W-1:0] core = place_o[5+:CORE_W];
  wire [NARROW_W-1:0] narrow = narrow_i[core*NARROW_W+:NARROW_W];
  wire wrapped = old_top_bit && !narrow[NARROW_W-1];
  wire [UPPER_W-1:0] upper = visited_q ? old_upper + {{UPPER_W - 1{1'b0}}, wrapped} : 0;

  assign index_o = next_place_q[4:0];
  assign count_o = {upper, narrow};

  atomesh_ram #(
      .DEPTH  (1 << PLACE_W),
      .INDEX_W(PLACE_W),
      .LANE_W (UPPER_W + 1)
  ) u_uppers (
      .clk_i        (clk_i),
      .write_i      (1'b1),
      .write_index_i(place_o),
      .write_data_i (count_o[63:NARROW_W-1]),
      .read_i       (1'b1),
      .read_index_i (next_place_q),
      .read_data_o  ({old_upper, old_top_bit})
  );

  localparam [31:0] LAST_PLACE = 32 * CORES - 1;
  wire round_ends = next_place_q == LAST_PLACE[PLACE_W-1:0];

  always @(posedge clk_i) begin
    next_place_q <= rst_i || round_ends ? 0 : next_place_q + 1'b1;
    round_done_q <= !rst_i && (round_done_q || round_ends);
    {place_o, visited_q} <= {next_place_q, round_done_q};
  end
endmodule

`default_nettype wire
