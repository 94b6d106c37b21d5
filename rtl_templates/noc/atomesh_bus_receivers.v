// The receivers of one plane of the bus, and the queue in which flits wait for them.
//
// A packet goes to the node that its head flit names. If SNOOPED is set, it also goes to the set of
// caches in the top bits of that flit. All destinations are offered a flit in the same cycle, and
// the flit stays until the last of them has accepted it.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_bus_receivers #(
    `ATOMESH_UNIT_PARAMS,
    parameter FLIT_W    = 33,
    parameter RECEIVERS = 2,
    parameter SNOOPED   = 0
) (
    input  wire              clk_i,
    input  wire              rst_i,
    input  wire              bus_valid_i,
    output wire              has_room_o,
    input  wire [FLIT_W-1:0] flit_i,
    output wire              occupied_o,  // the queue is not empty

    output wire [RECEIVERS-1:0] valid_o,
    input  wire [RECEIVERS-1:0] ready_i,
    output wire [   FLIT_W-1:0] flit_o
);
  localparam [RECEIVERS-1:0] ONE = 1;

  wire delivered = occupied_o && (valid_o & ~ready_i) == 0;

  atomesh_fifo #(
      .DEPTH(FIFO_DEPTH),
      .WIDTH(FLIT_W)
  ) u_queue (
      .clk_i      (clk_i),
      .rst_i      (rst_i),
      .in_valid_i (bus_valid_i),
      .in_ready_o (has_room_o),
      .in_data_i  (flit_i),
      .out_valid_o(occupied_o),
      .out_ready_i(delivered),
      .out_data_o (flit_o)
  );

  wire [RECEIVERS-1:0] snoopers, accepted_by;

  generate
    if (SNOOPED != 0) begin : g_snooped
      reg [RECEIVERS-1:0] accepted_by_q;
      always @(posedge clk_i)
        accepted_by_q <= rst_i || delivered ? 0 : accepted_by_q | valid_o & ready_i;

      assign snoopers    = flit_o[POSITION_W+FORWARD_HEAD_W-:RECEIVERS];
      assign accepted_by = accepted_by_q;
    end else begin : g_unicast
      assign snoopers = 0, accepted_by = 0;
    end
  endgenerate

  // The nodes of a bus form one row, so a node's X position is its number.
  reg in_body_q;
  reg [RECEIVERS-1:0] destinations_q;
  wire [RECEIVERS-1:0] destinations = in_body_q ? destinations_q : ONE << flit_o[X_W:1] | snoopers;

  assign valid_o = occupied_o ? destinations & ~accepted_by : 0;

  always @(posedge clk_i) begin
    if (rst_i) in_body_q <= 1'b0;
    else if (delivered) in_body_q <= !flit_o[0];

    if (delivered) destinations_q <= destinations;
  end

  `ATOMESH_ASSERT(!occupied_o || destinations != 0, "a packet on the bus has no destination")
endmodule

`default_nettype wire
