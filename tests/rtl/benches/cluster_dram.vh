// A DRAM for a cluster with one bank, timed as that of `atomesh run`. It takes any number of bursts,
// answers them in order after LATENCY cycles, and ends the simulation at one that AXI3 forbids.
// The bench declares clk, DRAM_WORDS and LATENCY, fills `dram`, and connects `CLUSTER_DRAM.
localparam PORT_BITS = `ATOMESH_AXI_BITS, PORT_WORDS = PORT_BITS / 32, ROOM = 128;

wire axi_rst, awvalid, wvalid, wlast, arvalid;
wire [`ATOMESH_AXI_ID_W-1:0] awid, arid;
wire [31:0] awaddr, araddr;
wire [7:0] awlen, arlen;
wire [PORT_BITS-1:0] wdata;
wire [PORT_BITS/8-1:0] wstrb;

reg [31:0] dram[0:DRAM_WORDS-1];
integer cycle = 0;
always @(posedge clk) cycle <= cycle + 1;

// The bursts that await their answers, in two rings
reg [`ATOMESH_AXI_ID_W-1:0] write_id[0:ROOM-1], read_id[0:ROOM-1];
integer write_due[0:ROOM-1], read_due[0:ROOM-1], read_word[0:ROOM-1], read_len[0:ROOM-1];
reg [6:0] write_head = 0, write_tail = 0, read_head = 0, read_tail = 0;
integer write_beat = 0, read_beat = 0, lane;

wire bvalid = write_head != write_tail && cycle >= write_due[write_head];
wire rvalid = read_head != read_tail && cycle >= read_due[read_head];
wire rlast = read_beat == read_len[read_head];
wire [PORT_BITS-1:0] rdata;

genvar word;
for (word = 0; word < PORT_WORDS; word = word + 1) begin : g_rdata
  assign rdata[32*word+:32] = dram[read_word[read_head]+PORT_WORDS*read_beat+word];
end

// A write's address comes with its first beat, and holds until its last.
always @(posedge clk) begin
  if (awvalid && awlen > 15 || arvalid && arlen > 15 || awvalid && write_beat != 0
      || wvalid && wlast != (write_beat == awlen)) begin
    $display("a burst breaks the rules of AXI3");
    $finish;
  end

  if (wvalid) begin
    for (lane = 0; lane < PORT_BITS / 8; lane = lane + 1) begin
      if (wstrb[lane]) dram[awaddr/4+PORT_WORDS*write_beat+lane/4][8*lane%32+:8] <= wdata[8*lane+:8];
    end
    write_id[write_tail]  <= awid;
    write_due[write_tail] <= cycle + LATENCY;
    write_beat            <= wlast ? 0 : write_beat + 1;
    write_tail            <= write_tail + wlast;
  end
  write_head <= write_head + bvalid;

  if (arvalid) begin
    read_id[read_tail]   <= arid;
    read_due[read_tail]  <= cycle + LATENCY;
    read_word[read_tail] <= araddr / 4;
    read_len[read_tail]  <= arlen;
    read_tail            <= read_tail + 1;
  end
  if (rvalid) begin
    read_beat <= rlast ? 0 : read_beat + 1;
    read_head <= read_head + rlast;
  end

  if (axi_rst !== 1'b0) {write_head, write_tail, write_beat, read_head, read_tail, read_beat} <= 0;
end

`define CLUSTER_DRAM \
    .axi_rst_o(axi_rst), .axi_awvalid_o(awvalid), .axi_awready_i(1'b1), .axi_awid_o(awid), \
    .axi_awaddr_o(awaddr), .axi_awlen_o(awlen), .axi_wvalid_o(wvalid), .axi_wready_i(1'b1), \
    .axi_wdata_o(wdata), .axi_wstrb_o(wstrb), .axi_wlast_o(wlast), .axi_bvalid_i(bvalid), \
    .axi_bid_i(write_id[write_head]), .axi_bresp_i(2'b00), .axi_arvalid_o(arvalid), \
    .axi_arready_i(1'b1), .axi_arid_o(arid), .axi_araddr_o(araddr), .axi_arlen_o(arlen), \
    .axi_rvalid_i(rvalid), .axi_rid_i(read_id[read_head]), .axi_rdata_i(rdata), \
    .axi_rresp_i(2'b00), .axi_rlast_i(rlast)
