// Deadlock detection: finds a cycle of waiting transactions, and has its youngest member refused.
//
// Only a Take that starts to wait can close a cycle. From that waiter, the search follows the
// wait-for graph: to the line that it waits for, then to that line's owner, and so on. A step takes
// two cycles, and reads the owner from the directory each time. The bank does nothing else
// meanwhile, so a cycle that lies within one bank is real.
//
// An owner that does not wait here may wait at another bank. The first waiter's cache therefore
// repeats the search with a ProbeStart. This module then asks the owner's cache where it waits, and
// responds with a ProbeForward, which atomesh_probe_relay carries to that bank. Such a search takes
// time, so it gives up at any waiter that began to wait after the first one. A waiter takes and
// releases no lines. So if the search returns to the first waiter, all its edges existed at one
// moment, and no other search finds the same cycle.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_cycle_finder #(`ATOMESH_UNIT_PARAMS) (
    input  wire                       clk_i,
    input  wire                       rst_i,
    input  wire [`ATOMESH_TIME_W-1:0] now_i,
    output wire                       busy_o,

    // The start of a search: a Take that enters the wait queue, or a deadlock probe on the port
    input  wire                        take_queued_i,
    input  wire                        probe_valid_i,
    output wire                        probe_ready_o,
    input  wire [`ATOMESH_PKTID_W-1:0] pktid_i,
    input  wire [            ID_W-1:0] srcid_i,
    input  wire [                31:0] wdata_i,
    input  wire                        eop_i,

    // The waiters
    input  wire [          CORES-1:0] waiting_takes_i,
    output wire [         CORE_W-1:0] peek_core_o,
    input  wire [`ATOMESH_PRIO_W-1:0] take_timestamp_i,
    input  wire [`ATOMESH_TIME_W-1:0] take_wait_start_i,
    input  wire                       waiters_busy_i,
    output wire                       refuse_victim_o,

    // The entry of the line that the peeked core waits for
    output wire             entry_valid_o,
    input  wire             entry_ready_i,
    input  wire             entry_rvalid_i,
    input  wire [CORES-1:0] entry_sharers_i,

    // Asking a cache where it waits
    output wire                            invval_o,
    input  wire                            invack_i,
    output wire [                ID_W-1:0] icache_o,
    output wire                            locating_o,
    input  wire                            repval_i,
    input  wire [`ATOMESH_SNOOP_RSP_W-1:0] pkind_i,
    input  wire [                    31:0] pdata_i,

    // The response to a probe
    input  wire                           responder_busy_i,
    output wire                           rsp_start_o,
    output reg  [               ID_W-1:0] initiator_o,
    output reg  [   `ATOMESH_PKTID_W-1:0] rpktid_o,
    output wire [`ATOMESH_RESPONSE_W-1:0] response_o,
    output reg  [                   31:0] forward_data_o,
    output wire                           forward_last_o,
    input  wire                           forward_sent_i
);
  localparam C = CORE_W;
  localparam [3:0] IDLE = 4'd0, RECEIVE = 4'd1, PEEK = 4'd2, VISIT = 4'd3, FOLLOW = 4'd4;
  localparam [3:0] LOCATE = 4'd5, LOCATING = 4'd6, RESPONSE = 4'd7, SEND = 4'd8, REFUSE = 4'd9;

  reg [3:0] state_q;
  reg [1:0] cell_index_q;
  reg probe_pending_q;  // a probe waits for its response
  reg forwarding_q;     // that response is a ProbeForward
  reg first_visited_q;
  reg must_be_local_q;  // the current core waits at this bank, if it waits at all
  reg cycle_found_q;    // the current core is the cycle's victim
  reg [C-1:0] current_q, youngest_q;
  reg [`ATOMESH_TIME_W-1:0] first_wait_start_q;
  reg [`ATOMESH_PRIO_W-1:0] youngest_timestamp_q;
  reg [ADDR_W-1:0] forward_address_q;

  wire [ID_W-1:0] owner;

  atomesh_priority_encoder #(.N(CORES), .W(ID_W)) u_owner (
      .bits_i (entry_sharers_i),
      .index_o(owner)
  );

  // Times wrap around, so they are compared by their difference, or as ages. In a tie, the higher
  // core counts as later.
  wire [C-1:0] first_core = initiator_o[C-1:0];
  wire [`ATOMESH_PRIO_W-1:0] timestamp_diff = take_timestamp_i - youngest_timestamp_q;
  wire [`ATOMESH_TIME_W-1:0] current_waited = now_i - take_wait_start_i,
                             first_waited = now_i - first_wait_start_q;
  wire current_younger = timestamp_diff == 0 ? current_q > youngest_q
                       : !timestamp_diff[`ATOMESH_PRIO_W-1];
  wire waits_since_later = `ATOMESH_REMOTE_PROBES && first_visited_q
                        && {current_waited, first_core} < {first_waited, current_q};

  wire probe_pending = `ATOMESH_REMOTE_PROBES && probe_pending_q;
  wire waits_here = waiting_takes_i[current_q];
  wire search_continues = state_q == VISIT && waits_here && !cycle_found_q && !waits_since_later;
  wire cycle_closes = search_continues && first_visited_q && current_q == first_core;
  wire [3:0] final_state = waits_here && cycle_found_q ? REFUSE : IDLE;

  assign busy_o          = state_q != IDLE;
  assign probe_ready_o   = `ATOMESH_REMOTE_PROBES && state_q == RECEIVE;
  assign peek_core_o     = state_q == FOLLOW ? owner[C-1:0] : current_q;
  assign entry_valid_o   = search_continues && !cycle_closes;
  assign refuse_victim_o = state_q == REFUSE && !waiters_busy_i;
  assign invval_o        = `ATOMESH_REMOTE_PROBES && state_q == LOCATE && !responder_busy_i;
  assign locating_o      = `ATOMESH_REMOTE_PROBES && state_q == LOCATING;
  assign rsp_start_o     = `ATOMESH_REMOTE_PROBES && state_q == RESPONSE && !responder_busy_i;
  assign response_o      = forwarding_q ? `ATOMESH_RESPONSE_PROBE_FORWARD : `ATOMESH_RESPONSE_DONE;
  assign forward_last_o  = cell_index_q == 2'd3;

  reg [ID_W-1:0] current_id;
  assign icache_o = current_id;

  always @* begin
    {current_id, forward_data_o} = 0;
    current_id[C-1:0] = current_q;
    case (cell_index_q)
      2'd0: forward_data_o[ADDR_W-1:0] = forward_address_q;
      2'd1: forward_data_o = first_wait_start_q;
      2'd2: forward_data_o = youngest_timestamp_q;
      2'd3: forward_data_o[2*C:0] = {cycle_found_q, youngest_q, current_q};
    endcase
  end

  always @(posedge clk_i) begin
    case (state_q)
      IDLE: begin
        if (take_queued_i || probe_valid_i) begin
          state_q <= take_queued_i ? PEEK : RECEIVE;
          {initiator_o, rpktid_o, current_q} <= {srcid_i, pktid_i, srcid_i[C-1:0]};
        end
        {probe_pending_q, forwarding_q, first_visited_q, must_be_local_q, cycle_found_q,
         cell_index_q} <= {probe_valid_i, 4'b0010, 2'd0};
      end

      RECEIVE:
      if (probe_valid_i) begin
        if (eop_i) state_q <= PEEK;
        cell_index_q <= eop_i ? 2'd0 : cell_index_q + 2'd1;
        if (cell_index_q == 2'd0) first_wait_start_q <= wdata_i;
        if (cell_index_q == 2'd1) youngest_timestamp_q <= wdata_i;
        if (cell_index_q == 2'd2)
          {first_visited_q, cycle_found_q, youngest_q, current_q} <= {1'b1, wdata_i[2*C:0]};
      end

      PEEK: state_q <= VISIT;

      VISIT:
      if (cycle_closes)
        {state_q, cycle_found_q, must_be_local_q, current_q} <= {PEEK, 2'b10, youngest_q};
      else if (!search_continues)
        state_q <= !probe_pending ? final_state : waits_here || must_be_local_q ? RESPONSE : LOCATE;
      else if (entry_ready_i) begin
        {state_q, first_visited_q, must_be_local_q} <= {FOLLOW, 2'b10};
        if (!first_visited_q) first_wait_start_q <= take_wait_start_i;
        if (!first_visited_q || current_younger)
          {youngest_q, youngest_timestamp_q} <= {current_q, take_timestamp_i};
      end

      FOLLOW: if (entry_rvalid_i) {state_q, current_q} <= {VISIT, owner[C-1:0]};

      LOCATE: if (invval_o && invack_i) state_q <= LOCATING;

      LOCATING:
      if (repval_i) begin
        {state_q, forwarding_q} <= {RESPONSE, pkind_i == `ATOMESH_SNOOP_RSP_WAITING};
        forward_address_q <= pdata_i[ADDR_W-1:0];
      end

      RESPONSE: if (rsp_start_o) state_q <= forwarding_q ? SEND : final_state;

      SEND:
      if (forward_sent_i) begin
        cell_index_q <= cell_index_q + 2'd1;
        if (forward_last_o) state_q <= IDLE;
      end

      default: if (refuse_victim_o) state_q <= IDLE;
    endcase
    if (rst_i) state_q <= IDLE;
  end

  wire unused_high_bits = ^{owner, pdata_i};
endmodule

`default_nettype wire
