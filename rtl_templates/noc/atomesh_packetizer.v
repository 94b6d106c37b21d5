// Turns a burst of cells into a packet: a head flit, then one flit for each cell that has a body.
//
// A flit is {payload, tail}. The low bits of a head flit's payload are the destination's position.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_packetizer #(
    `ATOMESH_UNIT_PARAMS,
    parameter FLIT_W = 33,
    parameter HEAD_W = 1,
    parameter BODY_W = 32
) (
    input  wire              clk_i,
    input  wire              rst_i,
    input  wire              valid_i,
    output wire              ready_o,
    input  wire [  ID_W-1:0] node_i,      // the destination
    input  wire [HEAD_W-1:0] head_i,
    input  wire              has_body_i,  // if low, this one cell is the whole burst
    input  wire [BODY_W-1:0] body_i,
    input  wire              last_i,
    output wire              flit_valid_o,
    input  wire              flit_ready_i,
    output reg  [FLIT_W-1:0] flit_o
);
  wire [POSITION_W-1:0] position;
  reg in_body_q;

  atomesh_node_position #(`ATOMESH_PASS_PARAMS) u_position (
      .node_i    (node_i),
      .position_o(position)
  );

  assign flit_valid_o = valid_i;
  assign ready_o      = flit_ready_i && (in_body_q || !has_body_i);

  always @* begin
    flit_o = 0;
    if (in_body_q) flit_o[BODY_W:1] = body_i;
    else flit_o[POSITION_W+HEAD_W:1] = {head_i, position};
    flit_o[0] = in_body_q ? last_i : !has_body_i;
  end

  always @(posedge clk_i) begin
    if (rst_i) in_body_q <= 1'b0;
    else if (flit_valid_o && flit_ready_i) in_body_q <= !flit_o[0];
  end

  atomesh_handshake_checker #(
      .WIDTH(FLIT_W)
  ) u_link_rule (
      .clk_i    (clk_i),
      .rst_i    (rst_i),
      .valid_i  (flit_valid_o),
      .ready_i  (flit_ready_i),
      .payload_i(flit_o)
  );
endmodule

`default_nettype wire
