// Records the core ports of one atomesh_top as a history, which `atomesh check` reads.
//
// Give it the parameters of that instance, and list this file before the one that uses its macro:
//
//   atomesh_monitor #(.HISTORY("run.csv")) u_monitor (
//       `ATOMESH_MONITOR_PORTS(u_soc.u_top), .stop_i(stop), .stopped_o(stopped));
//
// Raise `stop_i`, and end the simulation once `stopped_o` is high. Until then the file says that it
// is incomplete, so that no history passes by being cut short. A reset starts the recording again.
// X or Z in any bit that counts, or a broken handshake, ends the simulation.
`include "atomesh_defs.vh"
`default_nettype none

// A port does not show when its request takes effect. That comes from the units' own reports.
`define ATOMESH_MONITOR_PORTS(top) \
    .clk_i(top.clk_i), .rst_i(top.rst_i), .ready_i(top.ready_o), \
    .req_valid_i(top.req_valid_i), .req_ready_i(top.req_ready_o), .req_op_i(top.req_op_i), \
    .req_address_i(top.req_address_i), .req_size_i(top.req_size_i), \
    .req_wdata_i(top.req_wdata_i), .req_uncached_i(top.req_uncached_i), \
    .req_resume_i(top.req_resume_i), .rsp_valid_i(top.rsp_valid_o), \
    .rsp_status_i(top.rsp_status_o), .rsp_rdata_i(top.rsp_rdata_o), \
    .rsp_depth_i(top.rsp_depth_o), .abort_i(top.abort_o), \
    .cache_effects_i(top.g_system.unused_cache_effects), \
    .bank_effects_i(top.g_system.unused_bank_effects), \
    .cores_i(top.CORES), .banks_i(top.BANKS), .line_words_i(top.LINE_WORDS), \
    .write_buffer_i(top.WRITE_BUFFER)

module atomesh_monitor #(
    `include "atomesh_monitor_parameters.vh"
    // Those of the atomesh_top
    `ATOMESH_PARAMS
) (
    input  wire stop_i,
    output reg  stopped_o = 1'b0,

    // ATOMESH_MONITOR_PORTS connects the rest
    input wire                               clk_i,
    input wire                               rst_i,
    input wire                               ready_i,
    input wire [                  CORES-1:0] req_valid_i,
    input wire [                  CORES-1:0] req_ready_i,
    input wire [    CORES*`ATOMESH_OP_W-1:0] req_op_i,
    input wire [               CORES*32-1:0] req_address_i,
    input wire [                CORES*2-1:0] req_size_i,
    input wire [               CORES*64-1:0] req_wdata_i,
    input wire [                  CORES-1:0] req_uncached_i,
    input wire [                  CORES-1:0] req_resume_i,
    input wire [                  CORES-1:0] rsp_valid_i,
    input wire [CORES*`ATOMESH_STATUS_W-1:0] rsp_status_i,
    input wire [               CORES*64-1:0] rsp_rdata_i,
    input wire [ CORES*`ATOMESH_DEPTH_W-1:0] rsp_depth_i,
    input wire [                  CORES-1:0] abort_i,
    input wire [                CORES*2-1:0] cache_effects_i,
    input wire [         BANKS*(ID_W+2)-1:0] bank_effects_i,
    input wire [                       31:0] cores_i,
    input wire [                       31:0] banks_i,
    input wire [                       31:0] line_words_i,
    input wire [                       31:0] write_buffer_i
);
  localparam OP_W = `ATOMESH_OP_W, STATUS_W = `ATOMESH_STATUS_W, DEPTH_W = `ATOMESH_DEPTH_W;
  localparam STORES = `ATOMESH_MAX(WRITE_BUFFER, 1);

  // This is a program that runs once a cycle, and no other process reads its variables. So its
  // assignments are blocking ones.

  reg [63:0] cycle = 0;  // 0 is the first in which the design takes requests

  `include "atomesh_monitor_names.vh"
  `include "atomesh_monitor_file.vh"

  // ---------------------------------------------------------------- Errors

  task fail_core(input integer core, input [8*96-1:0] what);
    reg [TEXT_W-1:0] why;
    begin
      $sformat(why, "in cycle %0d, core %0d %0s", cycle, core, what);
      fail(why);
    end
  endtask

  // `parity` is the XOR of the bits that must be known.
  task expect_known(input integer core, input parity, input [8*80-1:0] port);
    reg [8*96-1:0] what;
    if (parity !== 1'b0 && parity !== 1'b1) begin
      $sformat(what, "has X or Z on %0s", port);
      fail_core(core, what);
    end
  endtask

  // ---------------------------------------------------------------- Requests

  // Each core's outstanding request. `operand` has the bytes of the access in its low bits.
  reg [CORES-1:0] outstanding = 0, uncached = 0;
  reg [OP_W-1:0] op[0:CORES-1];
  reg [31:0] address[0:CORES-1], expected[0:CORES-1];
  reg [1:0] size[0:CORES-1];
  reg [63:0] operand[0:CORES-1], issued[0:CORES-1];

  reg used = 1'b0;  // there has been a request since the last reset

  function is_access(input [OP_W-1:0] code);
    is_access = code <= `ATOMESH_OP_SC;
  endfunction

  // The bytes of an access, out of their lanes.
  function [63:0] bytes_of(input [63:0] lanes, input [1:0] offset, input [1:0] log_size);
    case (log_size)
      2'd0:    bytes_of = {56'b0, lanes[{1'b0, ~offset, 3'b0}+:8]};
      2'd1:    bytes_of = {48'b0, lanes[{1'b0, ~offset[1], 4'b0}+:16]};
      2'd2:    bytes_of = {32'b0, lanes[31:0]};
      default: bytes_of = lanes;
    endcase
  endfunction

  task take_request(input integer core);
    reg [63:0] wdata;
    begin
      if (outstanding[core]) fail_core(core, "has a request taken while one is outstanding");
      if (!used) set_incomplete(UNFINISHED);
      used              = 1'b1;
      outstanding[core] = 1'b1;
      issued[core]      = cycle;
      op[core]          = req_op_i[core*OP_W+:OP_W];
      address[core]     = req_address_i[core*32+:32];
      size[core]        = req_size_i[core*2+:2];
      uncached[core]    = req_uncached_i[core] && is_access(op[core]);
      wdata             = req_wdata_i[core*64+:64];
      operand[core]     = bytes_of(wdata, address[core][1:0], size[core]);
      expected[core]    = wdata[63:32];

      expect_known(core, ^op[core], "req_op_i");
      expect_known(core, req_resume_i[core], "req_resume_i");
      if (op_name(op[core]) == 0) fail_core(core, "has a code on req_op_i that is no operation");
      if (is_access(op[core]) || op[core] == `ATOMESH_OP_RELEASE) begin
        expect_known(core, ^address[core], "req_address_i");
        expect_known(core, req_uncached_i[core], "req_uncached_i");
      end
      if (is_access(op[core])) expect_known(core, ^size[core], "req_size_i");
      case (op[core])
        `ATOMESH_OP_ST, `ATOMESH_OP_SWAP, `ATOMESH_OP_FETCHADD, `ATOMESH_OP_SC:
          expect_known(core, ^operand[core], "req_wdata_i");
        `ATOMESH_OP_CAS: expect_known(core, ^wdata, "req_wdata_i");
        `ATOMESH_OP_LOGADDR, `ATOMESH_OP_LOGSIZE: expect_known(core, ^wdata[31:0], "req_wdata_i");
        default: ;
      endcase
    end
  endtask

  // ---------------------------------------------------------------- Effects

  // The outstanding requests that have taken effect, and when.
  reg [CORES-1:0] performed = 0;
  reg [63:0] performed_in[0:CORES-1];

  // For each core, a ring of the stores in its write buffer: where the file awaits their cycles.
  integer store_gap[0:CORES*STORES-1];
  integer oldest_store[0:CORES-1], buffered[0:CORES-1];

  // After an error from DRAM every request fails, whatever the caches still do behind their ports.
  reg memory_failed = 1'b0;

  // `effects` is {a buffered store, the outstanding request}.
  task take_effects(input integer core, input [1:0] effects);
    if (!memory_failed) begin
      if (effects[0]) begin
        if (!outstanding[core]) fail_core(core, "has a request performed, but none outstanding");
        performed[core]    = 1'b1;
        performed_in[core] = cycle;
      end
      if (effects[1]) begin
        if (buffered[core] == 0) fail_core(core, "has a store drained from an empty write buffer");
        else fill_gap(store_gap[core*STORES+oldest_store[core]]);
        oldest_store[core] = (oldest_store[core] + 1) % STORES;
        buffered[core]     = buffered[core] - 1;
      end
    end
  endtask

  task watch_cache(input integer core);
    if ({rsp_valid_i[core], abort_i[core], cache_effects_i[core*2+:2]} !== 4'b0) begin
      expect_known(core, rsp_valid_i[core], "rsp_valid_o");
      expect_known(core, abort_i[core], "abort_o");
      if (rsp_valid_i[core])
        expect_known(core, ^rsp_status_i[core*STATUS_W+:STATUS_W], "rsp_status_o");
      expect_known(core, ^cache_effects_i[core*2+:2], "its cache's observe_o");
      take_effects(core, cache_effects_i[core*2+:2]);
    end
  endtask

  task watch_bank(input integer bank);
    reg [31:0] core;
    reg [1:0] effects;
    reg [TEXT_W-1:0] why;
    begin
      {core, effects} = {{32 - ID_W{1'b0}}, bank_effects_i[bank*(ID_W+2)+:ID_W+2]};
      if ((^effects && core < CORES) === 1'b1) take_effects(core, effects);
      else if (effects !== 2'b0) begin
        $sformat(why, "in cycle %0d, bank %0d has X, Z or no core on observe_o", cycle, bank);
        fail(why);
      end
    end
  endtask

  // ---------------------------------------------------------------- Responses

  reg answered = 1'b0;  // the history has a request

  // The port shows what was read. What was written follows from that and the request.
  task write_values(input integer core);
    reg [63:0] read;
    begin
      read = bytes_of(rsp_rdata_i[core*64+:64], address[core][1:0], size[core]);
      if (op[core] != `ATOMESH_OP_ST)
        expect_known(core, ^read, "rsp_rdata_o (memory is X until it is written)");
      if (op[core] != `ATOMESH_OP_ST && op[core] != `ATOMESH_OP_SC) $fwrite(file, "0x%0h", read);
      $fwrite(file, ",");
      case (op[core])
        `ATOMESH_OP_ST, `ATOMESH_OP_SWAP: $fwrite(file, "0x%0h", operand[core]);
        `ATOMESH_OP_LDSTUB: $fwrite(file, "0xff");
        `ATOMESH_OP_FETCHADD: $fwrite(file, "0x%0h", read[31:0] + operand[core][31:0]);
        `ATOMESH_OP_CAS: if (read[31:0] == expected[core]) $fwrite(file, "0x%0h", operand[core]);
        `ATOMESH_OP_SC: if (read == 0) $fwrite(file, "0x%0h", operand[core]);
        default: ;
      endcase
    end
  endtask

  task take_response(input integer core);
    reg [STATUS_W-1:0] status;
    reg [DEPTH_W-1:0] depth;
    reg accessed;
    begin
      status   = rsp_status_i[core*STATUS_W+:STATUS_W];
      depth    = memory_failed ? 0 : rsp_depth_i[core*DEPTH_W+:DEPTH_W];
      accessed = is_access(op[core]) && status == `ATOMESH_STATUS_OK;
      if (!outstanding[core]) fail_core(core, "gets a response, but has no request outstanding");
      if (status_name(status) == 0) fail_core(core, "has a code on rsp_status_o that is no status");
      expect_known(core, ^depth, "rsp_depth_o");

      $fwrite(file, "%0d,%0d,%0d,%0s", core, issued[core], cycle,
              op_name(op[core] == `ATOMESH_OP_CANCEL ? `ATOMESH_OP_ABORT : op[core]));
      if (uncached[core]) $fwrite(file, "-io");
      if (is_access(op[core])) $fwrite(file, ",0x%0h,%0d,", address[core], 1 << size[core]);
      else if (op[core] == `ATOMESH_OP_RELEASE)
        $fwrite(file, ",0x%0h,%0d,", address[core] & -(4 * LINE_WORDS), 4 * LINE_WORDS);
      else $fwrite(file, ",,,");
      if (accessed) write_values(core);
      else $fwrite(file, ",");
      $fwrite(file, ",%0d,%0s,", depth, status_name(status));

      if (performed[core]) $fwrite(file, "%0d", performed_in[core]);
      else if (accessed && op[core] == `ATOMESH_OP_ST && !uncached[core]) begin
        if (buffered[core] == WRITE_BUFFER) fail_core(core, "overfills its write buffer");
        leave_gap(store_gap[core*STORES+(oldest_store[core]+buffered[core])%STORES]);
        buffered[core] = buffered[core] + 1;
      end
      end_row;

      answered          = 1'b1;
      outstanding[core] = 1'b0;
      performed[core]   = 1'b0;
    end
  endtask

  // ---------------------------------------------------------------- Start, stop and reset

  reg awake = 1'b0;     // a reset has ended, and no other has begun
  reg was_reset = 1'b0;
  reg counting = 1'b0;  // cycle 0 has come
  reg stopping = 1'b0, stopped = 1'b0;

`ifdef ATOMESH_HAS_MEMORY_INIT
  localparam IMAGE_WORDS = (`ATOMESH_IMAGE_BYTES + 3) / 4;
  reg [31:0] words[0:IMAGE_WORDS-1];
  `include "atomesh_monitor_image.vh"

  task write_image;
    integer word;
    for (word = 0; word < IMAGE_WORDS; word = word + 1)
      if (words[word] != 0)
        $fwrite(file, ",0,0,init,0x%0h,4,,0x%0h,0,ok,0\n", 4 * word, words[word]);
  endtask
`endif

  // A request that has taken effect now gets no row, so nothing from its cycle on can be checked.
  task write_reset;
    integer core;
    reg [63:0] first_lost;
    begin
      first_lost = cycle;
      for (core = 0; core < CORES; core = core + 1)
        if (performed[core] && performed_in[core] < first_lost) first_lost = performed_in[core];
      $fwrite(file, ",%0d,%0d,reset,,,,,0,ok,", cycle, cycle);
      if (|performed) $fwrite(file, "%0d", first_lost);
      end_row;
    end
  endtask

  task start;
    begin
      counting = 1'b1;
      if (cores_i != CORES || banks_i != BANKS || line_words_i != LINE_WORDS
          || write_buffer_i != WRITE_BUFFER)
        fail("the monitor must have the same parameters as the atomesh_top that it records");
      if (MEMORY_KNOWN == 0) write_reset;
`ifdef ATOMESH_HAS_MEMORY_INIT
      else write_image;
`endif
    end
  endtask

  task reset;
    integer core;
    begin
      if (used) write_reset;
      {used, stopping, stopped, memory_failed, was_reset} = 5'b00001;
      outstanding = 0;
      performed   = 0;
      for (core = 0; core < CORES; core = core + 1) {oldest_store[core], buffered[core]} = 0;
    end
  endtask

  task stop;
    integer core;
    begin
      stopped = 1'b1;
      for (core = 0; core < CORES; core = core + 1)
        if (outstanding[core])
          $display("%0s: ends without the response to core %0d's %0s of cycle %0d", file_name, core,
                   op_name(op[core]), issued[core]);
      if (answered) set_complete;
      else set_incomplete("no request got a response");
    end
  endtask

  // Other cores may have seen the effect of a request that has no response yet. So after `stop_i`
  // the history still takes those responses, and nothing else.
  task record_cycle;
    integer core, bank;
    begin
      // Like a reset, that error ends transactions and loses stores.
      if (!memory_failed && rsp_status_i[0+:STATUS_W] === `ATOMESH_STATUS_ERROR_MEMORY) begin
        write_reset;
        memory_failed = 1'b1;
        performed     = 0;
      end
      for (bank = 0; bank < BANKS; bank = bank + 1) if (!stopping) watch_bank(bank);
      for (core = 0; core < CORES; core = core + 1) begin
        if (!stopping) watch_cache(core);
        if (rsp_valid_i[core] && (!stopping || performed[core])) take_response(core);
        if (!stopping && !rst_i && {req_valid_i[core], req_ready_i[core]} !== 2'b01) begin
          expect_known(core, req_valid_i[core], "req_valid_i");
          expect_known(core, req_ready_i[core], "req_ready_o");
          if (req_valid_i[core] && req_ready_i[core]) take_request(core);
        end
      end
      if (stop_i === 1'b1) stopping = 1'b1;
      if (stopping && performed == 0) stop;
    end
  endtask

  reg [TEXT_W-1:0] reset_unknown;

  always @(posedge clk_i) begin
    if (was_reset && rst_i !== 1'b0 && rst_i !== 1'b1) begin
      $sformat(reset_unknown, "in cycle %0d, rst_i is X or Z", cycle);
      fail(reset_unknown);
    end
    if (was_reset && !rst_i) awake = 1'b1;
    // A cache may be ready before the banks are.
    if (awake && !counting && (ready_i || (req_valid_i & req_ready_i) !== 0)) start;
    if (awake && counting && !stopped && !failed) record_cycle;
    if (rst_i) begin
      reset;
      awake = 1'b0;
    end
    flush;
    if (counting) cycle = cycle + 1;
    stopped_o <= stopped;
  end
endmodule

`default_nettype wire
