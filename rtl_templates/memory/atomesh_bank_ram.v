// The RAM of a bank, for data or for directory entries.
//
// Atomesh's simulator replaces this module with a sparse memory that has the same ports, starts at
// zero, and can be loaded without spending cycles. Only that model uses `bank_i`.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_bank_ram #(
    parameter ID_W      = 1,
    parameter DEPTH     = 2,
    parameter INDEX_W   = 1,
    parameter WIDTH     = 1,
    parameter LANES     = 1,  // parts of a word that can be written alone
    parameter CLEARED   = 0,  // reset clears it, at one word a cycle
    parameter INIT_BANK = -1  // starts with this bank's share of `--memory-init`
) (
    input  wire               clk_i,
    input  wire               rst_i,
    input  wire [   ID_W-1:0] bank_i,
    output wire               ready_o,
    input  wire [INDEX_W-1:0] index_i,
    input  wire [  LANES-1:0] write_i,
    input  wire [  WIDTH-1:0] write_data_i,
    input  wire               read_i,
    output wire [  WIDTH-1:0] read_data_o
);
  wire init_busy;
  wire [INDEX_W-1:0] init_index;
  wire clearing = CLEARED && init_busy;
  wire [INDEX_W-1:0] ram_index = clearing ? init_index : index_i;

  assign ready_o = !clearing;

  atomesh_ram_init #(
      .DEPTH  (DEPTH),
      .INDEX_W(INDEX_W)
  ) u_init (
      .clk_i  (clk_i),
      .rst_i  (rst_i),
      .busy_o (init_busy),
      .index_o(init_index)
  );

  atomesh_ram #(
      .DEPTH    (DEPTH),
      .INDEX_W  (INDEX_W),
      .LANES    (LANES),
      .LANE_W   (WIDTH / LANES),
      .INIT_BANK(INIT_BANK)
  ) u_ram (
      .clk_i        (clk_i),
      .write_i      ({LANES{clearing}} | write_i),
      .write_index_i(ram_index),
      .write_data_i (clearing ? {WIDTH{1'b0}} : write_data_i),
      .read_i       (read_i),
      .read_index_i (ram_index),
      .read_data_o  (read_data_o)
  );

  wire unused_bank = ^bank_i;
endmodule

`default_nettype wire
