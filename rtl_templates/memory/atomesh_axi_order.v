// Tells what an AXI response in one direction is for. Each register has one ID, and may have a
// burst for its entry and one for its line outstanding. AXI answers those two in order.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_axi_order #(`ATOMESH_UNIT_PARAMS) (
    input  wire clk_i,
    input  wire rst_i,
    output wire idle_o,

    input wire              start_i,
    input wire [MSHR_W-1:0] start_mshr_i,
    input wire              start_is_entry_i,

    input  wire              answer_i,
    input  wire [MSHR_W-1:0] answer_mshr_i,
    input  wire              answer_last_i,
    output wire              answer_is_entry_o
);
  localparam N = BANK_MSHRS;

  reg [N-1:0] entry_q, line_q, entry_later_q;

  wire [N-1:0] started = `ATOMESH_MSHR_SET(start_i, start_mshr_i);
  wire [N-1:0] started_entry = started & {N{start_is_entry_i}};
  wire [N-1:0] ended = `ATOMESH_MSHR_SET(answer_i && answer_last_i, answer_mshr_i);
  wire [N-1:0] entry_next = entry_q & ~(line_q & entry_later_q);

  assign answer_is_entry_o = entry_next[answer_mshr_i];
  assign idle_o            = (entry_q | line_q) == 0;

  always @(posedge clk_i) begin
    entry_q       <= entry_q & ~(ended & entry_next) | started_entry;
    line_q        <= line_q & ~(ended & ~entry_next) | started & ~started_entry;
    entry_later_q <= entry_later_q & ~started | started_entry;
    if (rst_i) {entry_q, line_q} <= 0;
  end

  `ATOMESH_ASSERT(!answer_i || entry_q[answer_mshr_i] || line_q[answer_mshr_i],
                  "an AXI response arrived for no burst")
endmodule

`default_nettype wire
