// Hands out numbered tickets, first come, first served. The oldest that is out and the newest are
// fewer than WINDOW apart, so a number has just one bit more than that needs.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_ticket_allocator #(
    `ATOMESH_UNIT_PARAMS,
    parameter WINDOW = 1  // a power of two
) (
    input  wire clk_i,
    input  wire rst_i,
    output wire busy_o,

    input wire                         ask_i,
    input wire [    ID_W-1:0] srcid_i,
    input wire                         return_i,
    input wire [TICKET_W-1:0] number_i,

    input  wire                     may_grant_i,
    output wire                     grant_o,
    output wire [ID_W-1:0] addressee_o,
    output wire [             31:0] granted_o  // the number of the last grant
);
  localparam W = TICKET_W;
  localparam [W-1:0] SLOTS = WINDOW[W-1:0];
  localparam [WINDOW-1:0] FIRST = 1;

  reg [W-1:0] newest_q, oldest_q;
  reg [WINDOW-1:0] returned_q;

  wire queued, unused_room;
  wire [W-1:0] out = newest_q - oldest_q + 1'b1;
  wire [WINDOW-1:0] oldest = FIRST << (oldest_q & SLOTS - 1'b1);
  wire retires = (returned_q & oldest) != 0;
  wire due = queued && out != SLOTS;

  assign busy_o    = retires || due;
  assign grant_o   = due && may_grant_i;
  assign granted_o = {{32 - W{1'b0}}, newest_q};

  always @(posedge clk_i) begin
    if (grant_o) newest_q <= newest_q + 1'b1;
    if (retires) {oldest_q, returned_q} <= {oldest_q + 1'b1, returned_q & ~oldest};
    else if (return_i) returned_q <= returned_q | FIRST << (number_i & SLOTS - 1'b1);

    if (rst_i) {newest_q, returned_q} <= 0;
    if (rst_i) oldest_q <= 1;
  end

  atomesh_fifo #(
      .DEPTH(CORES < 2 ? 2 : CORES),
      .WIDTH(ID_W)
  ) u_queue (
      .clk_i      (clk_i),
      .rst_i      (rst_i),
      .in_valid_i (ask_i),
      .in_ready_o (unused_room),
      .in_data_i  (srcid_i),
      .out_valid_o(queued),
      .out_ready_i(grant_o),
      .out_data_o (addressee_o)
  );

  `ATOMESH_ASSERT(!return_i || !retires && number_i - oldest_q < out, "a ticket is returned twice")
endmodule

`default_nettype wire
