// A direct-mapped instruction cache. A hit is answered in the next cycle, and hits sustain one a cycle.
//
//   IDLE --> LOOKUP --miss--> ASK --> FILL --> REREAD --> LOOKUP
//
// A miss gets what has been stored, wherever that is; it asks again if its bank puts it off. No
// directory lists this cache, so its lines stay as they are until a fresh fetch drops them all. That
// takes a sweep of the tags, unless the line of the last fresh fetch is the only one.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_icache #(`ATOMESH_UNIT_PARAMS) (
    input  wire clk_i,
    input  wire rst_i,
    output wire ready_o,  // reset is over
    output wire idle_o,   // waits for a fetch, or for its line

    // The fetch port
    input  wire        fetch_valid_i,
    output wire        fetch_ready_o,
    input  wire [31:0] fetch_address_i,
    input  wire        fetch_fresh_i,
    output wire        fetch_answer_o,
    output wire        fetch_error_o,
    output wire [31:0] fetch_word_o,

    // A miss, and the words of its line, which are always taken
    output wire                        ask_o,
    input  wire                        asked_i,
    output wire [WADDR_W-1:0] line_o,
    input  wire                        word_valid_i,
    input  wire [                31:0] word_i,
    input  wire                        put_off_i
);
  localparam W = WADDR_W;
  localparam SET_W = $clog2(ICACHE_BYTES / 4) - WORD_BITS;
  localparam INDEX_W = SET_W + WORD_BITS;
  localparam TAG_W = W > INDEX_W ? W - INDEX_W : 1;
  localparam [29:0] IN_LINE = {26'b0, LAST_WORD};
  localparam [2:0] IDLE = 3'd0, LOOKUP = 3'd1, ASK = 3'd2, FILL = 3'd3, REREAD = 3'd4;

  reg [2:0] state_q;
  reg [29:0] address_q;
  reg fresh_q, bad_q, ready_q;
  reg crowded_q;  // a fetch that was not fresh has missed since the last sweep
  reg [SET_W-1:0] fresh_set_q;

  wire clearing, held, last_word;
  wire [SET_W-1:0] cleared_set;
  wire [TAG_W-1:0] held_tag;
  wire [3:0] word, unused_next_word;

  wire taken = fetch_valid_i && fetch_ready_o;
  wire reads = taken || state_q == REREAD;
  wire [29:0] read_address = taken ? fetch_address_i[31:2] : address_q;
  wire [29:0] line = address_q & ~IN_LINE;
  wire [29:0] fill_address = line | {26'b0, word};
  wire [TAG_W-1:0] tag = address_q[INDEX_W+:TAG_W];
  wire [SET_W-1:0] set = address_q[WORD_BITS+:SET_W];
  wire filled = word_valid_i && last_word;
  wire drops = state_q == LOOKUP && fresh_q && !bad_q;

  assign ready_o        = ready_q || !clearing;
  assign idle_o         = !clearing && ready_q && (state_q == IDLE || state_q == FILL);
  assign fetch_answer_o = state_q == LOOKUP && (bad_q || !fresh_q && held && held_tag == tag);
  assign fetch_error_o  = bad_q;
  assign fetch_ready_o  = !clearing && (state_q == IDLE || fetch_answer_o);
  assign ask_o          = state_q == ASK && !clearing;
  assign line_o         = line[W-1:0];

  atomesh_sweep #(
      .DEPTH  (1 << SET_W),
      .INDEX_W(SET_W)
  ) u_sweep (
      .clk_i  (clk_i),
      .rst_i  (rst_i || drops && crowded_q),
      .busy_o (clearing),
      .index_o(cleared_set)
  );

  atomesh_ram #(
      .DEPTH  (1 << SET_W),
      .INDEX_W(SET_W),
      .LANE_W (1 + TAG_W)
  ) u_tags (
      .clk_i        (clk_i),
      .write_i      (clearing || drops || filled),
      .write_index_i(clearing ? cleared_set : drops ? fresh_set_q : set),
      .write_data_i ({filled, tag}),
      .read_i       (reads),
      .read_index_i (read_address[WORD_BITS+:SET_W]),
      .read_data_o  ({held, held_tag})
  );

  atomesh_ram #(
      .DEPTH  (1 << INDEX_W),
      .INDEX_W(INDEX_W),
      .LANE_W (32)
  ) u_words (
      .clk_i        (clk_i),
      .write_i      (word_valid_i),
      .write_index_i(fill_address[INDEX_W-1:0]),
      .write_data_i (word_i),
      .read_i       (reads),
      .read_index_i (read_address[INDEX_W-1:0]),
      .read_data_o  (fetch_word_o)
  );

  atomesh_word_counter #(.LAST_WORD(LAST_WORD)) u_fill (
      .clk_i      (clk_i),
      .rst_i      (rst_i),
      .step_i     (word_valid_i),
      .word_o     (word),
      .next_word_o(unused_next_word),
      .last_o     (last_word)
  );

  always @(posedge clk_i) begin
    case (state_q)
      LOOKUP:  state_q <= fetch_answer_o ? IDLE : ASK;
      ASK:     if (asked_i) state_q <= FILL;
      FILL:    if (filled || put_off_i) state_q <= filled ? REREAD : ASK;
      default: ;
    endcase
    if (reads) state_q <= LOOKUP;

    ready_q <= ready_o;
    if (drops) fresh_set_q <= set;
    if (drops || filled) crowded_q <= !fresh_q;
    if (rst_i) {state_q, ready_q, crowded_q, fresh_set_q} <= {IDLE, 2'b00, {SET_W{1'b0}}};

    if (reads) fresh_q <= taken && fetch_fresh_i;
    if (taken) begin
      address_q <= read_address;
      bad_q     <= fetch_address_i[1:0] != 0 || read_address >= MEMORY_WORDS[29:0];
    end
  end

  wire unused_high_bits = ^{line, fill_address};

  `ATOMESH_ASSERT(!(word_valid_i || put_off_i) || state_q == FILL,
                  "a line of code came that nothing waits for")
endmodule

`default_nettype wire
