// What all boards share: the self-test at 115200 baud, its reset, and its LEDs.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_board #(
    parameter MHZ = 60,
    `ATOMESH_PARAMS
) (
    input  wire       clk_i,
    input  wire       hold_i,  // asynchronous: the clock is not stable, or the button is pressed
    output wire       tx_o,
    output wire [2:0] led_o    // failed, passed, running
);
  localparam BAUD = 115200;
  localparam [31:0] BIT_CYCLES = (MHZ * 1000000 + BAUD / 2) / BAUD;

  reg [2:0] reset_sync_q = 3'b0;
  always @(posedge clk_i) reset_sync_q <= {reset_sync_q[1:0], !hold_i};

  wire passed, failed;
  assign led_o = {failed, passed, reset_sync_q[2] && !passed && !failed};

  atomesh_self_test #(
      .BIT_CYCLES(BIT_CYCLES[15:0]),
      `ATOMESH_PASS_PARAMS
  ) u_self_test (
      .clk_i   (clk_i),
      .rst_i   (!reset_sync_q[2]),
      .tx_o    (tx_o),
      .passed_o(passed),
      .failed_o(failed)
  );
endmodule

`default_nettype wire
