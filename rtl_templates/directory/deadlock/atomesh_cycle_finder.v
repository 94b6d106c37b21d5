// Deadlock detection: finds a cycle of waiting transactions, and has its youngest member refused.
//
// Only a Take that starts to wait can close a cycle. From that waiter, the search follows the
// wait-for graph, at an edge a cycle. No command enters or leaves the wait queue meanwhile, and an
// owner that waits there releases nothing. So a cycle that lies within one bank is real, whatever
// else the bank is doing.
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
    input  wire [          CORE_W-1:0] take_core_i,
    input  wire                        probe_start_i,
    input  wire                        probe_valid_i,
    output wire                        probe_taken_o,
    input  wire [`ATOMESH_PKTID_W-1:0] pktid_i,
    input  wire [            ID_W-1:0] srcid_i,
    input  wire [                31:0] wdata_i,
    input  wire                        eop_i,

    // A core's edge in the graph, and its timestamp, a cycle after its number
    output wire [         CORE_W-1:0] read_core_o,
    input  wire                       waits_here_i,
    input  wire [         CORE_W-1:0] owner_i,
    input  wire [`ATOMESH_TIME_W-1:0] wait_start_i,
    input  wire [`ATOMESH_PRIO_W-1:0] timestamp_i,

    output wire              found_victim_o,
    output wire [CORE_W-1:0] victim_o,

    // Asking a cache where it waits
    output wire                             locate_valid_o,
    input  wire                             locate_ready_i,
    output wire [`ATOMESH_BANK_INVAL_W-1:0] locate_o,
    input  wire                             located_i,
    input  wire [ `ATOMESH_SNOOP_RSP_W-1:0] located_kind_i,
    input  wire [                     31:0] located_data_i,

    // The response to a probe
    input  wire                                responder_busy_i,
    output wire                                rsp_start_o,
    output wire [`ATOMESH_BANK_RESPONSE_W-1:0] response_o,
    output reg  [                        31:0] forward_data_o,
    input  wire                                forward_sent_i
);
  localparam C = CORE_W;
  localparam [3:0] IDLE = 4'd0, RECEIVE = 4'd1, READ = 4'd2, VISIT = 4'd3, LOCATE = 4'd4;
  localparam [3:0] LOCATING = 4'd5, RESPOND = 4'd6, FORWARD = 4'd7, FOUND = 4'd8;

  reg [3:0] state_q;

  // The search
  reg [C-1:0] current_q, youngest_q;
  reg [`ATOMESH_PRIO_W-1:0] youngest_timestamp_q;
  reg [`ATOMESH_TIME_W-1:0] first_wait_start_q;
  reg first_visited_q;
  reg must_be_local_q;  // the current core waits at this bank, if it waits at all
  reg cycle_found_q;    // a probe is on its way to the victim, which is the current core

  // The probe that it serves, if any
  reg probing_q;
  reg forwarding_q;  // the response is a ProbeForward
  reg [1:0] cell_index_q;
  reg [ADDR_W-1:0] forward_address_q;
  reg [ID_W-1:0] initiator_q;
  reg [`ATOMESH_PKTID_W-1:0] pktid_q;

  // ---------------------------------------------------------------- A visit to the current core

  wire [C-1:0] first_core = initiator_q[C-1:0];
  wire probing = `ATOMESH_REMOTE_PROBES && probing_q;

  // Times wrap around. Timestamps are compared by their difference, and a wait that seems to start
  // in the future started before the last wrap. In a tie, the higher core counts as later.
  wire [`ATOMESH_PRIO_W+C-1:0] age_gap =
      {timestamp_i, current_q} - {youngest_timestamp_q, youngest_q};
  wire current_younger = !age_gap[`ATOMESH_PRIO_W+C-1];
  wire current_wrapped = wait_start_i > now_i;
  wire first_wrapped = first_wait_start_q > now_i;
  wire current_later = current_wrapped != first_wrapped ? first_wrapped
                     : {wait_start_i, current_q} > {first_wait_start_q, first_core};
  wire waits_since_later = probing && first_visited_q && current_later;

  wire visits = state_q == VISIT && waits_here_i && !cycle_found_q;
  wire search_continues = visits && !waits_since_later;

  // Only a probe must visit the first waiter again, to see that its wait is still the same.
  wire cycle_closes = probing ? first_visited_q && current_q == first_core : owner_i == first_core;

  assign busy_o         = state_q != IDLE;
  assign read_core_o    = visits ? owner_i : current_q;
  assign found_victim_o = state_q == FOUND;
  assign victim_o       = youngest_q;

  // ---------------------------------------------------------------- Messages

  reg [ID_W-1:0] current_id;
  wire [`ATOMESH_RESPONSE_W-1:0] response =
      forwarding_q ? `ATOMESH_RESPONSE_PROBE_FORWARD : `ATOMESH_RESPONSE_DONE;

  assign probe_taken_o  = `ATOMESH_REMOTE_PROBES && state_q == RECEIVE && probe_valid_i;
  assign locate_valid_o = `ATOMESH_REMOTE_PROBES && state_q == LOCATE;
  assign rsp_start_o    = `ATOMESH_REMOTE_PROBES && state_q == RESPOND && !responder_busy_i;
  assign response_o     = {{`ATOMESH_LOSER_INFO_W{1'b0}}, response, pktid_q, 1'b0, initiator_q};
  assign locate_o       = {BANK_MSHRS[SNOOP_TAG_W-1:0], current_id, `ATOMESH_INVAL_LOCATE,
                           {WADDR_W{1'b0}}, current_id};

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

  // ---------------------------------------------------------------- The state machine

  always @(posedge clk_i) begin
    if (visits && !first_visited_q) {first_visited_q, first_wait_start_q} <= {1'b1, wait_start_i};
    if (visits && (!first_visited_q || current_younger))
      {youngest_q, youngest_timestamp_q} <= {current_q, timestamp_i};

    case (state_q)
      IDLE: begin
        state_q <= take_queued_i ? READ : probe_start_i ? RECEIVE : IDLE;
        {probing_q, initiator_q, pktid_q} <= {probe_start_i, srcid_i, pktid_i};
        {initiator_q[C-1:0], current_q} <= {2{take_queued_i ? take_core_i : srcid_i[C-1:0]}};
        {first_visited_q, cycle_found_q, forwarding_q, cell_index_q} <= 0;
        must_be_local_q <= 1'b1;
      end

      RECEIVE:
      if (probe_valid_i) begin
        if (eop_i) state_q <= READ;
        cell_index_q <= eop_i ? 2'd0 : cell_index_q + 2'd1;
        if (cell_index_q == 2'd0) first_wait_start_q <= wdata_i;
        if (cell_index_q == 2'd1) youngest_timestamp_q <= wdata_i;
        if (cell_index_q == 2'd2)
          {first_visited_q, cycle_found_q, youngest_q, current_q} <= {1'b1, wdata_i[2*C:0]};
      end

      READ: state_q <= VISIT;

      VISIT:
      if (!search_continues)
        state_q <= !probing ? IDLE : waits_here_i || must_be_local_q ? RESPOND : LOCATE;
      else if (!cycle_closes) {must_be_local_q, current_q} <= {1'b0, owner_i};
      else if (!probing) state_q <= FOUND;
      else {state_q, cycle_found_q, must_be_local_q, current_q} <= {READ, 2'b10, youngest_q};

      LOCATE: if (locate_ready_i) state_q <= LOCATING;

      LOCATING:
      if (located_i) begin
        {state_q, forwarding_q} <= {RESPOND, located_kind_i == `ATOMESH_SNOOP_RSP_WAITING};
        forward_address_q <= located_data_i[ADDR_W-1:0];
      end

      RESPOND:
      if (rsp_start_o)
        state_q <= forwarding_q ? FORWARD : cycle_found_q && waits_here_i ? FOUND : IDLE;

      FORWARD:
      if (forward_sent_i) begin
        cell_index_q <= cell_index_q + 2'd1;
        if (cell_index_q == 2'd3) state_q <= IDLE;
      end

      default: state_q <= IDLE;
    endcase
    if (rst_i) state_q <= IDLE;
  end

  wire unused_high_bits = ^located_data_i;
endmodule

`default_nettype wire
