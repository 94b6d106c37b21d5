// A FIFO whose outputs depend only on its own state. An entry can leave one cycle after it arrives.
//
// The whole design uses this handshake: a transfer happens in a cycle in which valid and ready are
// both high. Once valid is high, it and its payload hold until the transfer.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_fifo #(
    parameter DEPTH = 2,
    parameter WIDTH = 1
) (
    input  wire             clk_i,
    input  wire             rst_i,
    input  wire             in_valid_i,
    output wire             in_ready_o,
    input  wire [WIDTH-1:0] in_data_i,
    output wire             out_valid_o,
    input  wire             out_ready_i,
    output wire [WIDTH-1:0] out_data_o
);
  localparam INDEX_W = `ATOMESH_INDEX_W(DEPTH);

  wire [INDEX_W-1:0] tail, head;
  wire empty, full;
  wire push = in_valid_i && !full;

  assign in_ready_o  = !full;
  assign out_valid_o = !empty;

  atomesh_ring_pointers #(
      .DEPTH  (DEPTH),
      .INDEX_W(INDEX_W)
  ) u_ring (
      .clk_i  (clk_i),
      .rst_i  (rst_i),
      .push_i (push),
      .pop_i  (out_ready_i && !empty),
      .tail_o (tail),
      .head_o (head),
      .empty_o(empty),
      .full_o (full)
  );

  atomesh_regfile #(
      .DEPTH  (DEPTH),
      .INDEX_W(INDEX_W),
      .WIDTH  (WIDTH)
  ) u_entries (
      .clk_i        (clk_i),
      .write_i      (push),
      .write_index_i(tail),
      .write_data_i (in_data_i),
      .read_index_i (head),
      .read_data_o  (out_data_o)
  );
endmodule

`default_nettype wire
