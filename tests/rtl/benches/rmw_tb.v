// Wishbone's read-modify-write cycles, on memory and on a device, and a device's narrow accesses.
`include "atomesh_defs.vh"

module bench;
  `include "bench.vh"

  localparam A = 32'h100, B = 32'h140, DEVICE = 32'h80000000;

  task automatic open_cycle(input c, input [31:0] at);
    begin
      @(negedge clk) held[c] = 1'b1;
      load(c, at);
    end
  endtask

  task automatic close_cycle(input c, input [31:0] at, input [3:0] lanes, input [31:0] data);
    begin
      cycle(c, 1, at, lanes, data);
      held[c] = 1'b0;
      @(negedge clk);
    end
  endtask

  task automatic count_up(input c, input [31:0] at, input [3:0] lanes);
    repeat (ROUNDS) begin
      open_cycle(c, at);
      repeat ($random(seed) & 31) @(negedge clk);
      close_cycle(c, at, lanes, word[c] + 1 | ~mask_of(lanes));
    end
  endtask

  task count_up_by_vci;
    repeat (ROUNDS) begin
      cells[0] = 1;
      while (cells[0] != 0) begin
        packet(LOCKED_READ, A, 4, 0);
        packet(SC, A, 4, cells[0] + 1);
      end
    end
  endtask

  task expect_lost(input [31:0] at, input [31:0] value, input [8*64-1:0] what);
    begin
      close_cycle(0, at, 4'hf, 99);
      check(ending[0] == (BUS_ERRORS ? FAILED : ACKED), "a cycle that has lost its word fails");
      expect_word(0, STATUS, {`ATOMESH_STATUS_ERROR_RMW, 24'b0}, "status names the error");
      store(0, STATUS, 0);
      expect_word(0, at, value, what);
    end
  endtask

  integer n;
  initial begin
    start;
    for (n = 0; n < 4; n = n + 1) begin
      cycle(0, 0, DEVICE, 4'b0001 << n, 0);
      check(last_plen == 1, "a byte's plen is 1");
      cycle(0, n[0], DEVICE, 4'b0011 << (n & 2), 0);
      check(last_plen == 2, "a halfword's plen is 2");
    end
    load(0, DEVICE);
    check(last_plen == 4, "a word's plen is 4");

    store(0, A, 0);
    store(0, B, 0);
    fork
      count_up(0, A, 4'hf);
      count_up(1, A, 4'b0011);
      count_up_by_vci;
    join
    expect_word(0, A, 3 * ROUNDS, "no addition to memory is lost");
    fork
      count_up(0, DEVICE, 4'hf);
      count_up(1, DEVICE, 4'hf);
    join
    expect_word(0, DEVICE, 2 * ROUNDS, "no addition to a device is lost");

    // A store comes wholly before a cycle or after it, also from the write buffer.
    for (n = 0; n < 24; n = n + (ROUNDS > 8 ? 1 : 5)) begin
      store(0, A, 0);
      fork
        begin
          repeat (n) @(negedge clk);
          open_cycle(0, A);
          repeat (30) @(negedge clk);
          close_cycle(0, A, 4'hf, word[0] + 1);
        end
        begin
          repeat (4) @(negedge clk);
          store(1, A, 100);
          store(1, FENCE, 0);
        end
      join
      expect_word(1, A, word[0] == 100 ? 101 : 100, "a store does not split a cycle");
    end
    expect_word(0, STATUS, 0, "no cycle has failed");
    expect_word(1, STATUS, 0, "no cycle has failed");

    // A slow master loses nothing to those that want other words, or only read.
    open_cycle(0, A);
    n = $time;
    store(1, A + 4, 1);
    load(1, A + 4);
    check($time - n < 10 * RMW_PATIENCE, "a cycle locks one word");
    load(1, A);
    close_cycle(0, A, 4'hf, 7);
    expect_word(1, A, 7, "a cycle outlasts its lock");

    // One that has been overtaken gets an error.
    open_cycle(0, A);
    store(1, A, 8);
    store(1, FENCE, 0);
    expect_lost(A, 8, "it has not written memory");
    open_cycle(0, DEVICE);
    store(1, DEVICE, 9);
    expect_lost(DEVICE, 9, "it has not written the device");
    if (`ATOMESH_TM) begin
      open_cycle(0, A);
      store(1, BEGIN, 0);
      store(1, A, 10);
      store(1, END, 0);
      expect_lost(A, 10, "it has not undone a commit");
    end

    // Masters that never let CYC fall spin, wait for each other, and meet no error.
    held = 2'b11;
    expect_word(0, B, 0, "a flag starts clear");
    fork
      while (word[0] != 1) load(0, B);
      store(1, B, 1);
    join
    store(1, B, 2);
    store(0, B, 3);
    expect_word(1, B, 3, "a store after a load is a plain one");
    expect_word(0, STATUS, 0, "and no error");
    pass;
  end
endmodule
