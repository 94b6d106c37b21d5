// One core port's part in atomesh_word_locks: it holds the lock of one word at most.
//
//   FREE --granted--> ACCESSING --a store--> FENCING --> FENCED --> FREE
//                       ^   +----a load, with CYC still high--> OPEN --> FREE
//                       +----------a write of the same word-------+
//
// A store keeps its lock until it has taken effect, which takes a fence.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_word_lock #(
    parameter PATIENCE = 1024
) (
    input wire clk_i,
    input wire rst_i,
    input wire cyc_i,

    output wire [31:2] word_o,
    output wire        wants_o,
    input  wire        granted_i,
    output wire        holds_o,
    input  wire        awaited_i,  // another port wants the word

    // The adapter
    input  wire                         bus_valid_i,
    output wire                         bus_ready_o,
    input  wire [    `ATOMESH_OP_W-1:0] bus_op_i,
    output wire                         bus_response_o,
    output wire [`ATOMESH_STATUS_W-1:0] bus_status_o,

    // The core port
    output wire                         req_valid_o,
    input  wire                         req_ready_i,
    output wire [    `ATOMESH_OP_W-1:0] req_op_o,
    input  wire [                 31:2] req_address_i,
    input  wire                         req_uncached_i,
    input  wire                         rsp_valid_i,
    input  wire [`ATOMESH_STATUS_W-1:0] rsp_status_i,
    input  wire [ `ATOMESH_DEPTH_W-1:0] rsp_depth_i
);
  localparam [2:0] FREE = 3'd0, ACCESSING = 3'd1, FENCING = 3'd2, FENCED = 3'd3, OPEN = 3'd4;
  localparam W = $clog2(PATIENCE + 1);
  localparam [31:0] LAST = PATIENCE - 1;

  reg [2:0] state_q;
  reg [31:2] word_q;
  reg [W-1:0] waited_q;
  reg in_tx_q, loads_q, buffered_q;
  reg begun_q;  // a request of this bus cycle has been taken
  reg first_q;  // the latest was the first
  reg lapsed_q;  // ...and has lost its lock
  reg refused_q;

  wire free = state_q == FREE;
  wire open = state_q == OPEN;
  wire locks = bus_valid_i && req_ready_i && bus_op_i < `ATOMESH_OP_MEMBAR && !in_tx_q;
  wire modifies = cyc_i && locks && bus_op_i != `ATOMESH_OP_LD && req_address_i == word_q;
  wire lapses = open && awaited_i && waited_q == LAST[W-1:0];
  wire passes = free ? !locks || granted_i : open && modifies;
  wire taken = bus_valid_i && bus_ready_o;

  // The adapter's `cas` finds out whether memory has changed meanwhile. A device cannot be asked.
  wire refuses = lapsed_q && modifies && req_uncached_i;

  assign word_o  = free ? req_address_i : word_q;
  assign wants_o = free && locks;
  assign holds_o = !free;

  assign req_valid_o  = state_q == FENCING || taken;
  assign req_op_o     = state_q == FENCING || refuses ? `ATOMESH_OP_MEMBAR : bus_op_i;
  assign bus_ready_o  = req_ready_i && passes;
  assign bus_response_o = rsp_valid_i && state_q != FENCED;
  assign bus_status_o = refused_q ? `ATOMESH_STATUS_ERROR_RMW : rsp_status_i;

  always @(posedge clk_i) begin
    case (state_q)
      ACCESSING: if (rsp_valid_i) state_q <= buffered_q ? FENCING : loads_q && cyc_i ? OPEN : FREE;
      FENCING:   state_q <= FENCED;
      FENCED:    if (rsp_valid_i) state_q <= FREE;
      OPEN:      if (!cyc_i || bus_valid_i || lapses) state_q <= FREE;
      default:   ;
    endcase

    if (rsp_valid_i) {in_tx_q, refused_q} <= {rsp_depth_i != 0, 1'b0};
    if (taken) begin
      if (locks) state_q <= ACCESSING;
      {word_q, first_q, refused_q} <= {req_address_i, !begun_q, refuses};
      loads_q    <= bus_op_i == `ATOMESH_OP_LD;
      buffered_q <= bus_op_i == `ATOMESH_OP_ST && !req_uncached_i;
    end

    begun_q  <= cyc_i && (begun_q || taken);
    lapsed_q <= cyc_i && !taken && (lapsed_q || lapses && first_q);
    if (!open) waited_q <= 0;
    else if (awaited_i) waited_q <= waited_q + 1'b1;

    if (rst_i) {state_q, in_tx_q, begun_q, lapsed_q, refused_q} <= {FREE, 4'b0};
  end

  `ATOMESH_ASSERT(state_q != FENCING || req_ready_i, "a core port is busy with nothing outstanding")
endmodule

`default_nettype wire
