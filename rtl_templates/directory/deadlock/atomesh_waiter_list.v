// A linked list, in order of arrival, of the slots whose commands wait.
//
// To wake a line's waiters, or to refuse a deadlock victim, it walks the list at a slot a cycle,
// and has each command that it seeks replayed. Waking stops after a Take, because the line has an
// owner again. The rest of the walk gives the line's other Takes that owner.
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
    input wire [ CORE_W-1:0] victim_i,

    // atomesh_waiter_slots
    output wire [   CORE_W:0] read_slot_o,
    input  wire [WADDR_W-1:0] slot_address_i,
    input  wire               slot_is_take_i,
    input  wire               slot_two_cells_i,

    input  wire line_ready_i,     // the line that is being woken can take its next command
    output wire replay_valid_o,
    input  wire replay_ready_i,
    output reg  replay_starts_o,  // this is the command's first cell
    output reg  replay_is_victim_o,

    // The Take of `take_core_o` leaves the list, or now waits for `new_owner_o`.
    output wire              take_leaves_o,
    output wire              take_redirected_o,
    output wire [CORE_W-1:0] take_core_o,
    output wire [CORE_W-1:0] new_owner_o,

    // The notice to a cache that its command waits
    output wire                             notice_valid_o,
    input  wire                             notice_ready_i,
    output wire [`ATOMESH_BANK_INVAL_W-1:0] notice_o
);
  localparam SLOT_W = CORE_W + 1;
  localparam [2:0] IDLE = 3'd0, NOTIFY = 3'd1, SEARCH = 3'd2, REPLAY = 3'd3, UNLINK = 3'd4;

  reg [2:0] state_q;
  reg empty_q, is_read_q;
  reg handed_over_q;  // the line that is being woken now belongs to `core_q`
  reg [CORE_W-1:0] core_q;  // that new owner, or the victim
  reg [SLOT_W-1:0] oldest_q, youngest_q, cursor_q, previous_q;
  reg [WADDR_W-1:0] address_q;

  wire [SLOT_W-1:0] next_slot;

  wire searching = state_q == SEARCH;
  wire unlinks = state_q == UNLINK;
  wire at_oldest = cursor_q == oldest_q;
  wire at_youngest = cursor_q == youngest_q;
  wire on_line = `ATOMESH_SAME_LINE(slot_address_i, address_q);
  wire sought = replay_is_victim_o ? cursor_q == {core_q, 1'b0} : on_line && !handed_over_q;
  wire passes = searching && !sought;
  wire cell_taken = replay_valid_o && replay_ready_i;
  wire last_cell = !(replay_starts_o && slot_two_cells_i);

  assign busy_o            = state_q != IDLE;
  assign read_slot_o       = !busy_o ? oldest_q : passes || unlinks ? next_slot : cursor_q;
  assign replay_valid_o    = state_q == REPLAY;
  assign take_leaves_o     = unlinks && slot_is_take_i;
  assign take_redirected_o = searching && handed_over_q && on_line && slot_is_take_i;
  assign take_core_o       = cursor_q[SLOT_W-1:1];
  assign new_owner_o       = core_q;
  assign notice_valid_o    = state_q == NOTIFY;

  always @(posedge clk_i) begin
    case (state_q)
      IDLE:    state_q <= push_i ? NOTIFY : (wake_i || refuse_i) && !empty_q ? SEARCH : IDLE;
      NOTIFY:  if (notice_ready_i) state_q <= IDLE;
      SEARCH:  if (passes) state_q <= at_youngest ? IDLE : SEARCH;
               else if (replay_is_victim_o || line_ready_i) state_q <= REPLAY;
      REPLAY:  if (cell_taken && last_cell) state_q <= UNLINK;
      default: state_q <= at_youngest || replay_is_victim_o ? IDLE : SEARCH;
    endcase

    cursor_q <= read_slot_o;
    if (passes) previous_q <= cursor_q;
    if (cell_taken) replay_starts_o <= last_cell;

    if (!busy_o) begin
      {address_q, is_read_q} <= {address_i, is_read_i};
      {replay_is_victim_o, handed_over_q, core_q} <= {refuse_i, 1'b0, victim_i};
    end else if (take_leaves_o) {handed_over_q, core_q} <= {1'b1, take_core_o};

    if (push_i) begin
      if (empty_q) oldest_q <= slot_i;
      {empty_q, youngest_q} <= {1'b0, slot_i};
    end else if (unlinks) begin
      if (at_oldest) oldest_q <= next_slot;
      if (at_youngest) {empty_q, youngest_q} <= {at_oldest, previous_q};
    end

    if (rst_i) {state_q, empty_q, replay_starts_o} <= {IDLE, 2'b11};
  end

  atomesh_ram #(.DEPTH(2 ** SLOT_W), .INDEX_W(SLOT_W), .LANE_W(SLOT_W)) u_next_slots (
      .clk_i        (clk_i),
      .write_i      (push_i && !empty_q || unlinks && !at_oldest),
      .write_index_i(unlinks ? previous_q : youngest_q),
      .write_data_i (unlinks ? next_slot : slot_i),
      .read_i       (1'b1),
      .read_index_i (read_slot_o),
      .read_data_o  (next_slot)
  );

  reg [ID_W-1:0] notice_cache;
  always @* begin
    notice_cache = 0;
    notice_cache[CORE_W-1:0] = youngest_q[SLOT_W-1:1];
  end

  assign notice_o = {{SNOOP_TAG_W{1'b0}}, notice_cache,
                     is_read_q ? `ATOMESH_INVAL_READ_WAITS : `ATOMESH_INVAL_WRITE_WAITS, address_q,
                     notice_cache};

  wire unused_word = ^slot_address_i;

  `ATOMESH_ASSERT(!(passes && at_youngest && replay_is_victim_o),
                  "a victim is not among the waiters")
endmodule

`default_nettype wire
