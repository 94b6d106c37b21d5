// Herlihy and Moss's transactional cache: a fully associative way beside the others, which holds every
// line that a transaction touches. A line stays after the transaction, until its entry is needed.
//
// Each entry has two slots in the annex. A first store copies the line to the other slot, and turns to
// that. A commit only clears the marks; an abort also turns each written entry back.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_transactional_cache #(`ATOMESH_CACHE_PARAMS) (
    input wire clk_i,
    input wire rst_i,

    // First cycle
    input  wire [WADDR_W-1:0] lookup_address_i,
    output wire [ SLOT_W-1:0] read_slot_o,

    // Second cycle
    input  wire [WADDR_W-1:0] address_i,
    input  wire                        aimed_i,      // at the slot of the miss
    input  wire                        placing_i,    // it is a transaction's access
    input  wire                        way_hit_i,
    input  wire [                 1:0] way_state_i,
    output wire                        covers_o,     // the lookup lands here, and on no way
    output wire                        hit_o,
    output wire [                 1:0] state_o,      // of the entry that hits, or else the victim
    output wire [WADDR_W-1:0] resident_o,
    output wire                        read_o,
    output wire                        written_o,
    output wire                        full_o,
    output wire [ SLOT_W-1:0] slot_o,
    output wire [ SLOT_W-1:0] copy_slot_o,
    output wire [ SLOT_W-1:0] fill_slot_o,

    // What its row does
    input wire                           misses_i,
    input wire                           replaces_i,
    input wire                           retags_i,
    input wire [                    1:0] next_state_i,
    input wire [ `ATOMESH_L1_LINE_W-1:0] do_line_i,
    input wire [`ATOMESH_L1_RW_BITS_W-1:0] do_rw_bits_i,

    input  wire commit_i,
    input  wire abort_i,
    output wire restored_o
);
  localparam N = SPEC_STORE_LINES;
  localparam W = SPEC_STORE_W;
  localparam [N-1:0] FIRST = 1;

  // A bit for each entry. One that is in I keeps its tag, and is the place for that line.
  reg [N-1:0] tagged_q, state_high_q, state_low_q, read_q, written_q, turned_q;
  reg [N-1:0] later_q;  // after the last one that was given away
  reg [W-1:0] aimed_q;
  reg aimed_here_q;

  wire found;
  wire [W-1:0] read_entry, found_at, victim;

  wire [N-1:0] unmarked = ~(read_q | written_q);
  wire [N-1:0] vacant = unmarked & ~(state_high_q | state_low_q);
  wire [N-1:0] next_in_turn = (unmarked & later_q) != 0 ? unmarked & later_q : unmarked;

  wire [W-1:0] entry = aimed_i ? aimed_q : found ? found_at : victim;
  wire [N-1:0] chosen = FIRST << entry;
  wire turned = (turned_q & chosen) != 0;
  wire moves = do_line_i == `ATOMESH_L1_LINE_MOVE;
  wire copies = do_line_i == `ATOMESH_L1_LINE_LOG;
  wire takes_tag = moves || replaces_i && aimed_here_q;

  assign state_o     = {(state_high_q & chosen) != 0, (state_low_q & chosen) != 0};
  assign hit_o       = !aimed_i && found && state_o != 0;
  assign covers_o    = aimed_i ? aimed_here_q : hit_o || placing_i && !way_hit_i;
  assign read_o      = covers_o && (read_q & chosen) != 0;
  assign written_o   = covers_o && (written_q & chosen) != 0;
  assign full_o      = unmarked == 0;
  assign restored_o  = written_q == 0;
  assign read_slot_o = {read_entry, (turned_q & FIRST << read_entry) != 0};
  assign slot_o      = {entry, turned};
  assign copy_slot_o = {entry, turned ^ copies};
  assign fill_slot_o = {aimed_q, (turned_q & FIRST << aimed_q) != 0};

  wire [1:0] next_state = moves ? way_state_i : next_state_i;

  always @(posedge clk_i) begin
    if (misses_i) {aimed_q, aimed_here_q} <= {entry, hit_o || placing_i};
    if (takes_tag) {tagged_q, later_q} <= {tagged_q | chosen, -chosen & ~chosen};
    if (moves || retags_i && covers_o) begin
      state_high_q <= state_high_q & ~chosen | chosen & {N{next_state[1]}};
      state_low_q  <= state_low_q & ~chosen | chosen & {N{next_state[0]}};
    end

    if (do_rw_bits_i == `ATOMESH_L1_RW_BITS_READ) read_q <= read_q | chosen;
    if (do_rw_bits_i == `ATOMESH_L1_RW_BITS_WRITTEN) written_q <= written_q | chosen;
    if (copies || abort_i) turned_q <= turned_q ^ (abort_i ? written_q : chosen);
    if (rst_i || commit_i || abort_i) {read_q, written_q} <= 0;

    if (rst_i) {tagged_q, state_high_q, state_low_q, turned_q, later_q, aimed_q, aimed_here_q} <= 0;
  end

  atomesh_lowest #(
      .N(N),
      .W(W)
  ) u_victim (
      .set_i   (vacant != 0 ? vacant : next_in_turn),
      .lowest_o(victim)
  );

  atomesh_cam #(`ATOMESH_PASS_PARAMS) u_lines (
      .clk_i          (clk_i),
      .address_i      (lookup_address_i),
      .valid_i        (tagged_q),
      .entry_o        (read_entry),
      .found_o        (found),
      .found_at_o     (found_at),
      .write_i        (takes_tag),
      .write_entry_i  (entry),
      .write_address_i(address_i),
      .read_entry_i   (entry),
      .line_o         (resident_o)
  );

  `ATOMESH_ASSERT(!takes_tag || (unmarked & chosen) != 0, "a transaction's entry is given away")
endmodule

`default_nettype wire
