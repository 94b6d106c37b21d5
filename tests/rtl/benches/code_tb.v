// Code that is loaded or modified, as the fetch ports see it. Memory starts with "abcdefgh".
`include "atomesh_defs.vh"

module bench;
  `include "bench.vh"

  localparam A = 32'h100, B = 32'h124, C = 32'h148, WAY = 32'h80, JUNK = 32'hbad0bad0;
  localparam FRESH = 1, CACHED = 0;

  reg [31:0] code[0:2];  // what each port last fetched

  task automatic fetch(input [1:0] c, input [31:0] at, input fresh);
    begin
      while (!fetch_ready[c]) @(negedge clk);
      {fetch_valid[c], fetch_address[32*c+:32], fetch_fresh[c]} = {1'b1, at, fresh};
      @(negedge clk) {fetch_valid[c], fetch_address[32*c+:32], fetch_fresh[c]} = {1'b0, 33'bx};
      while (!fetch_answer[c]) @(negedge clk);
      check(!fetch_error[c], "a fetch succeeds");
      code[c] = fetch_word[32*c+:32];
    end
  endtask

  task automatic expect_code(input [1:0] c, input [31:0] at, input fresh, input [31:0] value,
                             input [8*64-1:0] what);
    begin
      fetch(c, at, fresh);
      check(code[c] === value, what);
    end
  endtask

  task automatic store_code(input c, input [31:0] at, input [31:0] value);
    begin
      store(c, at, value);
      store(c, FENCE, 0);
    end
  endtask

  // A step of a transaction, unless that has aborted.
  reg [1:0] aborted;
  task automatic step(input c, input write, input [31:0] at, input [31:0] data);
    if (!aborted[c]) begin
      cycle(c, write, at, 4'hf, data);
      aborted[c] = ending[c] == RESET;
    end
  endtask

  always @(posedge cpu_rst[0]) aborted[0] = 1'b1;
  always @(posedge cpu_rst[1]) aborted[1] = 1'b1;

  task automatic begin_attempt(input c);
    begin
      while (cpu_rst[c]) @(negedge clk);
      aborted[c] = 1'b0;
      store(c, RESUME, 0);
      store(c, BEGIN, 0);
    end
  endtask

  // Under write-through that would take serial mode, where stores are made in place.
  task automatic evict_written(input c);
    if (!`ATOMESH_WRITE_THROUGH) step(c, 0, A + WAY, 0);
  endtask

  task transactions;
    integer evicts;
    begin
      // The line is dirty, so its committed word is in no memory.
      store_code(0, A, 20);
      for (evicts = 0; evicts < 2; evicts = evicts + 1) begin
        begin_attempt(0);
        step(0, 1, A, JUNK);
        if (evicts) evict_written(0);
        expect_code(1, A, FRESH, 20, "a running transaction neither shows nor holds up code");
        step(0, 1, CANCEL, 0);
      end

      begin_attempt(0);
      step(0, 0, B, 0);
      step(0, 1, C, 21);
      expect_code(0, B, FRESH, 13, "a transaction fetches a line that it has read");
      expect_code(1, B, FRESH, 13, "and so does another core");
      step(0, 1, END, 0);
      check(!aborted[0], "fetching what a transaction has only read does not abort it");
      expect_code(1, C, FRESH, 21, "a commit's code is fetched");

      aborted[0] = 1'b1;
      while (aborted[0]) begin
        begin_attempt(0);
        step(0, 1, A, 22);
        fetch(0, A, FRESH);
        step(0, 1, END, 0);
      end
      check(code[0] === 22, "a transaction that commits has run its own code");
    end
  endtask

  // Each bus counts up in a word of its own, in one line, and says how far it has got.
  reg [31:0] stored[0:2];
  reg [2:0] storing = 0;

  task automatic modify(input c);
    integer round;
    begin
      for (round = 1; round <= ROUNDS; round = round + 1) begin
        if (!`ATOMESH_TM || $random(seed) & 1) store_code(c, A + 4 * c, round);
        else begin
          aborted[c] = 1'b1;
          while (aborted[c]) begin
            begin_attempt(c);
            step(c, 1, A + 4 * c, JUNK);
            if ($random(seed) % 4 == 0) evict_written(c);
            step(c, 1, A + 4 * c, round);
            code[c] = round;
            if (round % 4 == 0) fetch(c, A + 4 * c, FRESH);
            step(c, 1, END, 0);
          end
          check(code[c] === round, "a transaction among rivals has run its own code");
        end
        stored[c] = round;
        if ($random(seed) & 1) load(c, A + WAY);
      end
      storing[c] = 1'b0;
    end
  endtask

  task automatic follow(input [1:0] c);
    reg [31:0] which, least;
    while (storing != 0) begin
      repeat ($random(seed) & 127) @(negedge clk);
      which = {$random(seed)} % 3;
      least = stored[which];
      fetch(c, A + 4 * which, FRESH);
      check(code[c] >= least && code[c] <= ROUNDS, "code is neither stale nor speculative");
    end
  endtask

  // A CPU that fetches ahead does so at any point of its transaction.
  task fetch_ahead(input integer delay);
    fork
      begin
        aborted[0] = 1'b1;
        while (aborted[0]) begin
          begin_attempt(0);
          step(0, 1, C, delay);
          step(0, 0, B + WAY * delay[0], 0);
          step(0, 1, END, 0);
        end
        storing[0] = 1'b0;
      end
      while (storing[0]) begin
        repeat (delay) @(negedge clk);
        fetch(0, C, FRESH);
      end
    join
  endtask

  integer n;
  initial begin
    start;
    expect_code(0, 0, CACHED, on_bus("abcd"), "an instruction has the byte order of the buses");

    store_code(0, A, 10);
    expect_code(0, A, CACHED, 10, "a core fetches what it has loaded");
    expect_code(1, A, CACHED, 10, "and so does another");
    packet(WRITE, B, 4, 11);
    expect_code(0, B, CACHED, 11, "a core fetches what a DMA engine has loaded");

    store_code(1, A, 12);
    packet(WRITE, B, 4, 13);
    expect_code(0, A, FRESH, 12, "a fresh fetch gets modified code");
    expect_code(0, B, CACHED, 13, "and leaves no older line");
    fetch(0, A, FRESH);
    store_code(0, A, 14);
    fetch(0, B, FRESH);
    expect_code(0, A, CACHED, 14, "not even that of the last fresh fetch");
    expect_word(1, A, 14, "the data caches keep their lines");

    if (`ATOMESH_TM) begin
      transactions;
      for (n = 0; n < ROUNDS - 6; n = n + 1) begin
        storing[0] = 1'b1;
        fetch_ahead(n % 64);
        expect_code(1, C, FRESH, n % 64, "a transaction commits beside its own fetches");
      end
    end

    for (n = 0; n < 3; n = n + 1) begin
      packet(WRITE, A + 4 * n, 4, 0);
      {stored[n], storing[n]} = 1;
    end
    fork
      modify(0);
      modify(1);
      begin
        for (n = 1; n <= ROUNDS; n = n + 1) begin
          packet(WRITE, A + 8, 4, n);
          stored[2] = n;
        end
        storing[2] = 1'b0;
      end
      follow(2);
    join
    pass;
  end
endmodule
