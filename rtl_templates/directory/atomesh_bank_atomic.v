// An atomic that is performed at the bank: reads the word, and works out what to write back.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_bank_atomic (
    input  wire clk_i,
    input  wire rst_i,

    input  wire        active_i,  // the directory is ready to serve an atomic
    output wire        asking_o,  // ...whose word is to be read
    output wire        awaiting_o,
    output wire        has_word_o,
    input  wire        line_ready_i,
    input  wire        line_rvalid_i,
    input  wire [31:0] line_rdata_i,

    // The command's cell. That of a Cas before its last is what to compare with.
    input  wire [`ATOMESH_PKTID_W-1:0] pktid_i,
    input  wire [                 3:0] be_i,
    input  wire [                31:0] wdata_i,
    input  wire                        eop_i,
    input  wire                        taken_i,
    output wire [                 3:0] new_be_o,
    output wire [                31:0] new_word_o,

    // A store-conditional reads nothing, and only needs its answer held.
    input  wire        judged_i,
    input  wire        failed_i,
    output reg  [31:0] result_o
);
  localparam [1:0] ASK = 2'd0, AWAIT = 2'd1, HAVE = 2'd2;

  reg [1:0] state_q;
  reg differs_q;

  assign asking_o   = state_q == ASK;
  assign awaiting_o = state_q == AWAIT;
  assign has_word_o = state_q == HAVE;
  assign new_be_o   = differs_q ? 4'h0 : be_i;
  assign new_word_o = wdata_i + (pktid_i == `ATOMESH_PKTID_FETCH_ADD ? result_o : 32'b0);

  always @(posedge clk_i) begin
    if (rst_i || taken_i && eop_i) {state_q, differs_q} <= {ASK, 1'b0};
    else if (asking_o && active_i && line_ready_i) state_q <= AWAIT;
    else if (awaiting_o && line_rvalid_i) state_q <= HAVE;
    else if (has_word_o && taken_i) differs_q <= result_o != wdata_i;

    if (awaiting_o) result_o <= line_rdata_i;
    else if (judged_i) result_o <= {31'b0, failed_i};
  end
endmodule

`default_nettype wire
