// The score is the lines opened, in all attempts. The holder aborts once the requester's score and
// its retries together are as high.
`include "atomesh_defs.vh"
`default_nettype none

module karma
  `include "atomesh_policy_ports.vh"

  wire caught_up = rival_opens_i + rival_retries_i >= opens_i;

  assign verdict_o = caught_up ? `ATOMESH_HOLDER_ABORTS : `ATOMESH_REQUESTER_WAITS;
  assign pause_o = `ATOMESH_POLICY_PAUSE;
  assign {priority_o, busy_o} = 0;
endmodule

`default_nettype wire
