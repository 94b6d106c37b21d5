// One input of a router: its FIFO, and the route computation for the packet at the FIFO's head.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_router_input #(
    parameter PORT = `ATOMESH_PORT_LOCAL,
    parameter FLIT_W = 33,
    parameter X_W = 1,
    parameter Y_W = 1,
    parameter FIFO_DEPTH = 2,
    parameter STAGES = 0  // cycles added to the hop
) (
    input  wire               clk_i,
    input  wire               rst_i,
    input  wire [Y_W+X_W-1:0] position_i,
    input  wire               valid_i,
    output wire               ready_o,
    input  wire [ FLIT_W-1:0] flit_i,
    output wire               valid_o,
    input  wire               pop_i,
    output wire [ FLIT_W-1:0] flit_o,
    output reg  [       24:0] route_o,  // bit 5 * output for a head flit, else 0
    output wire               empty_o
);
  wire valid[0:STAGES+1];
  wire ready[0:STAGES+1];
  wire [FLIT_W-1:0] flit [0:STAGES+1];
  wire [STAGES:0] occupied;

  assign valid[0]        = valid_i;
  assign flit[0]         = flit_i;
  assign ready_o         = ready[0];
  assign valid_o         = valid[STAGES+1];
  assign flit_o          = flit[STAGES+1];
  assign ready[STAGES+1] = pop_i;
  assign empty_o         = occupied == 0;

  // Two entries in each added stage keep the throughput at one flit a cycle.
  genvar stage;
  generate
    for (stage = 0; stage <= STAGES; stage = stage + 1) begin : g_stage
      atomesh_fifo #(
          .DEPTH(stage == STAGES ? FIFO_DEPTH : 2),
          .WIDTH(FLIT_W)
      ) u_fifo (
          .clk_i      (clk_i),
          .rst_i      (rst_i),
          .in_valid_i (valid[stage]),
          .in_ready_o (ready[stage]),
          .in_data_i  (flit[stage]),
          .out_valid_o(valid[stage+1]),
          .out_ready_i(ready[stage+1]),
          .out_data_o (flit[stage+1])
      );
      assign occupied[stage] = valid[stage+1];
    end
  endgenerate

  reg in_body_q;
  always @(posedge clk_i) begin
    if (rst_i) in_body_q <= 1'b0;
    else if (valid_o && pop_i) in_body_q <= !flit_o[0];
  end

  wire [X_W-1:0] x, to_x;
  wire [Y_W-1:0] y, to_y;
  assign {y, x}       = position_i;
  assign {to_y, to_x} = flit_o[Y_W+X_W:1];

  localparam [24:0] ONE = 1;
  localparam [24:0] NORTH = ONE << 5 * `ATOMESH_PORT_NORTH;
  localparam [24:0] EAST = ONE << 5 * `ATOMESH_PORT_EAST;
  localparam [24:0] SOUTH = ONE << 5 * `ATOMESH_PORT_SOUTH;
  localparam [24:0] WEST = ONE << 5 * `ATOMESH_PORT_WEST;

  // A packet never turns back, and one that travels along Y has reached its column.
  localparam IS_LOCAL = PORT == `ATOMESH_PORT_LOCAL;
  localparam ALONG_Y = PORT == `ATOMESH_PORT_NORTH || PORT == `ATOMESH_PORT_SOUTH;

  wire is_head = valid_o && !in_body_q;
  wire eastward = IS_LOCAL ? to_x > x : PORT == `ATOMESH_PORT_WEST;
  wire southward = ALONG_Y ? PORT == `ATOMESH_PORT_NORTH : to_y > y;

  always @* begin
    route_o = 0;
    if (is_head) begin
      if (!ALONG_Y && to_x != x) route_o = eastward ? EAST : WEST;
      else if (to_y != y) route_o = southward ? SOUTH : NORTH;
      else route_o = ONE << 5 * `ATOMESH_PORT_LOCAL;
    end
  end

  `ATOMESH_ASSERT(!ALONG_Y || !is_head || to_x == x, "a packet has turned into the wrong column")
endmodule

`default_nettype wire
