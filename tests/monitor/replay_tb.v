// Offers each core's requests from requests.hex, none before its cycle, under a monitor.
// +stop=N stops the monitor in that cycle, +reset=N resets the design, and +finish=N just ends.
// The macro FORCED names a port that is X from cycle 3 on.
`include "atomesh_defs.vh"

module replay_tb;
  parameter MONITOR_LINE_WORDS = `ATOMESH_LINE_WORDS;
  localparam CORES = `ATOMESH_CORES, ROOM = 4096;

  reg clk = 0, rst = 1, stop = 0;
  wire ready, stopped;
  reg [CORES-1:0] valid = 0, resume = 0, uncached = 0;
  reg [CORES*5-1:0] op = 0;
  reg [CORES*2-1:0] size = 0;
  reg [CORES*32-1:0] address = 0;
  reg [CORES*64-1:0] wdata = 0;
  wire [CORES-1:0] req_ready, rsp_valid;
  wire [CORES*5-1:0] status;

  atomesh_top u_top (
      .clk_i(clk), .rst_i(rst), .ready_o(ready), .req_valid_i(valid), .req_ready_o(req_ready),
      .req_op_i(op), .req_address_i(address), .req_size_i(size), .req_wdata_i(wdata),
      .req_uncached_i(uncached), .req_resume_i(resume), .rsp_valid_o(rsp_valid),
      .rsp_status_o(status), .rsp_rdata_o(), .rsp_depth_o(), .abort_o(), .phase_o());

  atomesh_monitor #(.LINE_WORDS(MONITOR_LINE_WORDS)) u_monitor (
      `ATOMESH_MONITOR_PORTS(u_top), .stop_i(stop), .stopped_o(stopped));

  // {cycle: 32, valid: 4, uncached: 4, op: 8, size: 4, address: 32, wdata: 64}
  reg [147:0] requests[0:CORES*ROOM-1], request;
  integer next[0:CORES-1];
  integer core, cycle = -1, stop_at, reset_at, finish_at;
  reg [CORES-1:0] aborted = 0;

  initial begin
    $readmemh("requests.hex", requests);
    for (core = 0; core < CORES; core = core + 1) next[core] = core * ROOM;
    if (!$value$plusargs("stop=%d", stop_at)) stop_at = -2;
    if (!$value$plusargs("reset=%d", reset_at)) reset_at = -2;
    if (!$value$plusargs("finish=%d", finish_at)) finish_at = -2;
  end

  always #5 clk = !clk;

`ifdef FORCED
  initial begin
    wait (cycle == 3);
    force u_top.`FORCED = 'bx;
  end
`endif

  reg clocked = 0;
  always @(posedge clk) clocked <= 1;

  always @(negedge clk) if (clocked) begin
    if (cycle >= 0 || ready) cycle = cycle + 1;
    rst <= cycle == reset_at;
    if (cycle == stop_at) stop <= 1;
    if (stopped || cycle == finish_at) $finish;
    for (core = 0; core < CORES; core = core + 1) begin
      if (rsp_valid[core]) aborted[core] = status[core*5+:5] != 0 && status[core*5+:5] < 16;
      if (rst) aborted[core] = 0;
      request = requests[next[core]];
      valid[core] <= 0;
      if (ready && req_ready[core] && cycle >= request[147:116]) begin
        next[core] = next[core] + 1;
        valid[core]          <= request[112];
        uncached[core]       <= request[108];
        op[core*5+:5]        <= request[104:100];
        size[core*2+:2]      <= request[97:96];
        address[core*32+:32] <= request[95:64];
        wdata[core*64+:64]   <= request[63:0];
        resume[core]         <= aborted[core];
      end
    end
  end
endmodule
