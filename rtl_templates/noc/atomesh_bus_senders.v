// The senders of one plane of the bus. They own the plane in turn, each for one packet.
//
// The next owner is chosen while the present one sends, so packets can follow without a gap.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_bus_senders #(
    parameter FLIT_W  = 33,
    parameter SENDERS = 2
) (
    input  wire                      clk_i,
    input  wire                      rst_i,
    input  wire [       SENDERS-1:0] valid_i,
    output wire [       SENDERS-1:0] ready_o,
    input  wire [SENDERS*FLIT_W-1:0] flits_i,

    output wire              line_held_o,  // the plane has an owner
    input  wire              turn_i,      // ...who may send a flit in this cycle
    output wire              moves_o,     // ...and does
    output reg  [FLIT_W-1:0] flit_o       // 0 without the turn
);
  reg  [SENDERS-1:0] owner_q;
  wire [SENDERS-1:0] heir;
  wire               vacant = !line_held_o || moves_o && flit_o[0];

  assign line_held_o = owner_q != 0;
  assign ready_o    = turn_i ? owner_q : 0;
  assign moves_o    = (valid_i & ready_o) != 0;

  // The owner's valid is for the packet that it sends, and says nothing of another.
  atomesh_arbiter #(
      .N(SENDERS)
  ) u_arbiter (
      .clk_i    (clk_i),
      .rst_i    (rst_i),
      .request_i(valid_i & ~owner_q),
      .done_i   (vacant),
      .grant_o  (heir)
  );

  always @(posedge clk_i) begin
    if (rst_i) owner_q <= 0;
    else if (vacant) owner_q <= heir;
  end

  integer sender;
  always @* begin
    flit_o = 0;
    for (sender = 0; sender < SENDERS; sender = sender + 1) begin
      flit_o = flit_o | flits_i[sender*FLIT_W+:FLIT_W] & {FLIT_W{ready_o[sender]}};
    end
  end
endmodule

`default_nettype wire
