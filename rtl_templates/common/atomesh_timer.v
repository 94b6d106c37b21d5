// A timer that is busy for the `delay_i` cycles after `start_i`.
//
// It compares with the system time instead of counting down. So no state changes while it waits,
// and a simulator may skip straight to `wake_time_o`.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_timer (
    input  wire                        clk_i,
    input  wire                        rst_i,
    input  wire [ `ATOMESH_TIME_W-1:0] now_i,
    input  wire                        start_i,
    input  wire [`ATOMESH_DELAY_W-1:0] delay_i,
    output reg                         busy_o,
    output reg  [`ATOMESH_DELAY_W-1:0] wake_time_o  // the last busy cycle
);
  wire [`ATOMESH_DELAY_W-1:0] now = now_i[`ATOMESH_DELAY_W-1:0];
  wire unused_high_bits = ^now_i;

  always @(posedge clk_i) begin
    if (rst_i) busy_o <= 1'b0;
    else if (start_i) busy_o <= delay_i != 0;
    else if (now == wake_time_o) busy_o <= 1'b0;

    if (start_i) wake_time_o <= now + delay_i;
  end
endmodule

`default_nettype wire
