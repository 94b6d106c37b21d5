// The requester's side of a Wait verdict: it counts how often and how long an access has been
// refused, and times the pause before each retry.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_retry_timer (
    input wire                       clk_i,
    input wire                       rst_i,  // also when the access completes, or is doomed
    input wire [`ATOMESH_TIME_W-1:0] now_i,

    input wire        miss_rsp_i,       // the access's miss gets a response
    input wire        miss_rsp_wait_i,  // that response is Wait
    input wire [31:0] pause_i,

    output wire [                31:0] retries_o,
    output wire [                31:0] waited_o,
    output reg                         waiting_o,
    output wire                        pausing_o,
    output wire [`ATOMESH_DELAY_W-1:0] wake_time_o
);
  reg [`ATOMESH_TIME_W-1:0] first_wait_time_q;
  wire [31:0] raw_waited = now_i - first_wait_time_q;
  wire [31:0] limited_pause = `ATOMESH_SATURATED(pause_i, `ATOMESH_DELAY_W);

  assign waited_o = retries_o == 0 ? 0 : `ATOMESH_SATURATED(raw_waited, `ATOMESH_DELAY_W);

  always @(posedge clk_i) begin
    if (rst_i || miss_rsp_i) waiting_o <= !rst_i && miss_rsp_wait_i;
    if (miss_rsp_wait_i && retries_o == 0) first_wait_time_q <= now_i;
  end

  atomesh_saturating_counter #(
      .BITS(`ATOMESH_RETRIES_W)
  ) u_retries (
      .clk_i  (clk_i),
      .clear_i(rst_i),
      .step_i (miss_rsp_wait_i),
      .count_o(retries_o)
  );

  atomesh_timer u_pause (
      .clk_i      (clk_i),
      .rst_i      (rst_i),
      .now_i      (now_i),
      .start_i    (miss_rsp_wait_i),
      .delay_i    (limited_pause[`ATOMESH_DELAY_W-1:0]),
      .busy_o     (pausing_o),
      .wake_time_o(wake_time_o)
  );

  wire unused_high_bits = ^limited_pause;
endmodule

`default_nettype wire
