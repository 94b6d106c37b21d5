// Reassembles a cell's `prio` field from the flits of a packet. It consumes all words but the last,
// which stays with its cell.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_priority_joiner (
    input  wire                       clk_i,
    input  wire                       valid_i,  // the word is part of a `prio` field
    input  wire [               31:0] word_i,
    input  wire                       last_i,
    output wire                       taking_o,
    output wire [`ATOMESH_PRIO_W-1:0] prio_o
);
  localparam W = `ATOMESH_PRIO_W;

  generate
    if (W == 32) begin : g_one_word
      assign {taking_o, prio_o} = {1'b0, valid_i ? word_i : 32'b0};
      wire unused_steps = ^{clk_i, last_i};
    end else begin : g_words
      reg [W-33:0] low_words_q;
      wire [W-1:0] words = {word_i, low_words_q};

      assign taking_o = valid_i && !last_i;
      assign prio_o   = valid_i ? words : 0;

      always @(posedge clk_i) if (taking_o) low_words_q <= words[W-1:32];
    end
  endgenerate
endmodule

`default_nettype wire
