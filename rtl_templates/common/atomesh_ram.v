// Block RAM with one write port and one synchronous read port.
//
// Read data are valid for one cycle. They are undefined after a cycle without `read_i`, and so is
// each lane that was written at the same address in the same cycle. Any FPGA's block RAM meets this
// contract.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_ram #(
    parameter DEPTH     = 2,
    parameter INDEX_W   = 1,
    parameter LANES     = 1,  // parts of a word that can be written alone
    parameter LANE_W    = 1,
    parameter INIT_BANK = -1  // starts with this bank's share of `--memory-init`
) (
    input  wire                    clk_i,
    input  wire [       LANES-1:0] write_i,
    input  wire [     INDEX_W-1:0] write_index_i,
    input  wire [LANES*LANE_W-1:0] write_data_i,
    input  wire                    read_i,
    input  wire [     INDEX_W-1:0] read_index_i,
    output reg  [LANES*LANE_W-1:0] read_data_o
);
  (* no_rw_check *)
  reg [LANES*LANE_W-1:0] words[0:DEPTH-1];

`ifdef ATOMESH_HAS_MEMORY_INIT
  `include "atomesh_memory_init.vh"
`else
  localparam unused_init_bank = INIT_BANK;
`endif

  integer lane;
  always @(posedge clk_i) begin
    if (read_i) read_data_o <= words[read_index_i];
`ifndef SYNTHESIS
    else read_data_o <= {LANES * LANE_W{1'bx}};
`endif
    for (lane = 0; lane < LANES; lane = lane + 1) begin
      if (write_i[lane]) begin
        words[write_index_i][lane*LANE_W+:LANE_W] <= write_data_i[lane*LANE_W+:LANE_W];
`ifndef SYNTHESIS
        if (write_index_i == read_index_i) read_data_o[lane*LANE_W+:LANE_W] <= {LANE_W{1'bx}};
`endif
      end
    end
  end
endmodule

`default_nettype wire
