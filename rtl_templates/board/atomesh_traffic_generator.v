// The self-test's traffic generator for one core port. It transfers money between accounts, and
// audits them.
//
// A transfer moves an amount from the top byte of one account to the top byte of another, and adds
// 1 to the low bits of the second. So the accounts always sum to a top byte of 0, and in the end to
// the number of transfers. A round is three transfers and an audit; one of the transfers aborts
// itself halfway through its first attempt. Without transactions, transfers use fetch-and-add, and
// only the final audit counts.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_traffic_generator #(
    parameter        ROUNDS = 1,
    parameter [15:0] SEED   = 1,  // not 0
    `ATOMESH_UNIT_PARAMS
) (
    input wire clk_i,
    input wire rst_i,

    // `start_i` starts each of three jobs: zeroing the accounts, the rounds, and the final audit
    input  wire start_i,
    output wire idle_o,
    output wire progress_o,      // a transaction has committed
    output reg  audit_failed_o,  // an audit has failed
    output reg  error_seen_o,    // a response was an error

    output reg                          req_valid_o,
    input  wire                         req_ready_i,
    output reg  [    `ATOMESH_OP_W-1:0] req_op_o,
    output wire [                 31:0] req_address_o,
    output wire [                 31:0] req_wdata_o,
    output reg                          req_resume_o,
    input  wire                         rsp_valid_i,
    input  wire [`ATOMESH_STATUS_W-1:0] rsp_status_i,
    input  wire [                 31:0] rsp_rdata_i
);
  // Four accounts have a line each if the memory and a log have room, and otherwise share one.
  localparam SPREAD = MEMORY_LINES >= 4 && (!`ATOMESH_TM || LOG_WORDS >= 4 * (LINE_WORDS + 1));
  localparam [1:0] LAST_ACCOUNT = SPREAD ? 2'd3 : LAST_WORD[1:0];
  localparam STRIDE_BITS = 2 + (SPREAD ? WORD_BITS : 0);
  localparam [31:0] TRANSFERS = 3 * ROUNDS * CORES;
  localparam [31:0] LAST_TX = 4 * ROUNDS - 1;
  localparam TX_COUNT_W = $clog2(4 * ROUNDS);

  localparam [1:0] ZEROING = 2'd0, TRANSFERRING = 2'd1, LAST_AUDIT = 2'd2;
  localparam [2:0] IDLE = 3'd0, BEGIN = 3'd1, LOAD = 3'd2, STORE = 3'd3, ABORT = 3'd4, END = 3'd5;

  reg [1:0] job_q;
  reg [2:0] step_q;
  reg [TX_COUNT_W-1:0] tx_count_q;
  reg [1:0] visited_q;  // accounts that this transaction is done with
  reg has_aborted_q;
  reg [15:0] lfsr_q;
  reg [31:0] value_q;

  wire zeroing = job_q == ZEROING;
  wire auditing = job_q == LAST_AUDIT || job_q == TRANSFERRING && tx_count_q[1:0] == 2'd3;
  wire transferring = !zeroing && !auditing;
  wire uses_tx = `ATOMESH_TM && !zeroing;
  wire aborts_itself = uses_tx && transferring && tx_count_q[1:0] == 2'd1 && !has_aborted_q;
  wire last_account = visited_q == (transferring ? 2'd1 : LAST_ACCOUNT);

  wire [1:0] account = !transferring ? visited_q : visited_q[0] ? lfsr_q[9:8] : lfsr_q[13:12];
  wire [31:0] change = visited_q[0] ? {lfsr_q[7:0], 24'd1} : {-lfsr_q[7:0], 24'd0};

  assign req_address_o = {30'b0, account & LAST_ACCOUNT} << STRIDE_BITS;
  assign req_wdata_o   = value_q;

  always @* begin
    case (step_q)
      BEGIN:   req_op_o = uses_tx ? `ATOMESH_OP_BEGIN : `ATOMESH_OP_MEMBAR;
      LOAD:    req_op_o = `ATOMESH_OP_LD;
      STORE:   req_op_o = uses_tx || zeroing ? `ATOMESH_OP_ST : `ATOMESH_OP_FETCHADD;
      ABORT:   req_op_o = `ATOMESH_OP_ABORT;
      default: req_op_o = uses_tx ? `ATOMESH_OP_END : `ATOMESH_OP_MEMBAR;
    endcase
  end

  // Serial mode refuses `abort`, and the transfer goes on.
  wire ok = rsp_status_i == `ATOMESH_STATUS_OK ||
            step_q == ABORT && rsp_status_i == `ATOMESH_STATUS_ERROR_SERIAL;
  wire job_ends = job_q != TRANSFERRING || tx_count_q == LAST_TX[TX_COUNT_W-1:0];
  wire balanced = job_q == LAST_AUDIT ? value_q == TRANSFERS : !uses_tx || value_q[31:24] == 0;

  assign idle_o     = step_q == IDLE;
  assign progress_o = rsp_valid_i && ok && step_q == END;

  always @(posedge clk_i) begin
    if (req_ready_i) req_valid_o <= 1'b0;
    if (start_i) {req_valid_o, step_q} <= {1'b1, BEGIN};

    if (rsp_valid_i) begin
      req_valid_o  <= !(progress_o && job_ends);
      req_resume_o <= !ok;
      if (step_q == ABORT) has_aborted_q <= 1'b1;

      if (!ok) step_q <= BEGIN;
      else begin
        case (step_q)
          BEGIN: {step_q, visited_q, value_q} <= {zeroing ? STORE : LOAD, 2'd0, 32'd0};
          LOAD: begin
            value_q <= (auditing ? value_q : change) + (auditing || uses_tx ? rsp_rdata_i : 32'd0);
            if (auditing) {step_q, visited_q} <= {last_account ? END : LOAD, visited_q + 2'd1};
            else step_q <= STORE;
          end
          STORE: begin
            visited_q <= visited_q + 2'd1;
            if (last_account) step_q <= END;
            else if (!zeroing) step_q <= aborts_itself ? ABORT : LOAD;
          end
          ABORT: step_q <= LOAD;
          default: begin
            step_q        <= job_ends ? IDLE : BEGIN;
            has_aborted_q <= 1'b0;
            lfsr_q        <= lfsr_q >> 1 ^ (lfsr_q[0] ? 16'hb400 : 16'h0);
            if (job_ends) job_q <= job_q + 2'd1;
            else tx_count_q <= tx_count_q + 1'b1;
          end
        endcase
      end
    end

    // Even an attempt that will not commit must have seen a consistent state.
    if (step_q == END && auditing && !balanced) audit_failed_o <= 1'b1;
    if (rsp_valid_i && !ok && rsp_status_i >= `ATOMESH_STATUS_ERROR_ADDRESS) error_seen_o <= 1'b1;

    if (rst_i) begin
      {job_q, step_q, lfsr_q} <= {ZEROING, IDLE, SEED};
      {tx_count_q, visited_q, has_aborted_q, req_valid_o, req_resume_o, audit_failed_o,
       error_seen_o} <= 0;
    end
  end
endmodule

`default_nettype wire
