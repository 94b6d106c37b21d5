// A bank's first address, for a command that is meant for the bank and for none of its lines.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_bank_start (
    input  wire [   `ATOMESH_ID_W-1:0] bank_i,
    output wire [`ATOMESH_WADDR_W-1:0] address_o
);
  localparam W = `ATOMESH_WADDR_W;
  localparam [W-1:0] DATA = `ATOMESH_DATA_LINE, HEAP = `ATOMESH_HEAP_LINE;
  localparam [W-1:0] STACKS = `ATOMESH_STACKS_LINE;

  wire [W-1:0] bank = {{W - `ATOMESH_ID_W{1'b0}}, bank_i};
  wire [W-1:0] line = !`ATOMESH_REGIONS || bank == 0 ? bank
                    : bank == 1 ? DATA
                    : bank == 2 ? HEAP : STACKS + (bank - 3 << `ATOMESH_STACK_BITS);

  assign address_o = line << `ATOMESH_WORD_BITS;
endmodule

`default_nettype wire
