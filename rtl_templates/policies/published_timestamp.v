// A younger holder aborts, and so does one that has been inactive for longer than its own
// threshold. The threshold doubles each time that the transaction aborts.
`include "atomesh_defs.vh"
`default_nettype none

module published_timestamp
  `include "atomesh_policy_ports.vh"

  reg [31:0] threshold_q;

  always @(posedge clk_i) begin
    if (rst_i || over_i) threshold_q <= `ATOMESH_POLICY_TIMEOUT;
    else if (aborted_i) threshold_q <= doubled(threshold_q, 1, `ATOMESH_LONGEST_WAIT);
  end

  wire defunct = inactive_i > threshold_q;

  assign verdict_o  = rival_older_i || defunct ? `ATOMESH_HOLDER_ABORTS : `ATOMESH_REQUESTER_WAITS;
  assign pause_o    = `ATOMESH_POLICY_PAUSE;
  assign priority_o = threshold_q;  // No rival reads it, but `atomesh explain` does.
  assign busy_o     = 1'b0;
endmodule

`default_nettype wire
