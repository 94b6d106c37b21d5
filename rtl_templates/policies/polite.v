// The requester waits, twice as long each time. After a number of refusals the holder aborts.
`include "atomesh_defs.vh"
`default_nettype none

module polite
  `include "atomesh_policy_ports.vh"

  wire out_of_retries = rival_retries_i + 1 > `ATOMESH_POLICY_RETRIES;

  assign verdict_o = out_of_retries ? `ATOMESH_HOLDER_ABORTS : `ATOMESH_REQUESTER_WAITS;
  assign pause_o = doubled(`ATOMESH_POLICY_PAUSE, retries_i, `ATOMESH_POLICY_PAUSE_MAX);
  assign {priority_o, busy_o} = 0;
endmodule

`default_nettype wire
