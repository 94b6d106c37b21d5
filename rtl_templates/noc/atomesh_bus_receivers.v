// The receivers of one plane of the bus, and the queue in which its flits wait for them.
//
// A packet is for the node that its head names, and if SNOOPED, also for the set of caches at the top
// of that head. They are all offered each flit in the same cycle. It stays until the last has taken it.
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
    input  wire              moves_i,
    output wire              room_o,
    input  wire [FLIT_W-1:0] flit_i,
    output wire              present_o,  // the queue is not empty

    output wire [RECEIVERS-1:0] valid_o,
    input  wire [RECEIVERS-1:0] ready_i,
    output wire [   FLIT_W-1:0] flit_o
);
  localparam [RECEIVERS-1:0] FIRST = 1;

  wire delivered = present_o && (valid_o & ~ready_i) == 0;

  atomesh_fifo #(
      .DEPTH(FIFO_DEPTH),
      .WIDTH(FLIT_W)
  ) u_queue (
      .clk_i      (clk_i),
      .rst_i      (rst_i),
      .in_valid_i (moves_i),
      .in_ready_o (room_o),
      .in_data_i  (flit_i),
      .out_valid_o(present_o),
      .out_ready_i(delivered),
      .out_data_o (flit_o)
  );

  wire [RECEIVERS-1:0] snoopers, served;

  generate
    if (SNOOPED != 0) begin : g_snooped
      reg [RECEIVERS-1:0] served_q;
      always @(posedge clk_i) served_q <= rst_i || delivered ? 0 : served_q | valid_o & ready_i;

      assign snoopers = flit_o[POSITION_W+FORWARD_HEAD_W-:RECEIVERS];
      assign served   = served_q;
    end else begin : g_alone
      assign snoopers = 0, served = 0;
    end
  endgenerate

  // The nodes of a bus are one row, so a position is a number.
  reg                  in_body_q;
  reg  [RECEIVERS-1:0] addressed_q;
  wire [RECEIVERS-1:0] addressed = in_body_q ? addressed_q
                                             : FIRST << flit_o[X_W:1] | snoopers;

  assign valid_o = present_o ? addressed & ~served : 0;

  always @(posedge clk_i) begin
    if (rst_i) in_body_q <= 1'b0;
    else if (delivered) in_body_q <= !flit_o[0];

    if (delivered) addressed_q <= addressed;
  end

  `ATOMESH_ASSERT(!present_o || addressed != 0, "a packet on the bus is for nobody")
endmodule

`default_nettype wire
