// The requester's side of a wait: how often and how long an access has been refused, and its pause.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_retry_timer (
    input wire                       clk_i,
    input wire                       rst_i,  // or the access has been answered, or is doomed
    input wire [`ATOMESH_TIME_W-1:0] now_i,

    input wire        answered_i,  // its miss...
    input wire        must_wait_i,  // ...with Wait
    input wire [31:0] pause_i,

    output wire [                31:0] retries_o,
    output wire [                31:0] waited_o,
    output reg                         waiting_o,
    output wire                        pausing_o,
    output wire [`ATOMESH_DELAY_W-1:0] until_o
);
  reg  [`ATOMESH_TIME_W-1:0] since_q;
  wire [               31:0] waited = now_i - since_q;
  wire [               31:0] pause = `ATOMESH_SATURATED(pause_i, `ATOMESH_DELAY_W);

  assign waited_o = retries_o == 0 ? 0 : `ATOMESH_SATURATED(waited, `ATOMESH_DELAY_W);

  always @(posedge clk_i) begin
    if (rst_i || answered_i) waiting_o <= !rst_i && must_wait_i;
    if (must_wait_i && retries_o == 0) since_q <= now_i;
  end

  atomesh_score #(
      .BITS(`ATOMESH_RETRIES_W)
  ) u_retries (
      .clk_i  (clk_i),
      .clear_i(rst_i),
      .step_i (must_wait_i),
      .count_o(retries_o)
  );

  atomesh_timer u_pause (
      .clk_i  (clk_i),
      .rst_i  (rst_i),
      .now_i  (now_i),
      .start_i(must_wait_i),
      .delay_i(pause[`ATOMESH_DELAY_W-1:0]),
      .busy_o (pausing_o),
      .until_o(until_o)
  );

  wire unused_high_bits = ^pause;
endmodule

`default_nettype wire
