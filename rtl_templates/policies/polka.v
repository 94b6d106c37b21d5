// Like karma, but the requester waits twice as long each time.
`include "atomesh_defs.vh"
`default_nettype none

module polka
  `include "atomesh_policy_ports.vh"

  wire caught_up = rival_opens_i + rival_retries_i >= opens_i;

  assign verdict_o = caught_up ? `ATOMESH_HOLDER_ABORTS : `ATOMESH_REQUESTER_WAITS;
  assign pause_o = doubled(`ATOMESH_POLICY_PAUSE, retries_i, `ATOMESH_POLICY_PAUSE_MAX);
  assign {priority_o, busy_o} = 0;
endmodule

`default_nettype wire
