// atomesh_ram, except that a read sees a write made in the same cycle.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_forwarding_ram #(
    parameter DEPTH   = 2,
    parameter INDEX_W = 1,
    parameter LANES   = 1,
    parameter LANE_W  = 1
) (
    input  wire                    clk_i,
    input  wire [       LANES-1:0] write_i,
    input  wire [     INDEX_W-1:0] write_index_i,
    input  wire [LANES*LANE_W-1:0] write_data_i,
    input  wire                    read_i,
    input  wire [     INDEX_W-1:0] read_index_i,
    output wire [LANES*LANE_W-1:0] read_data_o
);
  wire [LANES*LANE_W-1:0] ram_data;
  reg [LANES*LANE_W-1:0] write_data_q;
  reg [LANES-1:0] forward_q;

  atomesh_ram #(
      .DEPTH  (DEPTH),
      .INDEX_W(INDEX_W),
      .LANES  (LANES),
      .LANE_W (LANE_W)
  ) u_ram (
      .clk_i        (clk_i),
      .write_i      (write_i),
      .write_index_i(write_index_i),
      .write_data_i (write_data_i),
      .read_i       (read_i),
      .read_index_i (read_index_i),
      .read_data_o  (ram_data)
  );

  always @(posedge clk_i) begin
    write_data_q <= write_data_i;
    forward_q <= write_i & {LANES{write_index_i == read_index_i}};
  end

  genvar lane;
  generate
    for (lane = 0; lane < LANES; lane = lane + 1) begin : g_lane
      assign read_data_o[lane*LANE_W+:LANE_W] = forward_q[lane] ? write_data_q[lane*LANE_W+:LANE_W]
                                              : ram_data[lane*LANE_W+:LANE_W];
    end
  endgenerate
endmodule

`default_nettype wire
