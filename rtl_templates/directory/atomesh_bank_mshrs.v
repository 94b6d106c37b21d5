// Keeps track of a bank's registers (MSHRs): which are free, and whose turn it is on each line.
//
// The commands for one line form a queue in order of arrival, and only the oldest is served. It
// gives the line up once the table has decided and no stage needs the line any more. Its register
// is free a little later, once no stage needs the register's storage either.
//
// Each port but the address is a set of registers.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_bank_mshrs #(`ATOMESH_UNIT_PARAMS) (
    input  wire clk_i,
    input  wire rst_i,
    output wire idle_o,

    input wire [BANK_MSHRS-1:0] allocate_i,  // it joins the queue of the line at `address_i`
    input wire [   WADDR_W-1:0] address_i,
    input wire [BANK_MSHRS-1:0] load_i,      // it gets a command
    input wire [BANK_MSHRS-1:0] decided_i,   // the command's last row fires

    input wire [BANK_MSHRS-1:0] needs_line_i,
    input wire [BANK_MSHRS-1:0] needs_storage_i,
    input wire [BANK_MSHRS-1:0] kept_i,  // it keeps the line for the wait queue

    output wire [BANK_MSHRS-1:0] free_o,
    output reg  [BANK_MSHRS-1:0] queued_o,   // it is not yet its turn
    output wire [BANK_MSHRS-1:0] finished_o  // it may get another command for its line
);
  localparam N = BANK_MSHRS;

  reg [N-1:0] active_q;    // in a line's queue
  reg [N-1:0] youngest_q;  // the last in that queue
  reg [N-1:0] undecided_q;

  wire [N-1:0] settled = active_q & ~undecided_q & ~needs_line_i;
  wire [N-1:0] staying = active_q & ~(settled & ~kept_i);
  wire [N-1:0] same_line, still_behind;

  // A lone register is allocated only while it is in no queue.
  wire [N-1:0] predecessor = N == 1 ? {N{1'b0}} : active_q & youngest_q & same_line;
  wire [MSHR_W-1:0] predecessor_mshr;

  atomesh_priority_encoder #(.N(N), .W(MSHR_W)) u_predecessor (
      .bits_i (predecessor),
      .index_o(predecessor_mshr)
  );

  genvar m;
  generate
    for (m = 0; m < N; m = m + 1) begin : g_mshr
      reg [WADDR_W-1:WORD_BITS] line_q;
      reg [MSHR_W-1:0] ahead_q;

      assign same_line[m]    = `ATOMESH_SAME_LINE(line_q, address_i);
      assign still_behind[m] = N > 1 && queued_o[m] && staying[ahead_q];

      always @(posedge clk_i) begin
        if (allocate_i[m]) {line_q, ahead_q} <= {address_i[WADDR_W-1:WORD_BITS], predecessor_mshr};
      end
    end
  endgenerate

  always @(posedge clk_i) begin
    active_q    <= staying | allocate_i;
    queued_o    <= still_behind | allocate_i & {N{predecessor != 0}};
    undecided_q <= undecided_q & ~decided_i | load_i;
    if (allocate_i != 0) youngest_q <= youngest_q & ~predecessor | allocate_i;

    if (rst_i) {active_q, queued_o} <= 0;
  end

  assign free_o     = ~active_q & ~needs_storage_i;
  assign finished_o = settled & ~needs_storage_i;
  assign idle_o     = staying == active_q && still_behind == queued_o;

  wire unused_word = ^address_i;

  `ATOMESH_ASSERT((allocate_i & ~free_o) == 0, "a register is allocated twice")
  `ATOMESH_ASSERT((decided_i & queued_o) == 0, "a command is served out of turn")
endmodule

`default_nettype wire
