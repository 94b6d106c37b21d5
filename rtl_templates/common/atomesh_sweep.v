// After reset, visits each index of a RAM once, so that its user can clear it.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_sweep #(
    parameter DEPTH   = 2,
    parameter INDEX_W = 1
) (
    input  wire               clk_i,
    input  wire               rst_i,
    output reg                busy_o,
    output reg  [INDEX_W-1:0] index_o
);
  localparam [31:0] LAST = DEPTH - 1;

  always @(posedge clk_i) begin
    if (rst_i) begin
      busy_o  <= 1'b1;
      index_o <= 0;
    end else if (busy_o) begin
      busy_o  <= index_o != LAST[INDEX_W-1:0];
      index_o <= index_o + 1'b1;
    end
  end
endmodule

`default_nettype wire
