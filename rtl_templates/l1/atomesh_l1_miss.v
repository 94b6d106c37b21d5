// The miss handler: the L1's one outstanding miss, and the slot that a whole line is written to.
//
// The request is sent first, and the victim is evicted while the request is in flight. An undo
// borrows the slot registers, which is safe because a rollback starts only when there is no miss. A
// Vacate evicts without sending a request.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_l1_miss #(`ATOMESH_UNIT_PARAMS) (
    input wire clk_i,
    input wire rst_i,

    // From the lookup
    input wire [`ATOMESH_L1_MISS_W-1:0] action_i,
    input wire [           WADDR_W-1:0] lookup_address_i,
    input wire [              WAYS-1:0] lookup_way_i,
    input wire                          lookup_hit_i,
    input wire                          lookup_is_wbuf_i,
    input wire                          replace_done_i,
    input wire                          log_undo_i,
    input wire                          wait_notice_i,     // the miss is in a bank's wait queue
    input wire                          core_rsp_valid_i,  // the core's request has completed

    output reg  busy_o,
    output reg  for_wbuf_o,        // the miss is the write buffer's, not the core's
    output reg  replace_req_o,     // the victim has not been evicted yet
    output reg  conflict_stall_o,  // another core's transaction delays the miss

    output reg                         cmd_valid_o,
    input  wire                        cmd_ready_i,
    output reg  [`ATOMESH_PKTID_W-1:0] pktid_o,

    input  wire               fill_write_i,  // a beat is written at `address_o`
    output wire [WADDR_W-1:0] address_o,
    output reg  [   WAYS-1:0] way_o          // 0 for the speculative store, or an undo that missed
);
  localparam [`ATOMESH_PKTID_W-1:0] NO_COMMAND = 0;

  reg [WADDR_W-1:0] line_address_q;
  reg [`ATOMESH_PKTID_W-1:0] next_pktid;
  reg miss_start;

  always @* begin
    case (action_i)
      `ATOMESH_L1_MISS_GET_S:   {miss_start, next_pktid} = {1'b1, `ATOMESH_PKTID_GET_S};
      `ATOMESH_L1_MISS_GET_X:   {miss_start, next_pktid} = {1'b1, `ATOMESH_PKTID_GET_X};
      `ATOMESH_L1_MISS_UPGRADE: {miss_start, next_pktid} = {1'b1, `ATOMESH_PKTID_UPGRADE};
      `ATOMESH_L1_MISS_TAKE:    {miss_start, next_pktid} = {1'b1, `ATOMESH_PKTID_TAKE};
      `ATOMESH_L1_MISS_VACATE:  {miss_start, next_pktid} = {1'b1, NO_COMMAND};
      default:                  {miss_start, next_pktid} = {1'b0, `ATOMESH_PKTID_GET_S};
    endcase
  end

  wire miss_granted = action_i == `ATOMESH_L1_MISS_GRANTED;
  wire miss_refused = action_i == `ATOMESH_L1_MISS_REFUSED;
  wire vacate_start = action_i == `ATOMESH_L1_MISS_VACATE;
  wire vacate_done = `ATOMESH_TX_CACHE && replace_done_i && pktid_o == NO_COMMAND;
  wire miss_ended = action_i == `ATOMESH_L1_MISS_ENDED || vacate_done;

  always @(posedge clk_i) begin
    if (rst_i) {busy_o, cmd_valid_o, replace_req_o, conflict_stall_o} <= 4'b0;
    else if (miss_start)
      {busy_o, cmd_valid_o, replace_req_o} <= {1'b1, !vacate_start, !lookup_hit_i || vacate_start};
    else begin
      if (core_rsp_valid_i && !for_wbuf_o) conflict_stall_o <= 1'b0;
      if (wait_notice_i) conflict_stall_o <= 1'b1;
      if (miss_granted || miss_refused || miss_ended)
        {busy_o, conflict_stall_o} <= {1'b0, miss_refused};
      if (cmd_ready_i) cmd_valid_o <= 1'b0;
      if (replace_done_i) replace_req_o <= 1'b0;
    end

    if (miss_start) {for_wbuf_o, pktid_o} <= {lookup_is_wbuf_i, next_pktid};
    if (miss_start || log_undo_i) line_address_q <= lookup_address_i;
    if (miss_start || log_undo_i) way_o <= miss_start || lookup_hit_i ? lookup_way_i : {WAYS{1'b0}};
  end

  wire [3:0] fill_index, unused_next_index;
  wire unused_last;

  atomesh_word_counter #(.LAST_WORD(LAST_BEAT)) u_beats (
      .clk_i       (clk_i),
      .rst_i       (rst_i),
      .step_i      (fill_write_i),
      .index_o     (fill_index),
      .next_index_o(unused_next_index),
      .last_o      (unused_last)
  );

  assign address_o = `ATOMESH_BEAT_OF_LINE(line_address_q, fill_index);

  `ATOMESH_ASSERT(!(miss_start || log_undo_i) || !busy_o, "the slot of a miss is claimed twice")
endmodule

`default_nettype wire
