// Allocates numbered tickets, first come, first served. The oldest outstanding ticket and the
// newest are less than WINDOW apart, so a ticket number needs just one bit more than an index into
// the window.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_ticket_allocator #(
    `ATOMESH_UNIT_PARAMS,
    parameter WINDOW = 1  // a power of two
) (
    input  wire clk_i,
    input  wire rst_i,
    output wire busy_o,

    input wire                request_i,
    input wire [    ID_W-1:0] srcid_i,
    input wire                return_i,
    input wire [TICKET_W-1:0] number_i,

    input  wire            may_grant_i,
    output wire            grant_o,
    output wire [ID_W-1:0] grant_dest_o,
    output wire [    31:0] grant_number_o  // of the latest grant
);
  localparam W = TICKET_W;
  localparam [W-1:0] SLOTS = WINDOW[W-1:0];
  localparam [WINDOW-1:0] ONE = 1;

  reg [W-1:0] newest_q, oldest_q;
  reg [WINDOW-1:0] returned_q;

  wire queue_valid, unused_queue_ready;
  wire [W-1:0] outstanding = newest_q - oldest_q + 1'b1;
  wire [WINDOW-1:0] oldest_mask = ONE << (oldest_q & SLOTS - 1'b1);
  wire retire_oldest = (returned_q & oldest_mask) != 0;
  wire grant_pending = queue_valid && outstanding != SLOTS;

  assign busy_o         = retire_oldest || grant_pending;
  assign grant_o        = grant_pending && may_grant_i;
  assign grant_number_o = {{32 - W{1'b0}}, newest_q};

  always @(posedge clk_i) begin
    if (grant_o) newest_q <= newest_q + 1'b1;
    if (retire_oldest) {oldest_q, returned_q} <= {oldest_q + 1'b1, returned_q & ~oldest_mask};
    else if (return_i) returned_q <= returned_q | ONE << (number_i & SLOTS - 1'b1);

    if (rst_i) {newest_q, returned_q} <= 0;
    if (rst_i) oldest_q <= 1;
  end

  atomesh_fifo #(
      .DEPTH(CORES < 2 ? 2 : CORES),
      .WIDTH(ID_W)
  ) u_queue (
      .clk_i      (clk_i),
      .rst_i      (rst_i),
      .in_valid_i (request_i),
      .in_ready_o (unused_queue_ready),
      .in_data_i  (srcid_i),
      .out_valid_o(queue_valid),
      .out_ready_i(grant_o),
      .out_data_o (grant_dest_o)
  );

  `ATOMESH_ASSERT(!return_i || !retire_oldest && number_i - oldest_q < outstanding,
                  "a ticket is returned twice")
endmodule

`default_nettype wire
