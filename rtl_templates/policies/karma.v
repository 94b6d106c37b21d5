// A transaction's score is the number of lines that it has opened, over all its attempts. The
// requester waits until its score plus its retries reaches the holder's score. Then the holder
// aborts.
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
