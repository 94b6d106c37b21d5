// Performs the caches' uncached accesses on a plain VCI port, one at a time, in order of arrival.
//
// It sits between a bank and its network wrapper. Its queue has room for an access from every core,
// so a slow device never blocks memory traffic. It uses the response channel only while the bank
// does not.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_device_port #(`ATOMESH_UNIT_PARAMS) (
    input  wire clk_i,
    input  wire rst_i,
    output wire idle_o,

    // A cell of a Device command, which is always accepted
    input wire            cell_valid_i,
    input wire [     3:0] be_i,
    input wire [    31:0] wdata_i,
    input wire            eop_i,
    input wire [ID_W-1:0] srcid_i,

    // The response
    input  wire            bank_sending_i,  // the bank still needs the response channel
    output wire            responding_o,
    input  wire            rspack_i,
    output reg  [    31:0] rdata_o,
    output reg             rerror_o,
    output reg  [ID_W-1:0] rsrcid_o,

    // Plain VCI, to the devices
    output wire            device_cmdval_o,
    input  wire            device_cmdack_i,
    output wire [    31:0] device_address_o,
    output wire [     3:0] device_be_o,
    output wire [     1:0] device_cmd_o,
    output wire [    31:0] device_wdata_o,
    output wire            device_eop_o,
    output wire [     7:0] device_plen_o,
    output wire            device_contig_o,
    output wire            device_cons_o,
    output wire            device_wrap_o,
    output wire            device_cfixed_o,
    output wire            device_clen_o,
    output wire [ID_W-1:0] device_srcid_o,
    output wire            device_trdid_o,
    output wire            device_pktid_o,
    input  wire            device_rspval_i,
    output wire            device_rspack_o,
    input  wire [    31:0] device_rdata_i,
    input  wire            device_reop_i,
    input  wire            device_rerror_i,
    input  wire [ID_W-1:0] device_rsrcid_i,
    input  wire            device_rtrdid_i,
    input  wire            device_rpktid_i
);
  localparam [1:0] COMMAND = 2'd0, RESPONSE = 2'd1, WAITING = 2'd2, RESPONDING = 2'd3;

  reg [1:0] state_q;
  reg [31:0] address_q;
  wire queue_valid, queue_is_write, unused_queue_ready;
  wire [29:0] queue_address;

  wire device_cmd_sent = device_cmdval_o && device_cmdack_i;
  wire device_rsp_taken = device_rspval_i && device_rspack_o;

  atomesh_fifo #(
      .DEPTH(CORES < 2 ? 2 : CORES),
      .WIDTH(ID_W + 67)
  ) u_queue (
      .clk_i      (clk_i),
      .rst_i      (rst_i),
      .in_valid_i (cell_valid_i && eop_i),
      .in_ready_o (unused_queue_ready),
      .in_data_i  ({srcid_i, address_q[31:2], address_q[0], be_i, wdata_i}),
      .out_valid_o(queue_valid),
      .out_ready_i(device_cmd_sent),
      .out_data_o ({device_srcid_o, queue_address, queue_is_write, device_be_o, device_wdata_o})
  );

  assign device_cmdval_o = state_q == COMMAND && queue_valid;
  assign device_address_o = {queue_address, 2'b00};
  assign device_cmd_o = queue_is_write ? `ATOMESH_CMD_WRITE : `ATOMESH_CMD_READ;
  assign device_rspack_o = state_q < WAITING;
  assign device_plen_o = &device_be_o ? 8'd4 : ^device_be_o ? 8'd1 : 8'd2;
  assign {device_eop_o, device_contig_o} = 2'b11;
  assign {device_cons_o, device_wrap_o, device_cfixed_o, device_clen_o} = 4'b0000;
  assign {device_trdid_o, device_pktid_o} = 2'b00;

  assign responding_o = state_q == RESPONDING;
  assign idle_o       = state_q == COMMAND && !queue_valid;

  // A target may respond in the same cycle in which it accepts the command.
  always @(posedge clk_i) begin
    if (rst_i || responding_o && rspack_i) state_q <= COMMAND;
    else if (device_rsp_taken) state_q <= WAITING;
    else if (device_cmd_sent) state_q <= RESPONSE;
    else if (state_q == WAITING && !bank_sending_i) state_q <= RESPONDING;

    if (cell_valid_i) address_q <= wdata_i;
    if (device_cmd_sent) rsrcid_o <= device_srcid_o;
    if (device_rsp_taken) {rdata_o, rerror_o} <= {device_rdata_i, device_rerror_i};
  end

  // Only one command is outstanding, so the response's identifiers are not needed.
  wire unused_identity = ^{device_rsrcid_i, device_rtrdid_i, device_rpktid_i, address_q[1]};
  wire unused_last = device_reop_i;

  `ATOMESH_ASSERT(!device_rsp_taken || device_cmd_sent || state_q == RESPONSE,
                  "a device responds to no command")
  `ATOMESH_ASSERT(!device_rsp_taken || device_reop_i, "a device responds with more than one cell")
endmodule

`default_nettype wire
