// The self-test on an Arty A7, with a clock manager on its 100 MHz oscillator.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_arty_a7 #(
    parameter MHZ = 60,  // a multiple of 5, from 10 to 100
    `ATOMESH_PARAMS
) (
    input  wire       oscillator_i,
    input  wire       button_i,
    output wire       tx_o,
    output wire [2:0] led_o
);
  localparam DIVIDER = 4 * (250 / MHZ);  // keeps the manager's own oscillator from 680 to 1000 MHz

  wire feedback, unbuffered, clk, locked;

  MMCME2_BASE #(
      .CLKIN1_PERIOD   (10),
      .DIVCLK_DIVIDE   (5),
      .CLKFBOUT_MULT_F (MHZ * DIVIDER / 20),
      .CLKOUT0_DIVIDE_F(DIVIDER)
  ) u_manager (
      .CLKIN1  (oscillator_i),
      .CLKFBIN (feedback),
      .RST     (1'b0),
      .PWRDWN  (1'b0),
      .CLKFBOUT(feedback),
      .CLKOUT0 (unbuffered),
      .LOCKED  (locked)
  );

  BUFG u_buffer (
      .I(unbuffered),
      .O(clk)
  );

  atomesh_board #(
      .MHZ(MHZ),
      `ATOMESH_PASS_PARAMS
  ) u_board (
      .clk_i (clk),
      .hold_i(button_i || !locked),
      .tx_o  (tx_o),
      .led_o (led_o)
  );
endmodule

`default_nettype wire
