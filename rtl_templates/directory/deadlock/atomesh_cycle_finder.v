// Finds a cycle of waiting transactions, and has its youngest member refused.
//
// Only a Take that starts to wait can close a cycle. From there this follows waiter, awaited line,
// owner, at two cycles a step, with the owner looked up afresh each time. The bank does nothing
// else meanwhile, so a ring that lies within it is real.
//
// If an owner does not wait here, it may at another bank. The first waiter's cache then asks for
// the search again with ProbeStart; this asks the owner's cache where it waits, and answers with a
// ProbeForward that atomesh_probe_relay carries there. Such a search takes time, so it gives up at any
// waiter that began to wait after the first. A waiter takes and releases nothing; so if the search
// comes round, all its edges existed at one moment, and it is the only search that does.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_cycle_finder #(`ATOMESH_UNIT_PARAMS) (
    input  wire                       clk_i,
    input  wire                       rst_i,
    input  wire [`ATOMESH_TIME_W-1:0] now_i,
    output wire                       busy_o,

    // Where a search comes from: a Take that is put aside, or a probe on the port
    input  wire                        parked_i,
    input  wire                        probe_i,
    output wire                        probe_ready_o,
    input  wire [`ATOMESH_PKTID_W-1:0] pktid_i,
    input  wire [   ID_W-1:0] srcid_i,
    input  wire [                31:0] wdata_i,
    input  wire                        eop_i,

    // The waiters
    input  wire [ CORES-1:0] taking_i,
    output wire [CORE_W-1:0] peeked_o,
    input  wire [`ATOMESH_PRIO_W-1:0] stamp_i,
    input  wire [`ATOMESH_TIME_W-1:0] since_i,
    input  wire                       waiters_busy_i,
    output wire                       condemn_o,

    // The entry of the line that the peeked core waits for
    output wire                      entry_valid_o,
    input  wire                      entry_ready_i,
    input  wire                      entry_rvalid_i,
    input  wire [CORES-1:0] listed_i,

    // Asking a cache where it waits
    output wire                        invval_o,
    input  wire                        invack_i,
    output wire [   ID_W-1:0] icache_o,
    output wire                        locating_o,
    input  wire                        repval_i,
    input  wire [`ATOMESH_SNOOP_RSP_W-1:0] pkind_i,
    input  wire [                31:0] pdata_i,

    // Answering a probe
    input  wire                         responding_i,
    output wire                         respond_o,
    output reg  [    ID_W-1:0] initiator_o,
    output reg  [ `ATOMESH_PKTID_W-1:0] rpktid_o,
    output wire [`ATOMESH_RESPONSE_W-1:0] response_o,
    output reg  [                 31:0] word_o,
    output wire                         last_word_o,
    input  wire                         word_sent_i
);
  localparam C = CORE_W;
  localparam [3:0] REST = 4'd0, RECEIVE = 4'd1, PEEK = 4'd2, VISIT = 4'd3, FOLLOW = 4'd4;
  localparam [3:0] LOCATE = 4'd5, LOCATING = 4'd6, RESPONSE = 4'd7, SEND = 4'd8, CONDEMN = 4'd9;

  reg [3:0] state_q;
  reg [1:0] cell_q;
  reg probing_q;  // a probe waits for its answer
  reg chasing_q;  // that answer is a ProbeForward
  reg moved_q;  // the first waiter has been visited
  reg expected_q;  // the suspect waits here if at all
  reg closed_q;  // the ring is found, and the suspect is its victim
  reg [C-1:0] suspect_q, youngest_q;
  reg [`ATOMESH_TIME_W-1:0] began_q;  // when the first waiter began to wait
  reg [`ATOMESH_PRIO_W-1:0] stamp_q;  // the youngest's
  reg [ADDR_W-1:0] trail_q;

  wire [ID_W-1:0] owner;

  atomesh_lowest #(.N(CORES), .W(ID_W)) u_owner (
      .set_i   (listed_i),
      .lowest_o(owner)
  );

  // Times wrap, so they are compared by their difference, or as ages. The higher core breaks a tie.
  wire [C-1:0] first = initiator_o[C-1:0];
  wire [`ATOMESH_PRIO_W-1:0] lead = stamp_i - stamp_q;
  wire [`ATOMESH_TIME_W-1:0] waited = now_i - since_i, first_waited = now_i - began_q;
  wire younger = lead == 0 ? suspect_q > youngest_q : !lead[`ATOMESH_PRIO_W-1];
  wire later = `ATOMESH_REMOTE_PROBES && moved_q && {waited, first} < {first_waited, suspect_q};

  wire probing = `ATOMESH_REMOTE_PROBES && probing_q;
  wire here = taking_i[suspect_q];
  wire goes_on = state_q == VISIT && here && !closed_q && !later;
  wire comes_round = goes_on && moved_q && suspect_q == first;
  wire [3:0] afterwards = here && closed_q ? CONDEMN : REST;

  assign busy_o        = state_q != REST;
  assign probe_ready_o = `ATOMESH_REMOTE_PROBES && state_q == RECEIVE;
  assign peeked_o      = state_q == FOLLOW ? owner[C-1:0] : suspect_q;
  assign entry_valid_o = goes_on && !comes_round;
  assign condemn_o     = state_q == CONDEMN && !waiters_busy_i;
  assign invval_o      = `ATOMESH_REMOTE_PROBES && state_q == LOCATE && !responding_i;
  assign locating_o    = `ATOMESH_REMOTE_PROBES && state_q == LOCATING;
  assign respond_o     = `ATOMESH_REMOTE_PROBES && state_q == RESPONSE && !responding_i;
  assign response_o      = chasing_q ? `ATOMESH_RESPONSE_PROBE_FORWARD : `ATOMESH_RESPONSE_DONE;
  assign last_word_o   = cell_q == 2'd3;

  reg [ID_W-1:0] suspect;
  assign icache_o = suspect;

  always @* begin
    {suspect, word_o} = 0;
    suspect[C-1:0] = suspect_q;
    case (cell_q)
      2'd0: word_o[ADDR_W-1:0] = trail_q;
      2'd1: word_o = began_q;
      2'd2: word_o = stamp_q;
      2'd3: word_o[2*C:0] = {closed_q, youngest_q, suspect_q};
    endcase
  end

  always @(posedge clk_i) begin
    case (state_q)
      REST: begin
        if (parked_i || probe_i) begin
          state_q <= parked_i ? PEEK : RECEIVE;
          {initiator_o, rpktid_o, suspect_q} <= {srcid_i, pktid_i, srcid_i[C-1:0]};
        end
        {probing_q, chasing_q, moved_q, expected_q, closed_q, cell_q} <= {probe_i, 4'b0010, 2'd0};
      end

      RECEIVE:
      if (probe_i) begin
        if (eop_i) state_q <= PEEK;
        cell_q <= eop_i ? 2'd0 : cell_q + 2'd1;
        if (cell_q == 2'd0) began_q <= wdata_i;
        if (cell_q == 2'd1) stamp_q <= wdata_i;
        if (cell_q == 2'd2) {moved_q, closed_q, youngest_q, suspect_q} <= {1'b1, wdata_i[2*C:0]};
      end

      PEEK: state_q <= VISIT;

      VISIT:
      if (comes_round) {state_q, closed_q, expected_q, suspect_q} <= {PEEK, 2'b10, youngest_q};
      else if (!goes_on) state_q <= !probing ? afterwards : here || expected_q ? RESPONSE : LOCATE;
      else if (entry_ready_i) begin
        {state_q, moved_q, expected_q} <= {FOLLOW, 2'b10};
        if (!moved_q) began_q <= since_i;
        if (!moved_q || younger) {youngest_q, stamp_q} <= {suspect_q, stamp_i};
      end

      FOLLOW: if (entry_rvalid_i) {state_q, suspect_q} <= {VISIT, owner[C-1:0]};

      LOCATE: if (invval_o && invack_i) state_q <= LOCATING;

      LOCATING:
      if (repval_i) begin
        {state_q, chasing_q} <= {RESPONSE, pkind_i == `ATOMESH_SNOOP_RSP_WAITING};
        trail_q <= pdata_i[ADDR_W-1:0];
      end

      RESPONSE: if (respond_o) state_q <= chasing_q ? SEND : afterwards;

      SEND:
      if (word_sent_i) begin
        cell_q <= cell_q + 2'd1;
        if (last_word_o) state_q <= REST;
      end

      default: if (condemn_o) state_q <= REST;
    endcase
    if (rst_i) state_q <= REST;
  end

  wire unused_high_bits = ^{owner, pdata_i};
endmodule

`default_nettype wire
