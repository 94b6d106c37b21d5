// Where a node stands in the mesh. Nodes are numbered row by row.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_node_position (
    input  wire [      `ATOMESH_ID_W-1:0] node_i,
    output wire [`ATOMESH_POSITION_W-1:0] position_o  // {y, x}
);
  localparam [`ATOMESH_ID_W:0] COLUMNS = `ATOMESH_MESH_WIDTH;

  wire [`ATOMESH_ID_W:0] x = {1'b0, node_i} % COLUMNS;
  wire [`ATOMESH_ID_W:0] y = {1'b0, node_i} / COLUMNS;

  assign position_o = {y[`ATOMESH_Y_W-1:0], x[`ATOMESH_X_W-1:0]};

  wire unused_high_bits = ^{x, y};
endmodule

`default_nettype wire
