// The first half of a store or an atomic, given the word that is in the cache.
//
// That word comes late in its cycle, so atomesh_l1_data does the rest in the next: it writes
// `operand_o + addend_o`, unless a bit of `vetoes_o` is set.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_l1_alu (
    input  wire [`ATOMESH_OP_W-1:0] op_i,
    input  wire                     first_half_i,  // of an eight-byte store
    input  wire [             63:0] wdata_i,
    input  wire [             31:0] old_i,
    output wire                     writes_o,
    output reg  [             31:0] operand_o,
    output reg  [             31:0] addend_o,
    output reg  [              3:0] vetoes_o
);
  assign writes_o = op_i != `ATOMESH_OP_LD && op_i != `ATOMESH_OP_LL;

  integer lane;
  always @* begin
    operand_o = first_half_i ? wdata_i[63:32] : wdata_i[31:0];
    if (op_i == `ATOMESH_OP_LDSTUB) operand_o = 32'hffffffff;
    addend_o = op_i == `ATOMESH_OP_FETCHADD ? old_i : 32'b0;

    for (lane = 0; lane < 4; lane = lane + 1) begin
      vetoes_o[lane] = op_i == `ATOMESH_OP_CAS && old_i[8*lane+:8] != wdata_i[32+8*lane+:8];
    end
  end
endmodule

`default_nettype wire
