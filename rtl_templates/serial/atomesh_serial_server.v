// Grants serial mode, first come, first served. Only the instance in bank 0 receives commands.
//
// It works in rounds. The first Acquire or Summon broadcasts a Hold to every cache. Each cache
// finishes its request and its transaction, and then stops, which it reports with an Acquire or a
// Yield. A transaction that outlasts the grace period is preempted. Whenever all caches have
// stopped, the oldest Acquire gets its response; that cache runs its transaction, and then sends a
// Yield. When no Acquire is left, every Yield gets its response, and the round ends.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_serial_server #(`ATOMESH_UNIT_PARAMS) (
    input  wire                        clk_i,
    input  wire                        rst_i,
    input  wire [ `ATOMESH_TIME_W-1:0] now_i,
    output wire                        busy_o,  // it must not be offered a command
    output wire                        sleeping_o,
    output wire [`ATOMESH_DELAY_W-1:0] wake_time_o,

    input  wire                        cmd_valid_i,
    output wire                        cmd_ready_o,
    input  wire [`ATOMESH_PKTID_W-1:0] pktid_i,
    input  wire [            ID_W-1:0] srcid_i,

    input  wire                        responder_busy_i,
    output wire                        rsp_start_o,
    output wire [            ID_W-1:0] rsp_dest_o,
    output wire [`ATOMESH_PKTID_W-1:0] rpktid_o,

    output wire                        invval_o,
    input  wire                        invack_i,
    output wire [`ATOMESH_INVAL_W-1:0] ikind_o,
    output wire [            ID_W-1:0] icache_o
);
  localparam [1:0] ACCEPTING = 2'd0, HOLDING = 2'd1, PREEMPTING = 2'd2, RELEASING = 2'd3;
  localparam [ID_W:0] ALL = CORES[ID_W:0], LAST = ALL - 1'b1;
  localparam [`ATOMESH_DELAY_W-1:0] GRACE = SERIAL_GRACE[`ATOMESH_DELAY_W-1:0];

  reg [1:0] state_q;
  reg in_round_q, in_grace_q;
  reg [ID_W:0] stopped_count_q;
  reg [ID_W-1:0] target_cache_q;

  wire queue_valid, unused_queue_ready, grace_busy;
  wire [ID_W-1:0] queue_head;

  wire accepting = state_q == ACCEPTING;
  wire releasing = state_q == RELEASING;
  wire all_stopped = stopped_count_q == ALL;
  wire grace_expired = in_grace_q && !grace_busy;
  wire is_summon = pktid_i == `ATOMESH_PKTID_SUMMON;
  wire grant = accepting && all_stopped && queue_valid && !responder_busy_i;
  wire broadcast_step = invval_o && invack_i || releasing && !responder_busy_i;
  wire broadcast_done = broadcast_step && target_cache_q == LAST[ID_W-1:0];
  wire hold_done = broadcast_done && state_q == HOLDING;

  assign busy_o      = !accepting || all_stopped || grace_expired;
  assign sleeping_o  = in_grace_q && grace_busy;
  assign cmd_ready_o = cmd_valid_i && in_round_q && !responder_busy_i;

  assign rsp_start_o = grant || releasing && !responder_busy_i || cmd_ready_o && is_summon;
  assign rsp_dest_o  = releasing ? target_cache_q : all_stopped ? queue_head : srcid_i;
  assign rpktid_o    = releasing ? `ATOMESH_PKTID_YIELD : all_stopped ? `ATOMESH_PKTID_ACQUIRE
                     : `ATOMESH_PKTID_SUMMON;

  assign invval_o = state_q == HOLDING || state_q == PREEMPTING;
  assign ikind_o  = state_q == HOLDING ? `ATOMESH_INVAL_HOLD : `ATOMESH_INVAL_PREEMPT;
  assign icache_o = target_cache_q;

  always @(posedge clk_i) begin
    if (rst_i || broadcast_done) {state_q, target_cache_q} <= {ACCEPTING, {ID_W{1'b0}}};
    else if (broadcast_step) target_cache_q <= target_cache_q + 1'b1;
    else if (accepting) begin
      if (all_stopped && !queue_valid) state_q <= RELEASING;
      else if (!all_stopped && grace_expired) state_q <= PREEMPTING;
      else if (cmd_valid_i && !in_round_q) state_q <= HOLDING;
    end

    if (rst_i || releasing) {in_round_q, stopped_count_q} <= 0;
    else if (hold_done) in_round_q <= 1'b1;
    else if (grant) stopped_count_q <= LAST;
    else if (cmd_ready_o && !is_summon) stopped_count_q <= stopped_count_q + 1'b1;

    if (rst_i || all_stopped || state_q == PREEMPTING) in_grace_q <= 1'b0;
    else if (hold_done) in_grace_q <= 1'b1;
  end

  atomesh_fifo #(
      .DEPTH(CORES < 2 ? 2 : CORES),
      .WIDTH(ID_W)
  ) u_queue (
      .clk_i      (clk_i),
      .rst_i      (rst_i),
      .in_valid_i (cmd_ready_o && pktid_i == `ATOMESH_PKTID_ACQUIRE),
      .in_ready_o (unused_queue_ready),
      .in_data_i  (srcid_i),
      .out_valid_o(queue_valid),
      .out_ready_i(grant),
      .out_data_o (queue_head)
  );

  atomesh_timer u_grace (
      .clk_i      (clk_i),
      .rst_i      (rst_i),
      .now_i      (now_i),
      .start_i    (hold_done),
      .delay_i    (GRACE),
      .busy_o     (grace_busy),
      .wake_time_o(wake_time_o)
  );

  `ATOMESH_ASSERT(!cmd_valid_i || in_round_q || pktid_i != `ATOMESH_PKTID_YIELD,
                  "a cache yields outside a round")
endmodule

`default_nettype wire
