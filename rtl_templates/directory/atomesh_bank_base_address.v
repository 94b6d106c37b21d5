// A bank's lowest address. It routes a command that is for the bank itself, not for one of its
// lines.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_bank_base_address #(`ATOMESH_UNIT_PARAMS) (
    input  wire [   ID_W-1:0] bank_i,
    output wire [WADDR_W-1:0] address_o
);
  localparam W = WADDR_W;
  localparam [W-1:0] DATA = DATA_LINE[W-1:0], HEAP = HEAP_LINE[W-1:0];
  localparam [W-1:0] STACKS = STACKS_LINE[W-1:0];

  wire [W-1:0] bank = {{W - ID_W{1'b0}}, bank_i};
  wire [W-1:0] line_number = !`ATOMESH_REGIONS || bank == 0 ? bank
                           : bank == 1 ? DATA
                           : bank == 2 ? HEAP
                           : STACKS + (bank - 3 << STACK_BITS);

  assign address_o = line_number << WORD_BITS;
endmodule

`default_nettype wire
