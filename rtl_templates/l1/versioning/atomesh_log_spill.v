// Moves the bottom of the log between its on-chip ring and memory.
//
// It moves aligned lines, not entries, so a burst has one bank wherever the log lies. Writes are
// posted: a later read of the same line takes the same path, and cannot pass them.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_log_spill #(`ATOMESH_UNIT_PARAMS) (
    input  wire                        clk_i,
    input  wire                        rst_i,
    input  wire [WADDR_W-1:0] start_i,
    input  wire [WADDR_W-1:0] used_i,
    output wire [WADDR_W-1:0] held_o,    // how many of the used words are on chip
    input  wire                        forget_i,
    input  wire                        walk_i,
    input  wire                        refill_i,  // bring the newest line back

    output wire                        resting_o,   // no burst is under way
    output wire                        waiting_o,   // nothing happens without a response
    output reg                         draining_o,  // a forgotten log's burst is
    output wire                        settled_o,
    output wire [WADDR_W-1:0] offset_o,    // the word to read next, or to refill now

    output wire                        cmd_valid_o,
    input  wire                        cmd_ready_i,
    output wire [WADDR_W-1:0] cmd_address_o,
    output wire                        cmd_write_o,
    output wire                        cmd_eop_o,
    input  wire                        written_i,
    input  wire                        refill_valid_i
);
  localparam W = WADDR_W;
  localparam RING_W = $clog2(LOG_BUFFER);
  localparam RING = 2 ** RING_W;
  localparam [W-1:0] LINE = LINE_WORDS[W-1:0];

  // A short transaction sends nothing; a long one starts early enough to stay ahead of its stores.
  localparam [31:0] EARLY = RING / 4 + LINE_WORDS, LATEST = RING - LINE_WORDS;
  localparam [31:0] THRESHOLD = EARLY < LATEST ? EARLY : LATEST;

  localparam [1:0] REST = 2'd0, WRITE = 2'd1, ASK = 2'd2, RECEIVE = 2'd3;

  reg  [  1:0] state_q;
  reg  [W-1:0] floor_q;  // words in memory: whole lines
  wire [W-1:0] floor = `ATOMESH_WORD_OF_LINE(floor_q, 4'd0);
  wire [W-1:0] line = start_i + floor;
  wire [3:0] word, next_word;
  wire last_word, none_posted, all_posted;

  wire sent = cmd_write_o && cmd_ready_i;
  wire spilled = sent && last_word;
  wire spill = resting_o && !walk_i && held_o >= THRESHOLD[W-1:0] && !all_posted;

  assign held_o        = (used_i - floor) & ~({W{1'b1}} << RING_W + 1);
  assign resting_o     = state_q == REST;
  assign waiting_o     = resting_o ? !spill : state_q == RECEIVE;
  assign settled_o     = resting_o && none_posted;
  assign offset_o      = `ATOMESH_WORD_OF_LINE(floor, refill_valid_i ? word : next_word);
  assign cmd_valid_o   = state_q == WRITE || state_q == ASK;
  assign cmd_write_o   = state_q == WRITE;
  assign cmd_address_o = `ATOMESH_WORD_OF_LINE(line, word);
  assign cmd_eop_o     = !cmd_write_o || last_word;

  atomesh_word_counter #(.LAST_WORD(LAST_WORD)) u_word (
      .clk_i      (clk_i),
      .rst_i      (rst_i),
      .step_i     (sent || refill_valid_i),
      .word_o     (word),
      .next_word_o(next_word),
      .last_o     (last_word)
  );

  atomesh_posted u_posted (
      .clk_i         (clk_i),
      .rst_i         (rst_i),
      .sent_i        (spilled),
      .acknowledged_i(written_i),
      .none_o        (none_posted),
      .full_o        (all_posted)
  );

  // A burst cannot be cut short, so one that a commit interrupts runs on, and keeps the ring.
  wire forget = (forget_i || draining_o) && (resting_o || spilled);

  always @(posedge clk_i) begin
    case (state_q)
      REST:    state_q <= refill_i ? ASK : spill && !forget_i ? WRITE : REST;
      WRITE:   if (spilled) state_q <= REST;
      ASK:     if (cmd_ready_i) state_q <= RECEIVE;
      RECEIVE: if (refill_valid_i && last_word) state_q <= REST;
    endcase

    if (rst_i || forget) floor_q <= 0;
    else if (spilled || refill_i) floor_q <= floor + (refill_i ? -LINE : LINE);

    draining_o <= (forget_i || draining_o) && !forget;

    if (rst_i) {state_q, draining_o} <= {REST, 1'b0};
  end
endmodule

`default_nettype wire
