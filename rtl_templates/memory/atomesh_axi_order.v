// Tells what an AXI response in one direction is for: a beat of read data, or a write response.
// Each register has one ID, and may have a transfer for its entry and one for its line outstanding.
// AXI answers those two in order.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_axi_order #(
    `ATOMESH_UNIT_PARAMS,
    parameter LINE_ANSWERS  = 1,  // at most
    parameter ENTRY_ANSWERS = 1
) (
    input  wire clk_i,
    input  wire rst_i,
    output wire idle_o,

    input wire              start_i,
    input wire [MSHR_W-1:0] start_mshr_i,
    input wire              start_is_entry_i,

    input  wire              answer_i,
    input  wire [MSHR_W-1:0] answer_mshr_i,
    input  wire              answer_ends_burst_i,
    output wire              answer_is_entry_o,
    output reg  [       5:0] answer_number_o,  // in its transfer
    output wire              answer_last_o
);
  localparam N = BANK_MSHRS;
  localparam MOST_ANSWERS = `ATOMESH_MAX(LINE_ANSWERS, ENTRY_ANSWERS);
  localparam NUMBER_W = `ATOMESH_INDEX_W(MOST_ANSWERS);
  localparam SPLITS = `ATOMESH_AXI_BEATS(ENTRY_WORDS) > 16;
  localparam [31:0] LAST_OF_ENTRY = ENTRY_ANSWERS - 1;

  reg [N-1:0] entry_q, line_q, entry_later_q;
  reg [N-1:0] begun_q;  // a transfer has had its first answer, but not its last

  wire [NUMBER_W-1:0] next_number;
  wire [N-1:0] started = `ATOMESH_MSHR_SET(start_i, start_mshr_i);
  wire [N-1:0] started_entry = started & {N{start_is_entry_i}};
  wire [N-1:0] answered = `ATOMESH_MSHR_SET(answer_i, answer_mshr_i);
  wire [N-1:0] ended = answered & {N{answer_last_o}};
  wire [N-1:0] entry_next = entry_q & ~(line_q & entry_later_q);

  assign answer_is_entry_o = entry_next[answer_mshr_i];
  assign answer_last_o     = SPLITS && answer_is_entry_o ? answer_number_o == LAST_OF_ENTRY[5:0]
                           : answer_ends_burst_i;
  assign idle_o            = (entry_q | line_q) == 0;

  always @* begin
    answer_number_o = 0;
    if (MOST_ANSWERS > 1 && begun_q[answer_mshr_i]) answer_number_o[NUMBER_W-1:0] = next_number;
  end

  always @(posedge clk_i) begin
    entry_q       <= entry_q & ~(ended & entry_next) | started_entry;
    line_q        <= line_q & ~(ended & ~entry_next) | started & ~started_entry;
    entry_later_q <= entry_later_q & ~started | started_entry;
    begun_q       <= (begun_q | answered) & ~ended;
    if (rst_i) {entry_q, line_q, begun_q} <= 0;
  end

  atomesh_regfile #(.DEPTH(N), .INDEX_W(MSHR_W), .WIDTH(NUMBER_W)) u_next_numbers (
      .clk_i        (clk_i),
      .write_i      (answer_i),
      .write_index_i(answer_mshr_i),
      .write_data_i (answer_number_o[NUMBER_W-1:0] + 1'b1),
      .read_index_i (answer_mshr_i),
      .read_data_o  (next_number)
  );

  `ATOMESH_ASSERT(!answer_i || entry_q[answer_mshr_i] || line_q[answer_mshr_i],
                  "an AXI response arrived for no burst")
endmodule

`default_nettype wire
