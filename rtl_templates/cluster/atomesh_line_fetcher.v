// Refills a line of VexRiscv's instruction cache from a fetch port, at one word a cycle.
//
// The CPU reads the eight words of a line in order, and takes each as soon as it is acknowledged.
// If it is reset meanwhile, the rest of the line is fetched and dropped. A fetch that fails gives
// the word 0, which is an illegal instruction.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_line_fetcher (
    input wire clk_i,
    input wire rst_i,
    input wire cpu_rst_i,
    input wire flush_i,  // the next line is fetched fresh

    // The CPU
    input  wire        stb_i,
    input  wire [31:5] line_i,
    output wire        ack_o,
    output wire [31:0] dat_o,

    // The fetch port
    output reg         fetch_valid_o,
    input  wire        fetch_ready_i,
    output wire [31:0] fetch_address_o,
    output reg         fetch_fresh_o,
    input  wire        fetch_answer_i,
    input  wire        fetch_error_i,
    input  wire [31:0] fetch_word_i
);
  reg [31:5] line_q;
  reg [2:0] word_q;
  reg busy_q, abandoned_q, flush_q;

  wire line_start = stb_i && !busy_q && !cpu_rst_i;
  wire fetch_accepted = fetch_valid_o && fetch_ready_i;
  wire line_done = fetch_answer_i && !fetch_valid_o;

  assign fetch_address_o = {line_q, word_q, 2'b00};
  assign ack_o           = fetch_answer_i && !abandoned_q;
  assign dat_o           = fetch_error_i ? 32'b0 : `ATOMESH_SWAPPED_BYTES(fetch_word_i);

  always @(posedge clk_i) begin
    if (line_start) {line_q, fetch_fresh_o} <= {line_i, flush_q};
    if (fetch_accepted) {word_q, fetch_fresh_o} <= {word_q + 3'd1, 1'b0};

    fetch_valid_o <= line_start || fetch_valid_o && !(fetch_accepted && &word_q);
    busy_q        <= line_start || busy_q && !line_done;
    abandoned_q   <= busy_q && (abandoned_q || cpu_rst_i);
    flush_q       <= flush_i || flush_q && !line_start;

    if (rst_i) {fetch_valid_o, busy_q, word_q, flush_q} <= {2'b00, 3'd0, 1'b1};
  end
endmodule

`default_nettype wire
