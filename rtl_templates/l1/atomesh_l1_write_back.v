// The write-back buffer: one line on its way to its bank.
//
// An evicted line is kept until the bank acknowledges it, so that an invalidation which crosses it
// still finds the data. Nothing can cross the lock, commit or release of a line, so those are
// posted. The line arrives in consecutive cycles from its first word on, and starts to leave at
// once.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_l1_write_back #(`ATOMESH_UNIT_PARAMS) (
    input  wire clk_i,
    input  wire rst_i,

    input  wire [`ATOMESH_L1_LINE_W-1:0] action_i,
    input  wire [  WADDR_W-1:0] address_i,
    input  wire                          acknowledged_i,  // that line
    input  wire                          released_i,      // a posted one
    output wire                          busy_o,
    output wire                          keeping_o,  // a line that it answers for
    output wire                          releasing_o,  // busy, or a posted line awaits its Ack

    input  wire        fill_i,
    input  wire [ 3:0] fill_word_i,
    input  wire [31:0] fill_data_i,

    output reg                         cmd_valid_o,
    input  wire                        cmd_ready_i,
    output wire [WADDR_W-1:0] address_o,
    output reg  [`ATOMESH_PKTID_W-1:0] pktid_o,
    output wire [                31:0] wdata_o,
    output wire                        eop_o,

    input  wire [ 3:0] snoop_rsp_word_i,
    output wire [31:0] snoop_rsp_data_o
);
  localparam INDEX_W = WORD_BITS < 1 ? 1 : WORD_BITS;

  reg start, held_q;
  reg [`ATOMESH_PKTID_W-1:0] pktid;
  reg [WADDR_W-1:0] line_q;
  wire [3:0] word, unused_next_word;
  wire last_word, none_posted, all_posted;

  always @* begin
    case (action_i)
      `ATOMESH_L1_LINE_PUT:        {start, pktid} = {1'b1, `ATOMESH_PKTID_PUT};
      `ATOMESH_L1_LINE_PUT_STICKY: {start, pktid} = {1'b1, `ATOMESH_PKTID_PUT_STICKY};
      `ATOMESH_L1_LINE_COMMIT:     {start, pktid} = {1'b1, `ATOMESH_PKTID_COMMIT};
      `ATOMESH_L1_LINE_RELEASE:    {start, pktid} = {1'b1, `ATOMESH_PKTID_RELEASE};
      `ATOMESH_L1_LINE_MARK:       {start, pktid} = {1'b1, `ATOMESH_PKTID_MARK};
      default:                     {start, pktid} = {1'b0, `ATOMESH_PKTID_PUT};
    endcase
  end

  wire put = pktid_o == `ATOMESH_PKTID_PUT || pktid_o == `ATOMESH_PKTID_PUT_STICKY;
  wire posts = `ATOMESH_WRITE_THROUGH || `ATOMESH_LAZY && !put;
  wire bare = posts && pktid_o != `ATOMESH_PKTID_COMMIT;
  wire starts_bare = action_i == `ATOMESH_L1_LINE_RELEASE || action_i == `ATOMESH_L1_LINE_MARK;
  wire sent = cmd_valid_o && cmd_ready_i;
  wire posted = posts && sent && eop_o;

  assign address_o   = `ATOMESH_WORD_OF_LINE(line_q, word);
  assign eop_o       = bare || last_word;
  assign busy_o      = held_q || all_posted;
  assign releasing_o = `ATOMESH_POSTED_COMMITS && (held_q || !none_posted);
  assign keeping_o   = held_q && !posts;

  atomesh_word_counter #(.LAST_WORD(LAST_WORD)) u_word (
      .clk_i      (clk_i),
      .rst_i      (rst_i),
      .step_i     (sent && !bare),
      .word_o     (word),
      .next_word_o(unused_next_word),
      .last_o     (last_word)
  );

  atomesh_posted u_posted (
      .clk_i         (clk_i),
      .rst_i         (rst_i),
      .sent_i        (posted),
      .acknowledged_i(released_i),
      .none_o        (none_posted),
      .full_o        (all_posted)
  );

  always @(posedge clk_i) begin
    if (rst_i || posted || acknowledged_i) held_q <= 1'b0;
    else if (start) held_q <= 1'b1;

    if (rst_i || sent && eop_o) cmd_valid_o <= 1'b0;
    else if (fill_i || starts_bare) cmd_valid_o <= 1'b1;

    if (start) {line_q, pktid_o} <= {address_i, pktid};
  end

  // One copy for each reader: the command may be stuck while a reply has to go.
  wire [7:0] read_words = {snoop_rsp_word_i, word};
  wire [63:0] read_data;
  assign {snoop_rsp_data_o, wdata_o} = read_data;

  genvar reader;
  generate
    for (reader = 0; reader < 2; reader = reader + 1) begin : g_copy
      atomesh_regfile #(
          .DEPTH  (2 ** INDEX_W),
          .INDEX_W(INDEX_W),
          .WIDTH  (32)
      ) u_line (
          .clk_i        (clk_i),
          .write_i      (fill_i),
          .write_index_i(fill_word_i[INDEX_W-1:0]),
          .write_data_i (fill_data_i),
          .read_index_i (read_words[4*reader+:INDEX_W]),
          .read_data_o  (read_data[32*reader+:32])
      );
    end
  endgenerate

  wire unused_word_bits = ^{fill_word_i, read_words};

  `ATOMESH_ASSERT(!start || !busy_o, "the write-back buffer is claimed twice")
endmodule

`default_nettype wire
