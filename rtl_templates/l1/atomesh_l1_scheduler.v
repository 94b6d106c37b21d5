// A fixed-priority arbiter for the L1's one lookup a cycle.
//
// A lookup takes two cycles: the arrays are read in the first, and a row of the table fires in the
// second. Everything that changes a line or dooms a transaction is such a row, so no two of those
// events can race. A source keeps its request up until a row has served it, and is never picked
// while its own lookup is in the second cycle. So a lookup can always be cancelled.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_l1_scheduler #(`ATOMESH_UNIT_PARAMS) (
    input wire clk_i,
    input wire rst_i,
    input wire arrays_busy_i,  // the line reader has the arrays: pick nothing
    input wire cancel_i,       // it takes them next: cancel this cycle's pick

    // The sources, in order of priority
    input wire               replace_req_i,
    input wire               response_req_i,
    input wire [WADDR_W-1:0] miss_address_i,
    input wire               inval_req_i,
    input wire [WADDR_W-1:0] inval_address_i,
    input wire               undo_req_i,
    input wire [WADDR_W-1:0] undo_address_i,
    input wire               wbuf_req_i,
    input wire [WADDR_W-1:0] wbuf_address_i,
    input wire               replay_req_i,  // the core's outstanding request
    input wire [WADDR_W-1:0] replay_address_i,
    input wire               new_req_i,     // the request that the core port accepts in this cycle
    input wire [WADDR_W-1:0] new_req_address_i,

    // The core's lookup is the first half of an eight-byte access. The second half must follow at
    // once.
    input wire core_first_half_i,
    input wire access_performed_i,

    // First cycle
    output wire               read_o,
    output reg  [WADDR_W-1:0] read_address_o,

    // Second cycle: at most one of these is set
    output reg                lookup_is_replace_o,
    output reg                lookup_is_response_o,
    output reg                lookup_is_inval_o,
    output reg                lookup_is_undo_o,
    output reg                lookup_is_wbuf_o,
    output reg                lookup_is_core_o,
    output reg  [WADDR_W-1:0] lookup_address_o,
    output wire               idle_o
);
  localparam [5:0] REPLACE = 6'b100000, RESPONSE = 6'b010000, INVAL = 6'b001000;
  localparam [5:0] UNDO = 6'b000100, WBUF = 6'b000010, CORE = 6'b000001, NONE = 6'b000000;

  reg [5:0] next_source;

  always @* begin
    if (core_first_half_i) begin
      next_source    = access_performed_i ? CORE : NONE;
      read_address_o = replay_address_i | 1;
    end else if (replace_req_i && !lookup_is_replace_o)
      {next_source, read_address_o} = {REPLACE, miss_address_i};
    else if (response_req_i && !lookup_is_response_o)
      {next_source, read_address_o} = {RESPONSE, miss_address_i};
    else if (inval_req_i && !lookup_is_inval_o)
      {next_source, read_address_o} = {INVAL, inval_address_i};
    else if (undo_req_i && !lookup_is_undo_o)
      {next_source, read_address_o} = {UNDO, undo_address_i};
    else if (wbuf_req_i && !lookup_is_wbuf_o)
      {next_source, read_address_o} = {WBUF, wbuf_address_i};
    else if (replay_req_i && !lookup_is_core_o)
      {next_source, read_address_o} = {CORE, replay_address_i};
    else {next_source, read_address_o} = {new_req_i ? CORE : NONE, new_req_address_i};
  end

  wire lookup_active = lookup_is_replace_o || lookup_is_response_o || lookup_is_inval_o
                    || lookup_is_undo_o || lookup_is_wbuf_o || lookup_is_core_o;

  assign read_o = !arrays_busy_i;
  assign idle_o = !(lookup_active || replace_req_i || response_req_i || inval_req_i || undo_req_i
                    || wbuf_req_i || replay_req_i);

  always @(posedge clk_i) begin
    {lookup_is_replace_o, lookup_is_response_o, lookup_is_inval_o, lookup_is_undo_o,
     lookup_is_wbuf_o, lookup_is_core_o} <= rst_i || arrays_busy_i || cancel_i ? NONE : next_source;
    lookup_address_o <= read_address_o;
  end
endmodule

`default_nettype wire
