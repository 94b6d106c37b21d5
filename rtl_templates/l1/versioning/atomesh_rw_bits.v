// What a transaction has touched: R and W for each way of a set, and Ov for the set, at each level of
// nesting.
//
// All of it clears in one cycle, yet lives in LUT RAM: several sets share a row, and a level of a row
// counts only while its one flip-flop says so. A second flip-flop says that it now belongs to the
// level below, so a child also hands its marks to its parent in one cycle. The next write to the row
// carries both out.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_rw_bits #(`ATOMESH_CACHE_PARAMS) (
    input wire                       clk_i,
    input wire [`ATOMESH_LEVELS-1:0] level_i,  // the innermost, as one bit
    input wire [`ATOMESH_LEVELS-1:0] drop_i,   // clears this level and those within it
    input wire                       merge_i,  // the innermost level joins its parent

    input  wire [SET_W-1:0] set_i,
    output reg  [ WAYS-1:0] read_o,   // by any level
    output reg  [ WAYS-1:0] written_o,

    // For one way, a bit for each level
    input  wire [      WAYS-1:0] way_i,
    output reg  [    `ATOMESH_LEVELS-1:0] readers_o,
    output reg  [    `ATOMESH_LEVELS-1:0] writers_o,
    output reg  [    `ATOMESH_LEVELS-1:0] overflows_o,
    input  wire [`ATOMESH_L1_RW_BITS_W-1:0] action_i
);
  localparam LEVELS = `ATOMESH_LEVELS;
  localparam RW_BITS_W = 2 * WAYS + 1;

  // 32 rows if that keeps a level within 64 bits, as one LUT holds 32 or 64 bits of a column.
  localparam WIDEST = WAYS == 1 ? 4 : WAYS == 2 ? 3 : 2;
  localparam COLUMN_BITS = SET_W <= 5 ? 0 : SET_W - 5 < WIDEST ? SET_W - 5 : WIDEST;
  localparam COLUMNS = 2 ** COLUMN_BITS;
  localparam ROW_BITS = SET_W - COLUMN_BITS;
  localparam ROWS = 2 ** ROW_BITS;
  localparam ROW_W = COLUMNS * RW_BITS_W;
  localparam [31:0] LAST_COLUMN = COLUMNS - 1;

  wire [ROW_BITS-1:0] index = set_i[SET_W-1:COLUMN_BITS];
  wire [SET_W-1:0] column = set_i & LAST_COLUMN[SET_W-1:0];
  wire write = action_i != `ATOMESH_L1_RW_BITS_NONE;

  wire [LEVELS*ROW_W-1:0] stored, next_rows;
  wire [LEVELS*RW_BITS_W-1:0] rw_bits;
  wire [LEVELS-1:0] live, merged;
  wire [LEVELS*ROWS-1:0] merged_rows;

  // The row as it would be if every drop and merge had been written at once.
  reg [LEVELS*ROW_W-1:0] rows;
  reg [ROW_W-1:0] gathered;
  integer from;
  always @* begin
    gathered = 0;
    for (from = LEVELS - 1; from >= 0; from = from - 1) begin
      if (live[from]) gathered = gathered | stored[from*ROW_W+:ROW_W];
      rows[from*ROW_W+:ROW_W] = merged[from] ? 0 : gathered;
      if (!merged[from]) gathered = 0;
    end
  end

  // What has been merged out of the dropped level stays.
  reg [ROWS-1:0] spared;
  integer dropped;
  always @* begin
    spared = 0;
    for (dropped = 1; dropped < LEVELS; dropped = dropped + 1) begin
      if (drop_i[dropped] && !drop_i[0]) spared = merged_rows[dropped*ROWS+:ROWS];
    end
  end

  genvar l;
  generate
    for (l = 0; l < LEVELS; l = l + 1) begin : g_level
      reg [ROWS-1:0] live_q, merged_q;
      reg [ROW_W-1:0] next_row;
      reg [WAYS-1:0] read, written, next_read, next_written;
      reg overflowed, next_overflowed;

      assign live[l]                   = live_q[index];
      assign merged[l]                 = l > 0 && merged_q[index];
      assign merged_rows[l*ROWS+:ROWS] = merged_q;
      assign rw_bits[l*RW_BITS_W+:RW_BITS_W] = {overflowed, written, read};
      assign next_rows[l*ROW_W+:ROW_W] = next_row;

      integer c;
      always @* begin
        {overflowed, written, read, c} = 0;
        if (live != 0) begin
          for (c = 0; c < COLUMNS; c = c + 1) begin
            if (column == c[SET_W-1:0]) begin
              {overflowed, written, read} = rows[l*ROW_W+c*RW_BITS_W+:RW_BITS_W];
            end
          end
        end
      end

      wire [WAYS-1:0] marked_way = level_i[l] ? way_i : 0;
      wire loses_line = LEVELS == 1 || ((read | written) & way_i) != 0;

      integer n;
      always @* begin
        {next_overflowed, next_written, next_read} = {overflowed, written, read};
        case (action_i)
          `ATOMESH_L1_RW_BITS_READ:    next_read = read | marked_way;
          `ATOMESH_L1_RW_BITS_WRITTEN: next_written = written | marked_way;
          default:                   {next_written, next_read} = {written & ~way_i, read & ~way_i};
        endcase
        if (action_i == `ATOMESH_L1_RW_BITS_OVERFLOW && loses_line) next_overflowed = 1'b1;
        if (`ATOMESH_WRITE_THROUGH) next_overflowed = 1'b0;
        if (`ATOMESH_LAZY) next_written = 0;
        next_row = rows[l*ROW_W+:ROW_W];
        n        = 0;
        if (write) begin
          for (n = 0; n < COLUMNS; n = n + 1) begin
            if (column == n[SET_W-1:0]) begin
              next_row[n*RW_BITS_W+:RW_BITS_W] = {next_overflowed, next_written, next_read};
            end
          end
        end
      end

      always @(posedge clk_i) begin
        if (drop_i[l:0] != 0) live_q <= live_q & spared;
        else if (write) live_q[index] <= 1'b1;

        if (drop_i[0]) merged_q <= 0;
        else if (merge_i && level_i[l]) merged_q <= {ROWS{1'b1}};
        else if (write) merged_q[index] <= 1'b0;
      end
    end
  endgenerate

  integer level;
  always @* begin
    {written_o, read_o} = 0;
    for (level = 0; level < LEVELS; level = level + 1) begin
      {written_o, read_o} = {written_o, read_o} | rw_bits[level*RW_BITS_W+:2*WAYS];
      overflows_o[level]  = rw_bits[level*RW_BITS_W+2*WAYS];
    end
  end

  // Apart from the above, as the way depends on those.
  integer marker;
  always @* begin
    for (marker = 0; marker < LEVELS; marker = marker + 1) begin
      readers_o[marker] = (rw_bits[marker*RW_BITS_W+:WAYS] & way_i) != 0;
      writers_o[marker] = (rw_bits[marker*RW_BITS_W+WAYS+:WAYS] & way_i) != 0;
    end
  end

  atomesh_regfile #(
      .DEPTH  (ROWS),
      .INDEX_W(ROW_BITS),
      .WIDTH  (LEVELS * ROW_W)
  ) u_rows (
      .clk_i        (clk_i),
      .write_i      (write),
      .write_index_i(index),
      .write_data_i (next_rows),
      .read_index_i (index),
      .read_data_o  (stored)
  );

  wire unused_outermost = ^merged_rows[ROWS-1:0];
endmodule

`default_nettype wire
