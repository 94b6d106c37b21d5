// A bank's directory entries in DRAM, behind a direct-mapped write-back cache of fixed size.
//
// An evicted entry goes to DRAM, so no line has to be recalled and the protocol is unchanged. Reset
// clears the entries in DRAM, and fills the cache with the first of them.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_entry_cache #(`ATOMESH_UNIT_PARAMS) (
    input  wire            clk_i,
    input  wire            rst_i,
    input  wire [ID_W-1:0] id_i,
    output wire            ready_o,
    output wire            idle_o,

    // As in atomesh_bank_sram. An entry is written only directly after it has been read.
    input  wire                   entry_valid_i,
    output wire                   entry_ready_o,
    input  wire                   entry_write_i,
    input  wire [BANK_LINE_W-1:0] entry_line_i,
    input  wire [    ENTRY_W-1:0] entry_wdata_i,
    output wire                   entry_rvalid_o,
    output wire [    ENTRY_W-1:0] entry_rdata_o,

    // Bursts, as in atomesh_axi_master
    output wire        burst_req_o,
    input  wire        burst_grant_i,
    output wire        burst_write_o,
    output wire [31:0] burst_address_o,
    output wire [ 7:0] burst_last_beat_o,
    input  wire        burst_done_i,
    output wire [31:0] burst_wdata_o,
    input  wire        burst_wtaken_i,
    input  wire        burst_rvalid_i,
    input  wire [31:0] burst_rdata_i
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
  reg burst_started_q;  // this state's burst has been granted
  reg [LINE_W:0] line_q;
  reg [TAG_W-1:0] victim_tag_q;
  reg [21:0] cleared_kib_q;
  reg [32*WORDS-1:0] words_q, cached_words;

  wire init_busy, cached_dirty;
  wire [INDEX_W-1:0] init_index;
  wire [TAG_W-1:0] cached_tag;
  wire [ENTRY_W-1:0] cached_entry;

  wire [LINE_W:0] line = state_q == READY ? {1'b0, entry_line_i} : line_q;
  wire clearing = state_q == CLEAR;
  wire responding = state_q == RESPONSE;
  wire hit = cached_tag == line_q[INDEX_W+:TAG_W];
  wire entry_accepted = entry_valid_i && entry_ready_o;
  wire [32*WORDS+31:0] shifted_words = {burst_rdata_i, words_q};

  assign ready_o        = !clearing && !init_busy;
  assign idle_o         = entry_ready_o;
  assign entry_ready_o  = state_q == READY && !init_busy;
  assign entry_rvalid_o = state_q == COMPARE && hit || responding;
  assign entry_rdata_o  = responding ? words_q[ENTRY_W-1:0] : cached_entry;

  reg [31:0] offset;
  always @* begin
    {offset, cached_words} = 0;
    cached_words[ENTRY_W-1:0] = cached_entry;
    offset[LINE_W:0] = state_q == EVICT ? {victim_tag_q, line_q[INDEX_W-1:0]} : line_q;
    offset = clearing ? {cleared_kib_q, 10'b0} : offset * 4 * WORDS;
  end

  assign burst_req_o       = (clearing || state_q == EVICT || state_q == FETCH) && !burst_started_q;
  assign burst_write_o     = state_q != FETCH;
  assign burst_address_o   = START + STRIDE * {{32 - ID_W{1'b0}}, id_i} + offset;
  assign burst_last_beat_o = clearing ? 8'd255 : LAST_BEAT[7:0];
  assign burst_wdata_o     = clearing ? 32'b0 : shifted_words[31:0];

  always @(posedge clk_i) begin
    case (state_q)
      CLEAR:   if (burst_done_i && cleared_kib_q == LAST_KIBIBYTE[21:0]) state_q <= READY;
      READY:   if (entry_accepted && !entry_write_i) state_q <= COMPARE;
      COMPARE: state_q <= hit ? READY : cached_dirty ? EVICT : FETCH;
      EVICT:   if (burst_done_i) state_q <= FETCH;
      FETCH:   if (burst_done_i) state_q <= RESPONSE;
      default: state_q <= READY;
    endcase

    line_q          <= line;
    burst_started_q <= burst_grant_i || burst_started_q && !burst_done_i;
    if (clearing && burst_done_i) cleared_kib_q <= cleared_kib_q + 22'd1;
    if (state_q == COMPARE) {victim_tag_q, words_q} <= {cached_tag, cached_words};
    else if (burst_wtaken_i || burst_rvalid_i) words_q <= shifted_words[32+:32*WORDS];

    if (rst_i) {state_q, burst_started_q, cleared_kib_q} <= {CLEAR, 23'b0};
  end

  wire [ENTRY_W-1:0] write_entry = responding ? words_q[ENTRY_W-1:0] : entry_wdata_i;
  wire [TAG_W+ENTRY_W:0] write_slot = init_busy ? 0
                                    : {!responding, line[INDEX_W+:TAG_W], write_entry};

  atomesh_ram_init #(
      .DEPTH  (2 ** INDEX_W),
      .INDEX_W(INDEX_W)
  ) u_init (
      .clk_i  (clk_i),
      .rst_i  (rst_i),
      .busy_o (init_busy),
      .index_o(init_index)
  );

  atomesh_ram #(
      .DEPTH  (2 ** INDEX_W),
      .INDEX_W(INDEX_W),
      .LANE_W (1 + TAG_W + ENTRY_W)
  ) u_slots (
      .clk_i        (clk_i),
      .write_i      (init_busy || responding || entry_accepted && entry_write_i),
      .write_index_i(init_busy ? init_index : line[INDEX_W-1:0]),
      .write_data_i (write_slot),
      .read_i       (entry_accepted),
      .read_index_i (line[INDEX_W-1:0]),
      .read_data_o  ({cached_dirty, cached_tag, cached_entry})
  );

  `ATOMESH_ASSERT(!(entry_accepted && entry_write_i) || line == line_q,
                  "an entry is written without having been read")
endmodule

`default_nettype wire
