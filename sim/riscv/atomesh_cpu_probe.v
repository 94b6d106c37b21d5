// atomesh_cpu_tile as the harness simulates it: with no ROM and no interrupts from devices, and
// with outputs that show what the CPU does. VexRiscv has no such ports, so these are read by path.
`include "atomesh_vexriscv.v"
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_cpu_probe (
    input wire        clk_i,
    input wire        rst_i,
    input wire [31:0] core_i,
    input wire        hold_i,
    input wire [31:0] reset_vector_i,
    input wire        flush_i,

    // The core port
    output wire                         req_valid_o,
    input  wire                         req_ready_i,
    output wire [    `ATOMESH_OP_W-1:0] req_op_o,
    output wire [                 31:0] req_address_o,
    output wire [                  1:0] req_size_o,
    output wire [                 63:0] req_wdata_o,
    output wire                         req_uncached_o,
    output wire                         req_resume_o,
    input  wire                         rsp_valid_i,
    input  wire [`ATOMESH_STATUS_W-1:0] rsp_status_i,
    input  wire [                 63:0] rsp_rdata_i,
    input  wire [ `ATOMESH_DEPTH_W-1:0] rsp_depth_i,
    input  wire                         abort_i,
    input  wire [ `ATOMESH_PHASE_W-1:0] phase_i,

    // The fetch port
    output wire        fetch_valid_o,
    input  wire        fetch_ready_i,
    output wire [31:0] fetch_address_o,
    output wire        fetch_fresh_o,
    input  wire        fetch_answer_i,
    input  wire        fetch_error_i,
    input  wire [31:0] fetch_word_i,

    // The instruction in the last stage
    output wire        retires_o,
    output wire [31:0] pc_o,
    output wire [31:0] instruction_o,
    output wire [ 4:0] target_o,  // the register that it writes, or 0
    output wire [31:0] result_o,

    // An exception, which is that instruction's
    output wire        traps_o,
    output wire [ 3:0] trap_cause_o,
    output wire [31:0] trap_value_o,
    output wire [31:0] trap_vector_o,

    output reg [31:0] access_pc_o,  // of the latest load or store to reach the bus

    // The adapter
    output wire        aborted_o,
    output wire        abort_irq_o,
    output wire        irq_timeout_o,
    output wire [18:0] age_o
);
  atomesh_cpu_tile u_tile (
      .clk_i          (clk_i),
      .rst_i          (rst_i),
      .core_i         (core_i),
      .hold_i         (hold_i),
      .reset_vector_i (reset_vector_i),
      .interrupts_i   (32'b0),
      .flush_i        (flush_i),
      .req_valid_o    (req_valid_o),
      .req_ready_i    (req_ready_i),
      .req_op_o       (req_op_o),
      .req_address_o  (req_address_o),
      .req_size_o     (req_size_o),
      .req_wdata_o    (req_wdata_o),
      .req_uncached_o (req_uncached_o),
      .req_resume_o   (req_resume_o),
      .rsp_valid_i    (rsp_valid_i),
      .rsp_status_i   (rsp_status_i),
      .rsp_rdata_i    (rsp_rdata_i),
      .rsp_depth_i    (rsp_depth_i),
      .abort_i        (abort_i),
      .phase_i        (phase_i),
      .fetch_valid_o  (fetch_valid_o),
      .fetch_ready_i  (fetch_ready_i),
      .fetch_address_o(fetch_address_o),
      .fetch_fresh_o  (fetch_fresh_o),
      .fetch_answer_i (fetch_answer_i),
      .fetch_error_i  (fetch_error_i),
      .fetch_word_i   (fetch_word_i),
      .rom_ack_i      (1'b1),
      .rom_dat_i      (32'b0)
  );

  assign retires_o     = u_tile.u_cpu.lastStageIsFiring;
  assign pc_o          = u_tile.u_cpu.lastStagePc;
  assign instruction_o = u_tile.u_cpu.lastStageInstruction;
  assign target_o      = u_tile.u_cpu.lastStageRegFileWrite_valid
                       ? u_tile.u_cpu.lastStageRegFileWrite_payload_address : 5'd0;
  assign result_o      = u_tile.u_cpu.lastStageRegFileWrite_payload_data;

  assign traps_o       = u_tile.u_cpu.CsrPlugin_hadException;
  assign trap_cause_o  = u_tile.u_cpu.CsrPlugin_trapCause;
  assign trap_value_o  = u_tile.u_cpu.CsrPlugin_exceptionPortCtrl_exceptionContext_badAddr;
  assign trap_vector_o = {u_tile.u_cpu.CsrPlugin_mtvec_base, 2'b00};

  always @(posedge clk_i) begin
    if (u_tile.u_cpu.dBus_cmd_valid && u_tile.u_cpu.dBus_cmd_ready)
      access_pc_o <= u_tile.u_cpu.execute_PC;
  end

  assign aborted_o     = u_tile.u_adapter.cpu_aborted;
  assign abort_irq_o   = u_tile.u_adapter.abort_irq;
  assign irq_timeout_o = u_tile.u_adapter.irq_timeout;
  assign age_o         = u_tile.u_adapter.age_q;
endmodule

`default_nettype wire
