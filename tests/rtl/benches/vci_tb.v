// The plain VCI adapter, alone and beside transactions. Memory starts with the bytes "abcdefgh".
`include "atomesh_defs.vh"

module bench;
  `include "bench.vh"

  localparam A = 32'h11c, B = 32'h2c0, LONGEST = 63;

  task expect_cells(input integer count, input [63:0] failed, input [8*64-1:0] what);
    check(received == count && errors == failed, what);
  endtask

  task write_burst(input [31:0] at, input integer words, input [31:0] first);
    integer i;
    begin
      for (i = 0; i < words; i = i + 1) send(WRITE, at + 4 * i, 4 * words, 4'hf, first + i, i == words - 1);
      receive;
    end
  endtask

  // Gives the initiator ample time to be served, if it could be, and ends core 0's transaction.
  task end_later(input [31:0] how);
    begin
      repeat (150) @(negedge clk) check(!rspval, "the initiator waits for the transaction");
      cycle(0, 1, how, 4'hf, 0);
      store(0, RESUME, 0);
    end
  endtask

  integer n;
  initial begin
    start;
    packet(READ, 0, 8, 0);
    check({cells[0], cells[1]} === {on_bus("abcd"), on_bus("efgh")}, "each byte is at its address");
    send(READ, 0, 32, 4'hf, 0, 1);
    rspack = 1'b1;
    for (n = 1; !(rspval && reop); n = n + 1) @(negedge clk);
    @(negedge clk) rspack = 1'b0;
    check(n == 3 * 8, "a word that hits takes 3 cycles");

    // Bursts
    write_burst(A, LONGEST, 32'h5000);
    expect_cells(1, 0, "a write has one response cell");
    expect_word(0, A + 4 * (LONGEST - 1), 32'h5000 + LONGEST - 1, "a write is visible once answered");
    packet(READ, A, 4 * LONGEST, 0);
    expect_cells(LONGEST, 0, "a read has a cell for each word");
    for (n = 0; n < LONGEST; n = n + 1) check(cells[n] === 32'h5000 + n, "a burst crosses lines");
    packet(READ, A + 3, 2, 0);
    expect_cells(2, 0, "a read covers each word that it touches");
    packet(READ, A, 0, 0);
    expect_cells(1, 0, "a read with no length is of one word");

    send(READ, A, 2, BIG_ENDIAN ? 4'b0001 : 4'b1000, 0, 1);
    receive;
    expect_cells(2, 0, "a read starts at its first enabled byte");

    cons = 1'b1;
    packet(READ, A, 12, 0);
    check(received == 3 && cells[2] === 32'h5002, "contig outranks cons, as in SoCLib");
    contig = 1'b0;
    packet(READ, A, 12, 0);
    check(received == 3 && cells[2] === 32'h5000, "cons repeats an address");
    {contig, cons, wrap} = 3'b101;
    packet(READ, A + 12, 16, 0);
    check({cells[0], cells[1], cells[2], cells[3]} === {32'h5003, 32'h5004, 32'h5001, 32'h5002}, "wrap");
    wrap = 1'b0;
    fork
      begin
        send(READ, A + 8, 8, 4'hf, 0, 0);
        send(READ, A, 8, 4'hf, 0, 1);
      end
      receive;
    join
    check(received == 2 && {cells[0], cells[1]} === {32'h5002, 32'h5000}, "a read of two cells");

    for (n = 0; n < 16; n = n + 1) begin
      send(WRITE, B, 8, 4'hf, 32'h11223344, 0);
      send(WRITE, B, 8, n, 32'haabbccdd, 1);
      receive;
      expect_word(n, B, 32'haabbccdd & mask_of(n) | 32'h11223344 & ~mask_of(n), "just those lanes");
    end

    // Errors
    write_burst(BEYOND - 8, 3, 7);
    expect_cells(1, 1, "a write that leaves memory fails");
    packet(READ, BEYOND - 8, 16, 0);
    expect_cells(4, 4'b1100, "a read fails where it leaves memory");
    check(cells[1] === 8, "the cells within memory are served");
    send(WRITE, BEYOND, 8, 4'hf, 0, 0);
    send(WRITE, B, 8, 4'hf, 1, 1);
    receive;
    expect_cells(1, 1, "an error in an early cell is reported");

    // Locked reads
    packet(LOCKED_READ, B, 4, 0);
    check(cells[0] === 1 && errors == 0, "a locked read reads");
    packet(SC, B, 4, 2);
    check(cells[0] === 0 && errors == 0, "a store conditional succeeds");
    packet(SC, B, 4, 3);
    check(cells[0] === 1 && errors == 0, "but only once");
    expect_word(0, B, 2, "only the first has stored");
    packet(LOCKED_READ, B, 4, 0);
    store(0, B, 4);
    store(0, FENCE, 0);
    packet(SC, B, 4, 5);
    check(cells[0] === 1, "a core's store breaks the reservation");
    packet(LOCKED_READ, B, 4, 0);
    send(SC, B, 4, 4'h3, 6, 1);
    receive;
    check(cells[0] === 1 && errors == 1, "a store conditional of half a word is an error");
    expect_word(0, B, 4, "neither has stored");

    // A read sees no speculative store, whether that is rolled back or committed.
    for (n = 0; n < 2; n = n + 1) begin
      store(0, BEGIN, 0);
      store(0, B, 99);
      fork
        packet(READ, B, 4, 0);
        end_later(n ? END : CANCEL);
      join
      check(cells[0] === (n ? 99 : 4), "a read gets the committed word");
    end

    // A write waits for a writer, and is not undone with it.
    store(0, BEGIN, 0);
    store(0, B, 98);
    fork
      packet(WRITE, B, 4, 10);
      end_later(CANCEL);
    join
    expect_word(0, B, 10, "a write outlives a rollback");

    // A write waits for a reader under write-through, and aborts it under write-back.
    store(0, BEGIN, 0);
    load(0, B);
    fork
      packet(WRITE, B, 4, 11);
      if (`ATOMESH_WRITE_THROUGH) begin
        repeat (100) @(negedge clk);
        expect_word(0, B, 10, "a reader's word stays as it was");
        end_later(END);
      end else begin
        wait (cpu_rst[0]);
        wait (!cpu_rst[0]);
        @(negedge clk) expect_word(0, STATUS, {`ATOMESH_STATUS_ABORT_CONFLICT, 16'h1}, "a reader aborts");
      end
    join
    expect_word(1, B, 11, "the write has taken effect");
    pass;
  end
endmodule
