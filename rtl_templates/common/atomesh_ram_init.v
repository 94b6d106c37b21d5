// Counts through every index of a RAM once after reset, so that the parent module can clear it.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_ram_init #(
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
