// A short self-checking testbench for any simulator. It prints PASS or FAIL, and ends.
//
// Each core in turn checks bytes, halfwords, an atomic and, if there are transactions, a rollback.
// Then the first few cores add to one counter at once: in transactions, or else with fetch-and-add.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_tb #(
    parameter FINISH = 1,  // 0 only sets `passed` at the end, for a design with several of these
    `ATOMESH_PARAMS
);
  localparam integer `ATOMESH_SIZES;
  localparam RIVALS = CORES < 4 ? CORES : 4;
  localparam ROUNDS = 8;
  localparam TIMEOUT = 100000 + 4096 * (MEMORY_LATENCY + CORES * HOP_CYCLES);
  localparam [31:0] COUNTER = 0, SCRATCH = MEMORY_BYTES - 4;

  reg clk = 1'b0, rst = 1'b1;
  wire ready;

  reg [CORES-1:0] req_valid = 0, next_valid = 0, req_resume = 0, next_resume = 0;
  reg [CORES*`ATOMESH_OP_W-1:0] req_op, next_op;
  reg [CORES*32-1:0] req_address, next_address;
  reg [CORES*2-1:0] req_size, next_size;
  reg [CORES*64-1:0] req_wdata, next_wdata;
  wire [CORES-1:0] req_ready, rsp_valid, abort;
  wire [CORES*`ATOMESH_STATUS_W-1:0] rsp_status;
  wire [CORES*64-1:0] rsp_rdata;
  wire [CORES*`ATOMESH_DEPTH_W-1:0] rsp_depth;

`ifdef ATOMESH_HAS_AXI
  `include "atomesh_tb_dram.vh"
`endif

  atomesh_top #(`ATOMESH_PASS_PARAMS) u_top (
`ifdef ATOMESH_HAS_AXI
      .axi_awvalid_o      (awvalid),
      .axi_awready_i      (axi_ready),
      .axi_awid_o         (awid),
      .axi_awaddr_o       (awaddr),
      .axi_awlen_o        (awlen),
      .axi_awsize_o       (),
      .axi_awburst_o      (),
      .axi_awcache_o      (),
      .axi_awprot_o       (),
      .axi_wvalid_o       (wvalid),
      .axi_wready_i       (wready),
      .axi_wdata_o        (axi_wdata),
      .axi_wstrb_o        (wstrb),
      .axi_wlast_o        (wlast),
      .axi_bvalid_i       (bvalid),
      .axi_bready_o       (),
      .axi_bid_i          (axi_id),
      .axi_bresp_i        ({BANKS{2'b00}}),
      .axi_arvalid_o      (arvalid),
      .axi_arready_i      (axi_ready & ~awvalid),
      .axi_arid_o         (arid),
      .axi_araddr_o       (araddr),
      .axi_arlen_o        (arlen),
      .axi_arsize_o       (),
      .axi_arburst_o      (),
      .axi_arcache_o      (),
      .axi_arprot_o       (),
      .axi_rvalid_i       (rvalid),
      .axi_rready_o       (),
      .axi_rid_i          (axi_id),
      .axi_rdata_i        (axi_rdata),
      .axi_rresp_i        ({BANKS{2'b00}}),
      .axi_rlast_i        (rlast),
      .axi_error_o        (),
      .axi_error_address_o(),
`endif
`ifdef ATOMESH_HAS_ICACHE
      .fetch_valid_i      ({CORES{1'b0}}),
      .fetch_ready_o      (),
      .fetch_address_i    ({CORES{32'b0}}),
      .fetch_fresh_i      ({CORES{1'b0}}),
      .fetch_answer_o     (),
      .fetch_error_o      (),
      .fetch_word_o       (),
`endif
`ifdef ATOMESH_HAS_DEVICES
      .device_cmdval_o    (),
      .device_cmdack_i    (1'b0),
      .device_address_o   (),
      .device_be_o        (),
      .device_cmd_o       (),
      .device_wdata_o     (),
      .device_eop_o       (),
      .device_plen_o      (),
      .device_contig_o    (),
      .device_cons_o      (),
      .device_wrap_o      (),
      .device_cfixed_o    (),
      .device_clen_o      (),
      .device_srcid_o     (),
      .device_trdid_o     (),
      .device_pktid_o     (),
      .device_rspval_i    (1'b0),
      .device_rspack_o    (),
      .device_rdata_i     (32'b0),
      .device_reop_i      (1'b0),
      .device_rerror_i    (1'b0),
      .device_rsrcid_i    ({ID_W{1'b0}}),
      .device_rtrdid_i    (1'b0),
      .device_rpktid_i    (1'b0),
`endif
      .clk_i              (clk),
      .rst_i              (rst),
      .ready_o            (ready),
      .req_valid_i        (req_valid),
      .req_ready_o        (req_ready),
      .req_op_i           (req_op),
      .req_address_i      (req_address),
      .req_size_i         (req_size),
      .req_wdata_i        (req_wdata),
      .req_uncached_i     ({CORES{1'b0}}),
      .req_resume_i       (req_resume),
      .rsp_valid_o        (rsp_valid),
      .rsp_status_o       (rsp_status),
      .rsp_rdata_o        (rsp_rdata),
      .rsp_depth_o        (rsp_depth),
      .abort_o            (abort),
      .phase_o            ()
  );

  // The tasks set `next_*` at a falling edge, and the ports follow before the rising one. Verilator
  // 5.006 does not propagate a write to part of a vector from a task that waits.
  always begin
    #2 {req_valid, req_resume, req_op} = {next_valid, next_resume, next_op};
    {req_address, req_size, req_wdata} = {next_address, next_size, next_wdata};
    #3 clk = 1'b1;
    #5 clk = 1'b0;
  end

  integer cycles = 0;  // since `ready`
  always @(posedge clk) if (!rst && ready) cycles <= cycles + 1;

  // Each core's last response.
  reg [31:0] last_rdata[0:CORES-1];
  reg [CORES-1:0] aborted = 0;
  integer aborts = 0;

  task fail(input [8*48-1:0] why);
    begin
      $display("FAIL: %0s", why);
      $finish;
    end
  endtask

  // Drives one request, from a falling edge to the falling edge that sees its response.
  task automatic request(input integer core, input [`ATOMESH_OP_W-1:0] op, input [31:0] address,
                         input [1:0] size, input [31:0] wdata);
    reg [`ATOMESH_STATUS_W-1:0] status;
    integer waited;
    begin
      next_op[core*`ATOMESH_OP_W+:`ATOMESH_OP_W] = op;
      next_address[core*32+:32] = address;
      next_size[core*2+:2] = size;
      next_wdata[core*64+:64] = {32'b0, wdata};
      next_resume[core] = aborted[core];
      next_valid[core] = 1'b1;
      if (req_ready[core] !== 1'b1) fail("a port with nothing outstanding is not ready");
      @(negedge clk) next_valid[core] = 1'b0;

      for (waited = 0; rsp_valid[core] === 1'b0; waited = waited + 1) begin
        if (waited == TIMEOUT) fail("a request gets no response");
        @(negedge clk);
      end
      status = rsp_status[core*`ATOMESH_STATUS_W+:`ATOMESH_STATUS_W];
      if ((rsp_valid[core] && status < `ATOMESH_STATUS_ERROR_ADDRESS) !== 1'b1)
        fail("a response is an error, or unknown");
      last_rdata[core] = rsp_rdata[core*64+:32];
      aborted[core] = status != `ATOMESH_STATUS_OK;
    end
  endtask

  task automatic on_word(input integer core, input [`ATOMESH_OP_W-1:0] op, input [31:0] address,
                         input [31:0] wdata);
    request(core, op, address, 2'd2, wdata);
  endtask

  task automatic expect_word(input integer core, input [31:0] address, input [31:0] expected);
    begin
      on_word(core, `ATOMESH_OP_LD, address, 0);
      if (last_rdata[core] !== expected) begin
        $display("core %0d read %h at %h, not %h", core, last_rdata[core], address, expected);
        fail("a load has the wrong value");
      end
    end
  endtask

  task automatic check_alone(input integer core);
    begin
      on_word(core, `ATOMESH_OP_ST, SCRATCH, 32'h11223344);
      request(core, `ATOMESH_OP_ST, SCRATCH + 1, 2'd0, 32'h00aa0000);
      request(core, `ATOMESH_OP_ST, SCRATCH + 2, 2'd1, 32'h0000bbcc);
      expect_word(core, SCRATCH, 32'h11aabbcc);
      on_word(core, `ATOMESH_OP_SWAP, SCRATCH, core);
      if (last_rdata[core] !== 32'h11aabbcc) fail("swap has the wrong value");
      if (`ATOMESH_TM) begin
        on_word(core, `ATOMESH_OP_BEGIN, 0, 0);
        on_word(core, `ATOMESH_OP_ST, SCRATCH, 32'hdeadbeef);
        expect_word(core, SCRATCH, 32'hdeadbeef);
        on_word(core, `ATOMESH_OP_CANCEL, 0, 0);
        if (!aborted[core] || abort[core] !== 1'b1) fail("cancel does not abort");
      end
      expect_word((core + 1) % CORES, SCRATCH, core);
    end
  endtask

  task automatic add_one(input integer core);
    reg done;
    begin
      done = !`ATOMESH_TM;
      if (done) on_word(core, `ATOMESH_OP_FETCHADD, COUNTER, 1);
      while (!done) begin
        on_word(core, `ATOMESH_OP_BEGIN, 0, 0);
        on_word(core, `ATOMESH_OP_LD, COUNTER, 0);
        if (!aborted[core]) on_word(core, `ATOMESH_OP_ST, COUNTER, last_rdata[core] + 1);
        if (!aborted[core]) on_word(core, `ATOMESH_OP_END, 0, 0);
        done = !aborted[core];
        if (!done) aborts = aborts + 1;
        if (aborts == 10000) fail("transactions never commit");
      end
    end
  endtask

  reg racing = 1'b0, passed = 1'b0;
  integer finished = 0;

  genvar rival;
  generate
    for (rival = 0; rival < RIVALS; rival = rival + 1) begin : g_rival
      initial begin
        wait (racing);
        repeat (ROUNDS) add_one(rival);
        finished = finished + 1;
      end
    end
  endgenerate

  integer turn;
  initial begin
    @(posedge clk);
    @(negedge clk) rst = 1'b0;
    while (ready === 1'b0) @(negedge clk);

    for (turn = 0; turn < CORES; turn = turn + 1) check_alone(turn);

    on_word(0, `ATOMESH_OP_ST, COUNTER, 0);
    on_word(0, `ATOMESH_OP_MEMBAR, 0, 0);
    racing = 1'b1;
    wait (finished == RIVALS);
    expect_word(CORES - 1, COUNTER, RIVALS * ROUNDS);

    $display("PASS: %0d additions, %0d aborts, %0d cycles", RIVALS * ROUNDS, aborts, cycles);
    passed = 1'b1;
    if (FINISH != 0) $finish;
  end
endmodule

`default_nettype wire
