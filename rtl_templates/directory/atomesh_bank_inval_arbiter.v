// Shares the forward plane between a bank's senders of invalidations and its responder.
//
// No invalidation starts while the responder is busy. So none overtakes the grant that it revokes.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_bank_inval_arbiter #(
    `ATOMESH_UNIT_PARAMS,
    parameter SENDERS = 1
) (
    input wire clk_i,
    input wire rst_i,
    input wire responder_busy_i,

    input  wire [                      SENDERS-1:0] valid_i,
    output wire [                      SENDERS-1:0] ready_o,
    input  wire [SENDERS*`ATOMESH_BANK_INVAL_W-1:0] invals_i,
    output wire [                      SENDERS-1:0] grant_o,

    output wire                             invval_o,
    input  wire                             invack_i,
    output reg  [`ATOMESH_BANK_INVAL_W-1:0] inval_o
);
  localparam W = `ATOMESH_BANK_INVAL_W;

  atomesh_arbiter #(.N(SENDERS)) u_arbiter (
      .clk_i    (clk_i),
      .rst_i    (rst_i),
      .request_i(valid_i & {SENDERS{!responder_busy_i}}),
      .done_i   (invack_i),
      .grant_o  (grant_o)
  );

  assign invval_o = grant_o != 0;
  assign ready_o  = grant_o & {SENDERS{invack_i}};

  integer sender;
  always @* begin
    inval_o = invals_i[0+:W];
    for (sender = 1; sender < SENDERS; sender = sender + 1) begin
      if (grant_o[sender] && valid_i[sender]) inval_o = invals_i[sender*W+:W];
    end
  end
endmodule

`default_nettype wire
