// A younger holder aborts. An older holder aborts once the requester has waited for the timeout and
// the holder has made no access for half the timeout.
`include "atomesh_defs.vh"
`default_nettype none

module timestamp
  `include "atomesh_policy_ports.vh"

  localparam [31:0] LIMIT = `ATOMESH_POLICY_TIMEOUT;

  wire defunct = rival_waited_i >= LIMIT && inactive_i >= LIMIT / 2;

  assign verdict_o = rival_older_i || defunct ? `ATOMESH_HOLDER_ABORTS : `ATOMESH_REQUESTER_WAITS;
  assign pause_o = `ATOMESH_POLICY_PAUSE;
  assign {priority_o, busy_o} = 0;
endmodule

`default_nettype wire
