// Gives the cache's one lookup a cycle to one of those that want it.
//
// A lookup takes two cycles: the arrays are read in the first, and a row of the table fires in the
// second. As everything that changes a line or dooms a transaction is such a row, no two of them
// can race. A source keeps asking until a row has dealt with it, and is never picked while it is
// in the second cycle, so a lookup can always be dropped.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_l1_scheduler #(`ATOMESH_UNIT_PARAMS) (
    input  wire clk_i,
    input  wire rst_i,
    input  wire arrays_busy_i,  // a line is being read out: pick nothing
    input  wire drop_i,         // ...from now on: drop this cycle's pick

    // The sources, most urgent first
    input  wire                        replace_i,
    input  wire                        response_i,
    input  wire [WADDR_W-1:0] miss_address_i,
    input  wire                        inval_i,
    input  wire [WADDR_W-1:0] inval_address_i,
    input  wire                        undo_i,
    input  wire [WADDR_W-1:0] undo_address_i,
    input  wire                        drain_i,
    input  wire [WADDR_W-1:0] drain_address_i,
    input  wire                        replay_i,  // the request that the port holds
    input  wire [WADDR_W-1:0] replay_address_i,
    input  wire                        fresh_i,   // the request that the port takes now
    input  wire [WADDR_W-1:0] fresh_address_i,

    // The core's lookup is the first half of an eight-byte access, and nothing may come between.
    input  wire first_half_i,
    input  wire performed_i,

    // First cycle
    output wire                        read_o,
    output reg  [WADDR_W-1:0] read_address_o,

    // Second cycle: at most one of these is set
    output reg                         for_replace_o,
    output reg                         for_response_o,
    output reg                         for_inval_o,
    output reg                         for_undo_o,
    output reg                         for_drain_o,
    output reg                         for_core_o,
    output reg  [WADDR_W-1:0] address_o,
    output wire                        idle_o
);
  localparam [5:0] REPLACE = 6'b100000, RESPONSE = 6'b010000, INVAL = 6'b001000;
  localparam [5:0] UNDO = 6'b000100, DRAIN = 6'b000010, CORE = 6'b000001, NOBODY = 6'b000000;

  reg [5:0] pick;

  always @* begin
    if (first_half_i) begin
      pick           = performed_i ? CORE : NOBODY;
      read_address_o = replay_address_i | 1;
    end else if (replace_i && !for_replace_o) {pick, read_address_o} = {REPLACE, miss_address_i};
    else if (response_i && !for_response_o) {pick, read_address_o} = {RESPONSE, miss_address_i};
    else if (inval_i && !for_inval_o) {pick, read_address_o} = {INVAL, inval_address_i};
    else if (undo_i && !for_undo_o) {pick, read_address_o} = {UNDO, undo_address_i};
    else if (drain_i && !for_drain_o) {pick, read_address_o} = {DRAIN, drain_address_i};
    else if (replay_i && !for_core_o) {pick, read_address_o} = {CORE, replay_address_i};
    else {pick, read_address_o} = {fresh_i ? CORE : NOBODY, fresh_address_i};
  end

  wire under_way = for_replace_o || for_response_o || for_inval_o || for_undo_o || for_drain_o
                || for_core_o;

  assign read_o = !arrays_busy_i;
  assign idle_o = !(under_way || replace_i || response_i || inval_i || undo_i || drain_i
                    || replay_i);

  always @(posedge clk_i) begin
    {for_replace_o, for_response_o, for_inval_o, for_undo_o, for_drain_o, for_core_o} <=
        rst_i || arrays_busy_i || drop_i ? NOBODY : pick;
    address_o <= read_address_o;
  end
endmodule

`default_nettype wire
