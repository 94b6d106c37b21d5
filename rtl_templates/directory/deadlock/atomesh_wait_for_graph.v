// A bank's part of the wait-for graph. Each core whose Take waits here has one edge, which leads to
// the owner of the line.
//
// A victim loses its edge at once, so no later search finds its cycle again.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_wait_for_graph #(`ATOMESH_UNIT_PARAMS) (
    input wire                       clk_i,
    input wire                       rst_i,
    input wire [`ATOMESH_TIME_W-1:0] now_i,

    // One change at a time to the edge of `waiter_i`
    input wire              add_i,
    input wire              redirect_i,
    input wire              remove_i,
    input wire [CORE_W-1:0] waiter_i,
    input wire [CORE_W-1:0] owner_i,

    // A core's edge, a cycle after its number
    input  wire [         CORE_W-1:0] read_core_i,
    output reg                        waits_o,  // or else it has none
    output wire [         CORE_W-1:0] owner_o,
    output wire [`ATOMESH_TIME_W-1:0] wait_start_o,

    // The victims that still wait
    input  wire              found_victim_i,
    input  wire [CORE_W-1:0] found_core_i,
    output wire              victim_valid_o,
    output wire [CORE_W-1:0] victim_o
);
  localparam [CORES-1:0] ONE = 1;

  reg [CORES-1:0] edges_q, victims_q;

  wire [CORES-1:0] added = add_i ? ONE << waiter_i : 0;
  wire [CORES-1:0] removed = remove_i ? ONE << waiter_i : 0;
  wire [CORES-1:0] found = found_victim_i ? ONE << found_core_i : 0;

  assign victim_valid_o = victims_q != 0;

  always @(posedge clk_i) begin
    edges_q   <= edges_q & ~removed & ~found | added;
    victims_q <= victims_q & ~removed | found;
    waits_o   <= edges_q[read_core_i];
    if (rst_i) {edges_q, victims_q} <= 0;
  end

  atomesh_ram #(.DEPTH(2 ** CORE_W), .INDEX_W(CORE_W), .LANE_W(CORE_W)) u_owners (
      .clk_i        (clk_i),
      .write_i      (add_i || redirect_i),
      .write_index_i(waiter_i),
      .write_data_i (owner_i),
      .read_i       (1'b1),
      .read_index_i (read_core_i),
      .read_data_o  (owner_o)
  );

  atomesh_ram #(.DEPTH(2 ** CORE_W), .INDEX_W(CORE_W), .LANE_W(`ATOMESH_TIME_W)) u_wait_starts (
      .clk_i        (clk_i),
      .write_i      (add_i),
      .write_index_i(waiter_i),
      .write_data_i (now_i),
      .read_i       (1'b1),
      .read_index_i (read_core_i),
      .read_data_o  (wait_start_o)
  );

  atomesh_priority_encoder #(.N(CORES), .W(CORE_W)) u_victim (
      .bits_i (victims_q),
      .index_o(victim_o)
  );

  `ATOMESH_ASSERT((found & ~edges_q) == 0, "a victim does not wait")
endmodule

`default_nettype wire
