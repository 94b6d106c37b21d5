// The cache's data: one RAM a way, all read together, with the way chosen a cycle later.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_l1_data (
    input  wire                        clk_i,
    input  wire [`ATOMESH_WADDR_W-1:0] read_address_i,
    input  wire [   `ATOMESH_WAYS-1:0] way_i,
    output reg  [                31:0] word_o,

    input  wire [   `ATOMESH_WAYS-1:0] write_way_i,  // none: no write
    input  wire [`ATOMESH_WADDR_W-1:0] write_address_i,
    input  wire [                 3:0] write_be_i,
    input  wire [                31:0] write_data_i
);
  localparam WAYS = `ATOMESH_WAYS;
  localparam BITS = `ATOMESH_SET_BITS + `ATOMESH_WORD_BITS;
  localparam INDEX_W = BITS < 1 ? 1 : BITS;
  localparam [INDEX_W-1:0] MASK = {INDEX_W{BITS > 0}};

  wire [31:0] words[0:WAYS-1];

  genvar w;
  generate
    for (w = 0; w < WAYS; w = w + 1) begin : g_way
      wire [31:0] word;

      atomesh_forwarding_ram #(
          .DEPTH  (2 ** INDEX_W),
          .INDEX_W(INDEX_W),
          .LANES  (4),
          .LANE_W (8)
      ) u_ram (
          .clk_i        (clk_i),
          .write_i      (write_way_i[w] ? write_be_i : 4'b0),
          .write_index_i(write_address_i[INDEX_W-1:0] & MASK),
          .write_data_i (write_data_i),
          .read_i       (1'b1),
          .read_index_i (read_address_i[INDEX_W-1:0] & MASK),
          .read_data_o  (word)
      );

      assign words[w] = word;
    end
  endgenerate

  integer i;
  always @* begin
    word_o = words[0];
    for (i = 1; i < WAYS; i = i + 1) if (way_i[i]) word_o = words[i];
  end

  wire unused_tags = ^{read_address_i, write_address_i, way_i};
endmodule

`default_nettype wire
