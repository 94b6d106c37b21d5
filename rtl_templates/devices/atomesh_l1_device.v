// Sends the core's uncached access to bank 0, which has the device port.
//
// A device's address has more bits than one in memory, so it travels as data: the first cell has
// the address, with bit 0 set for a write, and the second the word.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_l1_device (
    input  wire clk_i,
    input  wire rst_i,
    output wire idle_o,

    input  wire        wanted_i,  // until it is answered
    input  wire        write_i,
    input  wire [29:0] address_i,
    input  wire [31:0] wdata_i,
    input  wire        answered_i,

    output wire        cmd_valid_o,
    input  wire        cmd_ready_i,
    output wire [31:0] wdata_o,
    output wire        eop_o
);
  localparam [1:0] REST = 2'd0, ADDRESS = 2'd1, WORD = 2'd2;  // 3 awaits the answer

  reg [1:0] state_q;

  assign cmd_valid_o = state_q == ADDRESS || state_q == WORD;
  assign eop_o       = state_q == WORD;
  assign wdata_o     = eop_o ? wdata_i : {address_i, 1'b0, write_i};
  assign idle_o      = state_q != REST || !wanted_i;

  always @(posedge clk_i) begin
    if (rst_i || answered_i) state_q <= REST;
    else if (state_q == REST ? wanted_i : cmd_ready_i) state_q <= state_q + 2'd1;
  end
endmodule

`default_nettype wire
