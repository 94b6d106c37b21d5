// The testbench's DRAM, for `--memory axi`: a slave for each bank, over a list of the words that
// are not 0. This is a part of atomesh_tb.
localparam DRAM_ROOM = 4096;
localparam [31:0] DRAM_LAST = 1024 * DRAM_KIB - 1, AXI_BYTES = AXI_BITS / 8;

wire [BANKS-1:0] awvalid, arvalid, axi_ready, wvalid, wready, wlast, bvalid, rvalid, rlast;
wire [BANKS*32-1:0] awaddr, araddr;
wire [BANKS*8-1:0] awlen, arlen;
wire [BANKS*AXI_BITS-1:0] axi_wdata, axi_rdata;
wire [BANKS*AXI_BITS/8-1:0] wstrb;
wire [BANKS*AXI_ID_W-1:0] awid, arid, axi_id;

reg [31:0] dram_address[0:DRAM_ROOM-1], dram_word[0:DRAM_ROOM-1];
integer dram_used = 0;

function automatic integer dram_place(input [31:0] address);
  integer place;
  begin
    place = 0;
    while (place < dram_used && dram_address[place] != address) place = place + 1;
    dram_place = place;
  end
endfunction

function automatic [31:0] dram_read(input [31:0] address);
  dram_read = dram_place(address) < dram_used ? dram_word[dram_place(address)] : 0;
endfunction

task automatic dram_write(input [31:0] address, input [31:0] data, input [3:0] lanes);
  reg [31:0] mask, merged;
  integer place;
  begin
    mask   = {{8{lanes[3]}}, {8{lanes[2]}}, {8{lanes[1]}}, {8{lanes[0]}}};
    merged = dram_read(address) & ~mask | data & mask;
    place  = dram_place(address);
    if (place == DRAM_ROOM) fail("the testbench's DRAM is full");
    if (place == dram_used && merged !== 0) dram_used = dram_used + 1;
    dram_address[place] = address;
    dram_word[place]    = merged;
  end
endtask

function automatic [AXI_BITS-1:0] dram_read_beat(input [31:0] address);
  integer at;
  for (at = 0; at < AXI_BYTES; at = at + 4) dram_read_beat[8*at+:32] = dram_read(address + at);
endfunction

task automatic dram_write_beat(input [31:0] address, input [AXI_BITS-1:0] data,
                               input [AXI_BYTES-1:0] lanes);
  integer at;
  for (at = 0; at < AXI_BYTES; at = at + 4) dram_write(address + at, data[8*at+:32], lanes[at+:4]);
endtask

genvar bank;
generate
  for (bank = 0; bank < BANKS; bank = bank + 1) begin : g_dram
    localparam [1:0] IDLE = 2'd0, WRITE = 2'd1, WRITTEN = 2'd2, READ = 2'd3;

    reg [1:0] state;
    reg [31:0] address;
    reg [AXI_BITS-1:0] data;
    reg [7:0] left;
    reg [AXI_ID_W-1:0] id;

    assign {axi_ready[bank], wready[bank]} = {state == IDLE, state == WRITE};
    assign {bvalid[bank], rvalid[bank], rlast[bank]} = {state == WRITTEN, state == READ, left == 0};
    assign axi_rdata[bank*AXI_BITS+:AXI_BITS] = data;
    assign axi_id[bank*AXI_ID_W+:AXI_ID_W] = id;

    always @(posedge clk) begin
      if (state == READ || state == WRITE) begin
        if (address - `ATOMESH_DRAM_BASE > DRAM_LAST) fail("a burst is outside the DRAM");
        if (left > 15) fail("a burst has more than AXI3's 16 beats");
      end
      if (state == WRITE && wvalid[bank] && wlast[bank] != (left == 0))
        fail("wlast does not agree with awlen");
    end

    // It serves one burst at a time, writes first. A bank always takes what it is sent.
    always @(posedge clk) begin
      if (state == IDLE)
        id <= awvalid[bank] ? awid[bank*AXI_ID_W+:AXI_ID_W] : arid[bank*AXI_ID_W+:AXI_ID_W];
      if (rst || state == WRITTEN || state == READ && left == 0) state <= IDLE;
      else if (state == READ) begin
        {address, left} <= {address + AXI_BYTES, left - 8'd1};
        data <= dram_read_beat(address + AXI_BYTES);
      end else if (state == WRITE && wvalid[bank]) begin
        dram_write_beat(address, axi_wdata[bank*AXI_BITS+:AXI_BITS],
                        wstrb[bank*AXI_BYTES+:AXI_BYTES]);
        {address, left} <= {address + AXI_BYTES, left - 8'd1};
        if (wlast[bank]) state <= WRITTEN;
      end else if (state == IDLE && awvalid[bank]) begin
        {state, address, left} <= {WRITE, awaddr[bank*32+:32], awlen[bank*8+:8]};
      end else if (state == IDLE && arvalid[bank]) begin
        {state, address, left} <= {READ, araddr[bank*32+:32], arlen[bank*8+:8]};
        data <= dram_read_beat(araddr[bank*32+:32]);
      end
    end
  end
endgenerate
