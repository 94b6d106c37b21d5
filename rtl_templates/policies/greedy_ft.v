// Like greedy, but the holder aborts when the requester has waited for the holder's timeout. The
// timeout doubles each time that it expires.
`include "atomesh_defs.vh"
`default_nettype none

module greedy_ft
  `include "atomesh_policy_ports.vh"

  reg [31:0] timeout_q;

  wire outranked = rival_older_i || waiting_i;
  wire expired = !outranked && rival_waited_i >= timeout_q;

  always @(posedge clk_i) begin
    if (rst_i || over_i) timeout_q <= `ATOMESH_POLICY_TIMEOUT;
    else if (conflict_i && expired) timeout_q <= doubled(timeout_q, 1, `ATOMESH_LONGEST_WAIT);
  end

  assign verdict_o  = outranked || expired ? `ATOMESH_HOLDER_ABORTS : `ATOMESH_REQUESTER_WAITS;
  assign pause_o    = `ATOMESH_POLICY_PAUSE;
  assign priority_o = timeout_q;  // No rival reads it, but `atomesh explain` does.
  assign busy_o     = 1'b0;
endmodule

`default_nettype wire
