// A transaction's log: a stack in memory whose top stays on chip, in a ring buffer.
//
// An entry is a header with a line's byte address. In an undo log, the line's old words follow. An
// entry is pushed or popped only while all of it lies in the ring, so neither operation makes the
// cache wait for the network. atomesh_log_spill moves the bottom of the ring to memory and back.
// Discarding the log only resets `used_o`.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_log #(
    `ATOMESH_UNIT_PARAMS,
    parameter WORDS = 0  // old words in an entry: none, or a whole line
) (
    input  wire               clk_i,
    input  wire               rst_i,
    input  wire [WADDR_W-1:0] start_i,      // LogStart, in words like the next two
    input  wire [WADDR_W-1:0] size_i,       // LogSize
    output reg  [WADDR_W-1:0] used_o,       // LogCurr - LogStart
    input  wire               discard_i,
    output wire               quiescent_o,  // none of its words is in the network
    output wire               idle_o,

    // Push: the first beat comes with `append_i`, and the others start two cycles later.
    output wire                 full_o,
    output wire                 has_room_o,
    input  wire                 append_i,
    input  wire [  WADDR_W-1:0] address_i,
    input  wire                 line_valid_i,
    input  wire [          3:0] line_index_i,
    input  wire                 line_last_i,
    input  wire [LINK_BITS-1:0] data_i,
    output wire                 appending_o,

    // Pop, newest first: the log offers an entry's address, and its beats follow `undo_i`.
    input  wire                 walk_i,
    input  wire                 trim_i,    // drop the entries without offering them
    input  wire [  WADDR_W-1:0] bottom_i,  // where a walk or a trim stops
    output wire                 empty_o,
    output wire                 undo_valid_o,
    output wire [  WADDR_W-1:0] undo_address_o,
    input  wire                 undo_i,
    output wire                 old_valid_o,
    output wire [LINK_BITS-1:0] data_o,    // an old beat, or the data of a command cell

    // Commands to the log's memory
    output wire                 cmd_valid_o,
    input  wire                 cmd_ready_i,
    output wire [  WADDR_W-1:0] cmd_address_o,
    output wire                 cmd_write_o,
    output wire                 cmd_eop_o,
    input  wire                 write_ack_i,
    input  wire                 refill_valid_i,
    input  wire [LINK_BITS-1:0] refill_data_i
);
  localparam W = WADDR_W;
  localparam RING_W = $clog2(LOG_BUFFER);
  localparam [W-1:0] ENTRY = WORDS[W-1:0] + 1'b1;
  localparam [W-1:0] ROOM_LIMIT = LOG_BUFFER[W-1:0] - LINE_WORDS[W-1:0];

  localparam [2:0] IDLE = 3'd0, READ_HEADER = 3'd1, OFFER = 3'd2, FETCH = 3'd3, RESTORE = 3'd4;

  reg [2:0] state_q;
  reg write_header_q;  // the new entry's header is written in this cycle
  reg [W-1:0] push_address_q, pop_address_q;  // line addresses in headers

  wire [W-1:0] ring_words;
  wire [W-1:0] spill_offset;
  wire spill_idle, spill_waiting, spill_draining;
  wire [3:0] restore_index, next_index;
  wire last_beat;

  wire popping = walk_i || trim_i;

  // One adder serves both directions: it finds the far end of the entry that is pushed or popped.
  wire [W:0] next_used = {1'b0, used_o} + (popping ? -{1'b0, ENTRY} : {1'b0, ENTRY});
  wire push_done = WORDS <= BEAT_WORDS ? write_header_q : line_valid_i && line_last_i;
  wire pop_done = WORDS == 0 ? undo_i : old_valid_o && last_beat;
  wire may_pop = popping && !empty_o && state_q == IDLE && spill_idle;
  wire refill_start = may_pop && ring_words < ENTRY;
  wire trim_done = trim_i && may_pop && !refill_start;

  // If entries have words, the store that caused one is performed before the next push. So these
  // flags may lag by a cycle.
  wire [1:0] space_flags = trim_i ? 2'b00
                         : {next_used > {1'b0, size_i}, ring_words < ROOM_LIMIT && !spill_draining};
  reg [1:0] space_flags_q;
  always @(posedge clk_i) space_flags_q <= space_flags;

  assign {full_o, has_room_o} = WORDS == 0 || trim_i ? space_flags : space_flags_q;

  assign appending_o = write_header_q || line_valid_i;
  assign empty_o = used_o == bottom_i;
  assign undo_valid_o = state_q == OFFER;
  assign undo_address_o = pop_address_q;
  assign old_valid_o = WORDS > 0 && state_q == RESTORE;
  assign idle_o = spill_waiting && !may_pop && !write_header_q && space_flags == space_flags_q
               && (state_q == IDLE || state_q == OFFER);

  always @(posedge clk_i) begin
    if (rst_i || discard_i) used_o <= 0;
    else if (push_done || pop_done || trim_done) used_o <= next_used[W-1:0];

    write_header_q <= !rst_i && append_i;
    push_address_q <= `ATOMESH_WORD_OF_LINE(address_i, 4'd0);
    if (state_q == READ_HEADER) pop_address_q <= data_o[2+:W];

    case (state_q)
      IDLE:        if (may_pop && !refill_start && !trim_i) state_q <= READ_HEADER;
      READ_HEADER: state_q <= OFFER;
      OFFER:       if (undo_i) state_q <= WORDS == 0 ? IDLE : FETCH;
      FETCH:       state_q <= RESTORE;
      default:     if (last_beat) state_q <= IDLE;
    endcase
    if (rst_i) state_q <= IDLE;
  end

  atomesh_word_counter #(.LAST_WORD(LAST_BEAT)) u_beats (
      .clk_i       (clk_i),
      .rst_i       (rst_i),
      .step_i      (old_valid_o),
      .index_o     (restore_index),
      .next_index_o(next_index),
      .last_o      (last_beat)
  );

  atomesh_log_spill #(`ATOMESH_PASS_PARAMS) u_spill (
      .clk_i         (clk_i),
      .rst_i         (rst_i),
      .start_i       (start_i),
      .used_i        (used_o),
      .ring_words_o  (ring_words),
      .discard_i     (discard_i),
      .walk_i        (popping),
      .refill_i      (refill_start),
      .idle_o        (spill_idle),
      .waiting_o     (spill_waiting),
      .draining_o    (spill_draining),
      .quiescent_o   (quiescent_o),
      .offset_o      (spill_offset),
      .cmd_valid_o   (cmd_valid_o),
      .cmd_ready_i   (cmd_ready_i),
      .cmd_address_o (cmd_address_o),
      .cmd_write_o   (cmd_write_o),
      .cmd_eop_o     (cmd_eop_o),
      .write_ack_i   (write_ack_i),
      .refill_valid_i(refill_valid_i)
  );

  // Offsets into the log, whose low bits index the ring. One adder finds an entry's words.
  wire [3:0] push_index = line_valid_i ? line_index_i : address_i[3:0] >> BEAT_BITS & LAST_BEAT;
  wire at_header = WORDS == 0 || write_header_q || walk_i && state_q < FETCH;
  wire [3:0] entry_index = at_header ? 4'd0 : (walk_i ? next_index : push_index) << BEAT_BITS;
  wire [W-1:0] entry_offset = walk_i ? next_used[W-1:0] : used_o;
  wire [W-1:0] word_offset =
      entry_offset + {{W - 4{1'b0}}, entry_index} + {{W - 1{1'b0}}, !at_header};
  wire [W-1:0] write_offset = refill_valid_i ? spill_offset : word_offset;
  wire [W-1:0] read_offset = walk_i && spill_idle ? word_offset : spill_offset;

  reg [LINK_BITS-1:0] write_data;
  always @* begin
    write_data = 0;
    if (refill_valid_i) write_data = refill_data_i;
    else if (write_header_q || WORDS == 0) write_data[2+:W] = push_address_q;
    else write_data = data_i;
  end

  atomesh_log_ring #(
      .RING_W   (RING_W),
      .BEAT_BITS(BEAT_BITS)
  ) u_ring (
      .clk_i         (clk_i),
      .write_i       (WORDS > 0 && append_i || appending_o || refill_valid_i),
      .write_beat_i  (!write_header_q || refill_valid_i),
      .write_offset_i(write_offset[RING_W-1:0]),
      .write_data_i  (write_data),
      .read_offset_i (read_offset[RING_W-1:0]),
      .read_data_o   (data_o)
  );

  wire unused_bits = ^{restore_index, write_offset, read_offset};
endmodule

`default_nettype wire
