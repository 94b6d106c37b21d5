// Holds the responses that the table has decided, and offers each once its data has begun to
// arrive.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_bank_response_queue #(`ATOMESH_UNIT_PARAMS) (
    input wire clk_i,
    input wire rst_i,

    input wire                        load_i,
    input wire [          MSHR_W-1:0] cmd_mshr_i,
    input wire [`ATOMESH_PKTID_W-1:0] cmd_pktid_i,
    input wire [`ATOMESH_TRDID_W-1:0] cmd_trdid_i,
    input wire [            ID_W-1:0] cmd_srcid_i,

    input wire                             push_i,
    input wire [               MSHR_W-1:0] mshr_i,
    input wire [  `ATOMESH_RESPONSE_W-1:0] response_i,
    input wire [                      1:0] outcome_i,
    input wire [`ATOMESH_LOSER_INFO_W-1:0] loser_info_i,

    input  wire [BANK_MSHRS-1:0] awaits_data_i,
    output reg  [BANK_MSHRS-1:0] due_o,

    // The offer may change until it is taken.
    output wire                                valid_o,
    input  wire                                ready_i,
    output wire [                  MSHR_W-1:0] mshr_o,
    output wire [`ATOMESH_BANK_RESPONSE_W-1:0] response_o,
    output wire [                         1:0] outcome_o
);
  localparam ADDRESSEE_W = `ATOMESH_PKTID_W + `ATOMESH_TRDID_W + ID_W;
  localparam VERDICT_W = `ATOMESH_BANK_RESPONSE_W - ADDRESSEE_W;

  wire taken = valid_o && ready_i;

  always @(posedge clk_i) begin
    due_o <= due_o & ~`ATOMESH_MSHR_SET(taken, mshr_o) | `ATOMESH_MSHR_SET(push_i, mshr_i);
    if (rst_i) due_o <= 0;
  end

  atomesh_picker #(.N(BANK_MSHRS), .W(MSHR_W)) u_picker (
      .clk_i    (clk_i),
      .rst_i    (rst_i),
      .request_i(due_o & ~awaits_data_i),
      .valid_o  (valid_o),
      .index_o  (mshr_o),
      .taken_i  (taken)
  );

  atomesh_regfile #(.DEPTH(BANK_MSHRS), .INDEX_W(MSHR_W), .WIDTH(ADDRESSEE_W)) u_commands (
      .clk_i        (clk_i),
      .write_i      (load_i),
      .write_index_i(cmd_mshr_i),
      .write_data_i ({cmd_pktid_i, cmd_trdid_i, cmd_srcid_i}),
      .read_index_i (mshr_o),
      .read_data_o  (response_o[0+:ADDRESSEE_W])
  );

  atomesh_regfile #(.DEPTH(BANK_MSHRS), .INDEX_W(MSHR_W), .WIDTH(2 + VERDICT_W)) u_verdicts (
      .clk_i        (clk_i),
      .write_i      (push_i),
      .write_index_i(mshr_i),
      .write_data_i ({outcome_i, loser_info_i, response_i}),
      .read_index_i (mshr_o),
      .read_data_o  ({outcome_o, response_o[ADDRESSEE_W+:VERDICT_W]})
  );
endmodule

`default_nettype wire
