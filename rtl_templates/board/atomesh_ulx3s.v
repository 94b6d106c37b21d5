// The self-test on a ULX3S, with a PLL on its 25 MHz oscillator.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_ulx3s #(
    parameter MHZ = 60,  // a multiple of 5, from 10 to 100
    `ATOMESH_PARAMS
) (
    input  wire       oscillator_i,
    input  wire       button_i,
    output wire       tx_o,
    output wire [2:0] led_o
);
  localparam DIVIDER = 600 / MHZ;  // keeps the PLL's own oscillator near 600 MHz

  wire clk, locked;

  (* ICP_CURRENT = "12", LPF_RESISTOR = "8", MFG_ENABLE_FILTEROPAMP = "1", MFG_GMCREF_SEL = "2" *)
  EHXPLLL #(
      .CLKI_DIV    (5),
      .CLKFB_DIV   (MHZ / 5),
      .FEEDBK_PATH ("CLKOP"),
      .CLKOP_ENABLE("ENABLED"),
      .CLKOP_DIV   (DIVIDER),
      .CLKOP_CPHASE(DIVIDER - 1)
  ) u_pll (
      .CLKI (oscillator_i),
      .CLKFB(clk),
      .RST  (1'b0),
      .STDBY(1'b0),
      .CLKOP(clk),
      .LOCK (locked)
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
