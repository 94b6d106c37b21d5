// A five-port wormhole router with X-first routing and round-robin outputs.
//
// A flit spends one cycle here, in an input FIFO, and no output depends on an input in the same
// cycle. X grows to the east, and Y to the south. The router has only the turns that X-first
// routing takes, and only the ports in PORTS. Leaving a port out never changes what the others do.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_router #(
    parameter       FLIT_W = 33,
    parameter [4:0] PORTS  = 5'b11111,  // a bit for each ATOMESH_PORT_* that is connected
    parameter       X_W = `ATOMESH_X_W,
    parameter       Y_W = `ATOMESH_Y_W,
    parameter       FIFO_DEPTH = `ATOMESH_FIFO_DEPTH,
    parameter       HOP_CYCLES = `ATOMESH_HOP_CYCLES
) (
    input  wire               clk_i,
    input  wire               rst_i,
    input  wire [Y_W+X_W-1:0] position_i,
    output wire               observe_o,  // the router is empty

    input  wire              local_in_valid_i,
    output wire              local_in_ready_o,
    input  wire [FLIT_W-1:0] local_in_flit_i,
    output wire              local_out_valid_o,
    input  wire              local_out_ready_i,
    output wire [FLIT_W-1:0] local_out_flit_o,

    input  wire              north_in_valid_i,
    output wire              north_in_ready_o,
    input  wire [FLIT_W-1:0] north_in_flit_i,
    output wire              north_out_valid_o,
    input  wire              north_out_ready_i,
    output wire [FLIT_W-1:0] north_out_flit_o,

    input  wire              east_in_valid_i,
    output wire              east_in_ready_o,
    input  wire [FLIT_W-1:0] east_in_flit_i,
    output wire              east_out_valid_o,
    input  wire              east_out_ready_i,
    output wire [FLIT_W-1:0] east_out_flit_o,

    input  wire              south_in_valid_i,
    output wire              south_in_ready_o,
    input  wire [FLIT_W-1:0] south_in_flit_i,
    output wire              south_out_valid_o,
    input  wire              south_out_ready_i,
    output wire [FLIT_W-1:0] south_out_flit_o,

    input  wire              west_in_valid_i,
    output wire              west_in_ready_o,
    input  wire [FLIT_W-1:0] west_in_flit_i,
    output wire              west_out_valid_o,
    input  wire              west_out_ready_i,
    output wire [FLIT_W-1:0] west_out_flit_o
);
  localparam L = `ATOMESH_PORT_LOCAL, N = `ATOMESH_PORT_NORTH, E = `ATOMESH_PORT_EAST;
  localparam S = `ATOMESH_PORT_SOUTH, W = `ATOMESH_PORT_WEST;

  // As in atomesh_limits, a module that does not exist reports an illegal value.
  generate
    if (FIFO_DEPTH < 2 || FIFO_DEPTH > 256) begin : g_fifo_depth
      FIFO_DEPTH_must_be_from_2_to_256 u_error ();
    end else if (HOP_CYCLES < 1 || HOP_CYCLES > 64) begin : g_hop_cycles
      HOP_CYCLES_must_be_from_1_to_64 u_error ();
    end
  endgenerate

  // The inputs that can reach an output.
  function [4:0] sources(input integer out);
    begin
      case (out)
        E:       sources = 5'b1 << L | 5'b1 << W;
        W:       sources = 5'b1 << L | 5'b1 << E;
        N, S:    sources = ~(5'b1 << out);
        default: sources = 5'b11111;
      endcase
      sources = PORTS[out] ? sources & PORTS : 5'b0;
    end
  endfunction

  wire in_valid[0:4], in_ready[0:4], out_valid[0:4], out_ready[0:4];
  wire [FLIT_W-1:0] in_flit[0:4], out_flit[0:4];

  assign in_valid[L] = local_in_valid_i, local_in_ready_o = in_ready[L];
  assign local_out_valid_o = out_valid[L], out_ready[L] = local_out_ready_i;
  assign in_flit[L] = local_in_flit_i, local_out_flit_o = out_flit[L];

  assign in_valid[N] = north_in_valid_i, north_in_ready_o = in_ready[N];
  assign north_out_valid_o = out_valid[N], out_ready[N] = north_out_ready_i;
  assign in_flit[N] = north_in_flit_i, north_out_flit_o = out_flit[N];

  assign in_valid[E] = east_in_valid_i, east_in_ready_o = in_ready[E];
  assign east_out_valid_o = out_valid[E], out_ready[E] = east_out_ready_i;
  assign in_flit[E] = east_in_flit_i, east_out_flit_o = out_flit[E];

  assign in_valid[S] = south_in_valid_i, south_in_ready_o = in_ready[S];
  assign south_out_valid_o = out_valid[S], out_ready[S] = south_out_ready_i;
  assign in_flit[S] = south_in_flit_i, south_out_flit_o = out_flit[S];

  assign in_valid[W] = west_in_valid_i, west_in_ready_o = in_ready[W];
  assign west_out_valid_o = out_valid[W], out_ready[W] = west_out_ready_i;
  assign in_flit[W] = west_in_flit_i, west_out_flit_o = out_flit[W];

  // For each input: the flit at the head of its FIFO, and the output that this flit requests.
  wire [4:0] head_valid, empty;
  wire [FLIT_W-1:0] head[0:4];
  wire [24:0] route[0:4];

  // Bit 5 * output + input. Packed in one word, these cost a simulator only a few operations.
  wire [24:0] requests = route[0] | route[1] << 1 | route[2] << 2 | route[3] << 3 | route[4] << 4;
  localparam [24:0] BUILT = {sources(4), sources(3), sources(2), sources(1), sources(0)};
  `ATOMESH_ASSERT((requests & ~BUILT) == 0, "a packet needs a turn that the router does not have")

  // For each output: the input that it takes a flit from in this cycle.
  wire [4:0] popped_by[0:4];
  wire [4:0] pop = popped_by[L] | popped_by[N] | popped_by[E] | popped_by[S] | popped_by[W];

  assign observe_o = &empty;

  genvar p;
  generate
    for (p = 0; p < 5; p = p + 1) begin : g_port
      if (PORTS[p]) begin : g_built
        localparam [4:0] SOURCES = sources(p);

        atomesh_router_input #(
            .PORT      (p),
            .FLIT_W    (FLIT_W),
            .X_W       (X_W),
            .Y_W       (Y_W),
            .FIFO_DEPTH(FIFO_DEPTH),
            .STAGES    (p == L ? 0 : HOP_CYCLES - 1)
        ) u_input (
            .clk_i     (clk_i),
            .rst_i     (rst_i),
            .position_i(position_i),
            .valid_i   (in_valid[p]),
            .ready_o   (in_ready[p]),
            .flit_i    (in_flit[p]),
            .valid_o   (head_valid[p]),
            .pop_i     (pop[p]),
            .flit_o    (head[p]),
            .route_o   (route[p]),
            .empty_o   (empty[p])
        );

        wire [4:0] winner;
        wire [4:0] grant = winner & SOURCES;

        atomesh_arbiter #(
            .N(5)
        ) u_arbiter (
            .clk_i    (clk_i),
            .rst_i    (rst_i),
            .request_i(requests[5*p+:5] & SOURCES),
            .done_i   (out_valid[p] && out_ready[p] && out_flit[p][0]),
            .grant_o  (winner)
        );

        assign out_valid[p] = (grant & head_valid) != 0;
        assign out_flit[p]  = grant[N] ? head[N] : grant[E] ? head[E] : grant[S] ? head[S]
                            : grant[W] ? head[W] : head[L];
        assign popped_by[p] = out_ready[p] ? grant : 5'b0;

        atomesh_handshake_checker #(
            .WIDTH(FLIT_W)
        ) u_link_rule (
            .clk_i    (clk_i),
            .rst_i    (rst_i),
            .valid_i  (out_valid[p]),
            .ready_i  (out_ready[p]),
            .payload_i(out_flit[p])
        );
      end else begin : g_absent
        assign {in_ready[p], out_valid[p], head_valid[p], empty[p]} = 4'b0001;
        assign {out_flit[p], head[p], route[p], popped_by[p]} = 0;

        wire unused_port = ^{in_valid[p], in_flit[p], out_ready[p], pop[p], requests[5*p+:5]};
      end
    end
  endgenerate
endmodule

`default_nettype wire
