// The Wishbone adapter, as a CPU sees it. Memory starts with the bytes "abcdefgh".
`include "atomesh_defs.vh"

module bench;
  `include "bench.vh"

  localparam A = 32'h100, B = 32'h140, FRAME = 32'h3f0;
  localparam [7:0] CONFLICT = `ATOMESH_STATUS_ABORT_CONFLICT, EXPLICIT = `ATOMESH_STATUS_ABORT_EXPLICIT;

  reg errors_interrupt = 1'b0;

  task expect_error(input write, input [31:0] at, input [3:0] lanes, input [7:0] status);
    begin
      cycle(0, write, at, lanes, 0);
      check(ending[0] == (BUS_ERRORS ? FAILED : ACKED), "an error ends the cycle");
      expect_word(0, STATUS, {status, 24'b0}, "status names the error");
      expect_word(0, ERROR_ADDRESS, at, "the error's address is kept");
      check(irq[0] == errors_interrupt, "an error interrupts only on request");
      store(0, STATUS, 0);
      expect_word(0, STATUS, 0, "writing status clears the error");
      check(!irq[0], "clearing the error ends its interrupt");
    end
  endtask

  task automatic add_many(input c, input [31:0] addend);
    begin
      store(c, ATOMIC_ADDRESS, B);
      repeat (6) store(c, FETCH_ADD, addend);
    end
  endtask

  // Core 0 writes A in a transaction, and B stays 2.
  task speculate;
    begin
      store(0, BEGIN, FRAME);
      store(0, A, 99);
    end
  endtask

  task outlast_limit;
    begin
      u_soc.g_cpu[0].u_adapter.age_q = 2 ** 18 - 10;
      repeat (10) @(negedge clk) check(!irq[0], "the limit has yet to be reached");
      repeat (30) @(negedge clk);
    end
  endtask

  // The last request of core 0, and how many have been for devices.
  reg [38:0] request;
  integer uncached = 0;
  always @(posedge clk) begin
    if (u_soc.req_valid[0] && u_soc.req_ready[0]) begin
      request  <= {u_soc.req_op[4:0], u_soc.req_size[1:0], u_soc.req_address[31:0]};
      uncached <= uncached + u_soc.req_uncached[0];
    end
  end

  integer n;
  initial begin
    start;
    expect_word(0, 0, on_bus("abcd"), "each byte of the image is at its address");
    expect_word(1, 4, on_bus("efgh"), "each byte of the image is at its address");
    expect_word(0, CORE, 0, "core 0 knows its number");
    expect_word(1, CORE, 1, "core 1 knows its number");

    // The task spends one more cycle, in which the master sees `ack`.
    n = $time;
    load(0, 0);
    check($time - n == 10 * (3 + 1), "a hit takes 3 cycles");
    n = $time;
    load(0, CORE);
    check($time - n == 10 * (1 + 1), "a register takes 1 cycle");

    for (n = 0; n < 16; n = n + 1) begin
      store(0, A, 32'h11223344);
      cycle(0, 1, A, n, 32'haabbccdd);
      expect_word(0, A, 32'haabbccdd & mask_of(n) | 32'h11223344 & ~mask_of(n), "just those lanes");
    end

    // Errors and devices
    expect_error(0, BEYOND, 4'hf, `ATOMESH_STATUS_ERROR_ADDRESS);
    expect_error(1, BEYOND, 4'h5, `ATOMESH_STATUS_ERROR_ADDRESS);
    errors_interrupt = 1'b1;
    store(0, INTERRUPT, 2);
    expect_word(0, INTERRUPT, 2, "the interrupt's bits read back");
    expect_error(1, END, 4'hf, `ATOMESH_STATUS_ERROR_MISUSE);
    expect_error(1, BEGIN, 4'h1, `ATOMESH_STATUS_ERROR_ALIGNMENT);
    expect_error(0, BEGIN, 4'hf, `ATOMESH_STATUS_ERROR_ADDRESS);
    expect_error(1, CORE, 4'hf, `ATOMESH_STATUS_ERROR_ADDRESS);
    store(0, ATOMIC_ADDRESS, A + 2);
    expect_error(1, SWAP, 4'hf, `ATOMESH_STATUS_ERROR_ALIGNMENT);
    check(uncached == 0, "memory and registers are not devices");
    expect_error(0, 32'hfffffefc, 4'b0010, `ATOMESH_STATUS_ERROR_ADDRESS);
    check(uncached == 1 && request == {`ATOMESH_OP_LD, 2'd0, 32'hfffffefe}, "a device's byte is read");

    // Atomics
    store(0, B, 5);
    store(0, ATOMIC_ADDRESS, B);
    store(0, SWAP, 32'h1f0);
    expect_word(0, ATOMIC_VALUE, 5, "swap gives the old word");
    store(0, CAS, 7);
    expect_word(0, ATOMIC_VALUE, 32'h1f0, "a cas that fails gives the word");
    store(0, CAS, 32'hfff0);
    expect_word(1, B, 32'hfff0, "a cas that holds stores");
    fork
      add_many(0, 3);
      add_many(1, 32'h80);
    join
    store(0, FETCH_ADD, 0);
    expect_word(0, ATOMIC_VALUE, 32'hfff0 + 6 * 32'h83, "sums carry, and none is lost");

    // A cycle that the master gives up is not answered.
    {stb[0], we[0], adr[31:0], sel[3:0]} = {2'b10, 32'h20, 4'hf};
    @(negedge clk) stb[0] = 1'b0;
    @(negedge clk) expect_word(0, 0, on_bus("abcd"), "the next cycle gets its own answer");

    // A nested commit, with the log moved
    store(0, LOG_ADDRESS, 32'h200);
    check(u_soc.req_wdata[31:0] == 32'h200 && request[38:34] == `ATOMESH_OP_LOGADDR, "the log moves");
    store(0, LOG_SIZE, 32'h100);
    store(0, BEGIN, FRAME);
    store(0, BEGIN, 4);
    expect_word(0, STATUS, 32'h200, "status has the depth");
    expect_word(0, CHECKPOINT, FRAME, "the outermost checkpoint is kept");
    store(0, A, 1);
    store(0, B, 2);
    repeat (2) store(0, END, 0);
    expect_word(1, A, 1, "a commit publishes");

    // An abort by reset, at the deepest level
    speculate;
    repeat (254) store(0, BEGIN, 4);
    cycle(0, 1, BEGIN, 4'hf, 4);
    expect_word(0, STATUS, {3'b0, `ATOMESH_STATUS_ERROR_DEPTH, 24'hff00}, "nesting has its limit");
    store(0, STATUS, 0);
    cycle(0, 1, ABORT, 4'hf, 0);
    check(ending[0] == RESET && !irq[0], "an abort resets the CPU, and does not answer it");
    repeat (2 * PATIENCE) @(negedge clk) check(!cpu_rst[0], "one reset is enough");
    expect_word(0, STATUS, {EXPLICIT, 16'h1}, "status shows the abort");
    store(0, RESUME, FRAME);
    expect_word(0, A, 1, "an abort rolls back");

    // An abort by interrupt
    store(0, INTERRUPT, 1);
    speculate;
    expect_word(0, TRIES, 1, "a retry counts the abort");
    store(0, CANCEL, 0);
    check(irq[0], "an abort interrupts");
    expect_word(0, A, 1, "an aborted CPU reads committed memory");
    store(0, B, 98);
    store(0, BEGIN, 4);
    store(0, RESUME, 4);
    expect_word(0, 32'h80000000, 0, "an aborted CPU reads 0 from a device");
    load(0, BEYOND);
    check(uncached == 1, "an aborted CPU reaches no device");
    expect_word(0, STATUS, {EXPLICIT, 16'h3}, "only the checkpoint resumes");
    store(0, RESUME, FRAME);
    check(!irq[0], "resuming ends the interrupt");
    expect_word(0, B, 2, "an aborted CPU's store is dropped");

    // An interrupt that is not taken
    expect_word(0, RESETS, 0, "neither a plain reset nor a prompt resume is counted");
    speculate;
    expect_word(0, TRIES, 0, "a cancelled transaction is not retried");
    store(0, ABORT, 0);
    load(0, 32'h60);  // a miss, of which only 2 cycles are the CPU's own
    for (n = 0; !cpu_rst[0]; n = n + 1) @(negedge clk);
    check(n == PATIENCE - 4 && !irq[0], "a CPU that does not resume in time is reset");
    while (cpu_rst[0]) @(negedge clk);
    store(0, RESUME, FRAME);
    expect_word(0, RESETS, 1, "an interrupt that ends in a reset is counted");

    // A conflict, while the CPU leaves its bus alone. Under write-through, the store would wait.
    if (!`ATOMESH_WRITE_THROUGH) begin
      store(0, BEGIN, FRAME);
      load(0, A);
      store(0, RELEASE, A + 5);
      store(1, A, 7);
      store(1, FENCE, 0);
      repeat (8) @(negedge clk);
      check(!irq[0], "a released line causes no conflict");
      load(0, B);
      store(0, BEGIN, 4);
      store(0, RELEASE, B);  // A child keeps the line.
      store(1, B, 3);
      store(1, FENCE, 0);
      repeat (8) @(negedge clk);
      check(irq[0], "an idle CPU is interrupted");
      expect_word(0, STATUS, {CONFLICT, 16'h1}, "status has the cause");
      expect_word(0, COUNTERS + 4 * CONFLICT, 1, "the conflict is counted");
    end

    expect_word(0, COUNTERS, 1, "commits are counted");
    expect_word(0, COUNTERS + 4 * EXPLICIT, 3, "aborts are counted");
    expect_word(1, COUNTERS, 0, "each core has its own counters");

    // Only a best-effort transaction has a limit.
    store(0, RESUME, FRAME);
    store(0, BEGIN, FRAME);
    store(0, TRY, 4);
    outlast_limit;
    check(!irq[0], "an ordinary transaction has no limit, nor has its child");
    repeat (2) store(0, END, 0);
    store(0, TRY, FRAME);
    store(0, BEGIN_OPEN, 4);
    expect_word(0, STATUS, 32'h204, "status shows a best-effort transaction");
    outlast_limit;
    check(irq[0], "a best-effort transaction is cancelled at its limit");
    expect_word(0, STATUS, {CONFLICT, 16'h7}, "that counts as a conflict");
    store(0, RESUME, FRAME);

    // A count that carries into its upper half between the reads of the two
    u_soc.g_cpu[1].u_adapter.g_counters.u_counters.u_cycles.counts[0] = 64'h4_ffff_fff0;
    load(1, COUNTERS + 4 * 16);
    check(word[1] >= 32'hfffffff0, "the count has yet to carry");
    repeat (20) @(negedge clk);
    expect_word(1, COUNTER_HIGH, 4, "the upper half goes with the lower one that was read");
    load(1, COUNTERS + 4 * 16);
    expect_word(1, COUNTER_HIGH, 5, "a count goes on past 32 bits");
    store(1, COUNTER_HIGH, 4);
    expect_word(1, COUNTER_HIGH, 4, "a handler can restore the upper half");
    pass;
  end
endmodule
