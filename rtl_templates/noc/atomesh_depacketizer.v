// The receiving end of a link: a FIFO, and the logic that turns each packet back into the cells
// that atomesh_packetizer was given.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_depacketizer #(
    `ATOMESH_UNIT_PARAMS,
    parameter FLIT_W = 33,
    parameter HEAD_W = 1,
    parameter BODY_W = 32
) (
    input  wire              clk_i,
    input  wire              rst_i,
    input  wire              flit_valid_i,
    output wire              flit_ready_o,
    input  wire [FLIT_W-1:0] flit_i,
    output wire              valid_o,
    input  wire              ready_i,
    output wire [HEAD_W-1:0] head_o,
    output reg               has_body_o,
    output wire [BODY_W-1:0] body_o,
    output wire              last_o,
    output wire              taking_head_o  // a head flit is consumed, and the burst's cells follow
);
  wire fifo_valid;
  wire [FLIT_W-1:0] fifo_flit;
  wire [HEAD_W-1:0] fifo_head = fifo_flit[POSITION_W+1+:HEAD_W];
  reg [HEAD_W-1:0] head_q;

  atomesh_fifo #(
      .DEPTH(FIFO_DEPTH),
      .WIDTH(FLIT_W)
  ) u_fifo (
      .clk_i      (clk_i),
      .rst_i      (rst_i),
      .in_valid_i (flit_valid_i),
      .in_ready_o (flit_ready_o),
      .in_data_i  (flit_i),
      .out_valid_o(fifo_valid),
      .out_ready_i(taking_head_o || ready_i),
      .out_data_o (fifo_flit)
  );

  assign last_o        = fifo_flit[0];
  assign taking_head_o = fifo_valid && !has_body_o && !last_o;
  assign valid_o       = fifo_valid && !taking_head_o;
  assign head_o        = has_body_o ? head_q : fifo_head;
  assign body_o        = fifo_flit[BODY_W:1];

  always @(posedge clk_i) begin
    if (rst_i) has_body_o <= 1'b0;
    else if (taking_head_o) has_body_o <= 1'b1;
    else if (valid_o && ready_i && last_o) has_body_o <= 1'b0;

    if (taking_head_o) head_q <= fifo_head;
  end

  wire unused_padding = ^fifo_flit;
endmodule

`default_nettype wire
