// Performs the commands for single words: stores and atomic operations. It stands between the line
// buffers and their two readers, and lets whole lines pass.
//
// A command's own words are kept here. A StoreDouble has two, and so has a Cas, whose first is the
// value to compare with. An atomic's buffer has the beat with the old word, its response.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_bank_words #(`ATOMESH_UNIT_PARAMS) (
    input wire clk_i,

    input wire                        load_i,
    input wire                        start_i,
    input wire [          MSHR_W-1:0] cmd_mshr_i,
    input wire                        cmd_is_for_words_i,
    input wire [`ATOMESH_PKTID_W-1:0] cmd_pktid_i,
    input wire [                 1:0] cmd_address_i,
    input wire [                 3:0] cmd_be_i,
    input wire [                31:0] cmd_word_i,

    // From a buffer to memory
    input  wire [     MSHR_W-1:0] write_mshr_i,
    input  wire                   write_is_second_i,  // beat
    input  wire [  LINK_BITS-1:0] write_data_i,
    output wire [  LINK_BITS-1:0] write_data_o,
    output wire [LINK_BITS/8-1:0] write_be_o,

    // From a buffer to the responder
    input  wire [   MSHR_W-1:0] response_mshr_i,
    input  wire [LINK_BITS-1:0] response_data_i,
    output reg  [LINK_BITS-1:0] response_data_o
);
  // A lane is a word's place in a beat.
  localparam [1:0] LAST_LANE = ~(2'b11 << BEAT_BITS);

  wire is_for_words, is_double, compares, adds;
  wire [1:0] kept_lane, response_lane;
  wire [3:0] be;
  wire [31:0] first, last;

  wire [1:0] lane = kept_lane & LAST_LANE;
  wire [31:0] old = write_data_i[32*lane+:32];
  wire [31:0] result = adds ? last + old : last;
  wire succeeds = !compares || old == first;

  genvar k;
  generate
    for (k = 0; k < BEAT_WORDS; k = k + 1) begin : g_lane
      wire is_first = is_double && (BEAT_WORDS == 1 ? !write_is_second_i : k % 2 == 0);
      wire is_addressed = lane == k || is_double && (lane | 2'd1) == k;

      assign write_data_o[32*k+:32] =
          !is_for_words ? write_data_i[32*k+:32] : is_first ? first : result;
      assign write_be_o[4*k+:4] = !is_for_words || is_addressed && succeeds ? be : 4'h0;
    end
  endgenerate

  wire [1:0] response_word = response_lane & LAST_LANE;

  always @* begin
    response_data_o = response_data_i;
    response_data_o[31:0] = response_data_i[32*response_word+:32];
  end

  wire [1:0] cmd_lane = cmd_is_for_words_i ? cmd_address_i : 2'd0;
  wire [3:0] cmd_kind =
      {cmd_is_for_words_i, cmd_pktid_i == `ATOMESH_PKTID_STORE_DOUBLE,
       cmd_pktid_i == `ATOMESH_PKTID_CAS, cmd_pktid_i == `ATOMESH_PKTID_FETCH_ADD};

  atomesh_regfile #(.DEPTH(BANK_MSHRS), .INDEX_W(MSHR_W), .WIDTH(38)) u_first_cells (
      .clk_i        (clk_i),
      .write_i      (load_i),
      .write_index_i(cmd_mshr_i),
      .write_data_i ({cmd_kind, cmd_lane, cmd_word_i}),
      .read_index_i (write_mshr_i),
      .read_data_o  ({is_for_words, is_double, compares, adds, kept_lane, first})
  );

  atomesh_regfile #(.DEPTH(BANK_MSHRS), .INDEX_W(MSHR_W), .WIDTH(36)) u_last_cells (
      .clk_i        (clk_i),
      .write_i      (start_i),
      .write_index_i(cmd_mshr_i),
      .write_data_i ({cmd_be_i, cmd_word_i}),
      .read_index_i (write_mshr_i),
      .read_data_o  ({be, last})
  );

  atomesh_regfile #(.DEPTH(BANK_MSHRS), .INDEX_W(MSHR_W), .WIDTH(2)) u_lanes (
      .clk_i        (clk_i),
      .write_i      (load_i),
      .write_index_i(cmd_mshr_i),
      .write_data_i (cmd_lane),
      .read_index_i (response_mshr_i),
      .read_data_o  (response_lane)
  );
endmodule

`default_nettype wire
