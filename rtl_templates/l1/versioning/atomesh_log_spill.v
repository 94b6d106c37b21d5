// Moves the bottom of the log between its on-chip ring and memory.
//
// It moves aligned lines, not entries, so that each burst goes to one bank wherever the log lies.
// Writes are posted: a later read of the same line takes the same path, and cannot overtake them.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_log_spill #(`ATOMESH_UNIT_PARAMS) (
    input  wire               clk_i,
    input  wire               rst_i,
    input  wire [WADDR_W-1:0] start_i,
    input  wire [WADDR_W-1:0] used_i,
    output wire [WADDR_W-1:0] ring_words_o,  // how many of the used words are on chip
    input  wire               discard_i,
    input  wire               walk_i,
    input  wire               refill_i,      // bring the newest line back

    output wire               idle_o,      // no burst is under way
    output wire               waiting_o,   // nothing happens without a response
    output reg                draining_o,  // a burst of a discarded log is still under way
    output wire               quiescent_o,
    output wire [WADDR_W-1:0] offset_o,    // the beat to read next, or to refill now

    output wire               cmd_valid_o,
    input  wire               cmd_ready_i,
    output wire [WADDR_W-1:0] cmd_address_o,
    output wire               cmd_write_o,
    output wire               cmd_eop_o,
    input  wire               write_ack_i,
    input  wire               refill_valid_i
);
  localparam W = WADDR_W;
  localparam RING_W = $clog2(LOG_BUFFER);
  localparam RING = 2 ** RING_W;
  localparam [W-1:0] LINE = LINE_WORDS[W-1:0];

  // A short transaction spills nothing. A long one starts early enough to stay ahead of its stores.
  localparam [31:0] EARLY = RING / 4 + LINE_WORDS, LATEST = RING - LINE_WORDS;
  localparam [31:0] THRESHOLD = EARLY < LATEST ? EARLY : LATEST;

  localparam [1:0] IDLE = 2'd0, WRITE = 2'd1, REQUEST = 2'd2, RECEIVE = 2'd3;

  reg [1:0] state_q;
  reg [W-1:0] memory_words_q;  // always whole lines
  wire [W-1:0] memory_words = `ATOMESH_WORD_OF_LINE(memory_words_q, 4'd0);
  wire [W-1:0] line_address = start_i + memory_words;
  wire [3:0] beat_index, next_index;
  wire last_beat, posted_none, posted_full;

  wire cell_sent = cmd_write_o && cmd_ready_i;
  wire spill_done = cell_sent && last_beat;
  wire spill_start = idle_o && !walk_i && ring_words_o >= THRESHOLD[W-1:0] && !posted_full;

  assign ring_words_o = (used_i - memory_words) & ~({W{1'b1}} << RING_W + 1);
  assign idle_o = state_q == IDLE;
  assign waiting_o = idle_o ? !spill_start : state_q == RECEIVE;
  assign quiescent_o = idle_o && posted_none;
  assign offset_o = `ATOMESH_BEAT_OF_LINE(memory_words, refill_valid_i ? beat_index : next_index);
  assign cmd_valid_o = state_q == WRITE || state_q == REQUEST;
  assign cmd_write_o = state_q == WRITE;
  assign cmd_address_o = `ATOMESH_BEAT_OF_LINE(line_address, beat_index);
  assign cmd_eop_o = !cmd_write_o || last_beat;

  atomesh_word_counter #(.LAST_WORD(LAST_BEAT)) u_beats (
      .clk_i       (clk_i),
      .rst_i       (rst_i),
      .step_i      (cell_sent || refill_valid_i),
      .index_o     (beat_index),
      .next_index_o(next_index),
      .last_o      (last_beat)
  );

  atomesh_posted_counter u_posted (
      .clk_i (clk_i),
      .rst_i (rst_i),
      .sent_i(spill_done),
      .ack_i (write_ack_i),
      .none_o(posted_none),
      .full_o(posted_full)
  );

  // A burst cannot be cut short. If a commit interrupts one, it runs to its end and keeps the ring
  // until then.
  wire discard_now = (discard_i || draining_o) && (idle_o || spill_done);

  always @(posedge clk_i) begin
    case (state_q)
      IDLE:    state_q <= refill_i ? REQUEST : spill_start && !discard_i ? WRITE : IDLE;
      WRITE:   if (spill_done) state_q <= IDLE;
      REQUEST: if (cmd_ready_i) state_q <= RECEIVE;
      RECEIVE: if (refill_valid_i && last_beat) state_q <= IDLE;
    endcase

    if (rst_i || discard_now) memory_words_q <= 0;
    else if (spill_done || refill_i) memory_words_q <= memory_words + (refill_i ? -LINE : LINE);

    draining_o <= (discard_i || draining_o) && !discard_now;

    if (rst_i) {state_q, draining_o} <= {IDLE, 1'b0};
  end
endmodule

`default_nettype wire
