// A linked list, in order of arrival, of the commands that wait at this bank for a line that a
// transaction owns.
//
// Each core has two slots: one for its own request, and one for its write buffer. So there is
// always room, and a waiter never blocks the release that it waits for. A slot holds the whole
// command. To wake a line's waiters, or to refuse a deadlock victim, this module finds each command
// and replays it to the directory. The bank starts no new command meanwhile.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_waiter_list #(`ATOMESH_UNIT_PARAMS) (
    input  wire                       clk_i,
    input  wire                       rst_i,
    input  wire [`ATOMESH_TIME_W-1:0] now_i,
    output wire                       busy_o,

    // The command cell that the directory accepts
    input wire [         WADDR_W-1:0] address_i,
    input wire [                 3:0] be_i,
    input wire [`ATOMESH_PKTID_W-1:0] pktid_i,
    input wire [            ID_W-1:0] srcid_i,
    input wire [`ATOMESH_TRDID_W-1:0] trdid_i,
    input wire [                31:0] wdata_i,
    input wire [ `ATOMESH_PRIO_W-1:0] prio_i,
    input wire                        eop_i,
    input wire                        push_i,
    input wire                        wake_i,  // the command releases its line

    // The cell that is replayed to the directory
    output wire                        replay_valid_o,
    output reg                         replay_is_victim_o,
    input  wire                        replay_ready_i,
    output wire [         WADDR_W-1:0] replay_address_o,
    output wire [                 3:0] replay_be_o,
    output wire [`ATOMESH_PKTID_W-1:0] replay_pktid_o,
    output wire [            ID_W-1:0] replay_srcid_o,
    output wire [`ATOMESH_TRDID_W-1:0] replay_trdid_o,
    output wire [                31:0] replay_wdata_o,
    output wire                        replay_eop_o,

    // A core's waiting Take, for atomesh_cycle_finder: `replay_address_o` is its line.
    output reg  [          CORES-1:0] waiting_takes_o,
    input  wire                       peek_i,
    input  wire [         CORE_W-1:0] peek_core_i,
    output wire [`ATOMESH_PRIO_W-1:0] take_timestamp_o,
    output wire [`ATOMESH_TIME_W-1:0] take_wait_start_o,
    input  wire                       refuse_victim_i,  // refuse that core's Take

    // The notice to a cache that its command waits
    input  wire                        responder_busy_i,
    output wire                        invval_o,
    input  wire                        invack_i,
    output reg  [         WADDR_W-1:0] iaddress_o,
    output reg  [`ATOMESH_INVAL_W-1:0] ikind_o,
    output wire [            ID_W-1:0] icache_o
);
  localparam SLOT_W = CORE_W + 1;
  localparam HEAD_W = WADDR_W + 4 + `ATOMESH_PKTID_W + 1;
  localparam [1:0] IDLE = 2'd0, NOTIFY = 2'd1, SEARCH = 2'd2, REPLAY = 2'd3;

  reg [1:0] state_q;
  reg empty_q;
  reg second_cell_q;  // the first of two cells has passed
  reg [SLOT_W-1:0] oldest_q, youngest_q, cursor_q, previous_q, victim_q;

  wire [SLOT_W-1:0] push_slot = {srcid_i[CORE_W-1:0], trdid_i};
  wire [SLOT_W-1:0] next_slot;
  wire two_cells;

  function [ID_W-1:0] id_of(input [CORE_W-1:0] core);
    begin
      id_of = 0;
      id_of[CORE_W-1:0] = core;
    end
  endfunction

  // ---------------------------------------------------------------- The list

  wire is_take = pktid_i == `ATOMESH_PKTID_TAKE;
  wire push_done = push_i && eop_i;
  wire replay_done = replay_ready_i && replay_eop_o;
  wire at_oldest = cursor_q == oldest_q;
  wire at_youngest = cursor_q == youngest_q;
  wire cursor_matches = replay_is_victim_o ? cursor_q == victim_q
                      : `ATOMESH_SAME_LINE(replay_address_o, iaddress_o);

  // Waking stops after a Take, because the line has an owner again.
  wire cursor_advances = state_q == SEARCH && !cursor_matches || replay_done;
  wire search_done = cursor_advances
                  && (at_youngest || replay_done && replay_pktid_o == `ATOMESH_PKTID_TAKE);
  wire [SLOT_W-1:0] next_cursor =
      state_q < SEARCH ? oldest_q : cursor_advances && !search_done ? next_slot : cursor_q;

  always @(posedge clk_i) begin
    case (state_q)
      IDLE: state_q <= push_done ? NOTIFY : (wake_i || refuse_victim_i) && !empty_q ? SEARCH : IDLE;
      NOTIFY: if (invval_o && invack_i) state_q <= IDLE;
      default: state_q <= search_done ? IDLE : cursor_advances ? SEARCH : REPLAY;
    endcase

    cursor_q <= next_cursor;
    if (state_q == SEARCH && !cursor_matches) previous_q <= cursor_q;
    if (state_q == IDLE) {replay_is_victim_o, victim_q} <= {refuse_victim_i, peek_core_i, 1'b0};
    if (push_i || replay_ready_i) second_cell_q <= !eop_i;
    if (push_done || wake_i) iaddress_o <= address_i;

    if (push_done) begin
      if (empty_q) oldest_q <= push_slot;
      {empty_q, youngest_q} <= {1'b0, push_slot};
      if (is_take) waiting_takes_o[srcid_i[CORE_W-1:0]] <= 1'b1;
      ikind_o <= is_take || pktid_i == `ATOMESH_PKTID_GET_S ? `ATOMESH_INVAL_READ_WAITS
               : `ATOMESH_INVAL_WRITE_WAITS;
    end else if (replay_done) begin
      if (at_oldest) oldest_q <= next_slot;
      if (at_youngest) {empty_q, youngest_q} <= {at_oldest, previous_q};
      if (is_take) waiting_takes_o[cursor_q[SLOT_W-1:1]] <= 1'b0;
    end

    if (rst_i) {state_q, empty_q, second_cell_q} <= {IDLE, 2'b10};
    if (rst_i) waiting_takes_o <= 0;
  end

  assign busy_o         = state_q != IDLE;
  assign replay_valid_o = state_q == REPLAY;
  assign replay_srcid_o = id_of(cursor_q[SLOT_W-1:1]);
  assign replay_trdid_o = cursor_q[0];
  assign replay_wdata_o = second_cell_q ? take_wait_start_o : take_timestamp_o;
  assign replay_eop_o   = second_cell_q || !two_cells;
  assign invval_o       = state_q == NOTIFY && !responder_busy_i;
  assign icache_o       = id_of(youngest_q[SLOT_W-1:1]);

  // ---------------------------------------------------------------- The slots

  wire [SLOT_W-1:0] read_slot = peek_i && state_q < SEARCH ? {peek_core_i, 1'b0} : next_cursor;
  wire [WADDR_W-1:0] first_address;

  // The second word of an eight-byte store is the only cell with an address of its own.
  wire upper_word = second_cell_q && replay_pktid_o == `ATOMESH_PKTID_STORE_DOUBLE;
  assign replay_address_o = {first_address[WADDR_W-1:1], first_address[0] || upper_word};

  atomesh_ram #(
      .DEPTH  (2 ** SLOT_W),
      .INDEX_W(SLOT_W),
      .LANE_W (HEAD_W)
  ) u_heads (
      .clk_i        (clk_i),
      .write_i      (push_i && !second_cell_q),
      .write_index_i(push_slot),
      .write_data_i ({address_i, be_i, pktid_i, !eop_i}),
      .read_i       (1'b1),
      .read_index_i (read_slot),
      .read_data_o  ({first_address, replay_be_o, replay_pktid_o, two_cells})
  );

  // A write's two words, or a Take's timestamp and the time at which it began to wait.
  atomesh_ram #(
      .DEPTH  (2 ** SLOT_W),
      .INDEX_W(SLOT_W),
      .LANES  (2),
      .LANE_W (32)
  ) u_words (
      .clk_i        (clk_i),
      .write_i      ({push_i, push_i && !second_cell_q}),
      .write_index_i(push_slot),
      .write_data_i (is_take ? {now_i, prio_i} : {wdata_i, wdata_i}),
      .read_i       (1'b1),
      .read_index_i (read_slot),
      .read_data_o  ({take_wait_start_o, take_timestamp_o})
  );

  atomesh_ram #(
      .DEPTH  (2 ** SLOT_W),
      .INDEX_W(SLOT_W),
      .LANE_W (SLOT_W)
  ) u_next_slots (
      .clk_i        (clk_i),
      .write_i      (push_done && !empty_q || replay_done && !at_oldest),
      .write_index_i(push_done ? youngest_q : previous_q),
      .write_data_i (push_done ? push_slot : next_slot),
      .read_i       (1'b1),
      .read_index_i (next_cursor),
      .read_data_o  (next_slot)
  );

  wire unused_high_bits = ^srcid_i;

  `ATOMESH_ASSERT(!push_i || state_q == IDLE, "a command that was woken waits again")
  `ATOMESH_ASSERT(!(search_done && replay_is_victim_o) || replay_done,
                  "a victim is not among the waiters")
endmodule

`default_nettype wire
