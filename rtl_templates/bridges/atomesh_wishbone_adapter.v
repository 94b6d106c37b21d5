// A classic Wishbone slave on a core port, with transactions and atomics as registers.
//
// The last 256 bytes of the address space are the registers. Other addresses with bit 31 set are
// devices, and the rest is memory.
//
// An abort resets the CPU before it sees another word, or interrupts it if the register `interrupt`
// says so. Until the CPU writes `resume` it can then read memory, as its handler needs to, and can
// change nothing: its writes are dropped, and until a reset, devices read as 0.
//
// There is one checkpoint, so inner transactions are only counted here, and never reach the cache.
//
// A read-modify-write cycle ends in an error if its word has changed between its two halves.
// atomesh_word_locks keeps the other buses from doing that.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_wishbone_adapter #(
    parameter CORE         = 0,    // what the register `core` reads
    parameter BIG_ENDIAN   = 0,    // the byte at the lowest address is in bits 31:24, not 7:0
    parameter BUS_ERRORS   = 1,    // 0 acknowledges errors, for a CPU that has no ERR_I
    parameter COUNTERS     = 0,    // 1 adds the registers `counters`
    parameter RMW          = 1,    // 0 takes a read-modify-write cycle for a load and a store
    parameter PATIENCE     = 256,  // cycles from the interrupt until the CPU is reset instead
    parameter RESET_CYCLES = 4
) (
    input wire clk_i,
    input wire rst_i,

    // The CPU
    input  wire        wb_cyc_i,
    input  wire        wb_stb_i,
    input  wire        wb_we_i,
    input  wire [31:0] wb_adr_i,  // in bytes; bits 1:0 are ignored
    input  wire [ 3:0] wb_sel_i,
    input  wire [31:0] wb_dat_i,
    output wire [31:0] wb_dat_o,
    output reg         wb_ack_o,
    output reg         wb_err_o,
    output wire        cpu_irq_o,
    output wire        cpu_rst_o,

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
    input  wire [ `ATOMESH_PHASE_W-1:0] phase_i
);
  localparam [31:0] CORE_NUMBER = CORE;

  reg [`ATOMESH_DEPTH_W-1:0] depth_q;
  reg [`ATOMESH_STATUS_W-1:0] cause_q, error_q;
  reg [31:0] checkpoint_q, atomic_address_q, atomic_value_q, counter_high_q;
  reg [15:0] tries_q;
  reg by_interrupt_q, cancelled_q;

  wire busy, done, aborted, modifies;
  wire [31:0] rdata, unmodified, modified;
  wire [63:0] count;

  // ---------------------------------------------------------------- What the CPU asks for

  wire [`ATOMESH_REG_W-1:0] index = wb_adr_i[2+:`ATOMESH_REG_W];
  wire is_register = &wb_adr_i[31:2+`ATOMESH_REG_W];
  wire is_counter = is_register && COUNTERS != 0 && index >= `ATOMESH_REG_COUNTERS;
  wire is_atomic = is_register && (index == `ATOMESH_REG_SWAP || index == `ATOMESH_REG_CAS
                                   || index == `ATOMESH_REG_FETCH_ADD);

  // The cache adds big-endian words. Others are added here, and stored by `cas` until one holds.
  wire adds_here = BIG_ENDIAN == 0 && is_register && index == `ATOMESH_REG_FETCH_ADD;

  reg [31:0] contents;
  reg readable;

  always @* begin
    readable = 1'b1;
    case (index)
      `ATOMESH_REG_STATUS:
      contents = {3'b0, error_q, 3'b0, cause_q, depth_q, 6'b0, cancelled_q, aborted};
      `ATOMESH_REG_CORE:           contents = CORE_NUMBER;
      `ATOMESH_REG_TRIES:          contents = {16'b0, tries_q};
      `ATOMESH_REG_INTERRUPT:      contents = {31'b0, by_interrupt_q};
      `ATOMESH_REG_CHECKPOINT:     contents = checkpoint_q;
      `ATOMESH_REG_ATOMIC_ADDRESS: contents = atomic_address_q;
      `ATOMESH_REG_ATOMIC_VALUE:   contents = atomic_value_q;
      `ATOMESH_REG_COUNTER_HIGH:   contents = counter_high_q;
      default:                     {readable, contents} = {is_counter, 32'b0};
    endcase
  end

  wire nests = index == `ATOMESH_REG_BEGIN && depth_q != 0;
  wire unnests = index == `ATOMESH_REG_END && depth_q > 1;

  reg [`ATOMESH_OP_W-1:0] command;
  reg writable, is_command;

  always @* begin
    {writable, is_command, command} = {1'b1, !nests && !unnests, `ATOMESH_OP_MEMBAR};
    case (index)
      `ATOMESH_REG_BEGIN:       command = `ATOMESH_OP_BEGIN;
      `ATOMESH_REG_END:         command = `ATOMESH_OP_END;
      `ATOMESH_REG_ABORT:       command = `ATOMESH_OP_ABORT;
      `ATOMESH_REG_CANCEL:      command = `ATOMESH_OP_CANCEL;
      `ATOMESH_REG_FENCE:       command = `ATOMESH_OP_MEMBAR;
      `ATOMESH_REG_LOG_ADDRESS: command = `ATOMESH_OP_LOGADDR;
      `ATOMESH_REG_LOG_SIZE:    command = `ATOMESH_OP_LOGSIZE;
      `ATOMESH_REG_SWAP:        command = `ATOMESH_OP_SWAP;
      `ATOMESH_REG_CAS:         command = `ATOMESH_OP_CAS;
      `ATOMESH_REG_FETCH_ADD:   command = adds_here ? `ATOMESH_OP_CAS : `ATOMESH_OP_FETCHADD;
      `ATOMESH_REG_STATUS, `ATOMESH_REG_INTERRUPT, `ATOMESH_REG_RESUME, `ATOMESH_REG_ATOMIC_ADDRESS,
      `ATOMESH_REG_ATOMIC_VALUE, `ATOMESH_REG_COUNTER_HIGH:
                                is_command = 1'b0;
      default:                  {writable, is_command} = 2'b00;
    endcase
  end

  reg [`ATOMESH_STATUS_W-1:0] refusal;

  always @* begin
    if (!is_register) refusal = `ATOMESH_STATUS_OK;
    else if (wb_we_i ? !writable : !readable) refusal = `ATOMESH_STATUS_ERROR_ADDRESS;
    else if (wb_we_i && (!(&wb_sel_i) || is_atomic && atomic_address_q[1:0] != 0))
      refusal = `ATOMESH_STATUS_ERROR_ALIGNMENT;
    else if (nests && &depth_q) refusal = `ATOMESH_STATUS_ERROR_DEPTH;
    else refusal = `ATOMESH_STATUS_OK;
  end

  // ---------------------------------------------------------------- Carrying it out

  // An idle CPU must learn of an abort too. Once it is known, the next request acknowledges it.
  wire validates = !busy && abort_i && depth_q != 0;
  assign req_resume_o = depth_q == 0;

  wire strobe = wb_cyc_i && wb_stb_i && !cpu_rst_o;
  wire take = strobe && !busy && !validates && !wb_ack_o && !wb_err_o;
  wire allowed = refusal == `ATOMESH_STATUS_OK && !(wb_we_i ? aborted : cpu_irq_o && wb_adr_i[31]);
  wire starts = take && allowed && (!is_register || wb_we_i && is_command);
  wire writes = take && allowed && is_register && wb_we_i;

  // Only the checkpoint resumes, so that a CPU that has gone astray does not do so by chance.
  wire resumes = take && is_register && wb_we_i && index == `ATOMESH_REG_RESUME && &wb_sel_i
              && wb_dat_i == checkpoint_q;

  wire [`ATOMESH_OP_W-1:0] op = is_register ? command
                              : modifies ? `ATOMESH_OP_CAS
                              : wb_we_i ? `ATOMESH_OP_ST : `ATOMESH_OP_LD;

  atomesh_bus_access #(
      .BIG_ENDIAN(BIG_ENDIAN)
  ) u_access (
      .clk_i         (clk_i),
      .rst_i         (rst_i),
      .start_i       (starts || validates),
      .op_i          (validates ? `ATOMESH_OP_VALIDATE : op),
      .address_i     (is_atomic ? atomic_address_q[31:2] : wb_adr_i[31:2]),
      .lanes_i       (wb_sel_i),
      .wdata_i       (modifies ? modified : adds_here ? atomic_value_q + wb_dat_i : wb_dat_i),
      .expected_i    (modifies ? unmodified : atomic_value_q),
      .busy_o        (busy),
      .done_o        (done),
      .rdata_o       (rdata),
      .req_valid_o   (req_valid_o),
      .req_ready_i   (req_ready_i),
      .req_op_o      (req_op_o),
      .req_address_o (req_address_o),
      .req_size_o    (req_size_o),
      .req_wdata_o   (req_wdata_o),
      .req_uncached_o(req_uncached_o),
      .rsp_valid_i   (rsp_valid_i),
      .rsp_status_i  (rsp_status_i),
      .rsp_rdata_i   (rsp_rdata_i[31:0])
  );

  wire ok = rsp_status_i == `ATOMESH_STATUS_OK;
  wire aborts = done && !ok && rsp_status_i < `ATOMESH_STATUS_ERROR_ADDRESS;

  atomesh_cpu_recovery #(
      .PATIENCE    (PATIENCE),
      .RESET_CYCLES(RESET_CYCLES)
  ) u_recovery (
      .clk_i         (clk_i),
      .rst_i         (rst_i),
      .abort_i       (aborts),
      .by_interrupt_i(by_interrupt_q),
      .waiting_i     (busy),
      .resume_i      (resumes),
      .aborted_o     (aborted),
      .irq_o         (cpu_irq_o),
      .cpu_rst_o     (cpu_rst_o)
  );

  // ---------------------------------------------------------------- Answering

  reg awaited_q;  // the CPU has waited for this access all along
  reg counter_q;
  reg [31:0] dat_q;

  // What is left unanswered is taken again: an access that met the abort, or a sum that was stale.
  wire arrives = done && awaited_q && strobe;
  wire stale = adds_here && ok && rdata != atomic_value_q;
  wire overtaken = modifies && ok && rdata != unmodified;
  wire [`ATOMESH_STATUS_W-1:0] status = !busy ? refusal
                                      : overtaken ? `ATOMESH_STATUS_ERROR_RMW : rsp_status_i;

  // A CPU that cannot be told that memory has failed is kept waiting for ever.
  wire fatal = status == `ATOMESH_STATUS_ERROR_MEMORY;
  wire answers = take && !starts || arrives && !aborts && !stale && !(fatal && BUS_ERRORS == 0);
  wire fails = answers && status != `ATOMESH_STATUS_OK && (!aborted || fatal);

  assign wb_dat_o = counter_q ? count[31:0] : dat_q;

  generate
    if (RMW != 0) begin : g_rmw
      atomesh_wishbone_rmw u_rmw (
          .clk_i     (clk_i),
          .rst_i     (cpu_rst_o),
          .cyc_i     (wb_cyc_i),
          .we_i      (wb_we_i),
          .adr_i     (wb_adr_i[31:2]),
          .sel_i     (wb_sel_i),
          .dat_i     (wb_dat_i),
          .ends_i    (answers),
          .loaded_i  (arrives && ok && !wb_we_i && !wb_adr_i[31] && depth_q == 0),
          .rdata_i   (rdata),
          .modifies_o(modifies),
          .old_o     (unmodified),
          .new_o     (modified)
      );
    end else begin : g_no_rmw
      assign {modifies, unmodified, modified} = 0;
    end
  endgenerate

  always @(posedge clk_i) begin
    awaited_q <= starts || awaited_q && busy && strobe;
    wb_ack_o  <= !rst_i && answers && !(fails && BUS_ERRORS != 0);
    wb_err_o  <= !rst_i && fails && BUS_ERRORS != 0;
    counter_q <= is_counter && !wb_we_i;
    dat_q     <= is_register ? contents : done && ok ? rdata : 32'b0;
  end

  // ---------------------------------------------------------------- The registers

  reg retrying_q;

  wire begins = writes && index == `ATOMESH_REG_BEGIN && depth_q == 0;
  wire cancels = req_op_o == `ATOMESH_OP_CANCEL && rsp_status_i == `ATOMESH_STATUS_ABORT_EXPLICIT;

  always @(posedge clk_i) begin
    if (done && (depth_q == 0 || rsp_depth_i == 0)) depth_q <= rsp_depth_i;
    if (writes && (nests || unnests)) depth_q <= nests ? depth_q + 1'b1 : depth_q - 1'b1;
    if (arrives && ok && is_atomic) atomic_value_q <= rdata;
    if (fails) error_q <= status;
    if (counter_q && wb_ack_o) counter_high_q <= count[63:32];

    if (writes) begin
      case (index)
        `ATOMESH_REG_STATUS:         error_q <= `ATOMESH_STATUS_OK;
        `ATOMESH_REG_INTERRUPT:      by_interrupt_q <= wb_dat_i[0];
        `ATOMESH_REG_ATOMIC_ADDRESS: atomic_address_q <= wb_dat_i;
        `ATOMESH_REG_ATOMIC_VALUE:   atomic_value_q <= wb_dat_i;
        `ATOMESH_REG_COUNTER_HIGH:   counter_high_q <= wb_dat_i;
        default:                     ;
      endcase
    end

    if (begins) begin
      {checkpoint_q, cancelled_q, retrying_q} <= {wb_dat_i, 2'b00};
      if (!retrying_q) {tries_q, cause_q} <= 0;
    end
    if (aborts) begin
      {cause_q, cancelled_q, retrying_q} <= {rsp_status_i, cancels, !cancels};
      if (!(&tries_q)) tries_q <= tries_q + 1'b1;
    end

    if (rst_i) begin
      {depth_q, cause_q, error_q, tries_q, by_interrupt_q, cancelled_q, retrying_q} <= 0;
      {checkpoint_q, atomic_address_q, atomic_value_q, counter_high_q} <= 0;
    end
  end

  generate
    if (COUNTERS != 0) begin : g_counters
      atomesh_counters u_counters (
          .clk_i       (clk_i),
          .rst_i       (rst_i),
          .enable_i    (1'b1),
          .req_valid_i (req_valid_o),
          .req_ready_i (req_ready_i),
          .req_op_i    (req_op_o),
          .rsp_valid_i (rsp_valid_i),
          .rsp_status_i(rsp_status_i),
          .rsp_depth_i (rsp_depth_i),
          .abort_i     (abort_i),
          .phase_i     (phase_i),
          .index_i     (index[4:0]),
          .count_o     (count)
      );
    end else begin : g_no_counters
      assign count = 64'b0;
      wire unused_phase = ^phase_i;
    end
  endgenerate

  wire unused_bits = ^{wb_adr_i[1:0], rsp_rdata_i[63:32]};

  `ATOMESH_ASSERT(!(aborts && aborted), "a transaction began before the CPU had resumed")
endmodule

`default_nettype wire
