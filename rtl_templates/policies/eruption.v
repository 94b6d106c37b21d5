// Like karma, but a winner adds the aborted transaction's score to its own.
`include "atomesh_defs.vh"
`default_nettype none

module eruption
  `include "atomesh_policy_ports.vh"

  reg [31:0] score_q;

  wire [31:0] gain = (won_i ? loser_priority_i : 0) + {31'b0, opened_i};
  wire caught_up = rival_priority_i + rival_retries_i >= score_q;

  always @(posedge clk_i) score_q <= rst_i || over_i ? 0 : saturated(score_q + gain);

  assign verdict_o  = caught_up ? `ATOMESH_HOLDER_ABORTS : `ATOMESH_REQUESTER_WAITS;
  assign priority_o = score_q;
  assign pause_o    = `ATOMESH_POLICY_PAUSE;
  assign busy_o     = 1'b0;
endmodule

`default_nettype wire
