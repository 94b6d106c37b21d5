// Decides at random, with all four codes of a verdict and any priority. It mixes in every number of
// the requester's, so that its metadata have all fields, and a wrong bit in one changes the run.
// A time that is off by one changes the verdict.
module random_policy
  `include "atomesh_policy_ports.vh"

  reg [31:0] state_q;
  reg [ 3:0] spins_q;  // stays busy for a while after a conflict, and always in core 2

  wire [31:0] rival = rival_age_i + 3 * rival_priority_i + 5 * rival_accesses_i + 7 * rival_wins_i
                    + 9 * rival_overflows_i + 11 * rival_losses_i + 13 * rival_retries_i
                    + 15 * rival_waited_i;
  wire [31:0] news = (conflict_i ? rival : 0) + (won_i ? loser_priority_i : 0);
  wire [31:0] next = (state_q + news + now_i) * 32'd1664525 + 32'd1013904223;

  always @(posedge clk_i) begin
    if (rst_i) state_q <= id_i;
    else if (conflict_i || won_i || accessed_i || busy_o) state_q <= next;

    if (rst_i) spins_q <= 0;
    else if (conflict_i) spins_q <= next[27:24];
    else if (busy_o) spins_q <= spins_q - 1'b1;
  end

  assign verdict_o  = next[31:30] ^ now_i[1:0];
  assign priority_o = state_q >> state_q[31:27];
  assign pause_o    = {24'b0, next[23:16]} >> next[29:27];
  assign busy_o     = spins_q != 0 || id_i == 2;
endmodule
