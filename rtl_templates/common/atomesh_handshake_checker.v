// Asserts the handshake rule on one channel: valid and payload hold until ready. It synthesizes to
// nothing.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_handshake_checker #(
    parameter WIDTH = 1
) (
    input wire             clk_i,
    input wire             rst_i,
    input wire             valid_i,
    input wire             ready_i,
    input wire [WIDTH-1:0] payload_i
);
`ifndef SYNTHESIS
  reg waiting_q;
  reg [WIDTH-1:0] payload_q;

  always @(posedge clk_i) begin
    waiting_q <= !rst_i && valid_i && !ready_i;
    if (valid_i && !ready_i) payload_q <= payload_i;
  end

  `ATOMESH_ASSERT(valid_i || !valid_i, "valid is unknown")
  `ATOMESH_ASSERT(!waiting_q || valid_i, "valid fell before ready")
  `ATOMESH_ASSERT(!waiting_q || payload_i === payload_q, "the payload changed before ready")
`endif
endmodule

`default_nettype wire
