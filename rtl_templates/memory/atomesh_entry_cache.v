// A bank's directory entries in DRAM, behind a direct-mapped write-back cache of fixed size.
//
// An entry that leaves the cache is not lost, so no copy has to be recalled and the protocol is the
// same. Reset clears the entries in DRAM, and fills the cache with the first of them.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_entry_cache #(`ATOMESH_UNIT_PARAMS) (
    input  wire                     clk_i,
    input  wire                     rst_i,
    input  wire [ID_W-1:0] id_i,
    output wire                     ready_o,
    output wire                     idle_o,

    // As atomesh_bank_sram's. An entry is written only straight after it has been read.
    input  wire                            entry_valid_i,
    output wire                            entry_ready_o,
    input  wire                            entry_write_i,
    input  wire [BANK_LINE_W-1:0] entry_line_i,
    input  wire [    ENTRY_W-1:0] entry_wdata_i,
    output wire                            entry_rvalid_o,
    output wire [    ENTRY_W-1:0] entry_rdata_o,

    // Bursts, as atomesh_axi_master's
    output wire        wants_o,
    input  wire        granted_i,
    output wire        write_o,
    output wire [31:0] address_o,
    output wire [ 7:0] last_beat_o,
    input  wire        done_i,
    output wire [31:0] wdata_o,
    input  wire        wtaken_i,
    input  wire        rvalid_i,
    input  wire [31:0] rdata_i
);
  localparam LINE_W = BANK_LINE_W;
  localparam INDEX_W = `ATOMESH_INDEX_W(`ATOMESH_MIN(DIRECTORY_CACHE, SHARED_LINES));
  localparam TAG_W = LINE_W + 1 - INDEX_W;
  localparam WORDS = ENTRY_WORDS;
  localparam [31:0] START = 1024 * DIRECTORY_START_KIB, STRIDE = 1024 * DIRECTORY_KIB;
  localparam [31:0] LAST_BEAT = WORDS - 1, LAST_KIBIBYTE = DIRECTORY_KIB - 1;

  localparam [2:0] CLEAR = 3'd0, READY = 3'd1, COMPARE = 3'd2, EVICT = 3'd3, FETCH = 3'd4;
  localparam [2:0] RESPONSE = 3'd5;

  reg [2:0] state_q;
  reg asked_q;  // this state's burst has been granted
  reg [LINE_W:0] line_q;
  reg [TAG_W-1:0] victim_q;
  reg [21:0] cleared_q;  // kibibytes
  reg [32*WORDS-1:0] words_q, loaded;

  wire sweeping, dirty;
  wire [INDEX_W-1:0] swept;
  wire [TAG_W-1:0] tag;
  wire [ENTRY_W-1:0] cached;

  wire [LINE_W:0] line = state_q == READY ? {1'b0, entry_line_i} : line_q;
  wire clearing = state_q == CLEAR;
  wire answering = state_q == RESPONSE;
  wire hit = tag == line_q[INDEX_W+:TAG_W];
  wire taken = entry_valid_i && entry_ready_o;
  wire [32*WORDS+31:0] shifted = {rdata_i, words_q};

  assign ready_o        = !clearing && !sweeping;
  assign idle_o         = entry_ready_o;
  assign entry_ready_o  = state_q == READY && !sweeping;
  assign entry_rvalid_o = state_q == COMPARE && hit || answering;
  assign entry_rdata_o  = answering ? words_q[ENTRY_W-1:0] : cached;

  reg [31:0] offset;
  always @* begin
    {offset, loaded} = 0;
    loaded[ENTRY_W-1:0] = cached;
    offset[LINE_W:0] = state_q == EVICT ? {victim_q, line_q[INDEX_W-1:0]} : line_q;
    offset = clearing ? {cleared_q, 10'b0} : offset * 4 * WORDS;
  end

  assign wants_o     = (clearing || state_q == EVICT || state_q == FETCH) && !asked_q;
  assign write_o     = state_q != FETCH;
  assign address_o   = START
                     + STRIDE * {{32 - ID_W{1'b0}}, id_i} + offset;
  assign last_beat_o = clearing ? 8'd255 : LAST_BEAT[7:0];
  assign wdata_o     = clearing ? 32'b0 : shifted[31:0];

  always @(posedge clk_i) begin
    case (state_q)
      CLEAR:   if (done_i && cleared_q == LAST_KIBIBYTE[21:0]) state_q <= READY;
      READY:   if (taken && !entry_write_i) state_q <= COMPARE;
      COMPARE: state_q <= hit ? READY : dirty ? EVICT : FETCH;
      EVICT:   if (done_i) state_q <= FETCH;
      FETCH:   if (done_i) state_q <= RESPONSE;
      default: state_q <= READY;
    endcase

    line_q  <= line;
    asked_q <= granted_i || asked_q && !done_i;
    if (clearing && done_i) cleared_q <= cleared_q + 22'd1;
    if (state_q == COMPARE) {victim_q, words_q} <= {tag, loaded};
    else if (wtaken_i || rvalid_i) words_q <= shifted[32+:32*WORDS];

    if (rst_i) {state_q, asked_q, cleared_q} <= {CLEAR, 23'b0};
  end

  wire [ENTRY_W-1:0] stored = answering ? words_q[ENTRY_W-1:0] : entry_wdata_i;
  wire [TAG_W+ENTRY_W:0] slot = sweeping ? 0 : {!answering, line[INDEX_W+:TAG_W], stored};

  atomesh_sweep #(
      .DEPTH  (2 ** INDEX_W),
      .INDEX_W(INDEX_W)
  ) u_sweep (
      .clk_i  (clk_i),
      .rst_i  (rst_i),
      .busy_o (sweeping),
      .index_o(swept)
  );

  atomesh_ram #(
      .DEPTH  (2 ** INDEX_W),
      .INDEX_W(INDEX_W),
      .LANE_W (1 + TAG_W + ENTRY_W)
  ) u_slots (
      .clk_i        (clk_i),
      .write_i      (sweeping || answering || taken && entry_write_i),
      .write_index_i(sweeping ? swept : line[INDEX_W-1:0]),
      .write_data_i (slot),
      .read_i       (taken),
      .read_index_i (line[INDEX_W-1:0]),
      .read_data_o  ({dirty, tag, cached})
  );

  `ATOMESH_ASSERT(!(taken && entry_write_i) || line == line_q, "an entry is written unread")
endmodule

`default_nettype wire
