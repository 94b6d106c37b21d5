// One core port's share of atomesh_word_locks. It holds the lock of at most one word.
//
//   FREE --granted--> ACCESSING --a store--> FENCING --> FENCED --> FREE
//                       ^   +----a load, with CYC still high--> OPEN --> FREE
//                       +----------a write of the same word-------+
//
// A store keeps its lock until it has taken effect, which needs a fence.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_word_lock #(
    parameter PATIENCE = 1024
) (
    input wire clk_i,
    input wire rst_i,
    input wire cyc_i,

    output wire [31:2] lock_address_o,
    output wire        lock_req_o,
    input  wire        lock_grant_i,
    output wire        lock_held_o,
    input  wire        lock_contended_i,  // another port wants the word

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
  reg [31:2] lock_address_q;
  reg [W-1:0] contended_cycles_q;
  reg in_tx_q, is_load_q, is_buffered_q;
  reg cycle_started_q;  // a request of this bus cycle has been accepted
  reg is_first_q;       // the latest request was the cycle's first
  reg timed_out_q;      // that request has lost its lock
  reg refused_q;

  wire is_free = state_q == FREE;
  wire is_open = state_q == OPEN;
  wire needs_lock = bus_valid_i && req_ready_i && bus_op_i < `ATOMESH_OP_MEMBAR && !in_tx_q;
  wire rmw_write = cyc_i && needs_lock && bus_op_i != `ATOMESH_OP_LD
                && req_address_i == lock_address_q;
  wire timeout = is_open && lock_contended_i && contended_cycles_q == LAST[W-1:0];
  wire may_pass = is_free ? !needs_lock || lock_grant_i : is_open && rmw_write;
  wire req_accepted = bus_valid_i && bus_ready_o;

  // For memory, the adapter's `cas` detects a change after the timeout. For a device nothing can,
  // so the write is refused.
  wire refuse_rmw = timed_out_q && rmw_write && req_uncached_i;

  assign lock_address_o = is_free ? req_address_i : lock_address_q;
  assign lock_req_o     = is_free && needs_lock;
  assign lock_held_o    = !is_free;

  assign req_valid_o    = state_q == FENCING || req_accepted;
  assign req_op_o       = state_q == FENCING || refuse_rmw ? `ATOMESH_OP_MEMBAR : bus_op_i;
  assign bus_ready_o    = req_ready_i && may_pass;
  assign bus_response_o = rsp_valid_i && state_q != FENCED;
  assign bus_status_o   = refused_q ? `ATOMESH_STATUS_ERROR_RMW : rsp_status_i;

  always @(posedge clk_i) begin
    case (state_q)
      ACCESSING: if (rsp_valid_i)
        state_q <= is_buffered_q ? FENCING : is_load_q && cyc_i ? OPEN : FREE;
      FENCING: state_q <= FENCED;
      FENCED: if (rsp_valid_i) state_q <= FREE;
      OPEN: if (!cyc_i || bus_valid_i || timeout) state_q <= FREE;
      default: ;
    endcase

    if (rsp_valid_i) {in_tx_q, refused_q} <= {rsp_depth_i != 0, 1'b0};
    if (req_accepted) begin
      if (needs_lock) state_q <= ACCESSING;
      {lock_address_q, is_first_q, refused_q} <= {req_address_i, !cycle_started_q, refuse_rmw};
      is_load_q <= bus_op_i == `ATOMESH_OP_LD;
      is_buffered_q <= bus_op_i == `ATOMESH_OP_ST && !req_uncached_i;
    end

    cycle_started_q <= cyc_i && (cycle_started_q || req_accepted);
    timed_out_q     <= cyc_i && !req_accepted && (timed_out_q || timeout && is_first_q);
    if (!is_open) contended_cycles_q <= 0;
    else if (lock_contended_i) contended_cycles_q <= contended_cycles_q + 1'b1;

    if (rst_i) {state_q, in_tx_q, cycle_started_q, timed_out_q, refused_q} <= {FREE, 4'b0};
  end

  `ATOMESH_ASSERT(state_q != FENCING || req_ready_i, "a core port is busy with nothing outstanding")
endmodule

`default_nettype wire
