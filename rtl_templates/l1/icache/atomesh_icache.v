// A direct-mapped instruction cache. A hit gets its response in the next cycle, and hits sustain
// one fetch a cycle.
//
//   IDLE --> LOOKUP --miss--> REQUEST --> FILL --> REREAD --> LOOKUP
//
// A miss gets the latest stored data, wherever they are, and is repeated if its bank responds with
// Retry. No directory tracks this cache, so its lines stay as they are until a fresh fetch flushes
// them all. A flush clears the tags one by one, unless the only valid line is that of the previous
// fresh fetch.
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

    // A miss, and the beats of its line, which are always accepted
    output wire                 miss_valid_o,
    input  wire                 miss_ready_i,
    output wire [  WADDR_W-1:0] miss_address_o,
    input  wire                 fill_valid_i,
    input  wire [LINK_BITS-1:0] fill_data_i,
    input  wire                 miss_retry_i
);
  localparam W = WADDR_W;
  localparam SET_W = `ATOMESH_INDEX_W(ICACHE_BYTES / 4 >> WORD_BITS);
  localparam INDEX_W = SET_W + WORD_BITS;
  localparam TAG_W = W > INDEX_W ? W - INDEX_W : 1;
  localparam [29:0] IN_LINE = {26'b0, LAST_WORD};
  localparam [2:0] IDLE = 3'd0, LOOKUP = 3'd1, REQUEST = 3'd2, FILL = 3'd3, REREAD = 3'd4;

  reg [2:0] state_q;
  reg [29:0] address_q;
  reg fresh_q, bad_address_q, ready_q;
  reg many_lines_q;  // a fetch that was not fresh has missed since the last flush
  reg [SET_W-1:0] fresh_set_q;

  wire init_busy, stored_valid, last_beat;
  wire [SET_W-1:0] init_index;
  wire [TAG_W-1:0] stored_tag;
  wire [3:0] fill_beat, unused_next_beat;
  wire [LINK_BITS-1:0] stored_beat;

  wire fetch_accepted = fetch_valid_i && fetch_ready_o;
  wire array_read = fetch_accepted || state_q == REREAD;
  wire [29:0] read_address = fetch_accepted ? fetch_address_i[31:2] : address_q;
  wire [29:0] line_address = address_q & ~IN_LINE;
  wire [29:0] fill_address = line_address | {26'b0, fill_beat << BEAT_BITS};
  wire [TAG_W-1:0] fetch_tag = address_q[INDEX_W+:TAG_W];
  wire [SET_W-1:0] fetch_set = address_q[WORD_BITS+:SET_W];
  wire fill_done = fill_valid_i && last_beat;
  wire flush = state_q == LOOKUP && fresh_q && !bad_address_q;

  assign ready_o        = ready_q || !init_busy;
  assign idle_o         = !init_busy && ready_q && (state_q == IDLE || state_q == FILL);
  assign fetch_answer_o = state_q == LOOKUP
                       && (bad_address_q || !fresh_q && stored_valid && stored_tag == fetch_tag);
  assign fetch_word_o   = `ATOMESH_WORD_OF_BEAT(stored_beat, address_q[3:0]);
  assign fetch_error_o  = bad_address_q;
  assign fetch_ready_o  = !init_busy && (state_q == IDLE || fetch_answer_o);
  assign miss_valid_o   = state_q == REQUEST && !init_busy;
  assign miss_address_o = line_address[W-1:0];

  atomesh_ram_init #(
      .DEPTH  (1 << SET_W),
      .INDEX_W(SET_W)
  ) u_init (
      .clk_i  (clk_i),
      .rst_i  (rst_i || flush && many_lines_q),
      .busy_o (init_busy),
      .index_o(init_index)
  );

  atomesh_ram #(
      .DEPTH  (1 << SET_W),
      .INDEX_W(SET_W),
      .LANE_W (1 + TAG_W)
  ) u_tags (
      .clk_i        (clk_i),
      .write_i      (init_busy || flush || fill_done),
      .write_index_i(init_busy ? init_index : flush ? fresh_set_q : fetch_set),
      .write_data_i ({fill_done, fetch_tag}),
      .read_i       (array_read),
      .read_index_i (read_address[WORD_BITS+:SET_W]),
      .read_data_o  ({stored_valid, stored_tag})
  );

  atomesh_ram #(
      .DEPTH  (1 << INDEX_W - BEAT_BITS),
      .INDEX_W(INDEX_W - BEAT_BITS),
      .LANE_W (LINK_BITS)
  ) u_data_ram (
      .clk_i        (clk_i),
      .write_i      (fill_valid_i),
      .write_index_i(fill_address[INDEX_W-1:BEAT_BITS]),
      .write_data_i (fill_data_i),
      .read_i       (array_read),
      .read_index_i (read_address[INDEX_W-1:BEAT_BITS]),
      .read_data_o  (stored_beat)
  );

  atomesh_word_counter #(.LAST_WORD(LAST_BEAT)) u_fill (
      .clk_i       (clk_i),
      .rst_i       (rst_i),
      .step_i      (fill_valid_i),
      .index_o     (fill_beat),
      .next_index_o(unused_next_beat),
      .last_o      (last_beat)
  );

  always @(posedge clk_i) begin
    case (state_q)
      LOOKUP:  state_q <= fetch_answer_o ? IDLE : REQUEST;
      REQUEST: if (miss_ready_i) state_q <= FILL;
      FILL:    if (fill_done || miss_retry_i) state_q <= fill_done ? REREAD : REQUEST;
      default: ;
    endcase
    if (array_read) state_q <= LOOKUP;

    ready_q <= ready_o;
    if (flush) fresh_set_q <= fetch_set;
    if (flush || fill_done) many_lines_q <= !fresh_q;
    if (rst_i) {state_q, ready_q, many_lines_q, fresh_set_q} <= {IDLE, 2'b00, {SET_W{1'b0}}};

    if (array_read) fresh_q <= fetch_accepted && fetch_fresh_i;
    if (fetch_accepted) begin
      address_q     <= read_address;
      bad_address_q <= fetch_address_i[1:0] != 0 || read_address >= MEMORY_WORDS[29:0];
    end
  end

  wire unused_high_bits = ^{line_address, fill_address};

  `ATOMESH_ASSERT(!(fill_valid_i || miss_retry_i) || state_q == FILL,
                  "an instruction line arrived for no outstanding miss")
endmodule

`default_nettype wire
