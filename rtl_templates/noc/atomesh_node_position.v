// A node's position in the mesh. Nodes are numbered row by row.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_node_position #(`ATOMESH_UNIT_PARAMS) (
    input  wire [      ID_W-1:0] node_i,
    output wire [POSITION_W-1:0] position_o  // {y, x}
);
  localparam [ID_W:0] COLUMNS = MESH_W[ID_W:0];

  wire [ID_W:0] x = {1'b0, node_i} % COLUMNS;
  wire [ID_W:0] y = {1'b0, node_i} / COLUMNS;

  assign position_o = {y[Y_W-1:0], x[X_W-1:0]};

  wire unused_high_bits = ^{x, y};
endmodule

`default_nettype wire
