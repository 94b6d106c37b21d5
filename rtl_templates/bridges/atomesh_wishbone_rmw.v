// Recognizes the write of a Wishbone read-modify-write cycle: the second transfer since CYC rose, if
// the first has read the same word of memory.
//
// That write is to be a `cas` against the word that was read, so that it never undoes another's.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_wishbone_rmw (
    input wire clk_i,
    input wire rst_i,

    // The bus
    input wire        cyc_i,
    input wire        we_i,
    input wire [31:2] adr_i,
    input wire [ 3:0] sel_i,
    input wire [31:0] dat_i,

    // The end of a transfer
    input wire        ends_i,
    input wire        loaded_i,  // it has read memory, outside a transaction
    input wire [31:0] rdata_i,

    output wire        modifies_o,
    output reg  [31:0] old_o,
    output wire [31:0] new_o
);
  reg begun_q;  // a transfer of this cycle has ended
  reg read_q;  // just one, which has loaded `old_o`
  reg [31:2] address_q;

  wire [31:0] mask = {{8{sel_i[3]}}, {8{sel_i[2]}}, {8{sel_i[1]}}, {8{sel_i[0]}}};

  assign modifies_o = read_q && we_i && adr_i == address_q;
  assign new_o      = dat_i & mask | old_o & ~mask;

  always @(posedge clk_i) begin
    if (rst_i || !cyc_i) {begun_q, read_q} <= 2'b00;
    else if (ends_i) {begun_q, read_q} <= {1'b1, loaded_i && !begun_q};

    if (ends_i) {address_q, old_o} <= {adr_i, rdata_i};
  end
endmodule

`default_nettype wire
