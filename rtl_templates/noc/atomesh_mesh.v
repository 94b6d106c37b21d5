// One plane of the mesh: MESH_W by MESH_H routers, each linked to its neighbours.
//
// Nodes are numbered row by row. Sender i and receiver i attach to the local port of node i, and
// have slice i of each `in_` and `out_` vector.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_mesh #(
    `ATOMESH_UNIT_PARAMS,
    parameter FLIT_W    = 33,
    parameter SENDERS   = 1,
    parameter RECEIVERS = 1
) (
    input wire clk_i,
    input wire rst_i,

    // For a test harness
    input  wire [5*MESH_W*MESH_H-1:0] stall_i,   // by router and port: stalls its outgoing link
    output wire [5*MESH_W*MESH_H-1:0] moves_o,   // likewise: a flit leaves on that link
    output wire [  MESH_W*MESH_H-1:0] observe_o, // by router: it is empty

    input  wire [         SENDERS-1:0] in_valid_i,
    output wire [         SENDERS-1:0] in_ready_o,
    input  wire [  SENDERS*FLIT_W-1:0] in_flit_i,
    output wire [       RECEIVERS-1:0] out_valid_o,
    input  wire [       RECEIVERS-1:0] out_ready_i,
    output wire [RECEIVERS*FLIT_W-1:0] out_flit_o
);
  localparam LOCAL = `ATOMESH_PORT_LOCAL, NORTH = `ATOMESH_PORT_NORTH, EAST = `ATOMESH_PORT_EAST;
  localparam SOUTH = `ATOMESH_PORT_SOUTH, WEST = `ATOMESH_PORT_WEST;
  localparam ALL_PORTS = 5 * MESH_W * MESH_H;

  // What the routers drive. Port p of node n has the index 5 * n + p.
  wire              port_in_ready [0:ALL_PORTS-1];
  wire              port_out_valid[0:ALL_PORTS-1];
  wire [FLIT_W-1:0] port_out_flit [0:ALL_PORTS-1];

  genvar x, y, side;
  generate
    for (y = 0; y < MESH_H; y = y + 1) begin : g_row
      for (x = 0; x < MESH_W; x = x + 1) begin : g_column
        localparam [31:0] X = x, Y = y;
        localparam NODE = y * MESH_W + x;
        localparam BASE = 5 * NODE;
        localparam [4:0] PORTS = {
          x > 0, y < MESH_H - 1, x < MESH_W - 1, y > 0, NODE < SENDERS || NODE < RECEIVERS
        };  // west, south, east, north, local

        // What this router is driven with, by port
        wire [4:0] in_valid, out_ready;
        wire [FLIT_W-1:0] in_flit[0:4];

        for (side = 0; side < 5; side = side + 1) begin : g_moves
          assign moves_o[BASE+side] = port_out_valid[BASE+side] && out_ready[side];
        end

        if (NODE < SENDERS) begin : g_sender
          assign in_valid[LOCAL]  = in_valid_i[NODE];
          assign in_flit[LOCAL]   = in_flit_i[NODE*FLIT_W+:FLIT_W];
          assign in_ready_o[NODE] = port_in_ready[BASE+LOCAL];
        end else begin : g_no_sender
          assign {in_valid[LOCAL], in_flit[LOCAL]} = 0;
        end

        if (NODE < RECEIVERS) begin : g_receiver
          assign out_valid_o[NODE]               = port_out_valid[BASE+LOCAL];
          assign out_flit_o[NODE*FLIT_W+:FLIT_W] = port_out_flit[BASE+LOCAL];
          assign out_ready[LOCAL]                = out_ready_i[NODE];
        end else begin : g_no_receiver
          assign out_ready[LOCAL] = 1'b0;
        end

        for (side = NORTH; side <= WEST; side = side + 1) begin : g_side
          // The neighbour's port that faces this one
          localparam FACING = side == NORTH ? 5 * (NODE - MESH_W) + SOUTH
                            : side == EAST  ? 5 * (NODE + 1) + WEST
                            : side == SOUTH ? 5 * (NODE + MESH_W) + NORTH
                                            : 5 * (NODE - 1) + EAST;
          if (PORTS[side]) begin : g_link
            assign in_valid[side]  = port_out_valid[FACING] && !stall_i[FACING];
            assign in_flit[side]   = port_out_flit[FACING];
            assign out_ready[side] = port_in_ready[FACING] && !stall_i[BASE+side];
          end else begin : g_edge
            assign {in_valid[side], in_flit[side], out_ready[side]} = 0;
          end
        end

        atomesh_router #(
            .FLIT_W    (FLIT_W),
            .PORTS     (PORTS),
            .X_W       (X_W),
            .Y_W       (Y_W),
            .FIFO_DEPTH(FIFO_DEPTH),
            .HOP_CYCLES(HOP_CYCLES)
        ) u_router (
            .clk_i            (clk_i),
            .rst_i            (rst_i),
            .position_i       ({Y[Y_W-1:0], X[X_W-1:0]}),
            .observe_o        (observe_o[NODE]),
            .local_in_valid_i (in_valid[LOCAL]),
            .local_in_ready_o (port_in_ready[BASE+LOCAL]),
            .local_in_flit_i  (in_flit[LOCAL]),
            .local_out_valid_o(port_out_valid[BASE+LOCAL]),
            .local_out_ready_i(out_ready[LOCAL]),
            .local_out_flit_o (port_out_flit[BASE+LOCAL]),
            .north_in_valid_i (in_valid[NORTH]),
            .north_in_ready_o (port_in_ready[BASE+NORTH]),
            .north_in_flit_i  (in_flit[NORTH]),
            .north_out_valid_o(port_out_valid[BASE+NORTH]),
            .north_out_ready_i(out_ready[NORTH]),
            .north_out_flit_o (port_out_flit[BASE+NORTH]),
            .east_in_valid_i  (in_valid[EAST]),
            .east_in_ready_o  (port_in_ready[BASE+EAST]),
            .east_in_flit_i   (in_flit[EAST]),
            .east_out_valid_o (port_out_valid[BASE+EAST]),
            .east_out_ready_i (out_ready[EAST]),
            .east_out_flit_o  (port_out_flit[BASE+EAST]),
            .south_in_valid_i (in_valid[SOUTH]),
            .south_in_ready_o (port_in_ready[BASE+SOUTH]),
            .south_in_flit_i  (in_flit[SOUTH]),
            .south_out_valid_o(port_out_valid[BASE+SOUTH]),
            .south_out_ready_i(out_ready[SOUTH]),
            .south_out_flit_o (port_out_flit[BASE+SOUTH]),
            .west_in_valid_i  (in_valid[WEST]),
            .west_in_ready_o  (port_in_ready[BASE+WEST]),
            .west_in_flit_i   (in_flit[WEST]),
            .west_out_valid_o (port_out_valid[BASE+WEST]),
            .west_out_ready_i (out_ready[WEST]),
            .west_out_flit_o  (port_out_flit[BASE+WEST])
        );
      end
    end
  endgenerate

  wire unused_edge_stalls = ^stall_i;
endmodule

`default_nettype wire
