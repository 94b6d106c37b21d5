// The receiving end of a link: a FIFO, and the logic that turns each packet back into the cells
// that atomesh_packetizer was given.
//
// The head comes from a register, since much depends on it. It is copied there as it enters an
// empty FIFO, which costs no cycle, or else once the packet before it has left.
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
    output reg  [HEAD_W-1:0] head_o,
    output reg               has_body_o,
    output wire [BODY_W-1:0] body_o,
    output wire              last_o,
    output wire              taking_head_o  // a head is copied or consumed, and its cells follow
);
  reg copied_q;     // `head_o` belongs to the packet at the front of the FIFO
  reg head_only_q;  // that packet has no other flit

  wire fifo_valid;
  wire [FLIT_W-1:0] fifo_flit;
  wire [FLIT_W-1:0] next_flit = fifo_valid ? fifo_flit : flit_i;
  wire copies = !copied_q && (fifo_valid || flit_valid_i);
  wire drops_head = fifo_valid && !has_body_o && !last_o;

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
      .out_ready_i(drops_head || valid_o && ready_i),
      .out_data_o (fifo_flit)
  );

  assign valid_o       = head_only_q || has_body_o && fifo_valid;
  assign body_o        = fifo_flit[BODY_W:1];
  assign last_o        = fifo_flit[0];
  assign taking_head_o = fifo_valid && !valid_o;

  always @(posedge clk_i) begin
    if (copies) {copied_q, head_only_q} <= {1'b1, next_flit[0]};
    if (copies) head_o <= next_flit[POSITION_W+1+:HEAD_W];
    if (drops_head) has_body_o <= 1'b1;

    if (rst_i || valid_o && ready_i && last_o) {copied_q, head_only_q, has_body_o} <= 3'b000;
  end

  wire unused_padding = ^next_flit;
endmodule

`default_nettype wire
