// A holder that has written the line, or may have, keeps it. One that has only read it aborts.
//
// `--policy writer-wins` needs no module, as its table has this rule. This file is the same rule
// for a user to start from.
`include "atomesh_defs.vh"
`default_nettype none

module writer_wins
  `include "atomesh_policy_ports.vh"

  assign verdict_o = written_i || overflowed_i ? `ATOMESH_REQUESTER_ABORTS : `ATOMESH_HOLDER_ABORTS;
  assign {priority_o, pause_o, busy_o} = 0;
endmodule

`default_nettype wire
