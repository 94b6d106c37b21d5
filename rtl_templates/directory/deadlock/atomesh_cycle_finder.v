// Deadlock detection: finds a cycle of waiting transactions, and has its youngest member refused.
//
// Only a Take that starts to wait can close a cycle. From that waiter, the search follows the
// wait-for graph: to the line that it waits for, then to that line's owner, and so on. A step takes
// two cycles. No command enters or leaves the wait queue meanwhile, and an owner that waits there
// releases nothing. So a cycle that lies within one bank is real, whatever else the bank is doing.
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

    // The waiters. The current core's Take is read in a cycle.
    input  wire [          CORES-1:0] waiting_takes_i,
    output reg  [         CORE_W-1:0] current_o,
    input  wire [`ATOMESH_PRIO_W-1:0] take_timestamp_i,
    input  wire [         CORE_W-1:0] take_owner_i,
    output wire                       found_victim_o,  // it is the current core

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
  localparam [3:0] IDLE = 4'd0, RECEIVE = 4'd1, PEEK = 4'd2, VISIT = 4'd3, LOCATE = 4'd4;
  localparam [3:0] LOCATING = 4'd5, RESPONSE = 4'd6, SEND = 4'd7, REFUSE = 4'd8;

  reg [3:0] state_q;
  reg [1:0] cell_index_q;
  reg probe_pending_q;  // a probe waits for its response
  reg forwarding_q;     // that response is a ProbeForward
  reg first_visited_q;
  reg must_be_local_q;  // the current core waits at this bank, if it waits at all
  reg cycle_found_q;    // the current core is the cycle's victim
  reg [C-1:0] youngest_q;
  reg [`ATOMESH_TIME_W-1:0] first_wait_start_q;
  reg [`ATOMESH_PRIO_W-1:0] youngest_timestamp_q;
  reg [ADDR_W-1:0] forward_address_q;
  reg [ID_W-1:0] initiator_q;
  reg [`ATOMESH_PKTID_W-1:0] pktid_q;

  wire [`ATOMESH_TIME_W-1:0] take_wait_start;

  atomesh_ram #(.DEPTH(2 ** C), .INDEX_W(C), .LANE_W(`ATOMESH_TIME_W)) u_wait_starts (
      .clk_i        (clk_i),
      .write_i      (take_queued_i),
      .write_index_i(take_core_i),
      .write_data_i (now_i),
      .read_i       (1'b1),
      .read_index_i (current_o),
      .read_data_o  (take_wait_start)
  );

  // Times wrap around, so they are compared by their difference, or as ages. In a tie, the higher
  // core counts as later.
  wire [C-1:0] first_core = initiator_q[C-1:0];
  wire [`ATOMESH_PRIO_W-1:0] timestamp_diff = take_timestamp_i - youngest_timestamp_q;
  wire [`ATOMESH_TIME_W-1:0] current_waited = now_i - take_wait_start,
                             first_waited = now_i - first_wait_start_q;
  wire current_younger = timestamp_diff == 0 ? current_o > youngest_q
                       : !timestamp_diff[`ATOMESH_PRIO_W-1];
  wire waits_since_later = `ATOMESH_REMOTE_PROBES && first_visited_q
                        && {current_waited, first_core} < {first_waited, current_o};

  wire probe_pending = `ATOMESH_REMOTE_PROBES && probe_pending_q;
  wire waits_here = waiting_takes_i[current_o];
  wire search_continues = state_q == VISIT && waits_here && !cycle_found_q && !waits_since_later;
  wire cycle_closes = search_continues && first_visited_q && current_o == first_core;
  wire [3:0] final_state = waits_here && cycle_found_q ? REFUSE : IDLE;

  reg [ID_W-1:0] current_id;
  wire [`ATOMESH_RESPONSE_W-1:0] response =
      forwarding_q ? `ATOMESH_RESPONSE_PROBE_FORWARD : `ATOMESH_RESPONSE_DONE;

  assign busy_o         = state_q != IDLE;
  assign probe_taken_o  = `ATOMESH_REMOTE_PROBES && state_q == RECEIVE && probe_valid_i;
  assign found_victim_o = state_q == REFUSE;
  assign locate_valid_o = `ATOMESH_REMOTE_PROBES && state_q == LOCATE;
  assign rsp_start_o    = `ATOMESH_REMOTE_PROBES && state_q == RESPONSE && !responder_busy_i;
  assign response_o     = {{`ATOMESH_LOSER_INFO_W{1'b0}}, response, pktid_q, 1'b0, initiator_q};
  assign locate_o       = {BANK_MSHRS[SNOOP_TAG_W-1:0], current_id, `ATOMESH_INVAL_LOCATE,
                           {WADDR_W{1'b0}}, current_id};

  always @* begin
    {current_id, forward_data_o} = 0;
    current_id[C-1:0] = current_o;
    case (cell_index_q)
      2'd0: forward_data_o[ADDR_W-1:0] = forward_address_q;
      2'd1: forward_data_o = first_wait_start_q;
      2'd2: forward_data_o = youngest_timestamp_q;
      2'd3: forward_data_o[2*C:0] = {cycle_found_q, youngest_q, current_o};
    endcase
  end

  always @(posedge clk_i) begin
    case (state_q)
      IDLE:
      if (take_queued_i || probe_start_i) begin
        state_q <= take_queued_i ? PEEK : RECEIVE;
        {initiator_q, pktid_q, current_o} <= {srcid_i, pktid_i, srcid_i[C-1:0]};
        if (take_queued_i) {initiator_q[C-1:0], current_o} <= {2{take_core_i}};
        {probe_pending_q, forwarding_q, first_visited_q, must_be_local_q, cycle_found_q,
         cell_index_q} <= {probe_start_i, 4'b0010, 2'd0};
      end

      RECEIVE:
      if (probe_valid_i) begin
        if (eop_i) state_q <= PEEK;
        cell_index_q <= eop_i ? 2'd0 : cell_index_q + 2'd1;
        if (cell_index_q == 2'd0) first_wait_start_q <= wdata_i;
        if (cell_index_q == 2'd1) youngest_timestamp_q <= wdata_i;
        if (cell_index_q == 2'd2)
          {first_visited_q, cycle_found_q, youngest_q, current_o} <= {1'b1, wdata_i[2*C:0]};
      end

      PEEK: state_q <= VISIT;

      VISIT:
      if (cycle_closes)
        {state_q, cycle_found_q, must_be_local_q, current_o} <= {PEEK, 2'b10, youngest_q};
      else if (!search_continues)
        state_q <= !probe_pending ? final_state : waits_here || must_be_local_q ? RESPONSE : LOCATE;
      else begin
        {state_q, first_visited_q, must_be_local_q, current_o} <= {PEEK, 2'b10, take_owner_i};
        if (!first_visited_q) first_wait_start_q <= take_wait_start;
        if (!first_visited_q || current_younger)
          {youngest_q, youngest_timestamp_q} <= {current_o, take_timestamp_i};
      end

      LOCATE: if (locate_ready_i) state_q <= LOCATING;

      LOCATING:
      if (located_i) begin
        {state_q, forwarding_q} <= {RESPONSE, located_kind_i == `ATOMESH_SNOOP_RSP_WAITING};
        forward_address_q <= located_data_i[ADDR_W-1:0];
      end

      RESPONSE: if (rsp_start_o) state_q <= forwarding_q ? SEND : final_state;

      SEND:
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
