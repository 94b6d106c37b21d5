// A bank's memory in on-chip RAM. Every kind of bank memory has these ports. A request names a
// register, and so does its answer, which may come in any order and cannot be refused.
//
//   entry  A read returns one cycle of `entry_rvalid_o`. A write is always accepted.
//   burst  Moves beats 0 to `burst_last_beat_i`, counted from the address. A read's beats arrive in
//          order on `read_*`. A write asks for its beats on `write_*`, and ends with `written_o`.
//
// A register has one request of each kind at most. Requests may overtake each other, so the bank
// reads nothing of a line until its writes have ended. Until it is accepted, a request may change.
//
// Here an entry takes one cycle. A burst waits MEMORY_LATENCY - 1 cycles, beside any others, and
// then moves a beat a cycle.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_bank_sram #(
    `ATOMESH_UNIT_PARAMS,
    parameter INIT_BANK = -1  // starts with this bank's share of `--memory-init`
) (
    input  wire                        clk_i,
    input  wire                        rst_i,
    input  wire [            ID_W-1:0] id_i,
    input  wire [ `ATOMESH_TIME_W-1:0] now_i,
    output wire                        ready_o,  // reset is over
    output wire                        idle_o,
    output wire                        sleeping_o,
    output wire [`ATOMESH_DELAY_W-1:0] wake_time_o,

    input  wire                   entry_valid_i,
    output wire                   entry_ready_o,
    input  wire                   entry_write_i,
    input  wire [     MSHR_W-1:0] entry_mshr_i,
    input  wire [BANK_LINE_W-1:0] entry_line_i,
    input  wire [    ENTRY_W-1:0] entry_wdata_i,
    output reg                    entry_rvalid_o,
    output reg  [     MSHR_W-1:0] entry_rmshr_o,
    output wire [    ENTRY_W-1:0] entry_rdata_o,

    input  wire                   burst_valid_i,
    output wire                   burst_ready_o,
    input  wire                   burst_write_i,
    input  wire [     MSHR_W-1:0] burst_mshr_i,
    input  wire [BANK_LINE_W-1:0] burst_line_i,
    input  wire [            3:0] burst_first_word_i,  // in the line
    input  wire [            3:0] burst_last_beat_i,

    output reg                  read_valid_o,
    output reg  [   MSHR_W-1:0] read_mshr_o,
    output reg  [          3:0] read_beat_o,
    output reg                  read_last_o,
    output wire [LINK_BITS-1:0] read_data_o,

    output wire [     MSHR_W-1:0] write_mshr_o,
    output wire [            3:0] write_beat_o,
    input  wire [  LINK_BITS-1:0] write_data_i,
    input  wire [LINK_BITS/8-1:0] write_be_i,
    output wire [ BANK_MSHRS-1:0] written_o
);
  localparam ENTRIES = SHARED_LINES < 2 ? 2 : SHARED_LINES;
  localparam ENTRY_INDEX_W = $clog2(ENTRIES);
  localparam BEAT_INDEX_W = BANK_LINE_W + WORD_BITS - BEAT_BITS;
  localparam BURST_W = 1 + MSHR_W + BANK_LINE_W + 8;

  wire data_ready;
  assign ready_o = entry_ready_o && data_ready;

  // ---------------------------------------------------------------- Entries

  wire entry_read = entry_valid_i && entry_ready_o && !entry_write_i;

  always @(posedge clk_i) begin
    entry_rvalid_o <= !rst_i && entry_read;
    if (entry_read) entry_rmshr_o <= entry_mshr_i;
  end

  atomesh_bank_ram #(
      .ID_W   (ID_W),
      .DEPTH  (ENTRIES),
      .INDEX_W(ENTRY_INDEX_W),
      .WIDTH  (ENTRY_W),
      .CLEARED(1)
  ) u_directory (
      .clk_i       (clk_i),
      .rst_i       (rst_i),
      .bank_i      (id_i),
      .ready_o     (entry_ready_o),
      .index_i     (entry_line_i[ENTRY_INDEX_W-1:0]),
      .write_i     (entry_valid_i && entry_write_i),
      .write_data_i(entry_wdata_i),
      .read_i      (entry_read),
      .read_data_o (entry_rdata_o)
  );

  // ---------------------------------------------------------------- Lines

  reg moving_q, write_q;
  reg [MSHR_W-1:0] mshr_q;
  reg [BANK_LINE_W-1:0] line_q;
  reg [3:0] first_word_q, last_beat_q, beat_q;

  wire delay_idle, next_valid;
  wire [BURST_W-1:0] next_burst;
  wire [BURST_W-1:0] burst =
      {burst_write_i, burst_mshr_i, burst_line_i, burst_first_word_i, burst_last_beat_i};

  wire at_last = beat_q == last_beat_q;
  wire next_ready = !moving_q || at_last;

  generate
    if (MEMORY_LATENCY == 1) begin : g_no_latency
      assign {next_valid, burst_ready_o, next_burst} = {burst_valid_i, next_ready, burst};
      assign {delay_idle, sleeping_o, wake_time_o} = {2'b10, {`ATOMESH_DELAY_W{1'b0}}};
      wire unused_time = ^now_i;
    end else begin : g_latency
      atomesh_delay_queue #(
          .DELAY(MEMORY_LATENCY - 1),
          .DEPTH(BANK_MSHRS),
          .WIDTH(BURST_W)
      ) u_delay (
          .clk_i      (clk_i),
          .rst_i      (rst_i),
          .now_i      (now_i),
          .idle_o     (delay_idle),
          .sleeping_o (sleeping_o),
          .wake_time_o(wake_time_o),
          .in_valid_i (burst_valid_i),
          .in_ready_o (burst_ready_o),
          .in_data_i  (burst),
          .out_valid_o(next_valid),
          .out_ready_i(next_ready),
          .out_data_o (next_burst)
      );
    end
  endgenerate

  always @(posedge clk_i) begin
    if (next_ready) {moving_q, beat_q} <= {next_valid, 4'd0};
    else beat_q <= beat_q + 4'd1 & LAST_BEAT;
    if (next_ready && next_valid)
      {write_q, mshr_q, line_q, first_word_q, last_beat_q} <= next_burst;

    read_valid_o <= moving_q && !write_q;
    if (moving_q) {read_mshr_o, read_beat_o, read_last_o} <= {mshr_q, beat_q, at_last};

    if (rst_i) {moving_q, read_valid_o} <= 2'b00;
  end

  assign {write_mshr_o, write_beat_o} = {mshr_q, beat_q};
  assign written_o = `ATOMESH_MSHR_SET(moving_q && write_q && at_last, mshr_q);
  assign idle_o = delay_idle && !moving_q;

  // A burst is aligned to its length.
  wire [3:0] aligned_word = (first_word_q | beat_q << BEAT_BITS) << 4 - WORD_BITS;
  wire [BANK_LINE_W+3:0] data_index = {line_q, aligned_word};

  atomesh_bank_ram #(
      .ID_W     (ID_W),
      .DEPTH    (BANK_LINES * LINE_BEATS),
      .INDEX_W  (BEAT_INDEX_W),
      .WIDTH    (LINK_BITS),
      .LANES    (LINK_BITS / 8),
      .INIT_BANK(INIT_BANK)
  ) u_data (
      .clk_i       (clk_i),
      .rst_i       (rst_i),
      .bank_i      (id_i),
      .ready_o     (data_ready),
      .index_i     (data_index[BANK_LINE_W+3-:BEAT_INDEX_W]),
      .write_i     (moving_q && write_q ? write_be_i : {LINK_BITS / 8{1'b0}}),
      .write_data_i(write_data_i),
      .read_i      (moving_q && !write_q),
      .read_data_o (read_data_o)
  );

  wire unused_index_bits = ^{data_index, entry_line_i};
endmodule

`default_nettype wire
