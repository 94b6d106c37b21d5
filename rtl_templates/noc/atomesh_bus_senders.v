// The senders of one plane of the bus. They own the plane in turn, each for one packet.
//
// The next owner is chosen while the current one sends, so packets can follow without a gap.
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

    output wire              has_owner_o,    // a sender owns the plane
    input  wire              plane_grant_i,  // the owner may send a flit in this cycle
    output wire              bus_valid_o,    // the owner sends one
    output reg  [FLIT_W-1:0] flit_o          // 0 without the grant
);
  reg [SENDERS-1:0] owner_q;
  wire [SENDERS-1:0] next_owner;
  wire owner_done = !has_owner_o || bus_valid_o && flit_o[0];

  assign has_owner_o = owner_q != 0;
  assign ready_o     = plane_grant_i ? owner_q : 0;
  assign bus_valid_o = (valid_i & ready_o) != 0;

  // The owner's valid belongs to the packet that it is sending, and is not a request for another.
  atomesh_arbiter #(
      .N(SENDERS)
  ) u_arbiter (
      .clk_i    (clk_i),
      .rst_i    (rst_i),
      .request_i(valid_i & ~owner_q),
      .done_i   (owner_done),
      .grant_o  (next_owner)
  );

  always @(posedge clk_i) begin
    if (rst_i) owner_q <= 0;
    else if (owner_done) owner_q <= next_owner;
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
