// The lines of a fully associative store: all are compared with an address at once.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_cam #(`ATOMESH_CACHE_PARAMS) (
    input wire clk_i,

    // First cycle
    input  wire [   WADDR_W-1:0] address_i,
    input  wire [SPEC_STORE_LINES-1:0] valid_i,
    output reg  [   SPEC_STORE_W-1:0] entry_o,

    // Second cycle
    output reg                        found_o,
    output reg [SPEC_STORE_W-1:0] found_at_o,

    input  wire                        write_i,
    input  wire [SPEC_STORE_W-1:0] write_entry_i,
    input  wire [WADDR_W-1:0] write_address_i,
    input  wire [SPEC_STORE_W-1:0] read_entry_i,
    output reg  [WADDR_W-1:0] line_o
);
  localparam N = SPEC_STORE_LINES;
  localparam LSB = WORD_BITS;
  localparam TAG_W = WADDR_W - LSB;

  reg [N*TAG_W-1:0] tags_q;
  reg found;

  // No two valid entries are alike, so their numbers can be ORed.
  integer e;
  always @* begin
    {found, entry_o} = 0;
    for (e = 0; e < N; e = e + 1) begin
      if (valid_i[e] && tags_q[e*TAG_W+:TAG_W] == address_i[LSB+:TAG_W]) begin
        {found, entry_o} = {1'b1, entry_o | e[SPEC_STORE_W-1:0]};
      end
    end
  end

  integer r;
  always @* begin
    line_o = 0;
    for (r = 0; r < N; r = r + 1) begin
      if (read_entry_i == r[SPEC_STORE_W-1:0]) line_o[LSB+:TAG_W] = tags_q[r*TAG_W+:TAG_W];
    end
  end

  integer w;
  always @(posedge clk_i) begin
    {found_o, found_at_o} <= {found, entry_o};
    if (write_i) begin
      for (w = 0; w < N; w = w + 1) begin
        if (write_entry_i == w[SPEC_STORE_W-1:0]) begin
          tags_q[w*TAG_W+:TAG_W] <= write_address_i[LSB+:TAG_W];
        end
      end
    end
  end

  wire unused_words = ^{address_i, write_address_i};
endmodule

`default_nettype wire
