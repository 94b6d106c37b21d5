// A cache's leave to commit: asked for at bank 0, held, and given back there.
//
//   NONE --wanted--> ASKING --sent--> WAITING --granted--> HELD --spent--> RETURNING --sent--> LEAVING
//    ^                                   | refused                                                |
//    +-----------------------------------+--------------------------------------------answered----+
//
// A transaction that is doomed while it waits rolls back at once. Its ticket is then spent when it
// comes, and the next commit waits for that.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_ticket #(`ATOMESH_UNIT_PARAMS) (
    input  wire clk_i,
    input  wire rst_i,
    output wire idle_o,

    input  wire        wanted_i,
    input  wire        over_i,
    output wire        asking_o,
    input  wire        ask_sent_i,  // its last cell
    output wire        issued_o,    // the ticket arrives
    output wire        refused_o,
    output wire        held_o,
    output reg         spent_o,     // its transaction is over
    input  wire        settled_i,   // nothing else has to be done with it
    output wire        returning_o,
    input  wire        cmd_ready_i,
    output wire [31:0] number_o,

    input wire                         answered_i,
    input wire [ `ATOMESH_PKTID_W-1:0] rpktid_i,
    input wire [`ATOMESH_RESPONSE_W-1:0] response_i,
    input wire [                 31:0] rdata_i
);
  localparam W = TICKET_W;
  localparam [2:0] NONE = 3'd0, ASKING = 3'd1, WAITING = 3'd2, HELD = 3'd3, RETURNING = 3'd4;
  localparam [2:0] LEAVING = 3'd5;

  reg [2:0] state_q;
  reg [W-1:0] number_q;

  wire snoop_rsp_taken = answered_i && rpktid_i == `ATOMESH_PKTID_COMMIT_ASK;
  wire asks = state_q == NONE && wanted_i;
  wire returns = held_o && spent_o && settled_i;

  assign asking_o    = state_q == ASKING;
  assign held_o      = state_q == HELD;
  assign returning_o = state_q == RETURNING;
  assign issued_o    = snoop_rsp_taken && response_i == `ATOMESH_RESPONSE_WORD;
  assign refused_o   = snoop_rsp_taken && !issued_o;
  assign number_o    = {{32 - W{1'b0}}, number_q};
  assign idle_o      = !asks && !returns;

  always @(posedge clk_i) begin
    case (state_q)
      NONE:      if (asks) state_q <= ASKING;
      ASKING:    if (ask_sent_i) state_q <= WAITING;
      WAITING:   if (snoop_rsp_taken) state_q <= issued_o ? HELD : NONE;
      HELD:      if (returns) state_q <= RETURNING;
      RETURNING: if (cmd_ready_i) state_q <= LEAVING;
      default:   if (answered_i) state_q <= NONE;
    endcase
    if (rst_i) state_q <= NONE;

    spent_o <= !rst_i && state_q != NONE && (spent_o || over_i);
    if (rst_i || issued_o) number_q <= rst_i ? 0 : rdata_i[W-1:0];
  end

  wire unused_high_bits = ^rdata_i;

  `ATOMESH_ASSERT(!snoop_rsp_taken || state_q == WAITING, "a ticket comes that was not asked for")
endmodule

`default_nettype wire
