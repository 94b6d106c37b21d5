// The transaction that has won more conflicts wins, or else the older. The other aborts.
`include "atomesh_defs.vh"
`default_nettype none

module most_wins
  `include "atomesh_policy_ports.vh"

  wire rival_ahead = {rival_wins_i, rival_older_i} > {wins_i, 1'b0};

  assign verdict_o = rival_ahead ? `ATOMESH_HOLDER_ABORTS : `ATOMESH_REQUESTER_ABORTS;
  assign {priority_o, pause_o, busy_o} = 0;
endmodule

`default_nettype wire
