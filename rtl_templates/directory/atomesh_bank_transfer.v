// Moves data between memory and the registers' line buffers, with one burst at a time for each
// register.
//
// A command that is likely to read fetches its data as soon as its turn has come, side by side with
// its entry. If the table then decides otherwise, the data is ignored. A dirty line that a cache
// supplies replaces what was fetched, and is written to memory.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_bank_transfer #(`ATOMESH_UNIT_PARAMS) (
    input  wire clk_i,
    input  wire rst_i,
    output wire idle_o,

    input wire                   load_i,
    input wire                   start_i,
    input wire [     MSHR_W-1:0] cmd_mshr_i,
    input wire [    WADDR_W-1:0] cmd_address_i,
    input wire [BANK_LINE_W-1:0] cmd_line_i,
    input wire [            3:0] cmd_last_beat_i,
    input wire                   cmd_reads_i,

    // Sets of registers
    input wire [           BANK_MSHRS-1:0] queued_i,
    input wire [           BANK_MSHRS-1:0] decided_i,
    input wire [`ATOMESH_DIR_MEMORY_W-1:0] action_i,
    input wire [           BANK_MSHRS-1:0] supply_i,  // a beat of dirty data enters its buffer
    input wire                             supply_last_i,
    input wire                             pause_i,   // leave the buffers to a snoop response

    output wire                   burst_valid_o,
    input  wire                   burst_ready_i,
    output wire                   burst_write_o,
    output wire [     MSHR_W-1:0] burst_mshr_o,
    output wire [    WADDR_W-1:0] burst_address_o,
    output wire [BANK_LINE_W-1:0] burst_line_o,
    output wire [            3:0] burst_last_beat_o,

    input  wire [BANK_MSHRS-1:0] read_i,  // a beat arrives from memory
    input  wire                  read_last_i,
    output wire                  fill_o,  // it goes into the buffer
    input  wire [BANK_MSHRS-1:0] written_i,

    output wire [BANK_MSHRS-1:0] awaits_data_o,  // the first beat that it needs is not yet there
    output wire [BANK_MSHRS-1:0] filling_o,      // the last is not
    output wire [BANK_MSHRS-1:0] needs_line_o,
    output wire [BANK_MSHRS-1:0] needs_storage_o
);
  localparam N = BANK_MSHRS;

  reg [N-1:0] wanted_q;    // it needs the line's data
  reg [N-1:0] fetched_q;   // a read has been issued
  reg [N-1:0] present_q;   // the first beat is in the buffer
  reg [N-1:0] supplied_q;  // the buffer is newer than memory
  reg [N-1:0] write_due_q, reading_q, writing_q;

  wire pick_valid;
  wire [3:0] last_beat;
  wire modifies = `ATOMESH_WORD_COMMANDS && action_i == `ATOMESH_DIR_MEMORY_MODIFY;
  wire reads = modifies || action_i == `ATOMESH_DIR_MEMORY_READ;
  wire writes = modifies || action_i == `ATOMESH_DIR_MEMORY_WRITE;

  wire [N-1:0] fetch_due = wanted_q & ~fetched_q & ~supplied_q;
  wire [N-1:0] loaded = `ATOMESH_MSHR_SET(load_i, cmd_mshr_i);
  wire [N-1:0] issued = `ATOMESH_MSHR_SET(burst_valid_o && burst_ready_i, burst_mshr_o);

  assign burst_valid_o     = pick_valid && !pause_i;
  assign burst_write_o     = !fetch_due[burst_mshr_o];
  assign burst_last_beat_o = `ATOMESH_WORD_COMMANDS ? last_beat & LAST_BEAT : LAST_BEAT;
  assign fill_o            = (read_i & ~supplied_q) != 0;
  assign awaits_data_o     = wanted_q & ~present_q;
  assign filling_o         = wanted_q & reading_q & ~supplied_q;
  assign needs_line_o      = fetch_due | filling_o | write_due_q | writing_q;
  assign needs_storage_o   = reading_q;
  assign idle_o            = !pick_valid && read_i == 0 && written_i == 0;

  always @(posedge clk_i) begin
    wanted_q    <= wanted_q & ~loaded & ~decided_i | decided_i & {N{reads}}
                 | `ATOMESH_MSHR_SET(start_i && cmd_reads_i, cmd_mshr_i);
    fetched_q   <= fetched_q & ~loaded | issued & fetch_due;
    present_q   <= present_q & ~loaded | read_i | supply_i;
    supplied_q  <= supplied_q & ~loaded | supply_i;
    write_due_q <= write_due_q & ~(issued & ~fetch_due) | decided_i & {N{writes}}
                 | supply_i & {N{supply_last_i}};
    reading_q   <= reading_q & ~(read_i & {N{read_last_i}}) | issued & fetch_due;
    writing_q   <= writing_q & ~written_i | issued & ~fetch_due;

    if (rst_i) {wanted_q, supplied_q, write_due_q, reading_q, writing_q} <= 0;
  end

  atomesh_picker #(.N(N), .W(MSHR_W)) u_picker (
      .clk_i    (clk_i),
      .rst_i    (rst_i),
      .request_i((fetch_due | write_due_q) & ~queued_i & ~reading_q & ~writing_q),
      .valid_o  (pick_valid),
      .index_o  (burst_mshr_o),
      .taken_i  (burst_valid_o && burst_ready_i)
  );

  atomesh_regfile #(.DEPTH(N), .INDEX_W(MSHR_W), .WIDTH(4 + BANK_LINE_W + WADDR_W)) u_commands (
      .clk_i        (clk_i),
      .write_i      (load_i),
      .write_index_i(cmd_mshr_i),
      .write_data_i ({cmd_last_beat_i, cmd_line_i, cmd_address_i >> BEAT_BITS << BEAT_BITS}),
      .read_index_i (burst_mshr_o),
      .read_data_o  ({last_beat, burst_line_o, burst_address_o})
  );

  `ATOMESH_ASSERT((read_i & ~reading_q | written_i & ~writing_q) == 0, "memory answers no burst")
  `ATOMESH_ASSERT((decided_i & {N{writes}} & supplied_q) == 0,
                  "a row writes its command's data after a cache has supplied the line")
endmodule

`default_nettype wire
