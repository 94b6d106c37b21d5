// Herlihy and Moss's transactional cache: a fully associative way beside the ordinary ones, which
// holds every line that a transaction accesses. A line stays after the transaction, until its entry
// is needed.
//
// Each entry has two slots in the speculative store. The first store to a line copies it to the
// other slot, and makes that slot the active one. A commit only clears the read and write bits. An
// abort also switches each written entry back to its old slot.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_transactional_cache #(`ATOMESH_CACHE_PARAMS) (
    input wire clk_i,
    input wire rst_i,

    // First cycle
    input  wire [WADDR_W-1:0] lookup_next_address_i,
    output wire [ SLOT_W-1:0] next_slot_o,

    // Second cycle
    input  wire [WADDR_W-1:0] address_i,
    input  wire               use_miss_slot_i,  // select the miss's entry, whatever hits
    input  wire               tx_access_i,      // the lookup is a transaction's access
    input  wire               way_hit_i,
    input  wire [`ATOMESH_L1_STABLE_W-1:0] way_state_i,
    output wire               selected_o,       // the lookup uses this cache, and no ordinary way
    output wire               hit_o,
    output wire [`ATOMESH_L1_STABLE_W-1:0] state_o,  // of the entry that hits, or else the victim
    output wire [WADDR_W-1:0] resident_address_o,
    output wire               read_o,
    output wire               written_o,
    output wire               full_o,
    output wire [ SLOT_W-1:0] slot_o,
    output wire [ SLOT_W-1:0] copy_slot_o,
    output wire [ SLOT_W-1:0] fill_slot_o,

    // The row's actions
    input wire                             miss_start_i,
    input wire                             replace_i,
    input wire                             state_changes_i,
    input wire [ `ATOMESH_L1_STABLE_W-1:0] next_state_i,
    input wire [   `ATOMESH_L1_LINE_W-1:0] line_action_i,
    input wire [`ATOMESH_L1_RW_BITS_W-1:0] rw_bits_action_i,

    input  wire commit_i,
    input  wire abort_i,
    output wire restored_o
);
  localparam N = SPEC_STORE_LINES;
  localparam W = SPEC_STORE_W;
  localparam STABLE_W = `ATOMESH_L1_STABLE_W;
  localparam [N-1:0] ONE = 1;

  // One bit for each entry. An entry in state I keeps its tag, and is reused for that line.
  reg [N-1:0] tag_valid_q, read_q, written_q, active_slots_q;
  reg [STABLE_W*N-1:0] states_q;  // bit 0 of each entry's state, then bit 1, and so on
  reg [N-1:0] after_victim_q;  // the entries after the one that was last allocated
  reg [W-1:0] miss_entry_q;
  reg miss_is_here_q;

  wire cam_found;
  wire [W-1:0] cam_next_entry, cam_entry, victim;

  function [N-1:0] valid_entries(input [STABLE_W*N-1:0] states);
    integer b;
    begin
      valid_entries = 0;
      for (b = 0; b < STABLE_W; b = b + 1) valid_entries = valid_entries | states[b*N+:N];
    end
  endfunction

  wire [N-1:0] replaceable = ~(read_q | written_q);
  wire [N-1:0] empty_entries = replaceable & ~valid_entries(states_q);
  wire [N-1:0] round_robin = (replaceable & after_victim_q) != 0 ? replaceable & after_victim_q
                           : replaceable;

  wire [W-1:0] entry = use_miss_slot_i ? miss_entry_q : cam_found ? cam_entry : victim;
  wire [N-1:0] entry_mask = ONE << entry;
  wire active_slot = (active_slots_q & entry_mask) != 0;
  wire move_in = line_action_i == `ATOMESH_L1_LINE_MOVE;
  wire copy_line = line_action_i == `ATOMESH_L1_LINE_LOG;
  wire allocate = move_in || replace_i && miss_is_here_q;

  assign hit_o       = !use_miss_slot_i && cam_found && state_o != 0;
  assign selected_o  = use_miss_slot_i ? miss_is_here_q : hit_o || tx_access_i && !way_hit_i;
  assign read_o      = selected_o && (read_q & entry_mask) != 0;
  assign written_o   = selected_o && (written_q & entry_mask) != 0;
  assign full_o      = replaceable == 0;
  assign restored_o  = written_q == 0;
  assign next_slot_o = {cam_next_entry, (active_slots_q & ONE << cam_next_entry) != 0};
  assign slot_o      = {entry, active_slot};
  assign copy_slot_o = {entry, active_slot ^ copy_line};
  assign fill_slot_o = {miss_entry_q, (active_slots_q & ONE << miss_entry_q) != 0};

  wire [STABLE_W-1:0] next_state = move_in ? way_state_i : next_state_i;
  wire [STABLE_W*N-1:0] next_states;

  genvar i;
  generate
    for (i = 0; i < STABLE_W; i = i + 1) begin : g_state_bit
      assign state_o[i] = (states_q[i*N+:N] & entry_mask) != 0;
      assign next_states[i*N+:N] = states_q[i*N+:N] & ~entry_mask | entry_mask & {N{next_state[i]}};
    end
  endgenerate

  always @(posedge clk_i) begin
    if (miss_start_i) {miss_entry_q, miss_is_here_q} <= {entry, hit_o || tx_access_i};
    if (allocate)
      {tag_valid_q, after_victim_q} <= {tag_valid_q | entry_mask, -entry_mask & ~entry_mask};
    if (move_in || state_changes_i && selected_o) states_q <= next_states;

    if (rw_bits_action_i == `ATOMESH_L1_RW_BITS_READ) read_q <= read_q | entry_mask;
    if (rw_bits_action_i == `ATOMESH_L1_RW_BITS_RELEASE) read_q <= read_q & ~entry_mask;
    if (rw_bits_action_i == `ATOMESH_L1_RW_BITS_WRITTEN) written_q <= written_q | entry_mask;
    if (copy_line || abort_i) active_slots_q <= active_slots_q ^ (abort_i ? written_q : entry_mask);
    if (rst_i || commit_i || abort_i) {read_q, written_q} <= 0;

    if (rst_i) {tag_valid_q, states_q, active_slots_q, after_victim_q,
                miss_entry_q, miss_is_here_q} <= 0;
  end

  atomesh_priority_encoder #(
      .N(N),
      .W(W)
  ) u_victim (
      .bits_i (empty_entries != 0 ? empty_entries : round_robin),
      .index_o(victim)
  );

  atomesh_cam #(`ATOMESH_PASS_PARAMS) u_tags (
      .clk_i          (clk_i),
      .address_i      (lookup_next_address_i),
      .valid_i        (tag_valid_q),
      .match_entry_o  (cam_next_entry),
      .found_o        (cam_found),
      .found_entry_o  (cam_entry),
      .write_i        (allocate),
      .write_entry_i  (entry),
      .write_address_i(address_i),
      .read_entry_i   (entry),
      .read_address_o (resident_address_o)
  );

  `ATOMESH_ASSERT(!allocate || (replaceable & entry_mask) != 0,
                  "an entry in the transaction's read or write set is replaced")
endmodule

`default_nettype wire
