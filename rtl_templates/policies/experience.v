// The transaction with the lower score aborts, or the younger one if the scores are equal. The
// winner then gains the loser's score and a bonus, and the loser gains a smaller bonus.
`include "atomesh_defs.vh"
`default_nettype none

module experience
  `include "atomesh_policy_ports.vh"

  reg [31:0] score_q;

  wire [31:0] for_winning = won_i ? loser_priority_i + `ATOMESH_WIN_BONUS : 0;
  wire [31:0] for_losing = lost_i ? `ATOMESH_LOSS_BONUS : 0;
  wire rival_ahead = {rival_priority_i, rival_older_i} > {score_q, 1'b0};

  always @(posedge clk_i) begin
    score_q <= rst_i || over_i ? 0 : saturated(score_q + for_winning + for_losing);
  end

  assign verdict_o         = rival_ahead ? `ATOMESH_HOLDER_ABORTS : `ATOMESH_REQUESTER_ABORTS;
  assign priority_o        = score_q;
  assign {pause_o, busy_o} = 0;
endmodule

`default_nettype wire
