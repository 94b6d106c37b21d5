// A cache's ticket, which is its permission to commit. The cache requests it from bank 0, holds it,
// and returns it there.
//
//   IDLE --> REQUESTING --sent--> WAITING --granted--> HELD --expired--> RETURNING --> AWAIT_ACK
//    ^                               | refused                                             |
//    +-------------------------------+------------------------------------------response---+
//
// A transaction that is doomed while it waits rolls back at once. Its ticket has then expired when
// it arrives, and the next commit waits until it has been returned.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_commit_ticket #(`ATOMESH_UNIT_PARAMS) (
    input  wire clk_i,
    input  wire rst_i,
    output wire idle_o,

    input  wire        commit_req_i,
    input  wire        attempt_done_i,
    output wire        requesting_o,
    input  wire        request_sent_i,  // the request's last cell is accepted
    output wire        issued_o,        // the ticket arrives
    output wire        refused_o,
    output wire        held_o,
    output reg         expired_o,       // its attempt has committed or rolled back
    input  wire        may_return_i,    // the scheme has nothing more to send for this ticket
    output wire        returning_o,
    input  wire        cmd_ready_i,
    output wire [31:0] number_o,

    input wire                           rsp_valid_i,
    input wire [   `ATOMESH_PKTID_W-1:0] rpktid_i,
    input wire [`ATOMESH_RESPONSE_W-1:0] response_i,
    input wire [                   31:0] rdata_i
);
  localparam W = TICKET_W;
  localparam [2:0] IDLE = 3'd0, REQUESTING = 3'd1, WAITING = 3'd2, HELD = 3'd3, RETURNING = 3'd4;
  localparam [2:0] AWAIT_ACK = 3'd5;

  reg [2:0] state_q;
  reg [W-1:0] number_q;

  wire request_rsp = rsp_valid_i && rpktid_i == `ATOMESH_PKTID_COMMIT_ASK;
  wire request_start = state_q == IDLE && commit_req_i;
  wire return_start = held_o && expired_o && may_return_i;

  assign requesting_o = state_q == REQUESTING;
  assign held_o       = state_q == HELD;
  assign returning_o  = state_q == RETURNING;
  assign issued_o     = request_rsp && response_i == `ATOMESH_RESPONSE_WORD;
  assign refused_o    = request_rsp && !issued_o;
  assign number_o     = {{32 - W{1'b0}}, number_q};
  assign idle_o       = !request_start && !return_start;

  always @(posedge clk_i) begin
    case (state_q)
      IDLE:       if (request_start) state_q <= REQUESTING;
      REQUESTING: if (request_sent_i) state_q <= WAITING;
      WAITING:    if (request_rsp) state_q <= issued_o ? HELD : IDLE;
      HELD:       if (return_start) state_q <= RETURNING;
      RETURNING:  if (cmd_ready_i) state_q <= AWAIT_ACK;
      default:    if (rsp_valid_i) state_q <= IDLE;
    endcase
    if (rst_i) state_q <= IDLE;

    expired_o <= !rst_i && state_q != IDLE && (expired_o || attempt_done_i);
    if (rst_i || issued_o) number_q <= rst_i ? 0 : rdata_i[W-1:0];
  end

  wire unused_high_bits = ^rdata_i;

  `ATOMESH_ASSERT(!request_rsp || state_q == WAITING, "a ticket arrives that was not requested")
endmodule

`default_nettype wire
