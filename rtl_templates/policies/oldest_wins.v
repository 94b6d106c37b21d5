// The older transaction wins, and the other aborts.
`include "atomesh_defs.vh"
`default_nettype none

module oldest_wins
  `include "atomesh_policy_ports.vh"

  assign verdict_o = rival_older_i ? `ATOMESH_HOLDER_ABORTS : `ATOMESH_REQUESTER_ABORTS;
  assign {priority_o, pause_o, busy_o} = 0;
endmodule

`default_nettype wire
