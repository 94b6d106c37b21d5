// Splits a cell's `prio` field into words, lowest first, for the body flits of its packet.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_priority_splitter (
    input  wire                       clk_i,
    input  wire                       rst_i,
    input  wire [`ATOMESH_PRIO_W-1:0] prio_i,  // if 0, `last_o` is high at once
    input  wire                       sent_i,
    output wire [               31:0] word_o,
    output wire                       last_o
);
  localparam [31:0] LAST = `ATOMESH_PRIO_W / 32 - 1;

  generate
    if (LAST == 0) begin : g_one_word
      assign {word_o, last_o} = {prio_i, 1'b1};
      wire unused_steps = ^{clk_i, rst_i, sent_i};
    end else begin : g_words
      reg [$clog2(LAST+1)-1:0] index_q;

      assign word_o = prio_i[32*index_q+:32];
      assign last_o = prio_i == 0 || index_q == LAST[$clog2(LAST+1)-1:0];

      always @(posedge clk_i) begin
        if (rst_i || sent_i && last_o) index_q <= 0;
        else if (sent_i) index_q <= index_q + 1'b1;
      end
    end
  endgenerate
endmodule

`default_nettype wire
