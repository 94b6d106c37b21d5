// A small register file with an asynchronous read port. It maps to LUT RAM on FPGAs that have it.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_regfile #(
    parameter DEPTH   = 2,
    parameter INDEX_W = 1,
    parameter WIDTH   = 1
) (
    input  wire               clk_i,
    input  wire               write_i,
    input  wire [INDEX_W-1:0] write_index_i,
    input  wire [  WIDTH-1:0] write_data_i,
    input  wire [INDEX_W-1:0] read_index_i,
    output wire [  WIDTH-1:0] read_data_o
);
  reg [WIDTH-1:0] words[0:DEPTH-1];

  always @(posedge clk_i) if (write_i) words[write_index_i] <= write_data_i;

  assign read_data_o = words[read_index_i];
endmodule

`default_nettype wire
