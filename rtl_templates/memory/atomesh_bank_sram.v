// A bank's memory in on-chip RAM. Every kind of bank memory has these two ports, each of which has
// variable latency and serves its requests in order:
//
//   entry  A read returns one cycle of `entry_rvalid_o`. A write has no response.
//   line   A read is one request. It returns one word or, with `line_burst_i`, the rest of the
//          line. A write is one request for each word, with `line_burst_i` on all but the last.
//
// Here an entry takes one cycle. The first word of a burst takes MEMORY_LATENCY cycles, and each
// later word takes one.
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
    output wire                        ready_o,     // reset is over
    output wire                        sleeping_o,  // nothing happens before `wake_time_o`
    output wire [`ATOMESH_DELAY_W-1:0] wake_time_o,

    input  wire                   entry_valid_i,
    output wire                   entry_ready_o,
    input  wire                   entry_write_i,
    input  wire [BANK_LINE_W-1:0] entry_line_i,
    input  wire [    ENTRY_W-1:0] entry_wdata_i,
    output wire                   entry_rvalid_o,
    output wire [    ENTRY_W-1:0] entry_rdata_o,

    input  wire                   line_valid_i,
    output wire                   line_ready_o,
    input  wire                   line_write_i,
    input  wire [BANK_LINE_W-1:0] line_i,
    input  wire [            3:0] line_word_i,
    input  wire                   line_burst_i,
    input  wire [            3:0] line_be_i,
    input  wire [           31:0] line_wdata_i,
    output wire                   line_rvalid_o,
    input  wire                   line_rready_i,
    output wire [           31:0] line_rdata_o,
    output wire                   line_rlast_o
);
  localparam ENTRIES = SHARED_LINES < 2 ? 2 : SHARED_LINES;
  localparam ENTRY_INDEX_W = $clog2(ENTRIES);
  localparam WORD_INDEX_W = BANK_LINE_W + WORD_BITS;

  wire data_ready;
  assign ready_o = entry_ready_o && data_ready;

  wire entry_read = entry_valid_i && entry_ready_o && !entry_write_i;
  reg entry_read_q;
  always @(posedge clk_i) entry_read_q <= !rst_i && entry_read;
  assign entry_rvalid_o = entry_read_q;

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

  wire latency_done;
  wire line_write = line_valid_i && line_ready_o && line_write_i;
  wire line_read = line_valid_i && line_ready_o && !line_write_i;
  wire word_delivered = line_rvalid_o && line_rready_i;

  assign line_ready_o = latency_done && !line_rvalid_o;

  generate
    if (MEMORY_LATENCY == 1) begin : g_no_latency
      assign {latency_done, sleeping_o, wake_time_o} = {2'b10, {`ATOMESH_DELAY_W{1'b0}}};
      wire unused_time = ^now_i;
    end else begin : g_latency
      localparam [`ATOMESH_DELAY_W-1:0] DELAY = MEMORY_LATENCY[`ATOMESH_DELAY_W-1:0] - 2;

      reg started_q;
      wire latency_start = line_valid_i && !line_rvalid_o && !started_q;

      assign latency_done = started_q && !sleeping_o;

      always @(posedge clk_i) begin
        if (rst_i || line_read || line_write && !line_burst_i) started_q <= 1'b0;
        else if (latency_start) started_q <= 1'b1;
      end

      atomesh_timer u_timer (
          .clk_i      (clk_i),
          .rst_i      (rst_i),
          .now_i      (now_i),
          .start_i    (latency_start),
          .delay_i    (DELAY),
          .busy_o     (sleeping_o),
          .wake_time_o(wake_time_o)
      );
    end
  endgenerate

  // A word that is not accepted is read again, so the RAM's output is the only register.
  reg [BANK_LINE_W-1:0] line_q;
  reg [3:0] word_index_q;
  reg burst_q, reading_q;

  wire [3:0] word_index = reading_q ? (word_index_q + {3'b0, word_delivered}) & LAST_WORD
                        : line_word_i;

  assign line_rvalid_o = reading_q;
  assign line_rlast_o  = !burst_q || word_index_q == LAST_WORD;

  always @(posedge clk_i) begin
    if (rst_i || word_delivered && line_rlast_o) reading_q <= 1'b0;
    else if (line_read) reading_q <= 1'b1;

    if (line_read) {line_q, burst_q} <= {line_i, line_burst_i};
    word_index_q <= word_index;
  end

  wire [3:0] aligned_index = word_index << 4 - WORD_BITS;
  wire [BANK_LINE_W+3:0] data_index = {line_rvalid_o ? line_q : line_i, aligned_index};

  atomesh_bank_ram #(
      .ID_W     (ID_W),
      .DEPTH    (BANK_LINES * LINE_WORDS),
      .INDEX_W  (WORD_INDEX_W),
      .WIDTH    (32),
      .LANES    (4),
      .INIT_BANK(INIT_BANK)
  ) u_data (
      .clk_i       (clk_i),
      .rst_i       (rst_i),
      .bank_i      (id_i),
      .ready_o     (data_ready),
      .index_i     (data_index[BANK_LINE_W+3-:WORD_INDEX_W]),
      .write_i     (line_write ? line_be_i : 4'b0),
      .write_data_i(line_wdata_i),
      .read_i      (line_read || line_rvalid_o),
      .read_data_o (line_rdata_o)
  );

  wire unused_index_bits = ^{data_index, entry_line_i};
endmodule

`default_nettype wire
