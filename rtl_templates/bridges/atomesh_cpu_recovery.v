// Takes a CPU out of an aborted transaction, by an interrupt or else by resetting it.
//
// A CPU that has not resumed after PATIENCE cycles of its own is reset all the same: it may have
// masked the interrupt, and cannot be trusted to look for the abort once its stack is rolled back.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_cpu_recovery #(
    parameter PATIENCE     = 256,
    parameter RESET_CYCLES = 4
) (
    input  wire clk_i,
    input  wire rst_i,
    input  wire abort_i,         // a transaction has been rolled back
    input  wire by_interrupt_i,
    input  wire waiting_i,       // the CPU waits for the cache, so the time is not its own
    input  wire resume_i,
    output reg  aborted_o,       // from `abort_i` until `resume_i`
    output reg  irq_o,
    output reg  cpu_rst_o        // follows `rst_i` too
);
  localparam W = $clog2((PATIENCE > RESET_CYCLES ? PATIENCE : RESET_CYCLES) + 1);
  localparam [31:0] LAST_OF_PATIENCE = PATIENCE - 1, LAST_OF_RESET = RESET_CYCLES - 1;

  reg [W-1:0] left_q;

  wire gives_up = irq_o && left_q == 0 && !resume_i;

  always @(posedge clk_i) begin
    aborted_o <= !rst_i && (abort_i || aborted_o && !resume_i);

    if (rst_i || gives_up || abort_i && !by_interrupt_i) begin
      {irq_o, cpu_rst_o, left_q} <= {2'b01, LAST_OF_RESET[W-1:0]};
    end else if (abort_i) begin
      {irq_o, left_q} <= {1'b1, LAST_OF_PATIENCE[W-1:0]};
    end else if (resume_i || left_q == 0) begin
      {irq_o, cpu_rst_o} <= 2'b00;
    end else if (cpu_rst_o || !waiting_i) begin
      left_q <= left_q - 1'b1;
    end
  end
endmodule

`default_nettype wire
