// A holder that is younger, or is itself waiting, aborts. Otherwise the requester waits.
`include "atomesh_defs.vh"
`default_nettype none

module greedy
  `include "atomesh_policy_ports.vh"

  assign verdict_o = rival_older_i || waiting_i ? `ATOMESH_HOLDER_ABORTS : `ATOMESH_REQUESTER_WAITS;
  assign pause_o = `ATOMESH_POLICY_PAUSE;
  assign {priority_o, busy_o} = 0;
endmodule

`default_nettype wire
