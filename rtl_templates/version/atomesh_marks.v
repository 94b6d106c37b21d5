// What a transaction has touched: R and W for each way of a set, and Ov for the set.
//
// All of it clears in one cycle, yet lives in LUT RAM: several sets share a row, and a row counts
// only while its one flip-flop says so.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_marks (
    input  wire                      clk_i,
    input  wire                      clear_i,
    input  wire [`ATOMESH_SET_W-1:0] set_i,
    output wire [ `ATOMESH_WAYS-1:0] read_o,
    output wire [ `ATOMESH_WAYS-1:0] written_o,
    output wire                      overflowed_o,

    input  wire [`ATOMESH_L1_MARKS_W-1:0] action_i,
    input  wire [      `ATOMESH_WAYS-1:0] way_i
);
  localparam WAYS = `ATOMESH_WAYS;
  localparam SET_W = `ATOMESH_SET_W;
  localparam MARKS_W = 2 * WAYS + 1;

  // 32 rows if that keeps a row within 64 bits, as one LUT holds 32 or 64 bits of a column.
  localparam WIDEST = WAYS == 1 ? 4 : WAYS == 2 ? 3 : 2;
  localparam COLUMN_BITS = SET_W <= 5 ? 0 : SET_W - 5 < WIDEST ? SET_W - 5 : WIDEST;
  localparam COLUMNS = 2 ** COLUMN_BITS;
  localparam ROW_BITS = SET_W - COLUMN_BITS;
  localparam ROW_W = COLUMNS * MARKS_W;
  localparam [31:0] LAST_COLUMN = COLUMNS - 1;

  wire [ROW_BITS-1:0] index = set_i[SET_W-1:COLUMN_BITS];
  wire [SET_W-1:0] column = set_i & LAST_COLUMN[SET_W-1:0];
  wire write = action_i != `ATOMESH_L1_MARKS_NONE;

  reg  [2**ROW_BITS-1:0] live_q;
  wire [      ROW_W-1:0] stored;
  wire [      ROW_W-1:0] row = live_q[index] ? stored : 0;
  reg  [      ROW_W-1:0] next_row;
  reg  [    MARKS_W-1:0] marks, next_marks;

  integer c;
  always @* begin
    {marks, c} = 0;
    if (live_q[index]) begin
      for (c = 0; c < COLUMNS; c = c + 1) begin
        if (column == c[SET_W-1:0]) marks = stored[c*MARKS_W+:MARKS_W];
      end
    end
  end

  assign {overflowed_o, written_o, read_o} = marks;

  integer n;
  always @* begin
    case (action_i)
      `ATOMESH_L1_MARKS_READ:    next_marks = {overflowed_o, written_o, read_o | way_i};
      `ATOMESH_L1_MARKS_WRITTEN: next_marks = {overflowed_o, written_o | way_i, read_o};
      default:                   next_marks = {overflowed_o, written_o & ~way_i, read_o & ~way_i};
    endcase
    if (action_i == `ATOMESH_L1_MARKS_OVERFLOW) next_marks[MARKS_W-1] = 1'b1;
    if (`ATOMESH_WRITE_THROUGH) next_marks[MARKS_W-1] = 1'b0;
    next_row = row;
    n        = 0;
    if (write) begin
      for (n = 0; n < COLUMNS; n = n + 1) begin
        if (column == n[SET_W-1:0]) next_row[n*MARKS_W+:MARKS_W] = next_marks;
      end
    end
  end

  always @(posedge clk_i) begin
    if (clear_i) live_q <= 0;
    else if (write) live_q[index] <= 1'b1;
  end

  atomesh_regfile #(
      .DEPTH  (2 ** ROW_BITS),
      .INDEX_W(ROW_BITS),
      .WIDTH  (ROW_W)
  ) u_rows (
      .clk_i        (clk_i),
      .write_i      (write),
      .write_index_i(index),
      .write_data_i (next_row),
      .read_index_i (index),
      .read_data_o  (stored)
  );
endmodule

`default_nettype wire
