// Performs stores of single words, and atomic operations, on the way from a line buffer to memory.
//
// An atomic's buffer holds the old word, which is also its response. Its operands are kept here. A
// Cas has two cells, of which the first has the value to compare with.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_bank_atomic #(`ATOMESH_UNIT_PARAMS) (
    input wire clk_i,

    input wire                        load_i,
    input wire                        start_i,
    input wire [          MSHR_W-1:0] cmd_mshr_i,
    input wire [`ATOMESH_PKTID_W-1:0] cmd_pktid_i,
    input wire [                 3:0] cmd_be_i,
    input wire [                31:0] cmd_data_i,

    input  wire [MSHR_W-1:0] mshr_i,
    input  wire [      31:0] buffered_i,
    output wire [      31:0] data_o,
    output wire [       3:0] be_o
);
  wire cmd_compares = cmd_pktid_i == `ATOMESH_PKTID_CAS;
  wire cmd_adds = cmd_pktid_i == `ATOMESH_PKTID_FETCH_ADD;
  wire cmd_is_atomic = cmd_compares || cmd_adds || cmd_pktid_i == `ATOMESH_PKTID_SWAP;

  wire is_atomic, compares, adds;
  wire [3:0] be;
  wire [31:0] expected, operand;

  assign data_o = !is_atomic ? buffered_i : adds ? operand + buffered_i : operand;
  assign be_o   = compares && buffered_i != expected ? 4'h0 : be;

  atomesh_regfile #(.DEPTH(BANK_MSHRS), .INDEX_W(MSHR_W), .WIDTH(32)) u_first_cells (
      .clk_i        (clk_i),
      .write_i      (load_i),
      .write_index_i(cmd_mshr_i),
      .write_data_i (cmd_data_i),
      .read_index_i (mshr_i),
      .read_data_o  (expected)
  );

  atomesh_regfile #(.DEPTH(BANK_MSHRS), .INDEX_W(MSHR_W), .WIDTH(39)) u_last_cells (
      .clk_i        (clk_i),
      .write_i      (start_i),
      .write_index_i(cmd_mshr_i),
      .write_data_i ({cmd_is_atomic, cmd_compares, cmd_adds, cmd_be_i, cmd_data_i}),
      .read_index_i (mshr_i),
      .read_data_o  ({is_atomic, compares, adds, be, operand})
  );
endmodule

`default_nettype wire
