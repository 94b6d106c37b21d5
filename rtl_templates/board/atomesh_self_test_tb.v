// Runs a short self-test in any simulator, and prints what a terminal on its UART would show.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_self_test_tb #(
    parameter ROUNDS     = 4,
    parameter PATIENCE_W = 18,
    `ATOMESH_PARAMS
);
  localparam BIT_CYCLES = 2;

  reg clk = 1'b0, rst = 1'b1;
  wire tx, passed, failed;

  atomesh_self_test #(
      .ROUNDS    (ROUNDS),
      .PATIENCE_W(PATIENCE_W),
      .BIT_CYCLES(BIT_CYCLES),
      `ATOMESH_PASS_PARAMS
  ) u_self_test (
      .clk_i   (clk),
      .rst_i   (rst),
      .tx_o    (tx),
      .passed_o(passed),
      .failed_o(failed)
  );

  always #5 clk = !clk;

  reg [8:0] frame;
  always @(negedge clk) begin
    if (tx === 1'b0) begin
      repeat (9) begin
        repeat (BIT_CYCLES) @(negedge clk);
        frame = {tx, frame[8:1]};
      end
      if (frame[8] !== 1'b1) $write("(no stop bit)");
      if (frame[7:0] != 8'h0d) $write("%c", frame[7:0]);
    end
  end

  initial begin
    @(posedge clk);
    @(negedge clk) rst = 1'b0;
    wait ({passed, failed} !== 2'b00);
    $display("lights: passed %b, failed %b", passed, failed);
    $finish;
  end
endmodule

`default_nettype wire
