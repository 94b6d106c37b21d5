// A transaction's log: a stack in memory whose top stays on chip.
//
// An entry is a line's byte address, followed in an undo log by its old words. Entries are pushed
// and popped only while they lie wholly in the on-chip ring, so neither ever keeps the cache
// waiting for the network; atomesh_log_spill moves the bottom of the ring to memory and back. To
// forget the log only resets `used_o`.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_log #(
    `ATOMESH_UNIT_PARAMS,
    parameter WORDS = 0  // old words in an entry: none, or a whole line
) (
    input  wire                        clk_i,
    input  wire                        rst_i,
    input  wire [WADDR_W-1:0] start_i,    // LogStart, in words like the next two
    input  wire [WADDR_W-1:0] size_i,     // LogSize
    output reg  [WADDR_W-1:0] used_o,     // LogCurr - LogStart
    input  wire                        forget_i,
    output wire                        settled_o,  // none of its words is in the network
    output wire                        idle_o,

    // Pushing: the first word comes with `append_i`, and the others from two cycles later on.
    output wire                        full_o,
    output wire                        has_room_o,
    input  wire                        append_i,
    input  wire [WADDR_W-1:0] address_i,
    input  wire                        more_i,
    input  wire [                 3:0] word_i,
    input  wire                        last_i,
    input  wire [                31:0] data_i,
    output wire                        appending_o,

    // Popping, newest first: an entry's address is offered, and its words follow `undo_i`.
    input  wire                        walk_i,
    input  wire                        trim_i,  // or they are only dropped
    input  wire [WADDR_W-1:0] bottom_i,  // down to here
    output wire                        empty_o,
    output wire                        undo_valid_o,
    output wire [WADDR_W-1:0] undo_address_o,
    input  wire                        undo_i,
    output wire                        old_valid_o,
    output wire [                31:0] data_o,  // an old word, or that of a command cell

    // Its memory
    output wire                        cmd_valid_o,
    input  wire                        cmd_ready_i,
    output wire [WADDR_W-1:0] cmd_address_o,
    output wire                        cmd_write_o,
    output wire                        cmd_eop_o,
    input  wire                        written_i,
    input  wire                        refill_valid_i,
    input  wire [                31:0] refill_data_i
);
  localparam W = WADDR_W;
  localparam RING_W = $clog2(LOG_BUFFER);
  localparam [W-1:0] ENTRY = WORDS[W-1:0] + 1'b1;
  localparam [W-1:0] ROOMY = LOG_BUFFER[W-1:0] - LINE_WORDS[W-1:0];

  localparam [2:0] REST = 3'd0, HEAD = 3'd1, OFFER = 3'd2, FETCH = 3'd3, RESTORE = 3'd4;

  reg [2:0] step_q;
  reg heading_q;  // the address of the new entry is written in this cycle
  reg [W-1:0] pushed_q, popped_q;  // the addresses in entries

  wire [W-1:0] held;  // words in the ring
  wire [W-1:0] spill_offset;
  wire spill_resting, spill_waiting, draining;
  wire [3:0] word, next_word;
  wire last_word;

  wire popping = walk_i || trim_i;

  // One adder serves both directions: the other end of the entry being pushed or popped.
  wire [W:0] other_end = {1'b0, used_o} + (popping ? -{1'b0, ENTRY} : {1'b0, ENTRY});
  wire appended = WORDS <= 1 ? heading_q : more_i && last_i;
  wire popped_entry = WORDS == 0 ? undo_i : old_valid_o && last_word;
  wire walkable = popping && !empty_o && step_q == REST && spill_resting;
  wire refill = walkable && held < ENTRY;
  wire dropped_entry = trim_i && walkable && !refill;

  // After an entry with words, the store that caused it comes before the next, so these may lag.
  wire [1:0] space = trim_i ? 2'b00 : {other_end > {1'b0, size_i}, held < ROOMY && !draining};
  reg  [1:0] space_q;
  always @(posedge clk_i) space_q <= space;

  assign {full_o, has_room_o} = WORDS == 0 || trim_i ? space : space_q;

  assign appending_o    = heading_q || more_i;
  assign empty_o        = used_o == bottom_i;
  assign undo_valid_o   = step_q == OFFER;
  assign undo_address_o = popped_q;
  assign old_valid_o    = WORDS > 0 && step_q == RESTORE;
  assign idle_o         = spill_waiting && !walkable && !heading_q && space == space_q
                       && (step_q == REST || step_q == OFFER);

  always @(posedge clk_i) begin
    if (rst_i || forget_i) used_o <= 0;
    else if (appended || popped_entry || dropped_entry) used_o <= other_end[W-1:0];

    heading_q <= !rst_i && append_i;
    pushed_q  <= `ATOMESH_WORD_OF_LINE(address_i, 4'd0);
    if (step_q == HEAD) popped_q <= data_o[2+:W];

    case (step_q)
      REST:    if (walkable && !refill && !trim_i) step_q <= HEAD;
      HEAD:    step_q <= OFFER;
      OFFER:   if (undo_i) step_q <= WORDS == 0 ? REST : FETCH;
      FETCH:   step_q <= RESTORE;
      default: if (last_word) step_q <= REST;
    endcase
    if (rst_i) step_q <= REST;
  end

  atomesh_word_counter #(.LAST_WORD(LAST_WORD)) u_word (
      .clk_i      (clk_i),
      .rst_i      (rst_i),
      .step_i     (old_valid_o),
      .word_o     (word),
      .next_word_o(next_word),
      .last_o     (last_word)
  );

  atomesh_log_spill #(`ATOMESH_PASS_PARAMS) u_spill (
      .clk_i         (clk_i),
      .rst_i         (rst_i),
      .start_i       (start_i),
      .used_i        (used_o),
      .held_o        (held),
      .forget_i      (forget_i),
      .walk_i        (popping),
      .refill_i      (refill),
      .resting_o     (spill_resting),
      .waiting_o     (spill_waiting),
      .draining_o    (draining),
      .settled_o     (settled_o),
      .offset_o      (spill_offset),
      .cmd_valid_o   (cmd_valid_o),
      .cmd_ready_i   (cmd_ready_i),
      .cmd_address_o (cmd_address_o),
      .cmd_write_o   (cmd_write_o),
      .cmd_eop_o     (cmd_eop_o),
      .written_i     (written_i),
      .refill_valid_i(refill_valid_i)
  );

  // Offsets into the log, whose low bits index the ring. One adder finds an entry's words.
  wire [3:0] pushed_word = more_i ? word_i : address_i[3:0] & LAST_WORD;
  wire at_head = WORDS == 0 || heading_q || walk_i && step_q < FETCH;
  wire [3:0] entry_word = at_head ? 4'd0 : walk_i ? next_word : pushed_word;
  wire [W-1:0] entry = walk_i ? other_end[W-1:0] : used_o;
  wire [W-1:0] in_entry = entry + {{W - 4{1'b0}}, entry_word} + {{W - 1{1'b0}}, !at_head};
  wire [W-1:0] write_offset = refill_valid_i ? spill_offset : in_entry;
  wire [W-1:0] read_offset = walk_i && spill_resting ? in_entry : spill_offset;

  reg [31:0] write_data;
  always @* begin
    write_data = 0;
    if (refill_valid_i) write_data = refill_data_i;
    else if (heading_q || WORDS == 0) write_data[2+:W] = pushed_q;
    else write_data = data_i;
  end

  atomesh_ram #(
      .DEPTH  (2 ** RING_W),
      .INDEX_W(RING_W),
      .LANE_W (32)
  ) u_ring (
      .clk_i        (clk_i),
      .write_i      (WORDS > 0 && append_i || appending_o || refill_valid_i),
      .write_index_i(write_offset[RING_W-1:0]),
      .write_data_i (write_data),
      .read_i       (1'b1),
      .read_index_i (read_offset[RING_W-1:0]),
      .read_data_o  (data_o)
  );

  wire unused_bits = ^{word, write_offset, read_offset};
endmodule

`default_nettype wire
