// Takes a CPU out of an aborted transaction, by an interrupt or by resetting it.
//
// An interrupted CPU that has not resumed after PATIENCE unstalled cycles is reset. It may have
// masked the interrupt, and it cannot be trusted to poll for the abort once its stack has been
// rolled back.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_cpu_recovery #(
    parameter PATIENCE     = 256,
    parameter RESET_CYCLES = 4
) (
    input  wire clk_i,
    input  wire rst_i,
    input  wire abort_i,        // a transaction has been rolled back
    input  wire by_interrupt_i,
    input  wire cpu_stalled_i,  // the CPU waits for the cache, so the cycle is not counted
    input  wire resume_i,
    output reg  aborted_o,      // from `abort_i` until `resume_i`
    output reg  irq_o,
    output reg  cpu_rst_o,      // follows `rst_i` too
    output wire irq_timeout_o   // the interrupt ends in a reset
);
  localparam W = $clog2((PATIENCE > RESET_CYCLES ? PATIENCE : RESET_CYCLES) + 1);
  localparam [31:0] LAST_IRQ_CYCLE = PATIENCE - 1, LAST_RESET_CYCLE = RESET_CYCLES - 1;

  reg [W-1:0] cycles_q;  // counts up to all ones, as a count down would take an inverter a bit

  wire expired = &cycles_q;
  assign irq_timeout_o = irq_o && expired && !resume_i;

  always @(posedge clk_i) begin
    aborted_o <= !rst_i && (abort_i || aborted_o && !resume_i);

    if (rst_i || irq_timeout_o || abort_i && !by_interrupt_i) begin
      {irq_o, cpu_rst_o, cycles_q} <= {2'b01, ~LAST_RESET_CYCLE[W-1:0]};
    end else if (abort_i) begin
      {irq_o, cycles_q} <= {1'b1, ~LAST_IRQ_CYCLE[W-1:0]};
    end else if (resume_i || expired) begin
      {irq_o, cpu_rst_o} <= 2'b00;
    end else if (cpu_rst_o || !cpu_stalled_i) begin
      cycles_q <= cycles_q + 1'b1;
    end
  end
endmodule

`default_nettype wire
