// A transaction that has outgrown its cache is dear to undo and to redo, so it beats one that has not.
// Otherwise the older wins. A requester that is behind waits, and as every wait is for a transaction
// that is ahead, waits cannot form a ring.
module favour_overflow
  `include "atomesh_policy_ports.vh"

  reg  was_large_q;  // in an earlier attempt
  wire is_large = was_large_q || overflows_i != 0;

  always @(posedge clk_i) begin
    if (rst_i || over_i) was_large_q <= 1'b0;
    else if (aborted_i) was_large_q <= is_large;
  end

  wire rival_ahead = {rival_priority_i[0], rival_older_i} > {is_large, 1'b0};

  assign verdict_o  = rival_ahead ? `ATOMESH_HOLDER_ABORTS : `ATOMESH_REQUESTER_WAITS;
  assign priority_o = {31'b0, is_large};
  assign pause_o    = doubled(`ATOMESH_POLICY_PAUSE, retries_i, `ATOMESH_POLICY_PAUSE_MAX);
  assign busy_o     = 1'b0;
endmodule
