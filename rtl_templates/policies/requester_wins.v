// The holder aborts.
`include "atomesh_defs.vh"
`default_nettype none

module requester_wins
  `include "atomesh_policy_ports.vh"

  assign verdict_o = `ATOMESH_HOLDER_ABORTS;
  assign {priority_o, pause_o, busy_o} = 0;
endmodule

`default_nettype wire
