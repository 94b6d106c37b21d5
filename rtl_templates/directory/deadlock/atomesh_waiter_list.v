// A linked list, in order of arrival, of the slots whose commands wait. For each it also knows the
// owner of the line.
//
// To wake a line's waiters, or to refuse a deadlock victim, it walks the list and has each command
// replayed. Waking stops after a Take, because the line has an owner again. The rest of the walk
// tells the line's other waiters of that owner.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_waiter_list #(`ATOMESH_UNIT_PARAMS) (
    input  wire clk_i,
    input  wire rst_i,
    output wire busy_o,

    // A job, only while not busy
    input wire               push_i,
    input wire               wake_i,
    input wire               refuse_i,
    input wire [WADDR_W-1:0] address_i,
    input wire [   CORE_W:0] slot_i,
    input wire               is_read_i,
    input wire [ CORE_W-1:0] owner_i,
    input wire [ CORE_W-1:0] victim_i,

    // Outside a walk, a core's waiting Take can be read. That takes a cycle.
    input  wire              peek_i,
    input  wire [CORE_W-1:0] peek_core_i,
    output wire [CORE_W-1:0] peek_owner_o,

    // atomesh_waiter_slots
    output wire [   CORE_W:0] read_slot_o,
    input  wire [WADDR_W-1:0] slot_address_i,
    input  wire               slot_is_take_i,
    input  wire               slot_two_cells_i,

    output wire              replay_valid_o,
    input  wire              replay_taken_i,
    output wire [CORE_W-1:0] replay_core_o,
    output reg               replay_starts_o,  // this is the command's first cell
    output reg               replay_is_victim_o,
    output wire              take_leaves_o,

    // The notice to a cache that its command waits
    output wire                             notice_valid_o,
    input  wire                             notice_ready_i,
    output wire [`ATOMESH_BANK_INVAL_W-1:0] notice_o
);
  localparam SLOT_W = CORE_W + 1;
  localparam [1:0] IDLE = 2'd0, NOTIFY = 2'd1, SEARCH = 2'd2, REPLAY = 2'd3;

  reg [1:0] state_q;
  reg empty_q, is_read_q;
  reg handed_over_q;  // the line that is being woken now belongs to `core_q`
  reg [CORE_W-1:0] core_q;  // that new owner, or the victim
  reg [SLOT_W-1:0] oldest_q, youngest_q, cursor_q, previous_q;
  reg [WADDR_W-1:0] address_q;

  wire [SLOT_W-1:0] next_slot;

  wire searching = state_q == SEARCH;
  wire at_oldest = cursor_q == oldest_q;
  wire at_youngest = cursor_q == youngest_q;
  wire cursor_matches = replay_is_victim_o ? cursor_q == {core_q, 1'b0}
                      : `ATOMESH_SAME_LINE(slot_address_i, address_q);
  wire passes = searching && (!cursor_matches || handed_over_q);
  wire replay_done = replay_taken_i && !(replay_starts_o && slot_two_cells_i);
  wire cursor_advances = passes || replay_done;
  wire walk_done = cursor_advances && at_youngest || replay_done && replay_is_victim_o;
  wire [SLOT_W-1:0] next_cursor =
      state_q < SEARCH ? oldest_q : cursor_advances && !walk_done ? next_slot : cursor_q;

  always @(posedge clk_i) begin
    case (state_q)
      IDLE:    state_q <= push_i ? NOTIFY : (wake_i || refuse_i) && !empty_q ? SEARCH : IDLE;
      NOTIFY:  if (notice_ready_i) state_q <= IDLE;
      default: state_q <= walk_done ? IDLE : cursor_advances ? SEARCH : REPLAY;
    endcase

    cursor_q <= next_cursor;
    if (passes) previous_q <= cursor_q;
    if (replay_taken_i) replay_starts_o <= replay_done;
    if (push_i || wake_i) {address_q, is_read_q} <= {address_i, is_read_i};

    if (wake_i || refuse_i)
      {replay_is_victim_o, handed_over_q, core_q} <= {refuse_i, 1'b0, victim_i};
    else if (take_leaves_o) {handed_over_q, core_q} <= {1'b1, replay_core_o};

    if (push_i) begin
      if (empty_q) oldest_q <= slot_i;
      {empty_q, youngest_q} <= {1'b0, slot_i};
    end else if (replay_done) begin
      if (at_oldest) oldest_q <= next_slot;
      if (at_youngest) {empty_q, youngest_q} <= {at_oldest, previous_q};
    end

    if (rst_i) {state_q, empty_q, replay_starts_o} <= {IDLE, 2'b11};
  end

  assign busy_o         = state_q != IDLE;
  assign read_slot_o    = peek_i ? {peek_core_i, 1'b0} : next_cursor;
  assign replay_valid_o = state_q == REPLAY;
  assign replay_core_o  = cursor_q[SLOT_W-1:1];
  assign take_leaves_o  = replay_done && slot_is_take_i;
  assign notice_valid_o = state_q == NOTIFY;

  reg [ID_W-1:0] notice_cache;
  always @* begin
    notice_cache = 0;
    notice_cache[CORE_W-1:0] = youngest_q[SLOT_W-1:1];
  end

  assign notice_o = {{SNOOP_TAG_W{1'b0}}, notice_cache,
                     is_read_q ? `ATOMESH_INVAL_READ_WAITS : `ATOMESH_INVAL_WRITE_WAITS, address_q,
                     notice_cache};

  atomesh_ram #(.DEPTH(2 ** SLOT_W), .INDEX_W(SLOT_W), .LANE_W(SLOT_W)) u_next_slots (
      .clk_i        (clk_i),
      .write_i      (push_i && !empty_q || replay_done && !at_oldest),
      .write_index_i(push_i ? youngest_q : previous_q),
      .write_data_i (push_i ? slot_i : next_slot),
      .read_i       (1'b1),
      .read_index_i (next_cursor),
      .read_data_o  (next_slot)
  );

  atomesh_ram #(.DEPTH(2 ** SLOT_W), .INDEX_W(SLOT_W), .LANE_W(CORE_W)) u_owners (
      .clk_i        (clk_i),
      .write_i      (push_i || searching && cursor_matches && handed_over_q),
      .write_index_i(push_i ? slot_i : cursor_q),
      .write_data_i (push_i ? owner_i : core_q),
      .read_i       (1'b1),
      .read_index_i ({peek_core_i, 1'b0}),
      .read_data_o  (peek_owner_o)
  );

  wire unused_word = ^slot_address_i;

  `ATOMESH_ASSERT(!(walk_done && replay_is_victim_o) || replay_done,
                  "a victim is not among the waiters")
endmodule

`default_nettype wire
