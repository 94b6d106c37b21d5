// The commands that wait at this bank for a line that a transaction owns, in order of arrival.
//
// Each core has two slots, one for its own request and one for its write buffer, so there is always
// room, and a waiter never stands in the way of the release that it waits for. A slot holds the
// whole command. To wake a line, or to refuse a victim, this finds the command and offers it to the
// directory again; the bank takes up nothing new meanwhile.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_waiters #(`ATOMESH_UNIT_PARAMS) (
    input  wire                       clk_i,
    input  wire                       rst_i,
    input  wire [`ATOMESH_TIME_W-1:0] now_i,
    output wire                       busy_o,

    // The cell that the directory takes
    input  wire [WADDR_W-1:0] address_i,
    input  wire [                 3:0] be_i,
    input  wire [`ATOMESH_PKTID_W-1:0] pktid_i,
    input  wire [   ID_W-1:0] srcid_i,
    input  wire [`ATOMESH_TRDID_W-1:0] trdid_i,
    input  wire [                31:0] wdata_i,
    input  wire [ `ATOMESH_PRIO_W-1:0] prio_i,
    input  wire                        eop_i,
    input  wire                        park_i,
    input  wire                        wake_i,  // ...releases its line

    // The cell that it is offered
    output wire                        replaying_o,
    output reg                         condemned_o,
    input  wire                        replayed_i,
    output wire [WADDR_W-1:0] replay_address_o,
    output wire [                 3:0] replay_be_o,
    output wire [`ATOMESH_PKTID_W-1:0] replay_pktid_o,
    output wire [   ID_W-1:0] replay_srcid_o,
    output wire [`ATOMESH_TRDID_W-1:0] replay_trdid_o,
    output wire [                31:0] replay_wdata_o,
    output wire                        replay_eop_o,

    // A core's waiting Take, for atomesh_cycle_finder: `replay_address_o` is its line.
    output reg  [ CORES-1:0] taking_o,
    input  wire                       peek_i,
    input  wire [CORE_W-1:0] peeked_i,
    output wire [`ATOMESH_PRIO_W-1:0] stamp_o,
    output wire [`ATOMESH_TIME_W-1:0] since_o,
    input  wire                       condemn_i,  // refuse that core's

    // Telling a cache that it waits
    input  wire                        responding_i,
    output wire                        invval_o,
    input  wire                        invack_i,
    output reg  [WADDR_W-1:0] iaddress_o,
    output reg  [`ATOMESH_INVAL_W-1:0] ikind_o,
    output wire [   ID_W-1:0] icache_o
);
  localparam SLOT_W = CORE_W + 1;
  localparam HEAD_W = WADDR_W + 4 + `ATOMESH_PKTID_W + 1;
  localparam [1:0] REST = 2'd0, NOTIFY = 2'd1, SEARCH = 2'd2, REPLAY = 2'd3;

  reg [1:0] state_q;
  reg empty_q;
  reg second_q;  // the first of two cells has passed
  reg [SLOT_W-1:0] oldest_q, youngest_q, cursor_q, previous_q, victim_q;

  wire [SLOT_W-1:0] slot = {srcid_i[CORE_W-1:0], trdid_i};
  wire [SLOT_W-1:0] successor;
  wire two_cells;

  function [ID_W-1:0] id_of(input [CORE_W-1:0] core);
    begin
      id_of = 0;
      id_of[CORE_W-1:0] = core;
    end
  endfunction

  // ---------------------------------------------------------------- The list

  wire is_take = pktid_i == `ATOMESH_PKTID_TAKE;
  wire parked = park_i && eop_i;
  wire unlinked = replayed_i && replay_eop_o;
  wire at_oldest = cursor_q == oldest_q;
  wire at_youngest = cursor_q == youngest_q;
  wire found = condemned_o ? cursor_q == victim_q
                           : `ATOMESH_SAME_LINE(replay_address_o, iaddress_o);

  // A Take ends the waking, as the line has an owner again.
  wire advance = state_q == SEARCH && !found || unlinked;
  wire finish = advance && (at_youngest || unlinked && replay_pktid_o == `ATOMESH_PKTID_TAKE);
  wire [SLOT_W-1:0] cursor = state_q < SEARCH ? oldest_q
                           : advance && !finish ? successor : cursor_q;

  always @(posedge clk_i) begin
    case (state_q)
      REST:    state_q <= parked ? NOTIFY : (wake_i || condemn_i) && !empty_q ? SEARCH : REST;
      NOTIFY:  if (invval_o && invack_i) state_q <= REST;
      default: state_q <= finish ? REST : advance ? SEARCH : REPLAY;
    endcase

    cursor_q <= cursor;
    if (state_q == SEARCH && !found) previous_q <= cursor_q;
    if (state_q == REST) {condemned_o, victim_q} <= {condemn_i, peeked_i, 1'b0};
    if (park_i || replayed_i) second_q <= !eop_i;
    if (parked || wake_i) iaddress_o <= address_i;

    if (parked) begin
      if (empty_q) oldest_q <= slot;
      {empty_q, youngest_q} <= {1'b0, slot};
      if (is_take) taking_o[srcid_i[CORE_W-1:0]] <= 1'b1;
      ikind_o <= is_take || pktid_i == `ATOMESH_PKTID_GET_S ? `ATOMESH_INVAL_READ_WAITS
                                                            : `ATOMESH_INVAL_WRITE_WAITS;
    end else if (unlinked) begin
      if (at_oldest) oldest_q <= successor;
      if (at_youngest) {empty_q, youngest_q} <= {at_oldest, previous_q};
      if (is_take) taking_o[cursor_q[SLOT_W-1:1]] <= 1'b0;
    end

    if (rst_i) {state_q, empty_q, second_q} <= {REST, 2'b10};
    if (rst_i) taking_o <= 0;
  end

  assign busy_o         = state_q != REST;
  assign replaying_o    = state_q == REPLAY;
  assign replay_srcid_o = id_of(cursor_q[SLOT_W-1:1]);
  assign replay_trdid_o = cursor_q[0];
  assign replay_wdata_o = second_q ? since_o : stamp_o;
  assign replay_eop_o   = second_q || !two_cells;
  assign invval_o       = state_q == NOTIFY && !responding_i;
  assign icache_o       = id_of(youngest_q[SLOT_W-1:1]);

  // ---------------------------------------------------------------- The slots

  wire [SLOT_W-1:0] shown = peek_i && state_q < SEARCH ? {peeked_i, 1'b0} : cursor;
  wire [WADDR_W-1:0] first_address;

  // The second word of an eight-byte store is the only cell with an address of its own.
  wire upper = second_q && replay_pktid_o == `ATOMESH_PKTID_STORE_DOUBLE;
  assign replay_address_o = {first_address[WADDR_W-1:1], first_address[0] || upper};

  atomesh_ram #(
      .DEPTH  (2 ** SLOT_W),
      .INDEX_W(SLOT_W),
      .LANE_W (HEAD_W)
  ) u_heads (
      .clk_i        (clk_i),
      .write_i      (park_i && !second_q),
      .write_index_i(slot),
      .write_data_i ({address_i, be_i, pktid_i, !eop_i}),
      .read_i       (1'b1),
      .read_index_i (shown),
      .read_data_o  ({first_address, replay_be_o, replay_pktid_o, two_cells})
  );

  // A write's two words, or a Take's stamp and the time at which it began to wait.
  atomesh_ram #(
      .DEPTH  (2 ** SLOT_W),
      .INDEX_W(SLOT_W),
      .LANES  (2),
      .LANE_W (32)
  ) u_words (
      .clk_i        (clk_i),
      .write_i      ({park_i, park_i && !second_q}),
      .write_index_i(slot),
      .write_data_i (is_take ? {now_i, prio_i} : {wdata_i, wdata_i}),
      .read_i       (1'b1),
      .read_index_i (shown),
      .read_data_o  ({since_o, stamp_o})
  );

  atomesh_ram #(
      .DEPTH  (2 ** SLOT_W),
      .INDEX_W(SLOT_W),
      .LANE_W (SLOT_W)
  ) u_successors (
      .clk_i        (clk_i),
      .write_i      (parked && !empty_q || unlinked && !at_oldest),
      .write_index_i(parked ? youngest_q : previous_q),
      .write_data_i (parked ? slot : successor),
      .read_i       (1'b1),
      .read_index_i (cursor),
      .read_data_o  (successor)
  );

  wire unused_high_bits = ^srcid_i;

  `ATOMESH_ASSERT(!park_i || state_q == REST, "a command that was woken waits again")
  `ATOMESH_ASSERT(!(finish && condemned_o) || unlinked, "a victim is not among the waiters")
endmodule

`default_nettype wire
