// Performs an atomic operation at the bank: reads the old word, and computes the word to write
// back.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_bank_atomic (
    input wire clk_i,
    input wire rst_i,

    input  wire        active_i,    // the directory is ready to serve an atomic
    output wire        read_req_o,  // the old word has yet to be read
    output wire        read_pending_o,
    output wire        old_valid_o,
    input  wire        line_ready_i,
    input  wire        line_rvalid_i,
    input  wire [31:0] line_rdata_i,

    // The command's cell. The first of a Cas's two cells has the value to compare with.
    input  wire [`ATOMESH_PKTID_W-1:0] pktid_i,
    input  wire [                 3:0] be_i,
    input  wire [                31:0] wdata_i,
    input  wire                        eop_i,
    input  wire                        cell_taken_i,
    output wire [                 3:0] new_be_o,
    output wire [                31:0] new_data_o,

    // A store-conditional reads nothing. It only uses `result_o` to hold its outcome.
    input  wire        sc_done_i,
    input  wire        sc_failed_i,
    output reg  [31:0] result_o
);
  localparam [1:0] REQUEST = 2'd0, AWAIT = 2'd1, MODIFY = 2'd2;

  reg [1:0] state_q;
  reg cas_mismatch_q;

  assign read_req_o     = state_q == REQUEST;
  assign read_pending_o = state_q == AWAIT;
  assign old_valid_o    = state_q == MODIFY;
  assign new_be_o       = cas_mismatch_q ? 4'h0 : be_i;
  assign new_data_o     = wdata_i + (pktid_i == `ATOMESH_PKTID_FETCH_ADD ? result_o : 32'b0);

  always @(posedge clk_i) begin
    if (rst_i || cell_taken_i && eop_i) {state_q, cas_mismatch_q} <= {REQUEST, 1'b0};
    else if (read_req_o && active_i && line_ready_i) state_q <= AWAIT;
    else if (read_pending_o && line_rvalid_i) state_q <= MODIFY;
    else if (old_valid_o && cell_taken_i) cas_mismatch_q <= result_o != wdata_i;

    if (read_pending_o) result_o <= line_rdata_i;
    else if (sc_done_i) result_o <= {31'b0, sc_failed_i};
  end
endmodule

`default_nettype wire
