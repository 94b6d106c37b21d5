// The self-test's report on a UART: each core's counters, and then PASS or FAIL.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_report #(
    parameter [15:0] BIT_CYCLES = 1,
    parameter        CORES      = 1,
    parameter        ID_W       = 1
) (
    input wire clk_i,
    input wire rst_i,

    // These hold once `start_i` has risen
    input wire start_i,
    input wire audit_failed_i,
    input wire error_seen_i,
    input wire hung_i,

    // The read ports of all cores' counters
    output reg  [         4:0] index_o,
    input  wire [CORES*64-1:0] counts_i,

    output wire tx_o,
    output wire done_o
);
  localparam [2:0] TITLE = 3'd0, CORE = 3'd1, COUNTER = 3'd2, VERDICT = 3'd3, DONE = 3'd4;
  localparam [4:0] LAST_CAUSE = `ATOMESH_STATUS_ABORT_SERIAL;
  localparam [4:0] FIRST_PHASE = {1'b1, `ATOMESH_PHASE_PLAIN};
  localparam [4:0] LAST_PHASE = {1'b1, `ATOMESH_PHASE_ABORTED};

  reg [2:0] line_q;
  reg [ID_W-1:0] core_q;
  reg [63:0] number_q;
  reg [32*8-1:0] label, text;
  wire printed;

  wire [31:0] core = {{32 - ID_W{1'b0}}, core_q};

  always @* begin
    case (index_o)
      `ATOMESH_STATUS_OK:                 label = "  commits             ";
      `ATOMESH_STATUS_ABORT_CONFLICT:     label = "  aborts conflict     ";
      `ATOMESH_STATUS_ABORT_OVERFLOW:     label = "  aborts overflow     ";
      `ATOMESH_STATUS_ABORT_CYCLE:        label = "  aborts cycle        ";
      `ATOMESH_STATUS_ABORT_CAPACITY:     label = "  aborts capacity     ";
      `ATOMESH_STATUS_ABORT_EXPLICIT:     label = "  aborts explicit     ";
      `ATOMESH_STATUS_ABORT_SERIAL:       label = "  aborts serial       ";
      {1'b1, `ATOMESH_PHASE_PLAIN}:       label = "  cycles plain        ";
      {1'b1, `ATOMESH_PHASE_TRANSACTION}: label = "  cycles transaction  ";
      {1'b1, `ATOMESH_PHASE_LOG}:         label = "  cycles log          ";
      {1'b1, `ATOMESH_PHASE_LOG_MISS}:    label = "  cycles log_miss     ";
      {1'b1, `ATOMESH_PHASE_COMMIT}:      label = "  cycles commit       ";
      {1'b1, `ATOMESH_PHASE_STALL}:       label = "  cycles stall        ";
      {1'b1, `ATOMESH_PHASE_BACKOFF}:     label = "  cycles backoff      ";
      {1'b1, `ATOMESH_PHASE_ROLLBACK}:    label = "  cycles rollback     ";
      default:                            label = "  cycles aborted      ";
    endcase

    case (line_q)
      TITLE:   text = "Atomesh self-test";
      CORE:    text = "core ";
      COUNTER: text = label;
      default:
      if (audit_failed_i) text = "FAIL: the accounts do not add up";
      else if (error_seen_i) text = "FAIL: a response was an error";
      else if (hung_i) text = "FAIL: no progress";
      else text = "PASS";
    endcase
  end

  assign done_o = line_q == DONE;

  always @(posedge clk_i) begin
    number_q <= line_q == CORE ? {32'b0, core} : counts_i[core*64+:64];

    if (rst_i) {line_q, core_q, index_o} <= {TITLE, {ID_W{1'b0}}, 5'd0};
    else if (printed) begin
      if (line_q != COUNTER) line_q <= line_q + 3'd1;
      else if (index_o != LAST_PHASE)
        index_o <= index_o == LAST_CAUSE ? FIRST_PHASE : index_o + 5'd1;
      else if (core == CORES - 1) line_q <= VERDICT;
      else {line_q, core_q, index_o} <= {CORE, core_q + 1'b1, 5'd0};
    end
  end

  atomesh_printer #(
      .BIT_CYCLES(BIT_CYCLES)
  ) u_printer (
      .clk_i       (clk_i),
      .rst_i       (rst_i),
      .valid_i     (start_i && !done_o),
      .done_o      (printed),
      .text_i      (text),
      .has_number_i(line_q == CORE || line_q == COUNTER),
      .number_i    (number_q),
      .tx_o        (tx_o)
  );
endmodule

`default_nettype wire
