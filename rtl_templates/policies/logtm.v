// The requester waits. Every cycle of waiting transactions includes one that keeps an older
// transaction waiting and is itself refused by an older one. Such a transaction aborts.
`include "atomesh_defs.vh"
`default_nettype none

module logtm
  `include "atomesh_policy_ports.vh"

  reg refused_older_q;

  always @(posedge clk_i) begin
    if (rst_i || over_i || aborted_i) refused_older_q <= 1'b0;
    else if (conflict_i && rival_older_i) refused_older_q <= 1'b1;
  end

  wire possible_cycle = rival_priority_i[0] && !rival_older_i;

  assign verdict_o  = possible_cycle ? `ATOMESH_REQUESTER_ABORTS : `ATOMESH_REQUESTER_WAITS;
  assign priority_o = {31'b0, refused_older_q};
  assign pause_o    = `ATOMESH_POLICY_PAUSE;
  assign busy_o     = 1'b0;
endmodule

`default_nettype wire
