// Takes the place of an edited atomesh_bank_ram, and has that module inside it. The edited RAM
// holds all that the design writes. A byte of data that was never written comes from the simulator,
// which can therefore load memory without knowing how the RAM is built.
module atomesh_bank_ram #(
    parameter ID_W      = 1,
    parameter DEPTH     = 2,
    parameter INDEX_W   = 1,
    parameter WIDTH     = 1,
    parameter LANES     = 1,
    parameter CLEARED   = 0,
    parameter INIT_BANK = -1
) (
    input  wire               clk_i,
    input  wire               rst_i,
    input  wire [   ID_W-1:0] bank_i,
    output wire               ready_o,
    input  wire [INDEX_W-1:0] index_i,
    input  wire [  LANES-1:0] write_i,
    input  wire [  WIDTH-1:0] write_data_i,
    input  wire               read_i,
    output wire [  WIDTH-1:0] read_data_o
);
  import "DPI-C" function int unsigned atomesh_store_read(
      bit directory, int unsigned bank, longint unsigned index);

  wire [WIDTH-1:0] stored;

  atomesh_bank_ram_as_edited #(
      .ID_W     (ID_W),
      .DEPTH    (DEPTH),
      .INDEX_W  (INDEX_W),
      .WIDTH    (WIDTH),
      .LANES    (LANES),
      .CLEARED  (CLEARED),
      .INIT_BANK(INIT_BANK)
  ) u_edited (
      .read_data_o(stored),
      .*
  );

  if (LANES == 1) begin : g_directory
    assign read_data_o = stored;
  end else if (WIDTH % 32 != 0 || WIDTH != 8 * LANES) begin : g_illegal
    $error("the simulator loads a bank's data as words of 32 bits, with a lane for each byte");
  end else begin : g_data
    localparam int WORDS = WIDTH / 32;

    bit [LANES-1:0] written[DEPTH];
    bit [LANES-1:0] unwritten_q;
    bit [WIDTH-1:0] loaded_q;

    always @(posedge clk_i) begin
      unwritten_q <= read_i ? ~written[index_i] : '0;
      if (read_i) begin
        for (int w = 0; w < WORDS; w++)
          loaded_q[32*w+:32] <= atomesh_store_read(0, 32'(bank_i), 64'(index_i) * WORDS + 64'(w));
      end
      if (!rst_i && write_i != 0) written[index_i] <= written[index_i] | write_i;
    end

    for (genvar lane = 0; lane < LANES; lane++) begin : g_lane
      assign read_data_o[8*lane+:8] = unwritten_q[lane] ? loaded_q[8*lane+:8] : stored[8*lane+:8];
    end
  end
endmodule
