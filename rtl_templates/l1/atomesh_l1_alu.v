// The word that a store or an atomic leaves in the cache, given the word that is there.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_l1_alu (
    input  wire [`ATOMESH_OP_W-1:0] op_i,
    input  wire                     first_half_i,  // of an eight-byte store
    input  wire [             63:0] wdata_i,
    input  wire [             31:0] old_i,
    output reg                      writes_o,
    output reg  [             31:0] new_o
);
  always @* begin
    writes_o = 1'b1;
    new_o    = first_half_i ? wdata_i[63:32] : wdata_i[31:0];
    case (op_i)
      `ATOMESH_OP_LD, `ATOMESH_OP_LL: writes_o = 1'b0;
      `ATOMESH_OP_CAS:                writes_o = old_i == wdata_i[63:32];
      `ATOMESH_OP_LDSTUB:             new_o = 32'hffffffff;
      `ATOMESH_OP_FETCHADD:           new_o = old_i + wdata_i[31:0];
      default:                        ;
    endcase
  end
endmodule

`default_nettype wire
