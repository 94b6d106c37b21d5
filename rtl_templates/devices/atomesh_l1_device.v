// Sends the core's uncached access to bank 0, which has the device port.
//
// A device address is wider than a memory address, so it travels as data. The first cell has the
// address, with bit 0 set for a write. The second has the data.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_l1_device (
    input  wire clk_i,
    input  wire rst_i,
    output wire idle_o,

    input wire        req_i,  // high until the response
    input wire        write_i,
    input wire [29:0] address_i,
    input wire [31:0] wdata_i,
    input wire        rsp_valid_i,

    output wire        cmd_valid_o,
    input  wire        cmd_ready_i,
    output wire [31:0] wdata_o,
    output wire        eop_o
);
  localparam [1:0] IDLE = 2'd0, ADDRESS = 2'd1, DATA = 2'd2;  // state 3 waits for the response

  reg [1:0] state_q;

  assign cmd_valid_o = state_q == ADDRESS || state_q == DATA;
  assign eop_o       = state_q == DATA;
  assign wdata_o     = eop_o ? wdata_i : {address_i, 1'b0, write_i};
  assign idle_o      = state_q != IDLE || !req_i;

  always @(posedge clk_i) begin
    if (rst_i || rsp_valid_i) state_q <= IDLE;
    else if (state_q == IDLE ? req_i : cmd_ready_i) state_q <= state_q + 2'd1;
  end
endmodule

`default_nettype wire
