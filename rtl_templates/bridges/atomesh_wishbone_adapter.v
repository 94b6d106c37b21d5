// A classic Wishbone slave on a core port. Transactions and atomics are memory-mapped registers.
//
// The registers are the last 256 bytes of the address space. Other addresses with bit 31 set are
// devices, and the rest is memory.
//
// An abort resets the CPU before it sees another word, or interrupts it if the register `interrupt`
// is set. Until the CPU writes `resume`, it can read memory, as its handler must, but can change
// nothing: its writes are dropped, and until a reset, devices read as 0.
//
// An error can interrupt the CPU too, for one that ignores ERR_I.
//
// Inner transactions are only counted here, unless NESTS gives each level a checkpoint. A CPU whose
// child has aborted is still in the parent, which may abort too before the CPU has resumed.
//
// No conflict need ever abort a best-effort transaction that spins, so its length has a limit.
//
// A read-modify-write cycle ends in an error if its word has changed between the read and the
// write. atomesh_word_locks keeps the other buses from changing it.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_wishbone_adapter #(
    parameter CORE         = 0,    // what the register `core` reads
    parameter BIG_ENDIAN   = 0,    // the byte at the lowest address is in bits 31:24, not 7:0
    parameter BUS_ERRORS   = 1,    // 0 acknowledges errors, for a CPU that has no ERR_I
    parameter COUNTERS     = 0,    // 1 adds the registers `counters`
    parameter RMW          = 1,    // 0 treats a read-modify-write cycle as a load and a store
    parameter PATIENCE     = 256,  // cycles from the interrupt until the CPU is reset instead
    parameter RESET_CYCLES = 4,
    parameter TRY_BITS     = 18,   // a best-effort transaction is cancelled after 2^this cycles
    parameter NESTS        = 0,    // 1 nests transactions as the cache does, and 0 flattens them

    // For open nesting: a word of a device that may be read at any time
    parameter [31:0] SPARE_DEVICE = 32'h8000_0000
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
  localparam FLAT = NESTS == 0 || !`ATOMESH_NESTS;

  reg [`ATOMESH_DEPTH_W-1:0] depth_q;
  reg [`ATOMESH_STATUS_W-1:0] cause_q, error_q;
  reg [31:0] checkpoint_q, atomic_address_q, atomic_value_q, counter_high_q;
  reg [31:2] error_address_q;
  reg [15:0] tries_q;
  reg abort_irq_enable_q, error_irq_enable_q, cancelled_q, best_effort_q;
  reg [TRY_BITS:0] age_q;  // of a best-effort transaction

  wire access_busy, access_done, cpu_aborted, abort_irq, irq_timeout, rmw_write;
  wire child_aborted, must_merge;
  wire [31:0] access_rdata, checkpoint, resets, rmw_old, rmw_new;
  wire [63:0] counter_value;

  // ---------------------------------------------------------------- Decoding

  wire [`ATOMESH_REG_W-1:0] reg_index = wb_adr_i[2+:`ATOMESH_REG_W];
  wire is_register = &wb_adr_i[31:2+`ATOMESH_REG_W];
  wire is_counter = is_register && COUNTERS != 0 && reg_index >= `ATOMESH_REG_COUNTERS;
  wire is_atomic = is_register && (reg_index == `ATOMESH_REG_SWAP || reg_index == `ATOMESH_REG_CAS
                                   || reg_index == `ATOMESH_REG_FETCH_ADD);
  wire is_release = is_register && reg_index == `ATOMESH_REG_RELEASE;
  wire is_begin = reg_index == `ATOMESH_REG_BEGIN || reg_index == `ATOMESH_REG_BEGIN_OPEN
               || reg_index == `ATOMESH_REG_TRY;

  // The cache adds big-endian words. A little-endian word is added here, and stored with `cas`
  // until that succeeds.
  wire local_add = BIG_ENDIAN == 0 && is_register && reg_index == `ATOMESH_REG_FETCH_ADD;

  reg [31:0] reg_rdata;
  reg reg_readable;

  always @* begin
    reg_readable = 1'b1;
    case (reg_index)
      `ATOMESH_REG_STATUS:
      reg_rdata = {3'b0, error_q, 3'b0, cause_q, depth_q,
                   5'b0, best_effort_q, cancelled_q, cpu_aborted};
      `ATOMESH_REG_CORE:           reg_rdata = CORE_NUMBER;
      `ATOMESH_REG_TRIES:          reg_rdata = {16'b0, tries_q};
      `ATOMESH_REG_INTERRUPT:      reg_rdata = {30'b0, error_irq_enable_q, abort_irq_enable_q};
      `ATOMESH_REG_CHECKPOINT:     reg_rdata = checkpoint;
      `ATOMESH_REG_ATOMIC_ADDRESS: reg_rdata = atomic_address_q;
      `ATOMESH_REG_ATOMIC_VALUE:   reg_rdata = atomic_value_q;
      `ATOMESH_REG_COUNTER_HIGH:   reg_rdata = counter_high_q;
      `ATOMESH_REG_ERROR_ADDRESS:  reg_rdata = {error_address_q, 2'b00};
      `ATOMESH_REG_RESETS:         reg_rdata = resets;
      default:                     {reg_readable, reg_rdata} = {is_counter, 32'b0};
    endcase
  end

  wire inner_begin = FLAT && is_begin && depth_q != 0;
  wire inner_end = FLAT && reg_index == `ATOMESH_REG_END && depth_q > 1;
  wire inner_release = FLAT && is_release && depth_q > 1;  // a parent may have read the line

  reg [`ATOMESH_OP_W-1:0] reg_op;
  reg reg_writable, is_command;

  always @* begin
    {reg_writable, reg_op} = {1'b1, `ATOMESH_OP_MEMBAR};
    is_command = !inner_begin && !inner_end && !inner_release;
    case (reg_index)
      `ATOMESH_REG_BEGIN:       reg_op = `ATOMESH_OP_BEGIN;
      `ATOMESH_REG_BEGIN_OPEN:  reg_op = FLAT ? `ATOMESH_OP_BEGIN : `ATOMESH_OP_BEGIN_OPEN;
      `ATOMESH_REG_TRY:         reg_op = `ATOMESH_OP_BEGIN;
      `ATOMESH_REG_END:         reg_op = `ATOMESH_OP_END;
      `ATOMESH_REG_ABORT:       reg_op = `ATOMESH_OP_ABORT;
      `ATOMESH_REG_CANCEL:      reg_op = `ATOMESH_OP_CANCEL;
      `ATOMESH_REG_FENCE:       reg_op = `ATOMESH_OP_MEMBAR;
      `ATOMESH_REG_LOG_ADDRESS: reg_op = `ATOMESH_OP_LOGADDR;
      `ATOMESH_REG_LOG_SIZE:    reg_op = `ATOMESH_OP_LOGSIZE;
      `ATOMESH_REG_RELEASE:     reg_op = `ATOMESH_OP_RELEASE;
      `ATOMESH_REG_SWAP:        reg_op = `ATOMESH_OP_SWAP;
      `ATOMESH_REG_CAS:         reg_op = `ATOMESH_OP_CAS;
      `ATOMESH_REG_FETCH_ADD:   reg_op = local_add ? `ATOMESH_OP_CAS : `ATOMESH_OP_FETCHADD;
      `ATOMESH_REG_STATUS, `ATOMESH_REG_INTERRUPT, `ATOMESH_REG_RESUME, `ATOMESH_REG_ATOMIC_ADDRESS,
      `ATOMESH_REG_ATOMIC_VALUE, `ATOMESH_REG_COUNTER_HIGH, `ATOMESH_REG_STACK_START,
      `ATOMESH_REG_STACK_END:
        is_command = 1'b0;
      default: {reg_writable, is_command} = 2'b00;
    endcase
  end

  reg [`ATOMESH_STATUS_W-1:0] reg_status;

  always @* begin
    if (!is_register) reg_status = `ATOMESH_STATUS_OK;
    else if (wb_we_i ? !reg_writable : !reg_readable) reg_status = `ATOMESH_STATUS_ERROR_ADDRESS;
    else if (wb_we_i && (!(&wb_sel_i) || is_atomic && atomic_address_q[1:0] != 0))
      reg_status = `ATOMESH_STATUS_ERROR_ALIGNMENT;
    else if (inner_begin && &depth_q) reg_status = `ATOMESH_STATUS_ERROR_DEPTH;
    else reg_status = `ATOMESH_STATUS_OK;
  end

  // ---------------------------------------------------------------- Access

  // The adapter has requests of its own. It cancels a best-effort transaction that is too old. It
  // reads a device, to make a transaction irrevocable. And it sends a `validate`, since an idle CPU
  // must learn of an abort too. The request after an abort's response acknowledges that abort.
  wire too_old = best_effort_q && age_q[TRY_BITS];
  wire own_start = !access_busy && depth_q != 0 && (too_old || must_merge || abort_i);
  wire [`ATOMESH_OP_W-1:0] own_op = too_old ? `ATOMESH_OP_CANCEL
                                  : must_merge ? `ATOMESH_OP_LD
                                  : `ATOMESH_OP_VALIDATE;
  assign req_resume_o = depth_q == 0 || child_aborted;

  wire wb_request = wb_cyc_i && wb_stb_i && !cpu_rst_o;
  wire wb_accepted = wb_request && !access_busy && !own_start && !wb_ack_o && !wb_err_o;
  wire wb_allowed = reg_status == `ATOMESH_STATUS_OK
                 && !(wb_we_i ? cpu_aborted : abort_irq && wb_adr_i[31]);
  wire access_start = wb_accepted && wb_allowed && (!is_register || wb_we_i && is_command);
  wire reg_write = wb_accepted && wb_allowed && is_register && wb_we_i;

  // Only a write of the checkpoint's value resumes, so that a runaway CPU does not resume by
  // chance.
  wire resume_write = wb_accepted && is_register && wb_we_i && reg_index == `ATOMESH_REG_RESUME
                   && &wb_sel_i && wb_dat_i == checkpoint;

  wire [`ATOMESH_OP_W-1:0] op = is_register ? reg_op
                              : rmw_write ? `ATOMESH_OP_CAS
                              : wb_we_i ? `ATOMESH_OP_ST
                              : `ATOMESH_OP_LD;
  wire [31:2] address = is_atomic ? atomic_address_q[31:2]
                      : is_release ? wb_dat_i[31:2]
                      : wb_adr_i[31:2];

  atomesh_bus_access #(
      .BIG_ENDIAN(BIG_ENDIAN)
  ) u_access (
      .clk_i         (clk_i),
      .rst_i         (rst_i),
      .start_i       (access_start || own_start),
      .op_i          (own_start ? own_op : op),
      .address_i     (must_merge ? SPARE_DEVICE[31:2] : address),
      .lanes_i       (must_merge ? 4'b1111 : wb_sel_i),
      .wdata_i       (rmw_write ? rmw_new : local_add ? atomic_value_q + wb_dat_i : wb_dat_i),
      .expected_i    (rmw_write ? rmw_old : atomic_value_q),
      .busy_o        (access_busy),
      .done_o        (access_done),
      .rdata_o       (access_rdata),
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

  wire status_ok = rsp_status_i == `ATOMESH_STATUS_OK;
  wire abort_seen = access_done && !status_ok && rsp_status_i < `ATOMESH_STATUS_ERROR_ADDRESS;

  atomesh_cpu_recovery #(
      .PATIENCE    (PATIENCE),
      .RESET_CYCLES(RESET_CYCLES)
  ) u_recovery (
      .clk_i         (clk_i),
      .rst_i         (rst_i),
      .abort_i       (abort_seen),
      .by_interrupt_i(abort_irq_enable_q),
      .cpu_stalled_i (access_busy),
      .resume_i      (resume_write),
      .aborted_o     (cpu_aborted),
      .irq_o         (abort_irq),
      .cpu_rst_o     (cpu_rst_o),
      .irq_timeout_o (irq_timeout)
  );

  atomesh_saturating_counter #(
      .BITS(16)
  ) u_resets (
      .clk_i  (clk_i),
      .clear_i(rst_i),
      .step_i (irq_timeout),
      .count_o(resets)
  );

  assign cpu_irq_o = abort_irq || error_irq_enable_q && error_q != `ATOMESH_STATUS_OK;

  // ---------------------------------------------------------------- Response

  reg cpu_waiting_q;  // the CPU has held its request since this access started
  reg counter_read_q;
  reg [31:0] dat_q;

  // A transfer that is not acknowledged is started again: an access that met the abort, or an
  // addition to a stale word.
  wire result_valid = access_done && cpu_waiting_q && wb_request;
  wire add_stale = local_add && status_ok && access_rdata != atomic_value_q;
  wire rmw_failed = rmw_write && status_ok && access_rdata != rmw_old;
  wire [`ATOMESH_STATUS_W-1:0] status =
      !access_busy ? reg_status : rmw_failed ? `ATOMESH_STATUS_ERROR_RMW : rsp_status_i;

  // If memory has failed and the CPU has no error input, its transfer is never acknowledged.
  wire memory_failed = status == `ATOMESH_STATUS_ERROR_MEMORY;
  wire wb_respond = wb_accepted && !access_start
                 || result_valid && !abort_seen && !add_stale
                    && !(memory_failed && BUS_ERRORS == 0);
  wire wb_error = wb_respond && status != `ATOMESH_STATUS_OK && (!cpu_aborted || memory_failed);

  assign wb_dat_o = counter_read_q ? counter_value[31:0] : dat_q;

  generate
    if (RMW != 0) begin : g_rmw
      atomesh_wishbone_rmw u_rmw (
          .clk_i          (clk_i),
          .rst_i          (cpu_rst_o),
          .cyc_i          (wb_cyc_i),
          .we_i           (wb_we_i),
          .adr_i          (wb_adr_i[31:2]),
          .sel_i          (wb_sel_i),
          .dat_i          (wb_dat_i),
          .transfer_done_i(wb_respond),
          .loaded_i       (result_valid && status_ok && !wb_we_i && !wb_adr_i[31] && depth_q == 0),
          .rdata_i        (access_rdata),
          .rmw_write_o    (rmw_write),
          .old_word_o     (rmw_old),
          .new_word_o     (rmw_new)
      );
    end else begin : g_no_rmw
      assign {rmw_write, rmw_old, rmw_new} = 0;
    end
  endgenerate

  always @(posedge clk_i) begin
    cpu_waiting_q  <= access_start || cpu_waiting_q && access_busy && wb_request;
    wb_ack_o       <= !rst_i && wb_respond && !(wb_error && BUS_ERRORS != 0);
    wb_err_o       <= !rst_i && wb_error && BUS_ERRORS != 0;
    counter_read_q <= is_counter && !wb_we_i;
    dat_q          <= is_register ? reg_rdata : access_done && status_ok ? access_rdata : 32'b0;
  end

  // ---------------------------------------------------------------- The registers

  reg retrying_q;

  wire outer_begin = reg_write && is_begin && depth_q == 0;
  wire cancel_done = access_done && req_op_o == `ATOMESH_OP_CANCEL;
  wire is_cancel = cancel_done && rsp_status_i == `ATOMESH_STATUS_ABORT_EXPLICIT;
  wire timed_out = is_cancel && too_old && !cpu_waiting_q;

  always @(posedge clk_i) begin
    if (access_done && (!FLAT || depth_q == 0 || rsp_depth_i == 0)) depth_q <= rsp_depth_i;
    if (reg_write && (inner_begin || inner_end))
      depth_q <= inner_begin ? depth_q + 1'b1 : depth_q - 1'b1;
    if (result_valid && status_ok && is_atomic) atomic_value_q <= access_rdata;
    if (wb_error) {error_q, error_address_q} <= {status, wb_adr_i[31:2]};
    if (counter_read_q && wb_ack_o) counter_high_q <= counter_value[63:32];

    if (reg_write) begin
      case (reg_index)
        `ATOMESH_REG_STATUS:         error_q <= `ATOMESH_STATUS_OK;
        `ATOMESH_REG_INTERRUPT:      {error_irq_enable_q, abort_irq_enable_q} <= wb_dat_i[1:0];
        `ATOMESH_REG_ATOMIC_ADDRESS: atomic_address_q <= wb_dat_i;
        `ATOMESH_REG_ATOMIC_VALUE:   atomic_value_q <= wb_dat_i;
        `ATOMESH_REG_COUNTER_HIGH:   counter_high_q <= wb_dat_i;
        default:                     ;
      endcase
    end

    if (outer_begin) begin
      {checkpoint_q, cancelled_q, retrying_q} <= {wb_dat_i, 2'b00};
      best_effort_q <= reg_index == `ATOMESH_REG_TRY;
      if (!retrying_q) {tries_q, cause_q} <= 0;
    end
    if (abort_seen) begin
      cause_q <= timed_out ? `ATOMESH_STATUS_ABORT_CONFLICT : rsp_status_i;
      {cancelled_q, retrying_q} <= {is_cancel, !is_cancel && (FLAT || rsp_depth_i == 0)};
      if (!(&tries_q)) tries_q <= tries_q + 1'b1;
    end

    // A transaction that refuses a cancel has become irrevocable, and may run on.
    if (cancel_done && !abort_seen) best_effort_q <= 1'b0;
    if (best_effort_q && depth_q != 0 && !too_old) age_q <= age_q + 1'b1;
    if (outer_begin) age_q <= 0;

    if (rst_i) begin
      {depth_q, cause_q, tries_q, cancelled_q, retrying_q, best_effort_q} <= 0;
      {error_q, error_address_q, abort_irq_enable_q, error_irq_enable_q} <= 0;
      {checkpoint_q, atomic_address_q, atomic_value_q, counter_high_q} <= 0;
    end
  end

  generate
    if (FLAT) begin : g_flat
      assign {checkpoint, child_aborted, must_merge} = {checkpoint_q, 2'b00};
    end else begin : g_nests
      reg aborted_q;
      wire [31:0] child_checkpoint;
      wire must_merge_first;

      always @(posedge clk_i) aborted_q <= !rst_i && (access_done ? abort_seen : aborted_q);

      atomesh_child_levels #(
          .LEVELS(`ATOMESH_LEVELS)
      ) u_children (
          .clk_i        (clk_i),
          .rst_i        (rst_i),
          .depth_i      (depth_q),
          .begin_i      (reg_write && is_begin),
          .open_i       (reg_index == `ATOMESH_REG_BEGIN_OPEN),
          .stack_start_i(reg_write && reg_index == `ATOMESH_REG_STACK_START),
          .stack_end_i  (reg_write && reg_index == `ATOMESH_REG_STACK_END),
          .word_i       (wb_dat_i),
          .checkpoint_o (child_checkpoint),
          .address_i    (address),
          .must_merge_o (must_merge_first),
          .merged_i     (access_done && req_uncached_o && !abort_seen)
      );

      assign checkpoint = cpu_aborted && depth_q != 0 ? child_checkpoint : checkpoint_q;
      assign child_aborted = aborted_q;
      assign must_merge = must_merge_first && wb_request && wb_we_i && !is_release && !cpu_aborted;
    end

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
          .index_i     (reg_index[4:0]),
          .count_o     (counter_value)
      );
    end else begin : g_no_counters
      assign counter_value = 64'b0;
      wire unused_phase = ^phase_i;
    end
  endgenerate

  wire unused_bits = ^{wb_adr_i[1:0], rsp_rdata_i[63:32]};

  `ATOMESH_ASSERT(!(abort_seen && cpu_aborted && (FLAT || depth_q == 0)),
                  "a transaction began before the CPU had resumed")
endmodule

`default_nettype wire
