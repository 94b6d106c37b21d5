// A counter that saturates at its largest value. The output is zero-extended to 32 bits.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_saturating_counter #(
    parameter BITS = `ATOMESH_SCORE_W
) (
    input  wire        clk_i,
    input  wire        clear_i,
    input  wire        step_i,
    output wire [31:0] count_o
);
  reg [BITS-1:0] count_q;

  assign count_o = {{32 - BITS{1'b0}}, count_q};

  always @(posedge clk_i) begin
    if (clear_i) count_q <= 0;
    else if (step_i && !(&count_q)) count_q <= count_q + 1'b1;
  end
endmodule

`default_nettype wire
