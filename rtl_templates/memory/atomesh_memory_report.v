// What a bank's memory reports to a simulator. Synthesis drops all of it. It follows the ports of
// atomesh_bank_sram, and passes on the events of the parts behind them.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_memory_report #(`ATOMESH_UNIT_PARAMS) (
    input  wire                                clk_i,
    input  wire                                rst_i,
    output wire [`ATOMESH_MEMORY_REPORT_W-1:0] report_o,

    // Sets of registers. An answer is an entry, a read's first beat, or the end of a write.
    input wire [BANK_MSHRS-1:0] entry_asked_i,
    input wire [BANK_MSHRS-1:0] entry_answered_i,
    input wire [BANK_MSHRS-1:0] entry_writing_i,
    input wire [BANK_MSHRS-1:0] burst_asked_i,
    input wire [BANK_MSHRS-1:0] burst_answered_i,

    input wire entry_miss_i,
    input wire read_beat_i,  // on AXI, and so shown a cycle later
    input wire write_beat_i,

    input wire [           3:0] l2_events_i,  // {write-back, fill, write, read}
    input wire [BANK_MSHRS-1:0] l2_missed_i   // the registers whose last read has missed
);
  reg [BANK_MSHRS-1:0] entry_q, burst_q;
  reg read_beat_q, write_beat_q;

  wire [BANK_MSHRS-1:0] awaits_entry = entry_q & ~entry_answered_i;
  wire [BANK_MSHRS-1:0] awaits_burst = burst_q & ~burst_answered_i;

  always @(posedge clk_i) begin
    entry_q <= awaits_entry | entry_asked_i;
    burst_q <= awaits_burst | burst_asked_i;
    {read_beat_q, write_beat_q} <= {read_beat_i, write_beat_i};
    if (rst_i) {entry_q, burst_q, read_beat_q, write_beat_q} <= 0;
  end

  assign report_o[`ATOMESH_MEMORY_REPORT_AWAITING] = awaits_entry | awaits_burst | entry_writing_i;
  assign report_o[`ATOMESH_MEMORY_REPORT_ENTRY_MISS] = entry_miss_i;
  assign report_o[`ATOMESH_MEMORY_REPORT_READ_BEAT] = read_beat_q;
  assign report_o[`ATOMESH_MEMORY_REPORT_WRITE_BEAT] = write_beat_q;
  assign report_o[`ATOMESH_MEMORY_REPORT_L2_MISSED] = l2_missed_i;
  assign {report_o[`ATOMESH_MEMORY_REPORT_L2_WRITE_BACK], report_o[`ATOMESH_MEMORY_REPORT_L2_FILL],
          report_o[`ATOMESH_MEMORY_REPORT_L2_WRITE], report_o[`ATOMESH_MEMORY_REPORT_L2_READ]} =
      l2_events_i;
endmodule

`default_nettype wire
