// What each kind of port sees when DRAM fails.
`include "atomesh_defs.vh"

module bench;
  `include "bench.vh"

  initial begin
    start;
    wait (fetch_ready[1]);
    @(negedge clk) {fetch_valid[1], fetch_address[63:32], fetch_fresh[1]} = {1'b1, 33'b0};
    @(negedge clk) fetch_valid[1] = 1'b0;
    fork
      begin
        while (!fetch_answer[1]) @(negedge clk);
        check(fetch_error[1], "a fetch fails");
      end
      begin
        packet(READ, 32'h20, 8, 0);
        check(received == 2 && errors == 2'b11, "a DMA engine's read fails");
      end
      if (BUS_ERRORS) begin
        cycle(0, 0, 32'h40, 4'hf, 0);
        check(ending[0] == FAILED, "a CPU's read fails");
        expect_word(0, STATUS, {`ATOMESH_STATUS_ERROR_MEMORY, 24'b0}, "status names the error");
      end else begin
        {stb[0], we[0], adr[31:0], sel[3:0]} = {2'b10, 32'h40, 4'hf};
        repeat (500) @(negedge clk) check(!ack[0], "a CPU with no ERR_I is given no word");
      end
    join
    pass;
  end
endmodule
