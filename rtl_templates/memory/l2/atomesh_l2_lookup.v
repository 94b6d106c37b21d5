// Finds each burst a slot of the L2. That takes three cycles: read the set's tags, compare, decide.
//
// A burst cannot start while
//
//   - another register holds its slot, whether that has its line or its victim;
//   - it misses, and a victim of its set is on the way to DRAM, which may be the line it wants;
//   - an earlier burst waits for its set, and could otherwise starve.
//
// It then joins a queue, whose oldest burst tries again whenever something has been freed. Bursts
// for other sets go on meanwhile.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_l2_lookup #(`ATOMESH_L2_PARAMS) (
    input  wire clk_i,
    input  wire rst_i,
    output wire idle_o,

    input  wire                   burst_valid_i,
    output wire                   burst_ready_o,
    input  wire                   burst_write_i,
    input  wire [     MSHR_W-1:0] burst_mshr_i,
    input  wire [    WADDR_W-1:0] burst_address_i,
    input  wire [BANK_LINE_W-1:0] burst_line_i,
    input  wire [            3:0] burst_last_beat_i,

    // The burst, in all three cycles. Its tag is the whole address of its line.
    output reg                 write_o,
    output reg  [  MSHR_W-1:0] mshr_o,
    output reg  [L2_SET_W-1:0] set_o,
    output reg  [L2_TAG_W-1:0] tag_o,
    output reg  [         3:0] first_beat_o,  // in the line
    output reg  [         3:0] last_beat_o,   // counted from the first

    // atomesh_l2_tags
    input  wire                tags_ready_i,
    output reg                 read_tags_o,
    input  wire                hit_i,
    input  wire [L2_WAY_W-1:0] way_i,
    input  wire                evicts_i,

    // atomesh_l2_mshrs
    input wire [L2_WAYS-1:0] held_ways_i,
    input wire               set_evicts_i,
    input wire               set_is_awaited_i,
    input wire               freed_i,

    // The decision
    output wire queues_o,
    output wire starts_o,
    output wire fetches_o,  // it needs its line from DRAM
    output wire forwards_o  // and is answered by that line, as it arrives
);
  localparam BURST_W = 1 + MSHR_W + L2_SET_W + L2_TAG_W + 8;

  reg comparing_q, deciding_q;
  reg is_retry_q, retry_due_q;

  wire queue_valid, unused_queue_ready;
  wire [BURST_W-1:0] queued_burst;
  wire [L2_SET_W-1:0] burst_set;

  // ---------------------------------------------------------------- Accepting

  atomesh_xor_fold #(.IN_W(BANK_LINE_W), .OUT_W(L2_SET_W)) u_set (
      .bits_i(burst_line_i),
      .fold_o(burst_set)
  );

  wire [7:0] burst_beats = `ATOMESH_WORD_COMMANDS
      ? {burst_address_i[3:0] >> BEAT_BITS & LAST_BEAT, burst_last_beat_i & LAST_BEAT}
      : {4'd0, LAST_BEAT};
  wire [BURST_W-1:0] new_burst =
      {burst_write_i, burst_mshr_i, burst_set, burst_address_i[WADDR_W-1:WORD_BITS], burst_beats};

  wire has_room = tags_ready_i && !read_tags_o && !comparing_q;
  wire retries = has_room && queue_valid && retry_due_q && !(deciding_q && is_retry_q);
  wire accepts = retries || burst_valid_i && has_room;

  assign burst_ready_o = has_room && !retries;
  assign idle_o        = has_room && !deciding_q && !queue_valid;

  always @(posedge clk_i) begin
    {read_tags_o, comparing_q, deciding_q} <= {accepts, read_tags_o, comparing_q};
    if (accepts) begin
      is_retry_q <= retries;
      {write_o, mshr_o, set_o, tag_o, first_beat_o, last_beat_o} <=
          retries ? queued_burst : new_burst;
    end
    retry_due_q <= retry_due_q && !retries || freed_i || starts_o && is_retry_q;

    if (rst_i) {read_tags_o, comparing_q, deciding_q, retry_due_q} <= 4'b0001;
  end

  // ---------------------------------------------------------------- Deciding

  wire must_wait = held_ways_i[way_i] || !hit_i && set_evicts_i || set_is_awaited_i && !is_retry_q;

  // A store of one word may cover all the beats of a line, if there is only one.
  wire is_whole = last_beat_o == LAST_BEAT;
  wire overwrites = write_o && is_whole && (LINE_BEATS > 1 || !`ATOMESH_WORD_COMMANDS);

  assign starts_o   = deciding_q && !must_wait;
  assign queues_o   = deciding_q && must_wait && !is_retry_q;
  assign fetches_o  = !hit_i && !overwrites;
  assign forwards_o = !hit_i && !write_o && is_whole && !evicts_i;

  // It has room for a burst of every register.
  atomesh_fifo #(.DEPTH(BANK_MSHRS), .WIDTH(BURST_W)) u_queue (
      .clk_i      (clk_i),
      .rst_i      (rst_i),
      .in_valid_i (queues_o),
      .in_ready_o (unused_queue_ready),
      .in_data_i  ({write_o, mshr_o, set_o, tag_o, first_beat_o, last_beat_o}),
      .out_valid_o(queue_valid),
      .out_ready_i(starts_o && is_retry_q),
      .out_data_o (queued_burst)
  );

  wire unused_words = ^{burst_address_i, burst_last_beat_i};
endmodule

`default_nettype wire
