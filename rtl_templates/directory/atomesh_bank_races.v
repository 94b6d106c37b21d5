// Reports each race between a bank's commands, a cycle after it happens, so that a regression can
// count them. It only observes, and synthesis drops it.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_bank_races #(`ATOMESH_UNIT_PARAMS) (
    input  wire                       clk_i,
    input  wire                       rst_i,
    output reg  [`ATOMESH_RACE_W-1:0] races_o,

    input wire               port_blocked_i,  // a command waits there, and no register is free
    input wire               load_i,          // a command enters a register
    input wire               allocate_i,      // a free one, so the command has not been woken
    input wire [ MSHR_W-1:0] cmd_mshr_i,
    input wire [WADDR_W-1:0] cmd_address_i,
    input wire               cmd_reads_i,

    // Sets of registers
    input wire [BANK_MSHRS-1:0] queued_i,
    input wire [BANK_MSHRS-1:0] fanout_i,
    input wire [BANK_MSHRS-1:0] decided_i,
    input wire [BANK_MSHRS-1:0] supply_i,
    input wire [BANK_MSHRS-1:0] read_starts_i,
    input wire [BANK_MSHRS-1:0] read_ends_i,
    input wire [BANK_MSHRS-1:0] write_starts_i,
    input wire [BANK_MSHRS-1:0] write_ends_i
);
  localparam N = BANK_MSHRS;

  reg [N-1:0] undecided_q, reads_q;
  reg [N-1:0] collecting_q, reading_q, writing_q;
  reg [N-1:0] latest_fanout_q, latest_read_q, latest_write_q;
  reg [WADDR_W-1:WORD_BITS] lines[0:N-1];

  // The registers whose commands queue for a line
  function [N-1:0] queued_for(input [WADDR_W-1:WORD_BITS] line);
    integer k;
    for (k = 0; k < N; k = k + 1) queued_for[k] = queued_i[k] && lines[k] == line;
  endfunction

  // The latest of several waits ends first.
  function overtakes(input [N-1:0] ending, input [N-1:0] latest, input [N-1:0] waiting);
    overtakes = (ending & latest & waiting) != 0 && (waiting & ~ending) != 0;
  endfunction

  wire [WADDR_W-1:WORD_BITS] cmd_line = cmd_address_i[WADDR_W-1:WORD_BITS];
  wire unused_word = ^cmd_address_i;
  integer m;

  always @(posedge clk_i) begin
    races_o <= 0;

    if (decided_i != 0) begin
      races_o[`ATOMESH_RACE_LINES_OVERLAP] <= (undecided_q & ~queued_i & ~decided_i) != 0;
      races_o[`ATOMESH_RACE_REGISTERS_FULL] <= port_blocked_i;
      races_o[`ATOMESH_RACE_SNOOPS_OUT_OF_ORDER] <=
          overtakes(decided_i, latest_fanout_q, collecting_q);
    end

    if (load_i && queued_i != 0) begin
      races_o[`ATOMESH_RACE_SEVERAL_QUEUED] <= allocate_i && queued_for(cmd_line) != 0;
      races_o[`ATOMESH_RACE_WAKE_BEFORE_QUEUED] <= !allocate_i && queued_for(cmd_line) != 0;
    end

    if ((supply_i & reading_q) != 0) races_o[`ATOMESH_RACE_SUPPLY_DURING_FETCH] <= 1'b1;
    if (read_ends_i != 0)
      races_o[`ATOMESH_RACE_READS_OUT_OF_ORDER] <= overtakes(read_ends_i, latest_read_q, reading_q);

    if (write_ends_i != 0) begin
      races_o[`ATOMESH_RACE_WRITES_OUT_OF_ORDER] <=
          overtakes(write_ends_i, latest_write_q, writing_q);
      for (m = 0; m < N; m = m + 1) begin
        if (write_ends_i[m] && (queued_for(lines[m]) & reads_q) != 0)
          races_o[`ATOMESH_RACE_FETCH_BEHIND_WRITE] <= 1'b1;
      end
    end

    if (rst_i) races_o <= 0;
  end

  always @(posedge clk_i) begin
    if (load_i) {lines[cmd_mshr_i], reads_q[cmd_mshr_i]} <= {cmd_line, cmd_reads_i};

    undecided_q  <= undecided_q & ~decided_i | `ATOMESH_MSHR_SET(load_i, cmd_mshr_i);
    collecting_q <= collecting_q & ~decided_i | fanout_i;
    reading_q    <= reading_q & ~read_ends_i | read_starts_i;
    writing_q    <= writing_q & ~write_ends_i | write_starts_i;

    if (fanout_i != 0) latest_fanout_q <= fanout_i;
    if (read_starts_i != 0) latest_read_q <= read_starts_i;
    if (write_starts_i != 0) latest_write_q <= write_starts_i;

    if (rst_i) {undecided_q, collecting_q, reading_q, writing_q} <= 0;
  end
endmodule

`default_nettype wire
