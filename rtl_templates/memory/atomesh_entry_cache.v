// A bank's directory entries in DRAM, behind a direct-mapped write-through cache of fixed size.
//
// An entry that misses goes straight to its register, and enters the cache when it is written back.
// If it has changed, it then also goes to DRAM, and its register keeps the line until it is there.
// So an entry can leave the cache at any time, and commands never wait for each other's slots.
// Beside an L2 the cache is write-back instead: see atomesh_l2_entry_slots.
//
// Reset clears the entries in DRAM, with a transfer outstanding for each register, and fills the
// cache with the first of them.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_entry_cache #(`ATOMESH_UNIT_PARAMS) (
    input  wire            clk_i,
    input  wire            rst_i,
    input  wire [ID_W-1:0] id_i,
    output wire            ready_o,
    output wire            idle_o,

    // As in atomesh_bank_sram
    input  wire                   entry_valid_i,
    input  wire                   entry_write_i,
    input  wire [     MSHR_W-1:0] entry_mshr_i,
    input  wire [BANK_LINE_W-1:0] entry_line_i,
    input  wire [    ENTRY_W-1:0] entry_wdata_i,
    output reg                    entry_rvalid_o,
    output reg  [     MSHR_W-1:0] entry_rmshr_o,
    output reg  [    ENTRY_W-1:0] entry_rdata_o,
    output wire [ BANK_MSHRS-1:0] entry_writing_o,
    output wire                   entry_miss_o,

    // The registers for which a burst is due to read the entry, or may be in a cycle or two
    output wire [BANK_MSHRS-1:0] may_read_o,

    // Transfers, in beats of the AXI port. Addresses are relative to the DRAM's base.
    output wire              burst_valid_o,
    input  wire              burst_taken_i,
    output wire              burst_write_o,
    output wire [MSHR_W-1:0] burst_mshr_o,
    output wire [      31:0] burst_address_o,
    output wire [       5:0] burst_last_beat_o,

    input wire                read_valid_i,
    input wire [  MSHR_W-1:0] read_mshr_i,
    input wire [         5:0] read_beat_i,
    input wire                read_last_i,
    input wire [AXI_BITS-1:0] read_data_i,

    input  wire [    MSHR_W-1:0] write_mshr_i,
    input  wire [           5:0] write_beat_i,
    output wire [  AXI_BITS-1:0] write_data_o,
    output wire [AXI_BITS/8-1:0] write_strobes_o,
    input  wire [BANK_MSHRS-1:0] written_i
);
  localparam N = BANK_MSHRS;
  localparam INDEX_W = `ATOMESH_INDEX_W(`ATOMESH_MIN(DIRECTORY_CACHE, SHARED_LINES));
  localparam [31:0] START = 1024 * DIRECTORY_START_KIB, STRIDE = 1024 * DIRECTORY_KIB;

  // An entry is one or more parts, each in a beat. A narrow one has one of the beat's lanes.
  localparam PART_W = `ATOMESH_MIN(32 * ENTRY_WORDS, AXI_BITS);
  localparam PARTS = `ATOMESH_AXI_BEATS(ENTRY_WORDS);
  localparam LANES = AXI_BITS / PART_W;
  localparam [31:0] LAST_PART = PARTS - 1, LAST_LANE = LANES - 1;

  // Reset clears blocks of this size.
  localparam BLOCK_BEATS = `ATOMESH_MAX(PARTS, 16);
  localparam BLOCK_BITS = $clog2(BLOCK_BEATS * AXI_BITS / 8);
  localparam BLOCKS = DIRECTORY_KIB << 10 - BLOCK_BITS;
  localparam BLOCK_W = $clog2(BLOCKS);
  localparam [31:0] LAST_BLOCK = BLOCKS - 1, LAST_OF_BLOCK = BLOCK_BEATS - 1;

  reg [N-1:0] writing_q;
  wire [N-1:0] storing, behind;

  // ---------------------------------------------------------------- Reset

  reg clearing_q, clear_due_q;
  reg [BLOCK_W-1:0] block_q;

  wire init_busy;
  wire [INDEX_W-1:0] init_index;

  assign ready_o         = !clearing_q && !init_busy;
  assign entry_writing_o = writing_q & {N{!clearing_q}} | storing;

  always @(posedge clk_i) begin
    if (clear_due_q && burst_taken_i) begin
      {clear_due_q, block_q} <= {block_q != LAST_BLOCK[BLOCK_W-1:0], block_q + 1'b1};
    end
    if (!clear_due_q && writing_q == 0) clearing_q <= 1'b0;
    if (rst_i) {clearing_q, clear_due_q, block_q} <= {2'b11, {BLOCK_W{1'b0}}};
  end

  atomesh_ram_init #(.DEPTH(2 ** INDEX_W), .INDEX_W(INDEX_W)) u_init (
      .clk_i  (clk_i),
      .rst_i  (rst_i),
      .busy_o (init_busy),
      .index_o(init_index)
  );

  // ---------------------------------------------------------------- The cache

  reg comparing_q;
  reg [MSHR_W-1:0] compared_mshr_q;
  reg [N-1:0] read_due_q, write_due_q, arrived_q;

  wire arrived_valid;
  wire [MSHR_W-1:0] arrived_mshr;
  wire [ENTRY_W-1:0] cached_entry, arrived_entry, entry_as_read;

  // What the slots find, and the line and the entry that a register may have to transfer
  wire hit, notes_line, notes_entry, writes;
  wire [MSHR_W-1:0] noted_mshr;
  wire [BANK_LINE_W-1:0] noted_line;
  wire [ENTRY_W-1:0] noted_entry;

  wire [BANK_LINE_W:0] line = {1'b0, noted_line};
  wire lookup = entry_valid_i && !entry_write_i && ready_o;
  wire store = entry_valid_i && entry_write_i;
  wire changed = entry_wdata_i != entry_as_read;
  wire deliver = arrived_valid && !comparing_q;
  wire [N-1:0] to_write = `ATOMESH_MSHR_SET(writes, noted_mshr);
  wire [N-1:0] issued = `ATOMESH_MSHR_SET(burst_taken_i, burst_mshr_o);

  assign entry_miss_o = comparing_q && !hit;

  always @(posedge clk_i) begin
    comparing_q <= lookup;
    if (lookup) compared_mshr_q <= entry_mshr_i;

    entry_rvalid_o <= comparing_q && hit || deliver;
    if (comparing_q) {entry_rmshr_o, entry_rdata_o} <= {compared_mshr_q, cached_entry};
    else if (deliver) {entry_rmshr_o, entry_rdata_o} <= {arrived_mshr, arrived_entry};

    read_due_q <= read_due_q & ~issued | `ATOMESH_MSHR_SET(entry_miss_o, compared_mshr_q);
    arrived_q <= arrived_q & ~`ATOMESH_MSHR_SET(deliver, arrived_mshr)
               | `ATOMESH_MSHR_SET(read_valid_i && read_last_i, read_mshr_i);
    write_due_q <= write_due_q & ~issued | to_write;
    writing_q <= writing_q & ~written_i | to_write | issued & {N{clearing_q}};

    if (rst_i) {comparing_q, entry_rvalid_o} <= 2'b00;
    if (rst_i) {read_due_q, arrived_q, write_due_q, writing_q} <= 0;
  end

  generate
    if (L2_BYTES == 0) begin : g_write_through
      localparam TAG_W = BANK_LINE_W + 1 - INDEX_W;
      localparam SLOT_W = TAG_W + ENTRY_W;

      reg [TAG_W-1:0] compared_tag_q;
      wire [TAG_W-1:0] cached_tag;

      always @(posedge clk_i) if (lookup) compared_tag_q <= line[INDEX_W+:TAG_W];

      assign hit = cached_tag == compared_tag_q;
      assign {notes_line, notes_entry, writes} = {lookup, store, store && changed};
      assign {noted_mshr, noted_line, noted_entry} = {entry_mshr_i, entry_line_i, entry_wdata_i};
      assign {storing, behind} = 0;

      atomesh_ram #(.DEPTH(2 ** INDEX_W), .INDEX_W(INDEX_W), .LANE_W(SLOT_W)) u_slots (
          .clk_i        (clk_i),
          .write_i      (init_busy || store),
          .write_index_i(init_busy ? init_index : line[INDEX_W-1:0]),
          .write_data_i (init_busy ? {SLOT_W{1'b0}} : {line[INDEX_W+:TAG_W], entry_wdata_i}),
          .read_i       (lookup),
          .read_index_i (line[INDEX_W-1:0]),
          .read_data_o  ({cached_tag, cached_entry})
      );
    end else begin : g_write_back
      assign {notes_entry, noted_entry} = {notes_line, cached_entry};

      atomesh_l2_entry_slots #(`ATOMESH_PASS_PARAMS, .INDEX_W(INDEX_W)) u_slots (
          .clk_i       (clk_i),
          .rst_i       (rst_i),
          .init_i      (init_busy),
          .init_index_i(init_index),
          .lookup_i    (lookup),
          .store_i     (store),
          .changed_i   (changed),
          .mshr_i      (entry_mshr_i),
          .line_i      (entry_line_i),
          .entry_i     (entry_wdata_i),
          .compares_o  (notes_line),
          .mshr_o      (noted_mshr),
          .hit_o       (hit),
          .entry_o     (cached_entry),
          .evicts_o    (writes),
          .line_o      (noted_line),
          .storing_o   (storing),
          .writing_i   (writing_q),
          .behind_o    (behind)
      );
    end
  endgenerate

  atomesh_regfile #(.DEPTH(N), .INDEX_W(MSHR_W), .WIDTH(ENTRY_W)) u_as_read (
      .clk_i        (clk_i),
      .write_i      (entry_rvalid_o),
      .write_index_i(entry_rmshr_o),
      .write_data_i (entry_rdata_o),
      .read_index_i (entry_mshr_i),
      .read_data_o  (entry_as_read)
  );

  // ---------------------------------------------------------------- Bursts

  wire [BANK_LINE_W-1:0] burst_line;
  wire [ENTRY_W-1:0] written_entry;
  wire [1:0] written_lane, arriving_lane;
  reg [31:0] offset;
  reg [32*ENTRY_WORDS-1:0] written_words;

  always @* begin
    {offset, written_words} = 0;
    if (clearing_q) offset[BLOCK_BITS+:BLOCK_W] = block_q;
    else offset[2+$clog2(ENTRY_WORDS)+:BANK_LINE_W] = burst_line;
    if (!clearing_q) written_words[ENTRY_W-1:0] = written_entry;
  end

  wire [1:0] lane = line[1:0] & LAST_LANE[1:0];
  wire [PART_W-1:0] arriving_part = read_data_i[PART_W*({30'b0, arriving_lane}&LAST_LANE)+:PART_W];
  wire [PART_W-1:0] written_part = written_words[PART_W*({26'b0, write_beat_i}&LAST_PART)+:PART_W];
  wire [AXI_BITS/8-1:0] lane_strobes = ~({AXI_BITS / 8{1'b1}} << PART_W / 8);

  assign may_read_o        = `ATOMESH_MSHR_SET(lookup, entry_mshr_i)
                           | `ATOMESH_MSHR_SET(comparing_q, compared_mshr_q) | read_due_q;
  assign burst_write_o     = !read_due_q[burst_mshr_o];
  assign burst_address_o   = START + STRIDE * {{32 - ID_W{1'b0}}, id_i} + offset;
  assign burst_last_beat_o = clearing_q ? LAST_OF_BLOCK[5:0] : LAST_PART[5:0];
  assign write_data_o      = {LANES{written_part}};
  assign write_strobes_o   = clearing_q || LANES == 1 ? {AXI_BITS / 8{1'b1}}
                           : lane_strobes << PART_W / 8 * written_lane;
  assign idle_o            = ready_o && !comparing_q && !burst_valid_o && !arrived_valid
                          && (storing | behind) == 0;

  atomesh_picker #(.N(N), .W(MSHR_W)) u_bursts (
      .clk_i    (clk_i),
      .rst_i    (rst_i),
      .request_i(clear_due_q ? ~writing_q : (read_due_q | write_due_q) & ~behind),
      .valid_o  (burst_valid_o),
      .index_o  (burst_mshr_o),
      .taken_i  (burst_taken_i)
  );

  atomesh_regfile #(.DEPTH(N), .INDEX_W(MSHR_W), .WIDTH(BANK_LINE_W)) u_lines (
      .clk_i        (clk_i),
      .write_i      (notes_line),
      .write_index_i(noted_mshr),
      .write_data_i (noted_line),
      .read_index_i (burst_mshr_o),
      .read_data_o  (burst_line)
  );

  atomesh_regfile #(.DEPTH(N), .INDEX_W(MSHR_W), .WIDTH(2 + ENTRY_W)) u_written (
      .clk_i        (clk_i),
      .write_i      (notes_entry),
      .write_index_i(noted_mshr),
      .write_data_i ({lane, noted_entry}),
      .read_index_i (write_mshr_i),
      .read_data_o  ({written_lane, written_entry})
  );

  atomesh_regfile #(.DEPTH(N), .INDEX_W(MSHR_W), .WIDTH(2)) u_read_lanes (
      .clk_i        (clk_i),
      .write_i      (notes_line),
      .write_index_i(noted_mshr),
      .write_data_i (lane),
      .read_index_i (read_mshr_i),
      .read_data_o  (arriving_lane)
  );

  atomesh_picker #(.N(N), .W(MSHR_W)) u_arrivals (
      .clk_i    (clk_i),
      .rst_i    (rst_i),
      .request_i(arrived_q),
      .valid_o  (arrived_valid),
      .index_o  (arrived_mshr),
      .taken_i  (deliver)
  );

  genvar part;
  generate
    for (part = 0; PART_W * part < ENTRY_W; part = part + 1) begin : g_arrived_part
      localparam WIDTH = `ATOMESH_MIN(PART_W, ENTRY_W - PART_W * part);
      localparam [31:0] BEAT = part;

      atomesh_regfile #(.DEPTH(N), .INDEX_W(MSHR_W), .WIDTH(WIDTH)) u_parts (
          .clk_i        (clk_i),
          .write_i      (read_valid_i && (PARTS == 1 || read_beat_i == BEAT[5:0])),
          .write_index_i(read_mshr_i),
          .write_data_i (arriving_part[WIDTH-1:0]),
          .read_index_i (arrived_mshr),
          .read_data_o  (arrived_entry[PART_W*part+:WIDTH])
      );
    end
  endgenerate

  wire unused_padding = ^{arriving_part, arriving_lane, write_beat_i, line};
endmodule

`default_nettype wire
