// Sends bytes: 8 data bits, no parity, one stop bit.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_uart #(
    parameter [15:0] BIT_CYCLES = 1
) (
    input  wire       clk_i,
    input  wire       rst_i,
    input  wire       valid_i,
    output wire       ready_o,
    input  wire [7:0] data_i,
    output wire       tx_o
);
  reg [8:0] shift_q;
  reg [3:0] bits_q;
  reg [15:0] cycles_q;

  assign ready_o = bits_q == 0;
  assign tx_o    = shift_q[0];

  always @(posedge clk_i) begin
    cycles_q <= ready_o || cycles_q == 1 ? BIT_CYCLES : cycles_q - 16'd1;

    if (rst_i) {bits_q, shift_q} <= {4'd0, 9'h1ff};
    else if (ready_o) begin
      if (valid_i) {bits_q, shift_q} <= {4'd10, data_i, 1'b0};
    end else if (cycles_q == 1) {bits_q, shift_q} <= {bits_q - 4'd1, 1'b1, shift_q[8:1]};
  end
endmodule

`default_nettype wire
