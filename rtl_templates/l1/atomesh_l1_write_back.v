// The write-back buffer: one line on its way to its bank.
//
// An evicted line stays here until the bank acknowledges it, so that an invalidation which crosses
// the write-back still finds the data. Nothing can cross the lock, commit or release of a line, so
// those commands are posted. The line arrives in consecutive cycles, from its first beat on, and
// starts to leave at once.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_l1_write_back #(`ATOMESH_UNIT_PARAMS) (
    input wire clk_i,
    input wire rst_i,

    input  wire [`ATOMESH_L1_LINE_W-1:0] action_i,
    input  wire [           WADDR_W-1:0] address_i,
    input  wire                          put_ack_i,      // the bank acknowledges the evicted line
    input  wire                          release_ack_i,  // the bank acknowledges a posted command
    output wire                          busy_o,
    output wire                          has_line_o,     // it responds to snoops of its line
    output wire                          pending_o,  // occupied, or a posted command awaits its Ack

    input wire                 fill_i,
    input wire [          3:0] fill_index_i,
    input wire [LINK_BITS-1:0] fill_data_i,

    output reg                         cmd_valid_o,
    input  wire                        cmd_ready_i,
    output wire [         WADDR_W-1:0] address_o,
    output reg  [`ATOMESH_PKTID_W-1:0] pktid_o,
    output wire [       LINK_BITS-1:0] wdata_o,
    output wire                        eop_o,

    input  wire [          3:0] snoop_rsp_index_i,
    output wire [LINK_BITS-1:0] snoop_rsp_data_o
);
  localparam INDEX_W = `ATOMESH_INDEX_W(LINE_BEATS);

  reg start, occupied_q;
  reg [`ATOMESH_PKTID_W-1:0] next_pktid;
  reg [WADDR_W-1:0] line_address_q;
  wire [3:0] send_index, unused_next_index;
  wire last_beat, posted_none, posted_full;

  always @* begin
    case (action_i)
      `ATOMESH_L1_LINE_PUT:        {start, next_pktid} = {1'b1, `ATOMESH_PKTID_PUT};
      `ATOMESH_L1_LINE_PUT_STICKY: {start, next_pktid} = {1'b1, `ATOMESH_PKTID_PUT_STICKY};
      `ATOMESH_L1_LINE_COMMIT:     {start, next_pktid} = {1'b1, `ATOMESH_PKTID_COMMIT};
      `ATOMESH_L1_LINE_RELEASE:    {start, next_pktid} = {1'b1, `ATOMESH_PKTID_RELEASE};
      `ATOMESH_L1_LINE_MARK:       {start, next_pktid} = {1'b1, `ATOMESH_PKTID_MARK};
      default:                     {start, next_pktid} = {1'b0, `ATOMESH_PKTID_PUT};
    endcase
  end

  wire is_put = pktid_o == `ATOMESH_PKTID_PUT || pktid_o == `ATOMESH_PKTID_PUT_STICKY;
  wire is_posted = `ATOMESH_WRITE_THROUGH || `ATOMESH_LAZY && !is_put;
  wire has_no_data = is_posted && pktid_o != `ATOMESH_PKTID_COMMIT;
  wire start_no_data = action_i == `ATOMESH_L1_LINE_RELEASE || action_i == `ATOMESH_L1_LINE_MARK;
  wire cell_sent = cmd_valid_o && cmd_ready_i;
  wire posted_sent = is_posted && cell_sent && eop_o;

  assign address_o  = `ATOMESH_BEAT_OF_LINE(line_address_q, send_index);
  assign eop_o      = has_no_data || last_beat;
  assign busy_o     = occupied_q || posted_full;
  assign pending_o  = `ATOMESH_POSTED_COMMITS && (occupied_q || !posted_none);
  assign has_line_o = occupied_q && !is_posted;

  atomesh_word_counter #(.LAST_WORD(LAST_BEAT)) u_beats (
      .clk_i       (clk_i),
      .rst_i       (rst_i),
      .step_i      (cell_sent && !has_no_data),
      .index_o     (send_index),
      .next_index_o(unused_next_index),
      .last_o      (last_beat)
  );

  atomesh_posted_counter u_posted (
      .clk_i (clk_i),
      .rst_i (rst_i),
      .sent_i(posted_sent),
      .ack_i (release_ack_i),
      .none_o(posted_none),
      .full_o(posted_full)
  );

  always @(posedge clk_i) begin
    if (rst_i || posted_sent || put_ack_i) occupied_q <= 1'b0;
    else if (start) occupied_q <= 1'b1;

    if (rst_i || cell_sent && eop_o) cmd_valid_o <= 1'b0;
    else if (fill_i || start_no_data) cmd_valid_o <= 1'b1;

    if (start) {line_address_q, pktid_o} <= {address_i, next_pktid};
  end

  // One copy for each read port: a snoop response must be able to leave while the command is
  // blocked.
  wire [7:0] read_indices = {snoop_rsp_index_i, send_index};
  wire [2*LINK_BITS-1:0] read_data;
  assign {snoop_rsp_data_o, wdata_o} = read_data;

  genvar port;
  generate
    for (port = 0; port < 2; port = port + 1) begin : g_copy
      atomesh_regfile #(
          .DEPTH  (2 ** INDEX_W),
          .INDEX_W(INDEX_W),
          .WIDTH  (LINK_BITS)
      ) u_line (
          .clk_i        (clk_i),
          .write_i      (fill_i),
          .write_index_i(fill_index_i[INDEX_W-1:0]),
          .write_data_i (fill_data_i),
          .read_index_i (read_indices[4*port+:INDEX_W]),
          .read_data_o  (read_data[LINK_BITS*port+:LINK_BITS])
      );
    end
  endgenerate

  wire unused_index_bits = ^{fill_index_i, read_indices};

  `ATOMESH_ASSERT(!start || !busy_o, "the write-back buffer is claimed twice")
endmodule

`default_nettype wire
