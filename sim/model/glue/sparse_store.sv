// Stands in for atomesh_bank_ram: the same ports and timing, with the words kept by the simulator.
// They take host memory only once written, start at zero, and are cleared without a sweep.
`include "atomesh_defs.vh"

module atomesh_bank_ram #(
    parameter ID_W      = 1,
    parameter DEPTH     = 2,
    parameter INDEX_W   = 1,
    parameter WIDTH     = 1,
    parameter LANES     = 1,
    parameter CLEARED   = 0,
    parameter INIT_BANK = -1
) (
    input  wire                     clk_i,
    input  wire                     rst_i,
    input  wire [         ID_W-1:0] bank_i,
    output wire                     ready_o,
    input  wire [      INDEX_W-1:0] index_i,
    input  wire [        LANES-1:0] write_i,
    input  wire [        WIDTH-1:0] write_data_i,
    input  wire                     read_i,
    output wire [        WIDTH-1:0] read_data_o
);
  import "DPI-C" function int unsigned atomesh_store_read(
      bit directory, int unsigned bank, longint unsigned index);
  import "DPI-C" function void atomesh_store_write(
      bit directory, int unsigned bank, longint unsigned index, int unsigned word);
  import "DPI-C" function void atomesh_store_clear(int unsigned bank);

  localparam int WORDS = (WIDTH + 31) / 32;
  localparam bit DIRECTORY = CLEARED != 0;

  wire  [32*WORDS-1:0] written = (32 * WORDS)'(write_data_i);
  logic [32*WORDS-1:0] read_q;

  assign ready_o     = 1'b1;
  assign read_data_o = read_q[WIDTH-1:0];

  function automatic longint unsigned place(int word);
    return 64'(index_i) * 64'(WORDS) + 64'(word);
  endfunction

  // Only data have lanes, which are bytes.
  function automatic int unsigned merged(int word);
    merged = atomesh_store_read(DIRECTORY, 32'(bank_i), place(word));
    for (int lane = 4 * word; lane < 4 * word + 4 && lane < LANES; lane++)
      if (write_i[lane]) merged[8*lane%32+:8] = written[8*lane+:8];
  endfunction

  always @(posedge clk_i) begin
    read_q <= 'x;
    if (rst_i) begin
      if (DIRECTORY) atomesh_store_clear(32'(bank_i));
    end else if (LANES > 1 && write_i != 0 && write_i != '1) begin
      for (int w = 0; w < WORDS; w++)
        atomesh_store_write(DIRECTORY, 32'(bank_i), place(w), merged(w));
    end else if (write_i != 0) begin
      for (int w = 0; w < WORDS; w++)
        atomesh_store_write(DIRECTORY, 32'(bank_i), place(w), written[32*w+:32]);
    end else if (read_i) begin
      for (int w = 0; w < WORDS; w++)
        read_q[32*w+:32] <= atomesh_store_read(DIRECTORY, 32'(bank_i), place(w));
    end
  end

  `ATOMESH_ASSERT(!(read_i || write_i != 0) || 32'(index_i) < DEPTH, "an index is beyond the RAM")
endmodule
