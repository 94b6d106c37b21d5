// Recognizes the write of a Wishbone read-modify-write cycle: the second transfer since CYC rose,
// if the first one read the same word of memory.
//
// The adapter performs that write as a `cas` against the word that was read, so that it never
// overwrites another master's write.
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
    input wire        transfer_done_i,
    input wire        loaded_i,  // it has read memory, outside a transaction
    input wire [31:0] rdata_i,

    output wire        rmw_write_o,
    output reg  [31:0] old_word_o,
    output wire [31:0] new_word_o
);
  reg after_first_q;  // a transfer of this cycle has ended
  reg after_read_q;   // exactly one has, and it loaded `old_word_o`
  reg [31:2] address_q;

  wire [31:0] mask = {{8{sel_i[3]}}, {8{sel_i[2]}}, {8{sel_i[1]}}, {8{sel_i[0]}}};

  assign rmw_write_o = after_read_q && we_i && adr_i == address_q;
  assign new_word_o  = dat_i & mask | old_word_o & ~mask;

  always @(posedge clk_i) begin
    if (rst_i || !cyc_i) {after_first_q, after_read_q} <= 2'b00;
    else if (transfer_done_i) {after_first_q, after_read_q} <= {1'b1, loaded_i && !after_first_q};

    if (transfer_done_i) {address_q, old_word_o} <= {adr_i, rdata_i};
  end
endmodule

`default_nettype wire
