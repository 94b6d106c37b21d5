// The cache's one outstanding miss, and the slot that a whole line is being written into.
//
// The request leaves first, and the victim is evicted while it travels. An undo borrows the slot,
// since a rollback starts only when there is no miss. A Vacate only evicts.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_l1_miss #(`ATOMESH_UNIT_PARAMS) (
    input  wire clk_i,
    input  wire rst_i,

    // From the lookup
    input  wire [`ATOMESH_L1_MISS_W-1:0] action_i,
    input  wire [  WADDR_W-1:0] address_i,
    input  wire [     WAYS-1:0] way_i,
    input  wire                          hit_i,
    input  wire                          for_drain_i,
    input  wire                          replaced_i,
    input  wire                          undo_i,
    input  wire                          waits_i,     // the bank has put the miss aside
    input  wire                          answered_i,  // the core has its answer

    output reg  busy_o,
    output reg  for_drain_o,     // the write buffer's, not the core's
    output reg  replace_o,       // the victim has yet to go
    output reg  kept_waiting_o,  // by another core's transaction

    output reg                         cmd_valid_o,
    input  wire                        cmd_ready_i,
    output reg  [`ATOMESH_PKTID_W-1:0] pktid_o,

    input  wire                        fill_i,  // a word is written at `address_o`
    output wire [WADDR_W-1:0] address_o,
    output reg  [   WAYS-1:0] way_o    // none for the annex, or an undo that missed
);
  localparam [`ATOMESH_PKTID_W-1:0] NOTHING = 0;

  reg [WADDR_W-1:0] line_q;
  reg [  `ATOMESH_PKTID_W-1:0] pktid;
  reg                          start;

  always @* begin
    case (action_i)
      `ATOMESH_L1_MISS_GET_S:   {start, pktid} = {1'b1, `ATOMESH_PKTID_GET_S};
      `ATOMESH_L1_MISS_GET_X:   {start, pktid} = {1'b1, `ATOMESH_PKTID_GET_X};
      `ATOMESH_L1_MISS_UPGRADE: {start, pktid} = {1'b1, `ATOMESH_PKTID_UPGRADE};
      `ATOMESH_L1_MISS_TAKE:    {start, pktid} = {1'b1, `ATOMESH_PKTID_TAKE};
      `ATOMESH_L1_MISS_VACATE:  {start, pktid} = {1'b1, NOTHING};
      default:                  {start, pktid} = {1'b0, `ATOMESH_PKTID_GET_S};
    endcase
  end

  wire granted = action_i == `ATOMESH_L1_MISS_GRANTED;
  wire refused = action_i == `ATOMESH_L1_MISS_REFUSED;
  wire vacates = action_i == `ATOMESH_L1_MISS_VACATE;
  wire vacated = `ATOMESH_TX_CACHE && replaced_i && pktid_o == NOTHING;
  wire ended = action_i == `ATOMESH_L1_MISS_ENDED || vacated;

  always @(posedge clk_i) begin
    if (rst_i) {busy_o, cmd_valid_o, replace_o, kept_waiting_o} <= 4'b0;
    else if (start) {busy_o, cmd_valid_o, replace_o} <= {1'b1, !vacates, !hit_i || vacates};
    else begin
      if (answered_i && !for_drain_o) kept_waiting_o <= 1'b0;
      if (waits_i) kept_waiting_o <= 1'b1;
      if (granted || refused || ended) {busy_o, kept_waiting_o} <= {1'b0, refused};
      if (cmd_ready_i) cmd_valid_o <= 1'b0;
      if (replaced_i) replace_o <= 1'b0;
    end

    if (start) {for_drain_o, pktid_o} <= {for_drain_i, pktid};
    if (start || undo_i) line_q <= address_i;
    if (start || undo_i) way_o <= start || hit_i ? way_i : {WAYS{1'b0}};
  end

  wire [3:0] word, unused_next_word;
  wire unused_last;

  atomesh_word_counter #(.LAST_WORD(LAST_WORD)) u_word (
      .clk_i      (clk_i),
      .rst_i      (rst_i),
      .step_i     (fill_i),
      .word_o     (word),
      .next_word_o(unused_next_word),
      .last_o     (unused_last)
  );

  assign address_o = `ATOMESH_WORD_OF_LINE(line_q, word);

  `ATOMESH_ASSERT(!(start || undo_i) || !busy_o, "the slot of a miss is claimed twice")
endmodule

`default_nettype wire
