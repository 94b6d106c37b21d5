// What the benches share: atomesh_soc with two Wishbone masters and one VCI initiator, as tasks.
parameter BIG_ENDIAN = 0, BUS_ERRORS = 1, ROUNDS = 8;
localparam PATIENCE = 60, RMW_PATIENCE = 100;
localparam [31:0] BEYOND = `ATOMESH_MEMORY_BYTES;

reg clk = 1'b0, rst = 1'b1;
always #5 clk = !clk;

reg [1:0] stb = 0, we;
reg [1:0] held = 0;  // CYC stays high between transfers
reg [7:0] sel;
reg [63:0] adr, wdata;
wire [63:0] rdata;
wire [1:0] ack, err, irq, cpu_rst;

reg cmdval = 1'b0, eop, contig = 1'b1, cons = 1'b0, wrap = 1'b0, rspack = 1'b0;
reg [31:0] address, cell_data;
reg [3:0] be;
reg [1:0] cmd;
reg [7:0] plen;
reg [15:0] ids = 0;
wire cmdack, rspval, reop, rerror;
wire [31:0] response;
wire [15:0] response_ids;

reg [2:0] fetch_valid = 0, fetch_fresh;
reg [95:0] fetch_address;
wire [2:0] fetch_ready, fetch_answer, fetch_error;
wire [95:0] fetch_word;

// A device of one register, which counts a read's cells as SoCLib's targets do.
wire device_cmdval, device_rspack;
wire [1:0] device_cmd;
wire [3:0] device_be;
wire [7:0] device_plen;
wire [31:0] device_wdata;
wire [1:0] skipped = device_be[0] ? 0 : device_be[1] ? 1 : device_be[2] ? 2 : 3;
reg [31:0] device_register = 0;
reg [7:0] device_cells = 0, last_plen;

always @(posedge clk) begin
  if (device_cells != 0) device_cells <= device_cells - device_rspack;
  else if (device_cmdval === 1'b1) begin
    last_plen    <= device_plen;
    device_cells <= device_cmd == `ATOMESH_CMD_READ ? (device_plen + skipped + 3) / 4 : 1;
    if (device_cmd == `ATOMESH_CMD_WRITE) device_register <= device_wdata;
  end
end

// One bank's DRAM, which takes every write and answers every read with SLVERR.
wire arvalid, wvalid, wlast;
wire [7:0] arlen;
reg [8:0] beats = 0;
reg bvalid = 1'b0;
wire [`ATOMESH_AXI_ID_W-1:0] awid, arid;
reg [`ATOMESH_AXI_ID_W-1:0] bid, rid;

always @(posedge clk) begin
  bvalid <= (wvalid && wlast) === 1'b1;
  bid    <= awid;
  if (beats != 0) beats <= beats - 1;
  else if (arvalid === 1'b1) {beats, rid} <= {arlen + 9'd1, arid};
end

atomesh_soc #(
    .VCI_PORTS(1), .BIG_ENDIAN(BIG_ENDIAN), .BUS_ERRORS(BUS_ERRORS), .COUNTERS(1), .PATIENCE(PATIENCE),
    .RMW_PATIENCE(RMW_PATIENCE)
) u_soc (
`ifdef ATOMESH_HAS_ICACHE
    .fetch_valid_i(fetch_valid), .fetch_ready_o(fetch_ready), .fetch_address_i(fetch_address),
    .fetch_fresh_i(fetch_fresh), .fetch_answer_o(fetch_answer), .fetch_error_o(fetch_error),
    .fetch_word_o(fetch_word),
`endif
`ifdef ATOMESH_HAS_AXI
    .axi_awready_i(1'b1), .axi_wvalid_o(wvalid), .axi_wready_i(1'b1), .axi_wlast_o(wlast),
    .axi_bvalid_i(bvalid), .axi_bid_i(bid), .axi_bresp_i(2'b00), .axi_arvalid_o(arvalid),
    .axi_arready_i(beats == 0), .axi_arlen_o(arlen), .axi_rvalid_i(beats != 0), .axi_rid_i(rid),
    .axi_rdata_i(32'b0), .axi_rresp_i(2'b10), .axi_rlast_i(beats == 1),
    .axi_awid_o(awid), .axi_arid_o(arid),
`endif
`ifdef ATOMESH_HAS_DEVICES
    .device_cmdval_o(device_cmdval), .device_cmdack_i(device_cells == 0), .device_cmd_o(device_cmd),
    .device_be_o(device_be), .device_plen_o(device_plen), .device_wdata_o(device_wdata),
    .device_rspval_i(device_cells != 0), .device_rspack_o(device_rspack), .device_rerror_i(1'b0),
    .device_rdata_i(device_register), .device_reop_i(device_cells == 1),
`endif
    .clk_i(clk), .rst_i(rst), .ready_o(),
    .wb_cyc_i(stb | held), .wb_stb_i(stb), .wb_we_i(we), .wb_adr_i(adr), .wb_sel_i(sel), .wb_dat_i(wdata),
    .wb_dat_o(rdata), .wb_ack_o(ack), .wb_err_o(err), .cpu_irq_o(irq), .cpu_rst_o(cpu_rst),
    .vci_cmdval_i(cmdval), .vci_cmdack_o(cmdack), .vci_address_i(address), .vci_be_i(be),
    .vci_cmd_i(cmd), .vci_wdata_i(cell_data), .vci_eop_i(eop), .vci_plen_i(plen),
    .vci_contig_i(contig), .vci_cons_i(cons), .vci_wrap_i(wrap), .vci_cfixed_i(1'b0), .vci_clen_i(1'b0),
    .vci_srcid_i(ids[7:0]), .vci_trdid_i(ids[11:8]), .vci_pktid_i(ids[15:12]),
    .vci_rspval_o(rspval), .vci_rspack_i(rspack), .vci_rdata_o(response), .vci_reop_o(reop),
    .vci_rerror_o(rerror), .vci_rsrcid_o(response_ids[7:0]), .vci_rtrdid_o(response_ids[11:8]),
    .vci_rpktid_o(response_ids[15:12])
);

task automatic check(input holds, input [8*64-1:0] what);
  if (holds !== 1'b1) begin
    $display("FAIL at %0t: %0s", $time, what);
    $finish;
  end
endtask

initial #(400000 + 40000 * ROUNDS) check(0, "the bench ends");

task start;
  begin
    repeat (2) @(negedge clk);
    check(&cpu_rst, "reset reaches the CPUs");
    rst = 1'b0;
    while (cpu_rst != 0) @(negedge clk);
  end
endtask

task pass;
  begin
    $display("PASS");
    $finish;
  end
endtask

// ---------------------------------------------------------------- Wishbone

localparam ACKED = 0, FAILED = 1, RESET = 2;
reg [31:0] word[0:1];  // what each master last read
reg [1:0] ending[0:1];

task automatic cycle(input c, input write, input [31:0] at, input [3:0] lanes, input [31:0] data);
  begin
    {stb[c], we[c], adr[32*c+:32], sel[4*c+:4], wdata[32*c+:32]} = {1'b1, write, at, lanes, data};
    @(negedge clk);
    while (!ack[c] && !err[c] && !cpu_rst[c]) @(negedge clk);
    check(!(ack[c] && err[c]), "a cycle has one ending");
    word[c]   = rdata[32*c+:32];
    ending[c] = ack[c] ? ACKED : err[c] ? FAILED : RESET;
    @(negedge clk) {stb[c], we[c], adr[32*c+:32], wdata[32*c+:32]} = {1'b0, 65'bx};
    while (cpu_rst[c]) @(negedge clk);
  end
endtask

task automatic store(input c, input [31:0] at, input [31:0] data);
  begin
    cycle(c, 1, at, 4'hf, data);
    check(ending[c] == ACKED, "a write is acknowledged");
  end
endtask

task automatic load(input c, input [31:0] at);
  begin
    cycle(c, 0, at, 4'hf, 0);
    check(ending[c] == ACKED, "a read is acknowledged");
  end
endtask

task automatic expect_word(input c, input [31:0] at, input [31:0] value, input [8*64-1:0] what);
  begin
    load(c, at);
    check(word[c] === value, what);
  end
endtask

// Spelled out, since programs are built against these addresses.
localparam [31:0] STATUS = 'hffffff00, CORE = 'hffffff04, TRIES = 'hffffff08, INTERRUPT = 'hffffff0c;
localparam [31:0] TRY = 'hffffff58, BEGIN_OPEN = 'hffffff5c;
localparam [31:0] BEGIN = 'hffffff10, END = 'hffffff14, ABORT = 'hffffff18, CANCEL = 'hffffff1c;
localparam [31:0] CHECKPOINT = 'hffffff20, RESUME = 'hffffff24, FENCE = 'hffffff28;
localparam [31:0] LOG_ADDRESS = 'hffffff2c, LOG_SIZE = 'hffffff30, ATOMIC_ADDRESS = 'hffffff34;
localparam [31:0] ATOMIC_VALUE = 'hffffff38, SWAP = 'hffffff3c, CAS = 'hffffff40;
localparam [31:0] FETCH_ADD = 'hffffff44, COUNTER_HIGH = 'hffffff48;
localparam [31:0] ERROR_ADDRESS = 'hffffff4c, RESETS = 'hffffff50, RELEASE = 'hffffff54;
localparam [31:0] COUNTERS = 'hffffff80;

// ---------------------------------------------------------------- VCI

localparam [1:0] SC = 0, READ = 1, WRITE = 2, LOCKED_READ = 3;

reg [31:0] cells[0:63];  // of the last response
reg [63:0] errors;
integer received, seed = 1;

task send(input [1:0] command, input [31:0] at, input [7:0] bytes, input [3:0] lanes,
          input [31:0] data, input last);
  begin
    repeat ($random(seed) & 1) @(negedge clk);
    {cmdval, cmd, address, plen, be, cell_data, eop} = {1'b1, command, at, bytes, lanes, data, last};
    while (!cmdack) @(negedge clk);
    @(negedge clk) {cmdval, cmd, address, plen, be, cell_data, eop} = {1'b0, 79'bx};
  end
endtask

task receive;
  reg last;
  begin
    {received, errors, last} = 0;
    while (!last) begin
      while (!rspval) @(negedge clk);
      {cells[received], errors[received], last} = {response, rerror, reop};
      repeat ($random(seed) & 3) @(negedge clk);
      check({rspval, response, rerror, reop, response_ids} ===
            {1'b1, cells[received], errors[received], last, ids}, "a response holds, with its ids");
      rspack = 1'b1;
      @(negedge clk) rspack = 1'b0;
      received = received + 1;
    end
    ids = ids + 16'h1357;
  end
endtask

task packet(input [1:0] command, input [31:0] at, input [7:0] bytes, input [31:0] data);
  begin
    send(command, at, bytes, 4'hf, data, 1);
    receive;
  end
endtask

// The word that a bus of this byte order sees, given the bytes in the order of their addresses.
function [31:0] on_bus(input [31:0] bytes);
  on_bus = BIG_ENDIAN ? bytes : {bytes[7:0], bytes[15:8], bytes[23:16], bytes[31:24]};
endfunction

function [31:0] mask_of(input [3:0] lanes);
  mask_of = {{8{lanes[3]}}, {8{lanes[2]}}, {8{lanes[1]}}, {8{lanes[0]}}};
endfunction
