  // ---------------------------------------------------------------- The file

  // Verilog-2005 runs nothing at the end of a simulation, so no row waits in memory. Two things
  // are filled in later: the cycle in which a buffered store takes effect, and line 2, which says
  // why the history is incomplete and is blank once it is not.
  localparam TEXT_W = 8 * 128;
  localparam [TEXT_W-1:0] UNFINISHED = "the simulation ended before the monitor was stopped";
  localparam VERDICT_BYTES = 140;

  reg [8*256-1:0] file_name;
  integer file = 0, verdict_at = 0;
  reg failed = 1'b0, unflushed = 1'b0;

  // Line 2, or blanks for 0. The first failure stays there.
  task set_verdict(input [TEXT_W-1:0] why);
    if (file != 0 && !failed) begin
      if ($fseek(file, verdict_at, 0) == 0) $fwrite(file, "%s\n", {VERDICT_BYTES{" "}});
      if ($fseek(file, verdict_at, 0) == 0 && why != 0) $fwrite(file, "incomplete: %0s", why);
      $fflush(file);
      failed = $fseek(file, 0, 2) != 0;
    end
  endtask

  task fail(input [TEXT_W-1:0] why);
    if (!failed) begin
      $display("ERROR: %0s: %0s", file_name, why);
      set_verdict(why);
      failed = 1'b1;
      $finish;
    end
  endtask

  // No write reports an error, but the file's length shows one.
  task flush;
    integer written, length;
    if (unflushed) begin
      unflushed = 1'b0;
      written   = $ftell(file);
      $fflush(file);
      length = -1;
      if ($fseek(file, 0, 2) == 0) length = $ftell(file);
      if (written <= 0 || length != written)
        fail("cannot write: the file must be regular, not shared, under 2 GB, and have room");
    end
  endtask

  task end_row;
    begin
      $fwrite(file, "\n");
      unflushed = 1'b1;
    end
  endtask

  task set_incomplete(input [TEXT_W-1:0] why);
    begin
      flush;
      set_verdict(why);
    end
  endtask

  task set_complete;
    set_incomplete(0);
  endtask

  // Room for the 20 digits of any cycle.
  task leave_gap(output integer gap);
    begin
      gap = $ftell(file);
      $fwrite(file, "%s", {20{" "}});
    end
  endtask

  task fill_gap(input integer gap);
    begin
      if ($fseek(file, gap, 0) == 0) $fwrite(file, "%0d", cycle);
      else fail("cannot go back in the file");
      if ($fseek(file, 0, 2) != 0) fail("cannot go back in the file");
    end
  endtask

  initial begin
    if (!$value$plusargs("atomesh_history=%s", file_name)) file_name = HISTORY;
    if (file_name[8*256-1-:8] != 0) fail("the file's name is longer than 255 characters");
    else file = $fopen(file_name, "wb");
    if (file == 0) fail("cannot open the file");
    else begin
      $fwrite(file, "core,issued,answered,op,address,size,read,written,depth,status,performed");
      end_row;
      verdict_at = $ftell(file);
      set_incomplete("no request got a response");
    end
  end
