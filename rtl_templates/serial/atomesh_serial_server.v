// Grants serial mode, first come, first served. Only the one in bank 0 is ever asked.
//
// It works in rounds. The first Acquire or Summon calls every cache with a Hold. Each then finishes
// its request and its transaction, and stops with an Acquire or a Yield; a transaction that takes
// longer than the grace is preempted. Whenever all have stopped, the oldest Acquire is answered,
// and that cache runs its transaction and Yields. When no Acquire is left, every Yield is answered.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_serial_server #(`ATOMESH_UNIT_PARAMS) (
    input  wire                        clk_i,
    input  wire                        rst_i,
    input  wire [ `ATOMESH_TIME_W-1:0] now_i,
    output wire                        busy_o,  // the bank must take up no command
    input  wire                        free_i,  // the rest of the bank is between commands
    output wire                        sleeping_o,
    output wire [`ATOMESH_DELAY_W-1:0] until_o,

    input  wire                        valid_i,
    output wire                        ready_o,
    input  wire [`ATOMESH_PKTID_W-1:0] pktid_i,
    input  wire [   ID_W-1:0] srcid_i,

    input  wire                        responding_i,
    output wire                        respond_o,
    output wire [   ID_W-1:0] addressee_o,
    output wire [`ATOMESH_PKTID_W-1:0] rpktid_o,

    output wire                        invval_o,
    input  wire                        invack_i,
    output wire [`ATOMESH_INVAL_W-1:0] ikind_o,
    output wire [   ID_W-1:0] icache_o
);
  localparam [1:0] OPEN = 2'd0, CALLING = 2'd1, PREEMPTING = 2'd2, DISMISSING = 2'd3;
  localparam [ID_W:0] ALL = CORES[ID_W:0], LAST = ALL - 1'b1;
  localparam [`ATOMESH_DELAY_W-1:0] GRACE = SERIAL_GRACE[`ATOMESH_DELAY_W-1:0];

  reg [1:0] state_q;
  reg in_round_q, in_grace_q;
  reg [ID_W:0] stopped_q;
  reg [ID_W-1:0] cursor_q;

  wire queued, unused_room, timing;
  wire [ID_W-1:0] oldest;

  wire open = state_q == OPEN;
  wire dismissing = state_q == DISMISSING;
  wire all_stopped = stopped_q == ALL;
  wire overdue = in_grace_q && !timing;
  wire summon = pktid_i == `ATOMESH_PKTID_SUMMON;
  wire grant = open && all_stopped && queued && !responding_i;
  wire step = invval_o && invack_i || dismissing && !responding_i;
  wire told_all = step && cursor_q == LAST[ID_W-1:0];
  wire called_all = told_all && state_q == CALLING;

  assign busy_o     = !open || all_stopped || overdue;
  assign sleeping_o = in_grace_q && timing;
  assign ready_o    = valid_i && in_round_q && !responding_i;

  assign respond_o   = grant || dismissing && !responding_i || ready_o && summon;
  assign addressee_o = dismissing ? cursor_q : all_stopped ? oldest : srcid_i;
  assign rpktid_o    = dismissing ? `ATOMESH_PKTID_YIELD
                     : all_stopped ? `ATOMESH_PKTID_ACQUIRE : `ATOMESH_PKTID_SUMMON;

  assign invval_o = (state_q == CALLING || state_q == PREEMPTING) && !responding_i;
  assign ikind_o  = state_q == CALLING ? `ATOMESH_INVAL_HOLD : `ATOMESH_INVAL_PREEMPT;
  assign icache_o = cursor_q;

  always @(posedge clk_i) begin
    if (rst_i || told_all) {state_q, cursor_q} <= {OPEN, {ID_W{1'b0}}};
    else if (step) cursor_q <= cursor_q + 1'b1;
    else if (open) begin
      if (all_stopped && !queued) state_q <= DISMISSING;
      else if (!all_stopped && overdue && free_i) state_q <= PREEMPTING;
      else if (valid_i && !in_round_q) state_q <= CALLING;
    end

    if (rst_i || dismissing) {in_round_q, stopped_q} <= 0;
    else if (called_all) in_round_q <= 1'b1;
    else if (grant) stopped_q <= LAST;
    else if (ready_o && !summon) stopped_q <= stopped_q + 1'b1;

    if (rst_i || all_stopped || state_q == PREEMPTING) in_grace_q <= 1'b0;
    else if (called_all) in_grace_q <= 1'b1;
  end

  atomesh_fifo #(
      .DEPTH(CORES < 2 ? 2 : CORES),
      .WIDTH(ID_W)
  ) u_queue (
      .clk_i      (clk_i),
      .rst_i      (rst_i),
      .in_valid_i (ready_o && pktid_i == `ATOMESH_PKTID_ACQUIRE),
      .in_ready_o (unused_room),
      .in_data_i  (srcid_i),
      .out_valid_o(queued),
      .out_ready_i(grant),
      .out_data_o (oldest)
  );

  atomesh_timer u_grace (
      .clk_i  (clk_i),
      .rst_i  (rst_i),
      .now_i  (now_i),
      .start_i(called_all),
      .delay_i(GRACE),
      .busy_o (timing),
      .until_o(until_o)
  );

  `ATOMESH_ASSERT(!valid_i || in_round_q || pktid_i != `ATOMESH_PKTID_YIELD,
                  "a cache yields outside a round")
endmodule

`default_nettype wire
