// Performs one access of a 32-bit bus on a core port. The Wishbone and VCI adapters share it.
//
// A store with any set of byte lanes becomes one or two stores of the sizes that the core port has.
// A store with no lanes becomes a fence. For a little-endian bus, the bytes of a memory word are
// swapped, so that each keeps its address. Addresses with bit 31 set are devices, whose lanes are
// not swapped.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_bus_access #(
    parameter BIG_ENDIAN = 0  // the byte at the lowest address is in bits 31:24, not 7:0
) (
    input wire clk_i,
    input wire rst_i,

    input  wire                     start_i,     // only while `busy_o` is low
    input  wire [`ATOMESH_OP_W-1:0] op_i,
    input  wire [             31:2] address_i,
    input  wire [              3:0] lanes_i,     // of a store, or of a load from a device
    input  wire [             31:0] wdata_i,
    input  wire [             31:0] expected_i,  // the value that `cas` compares with
    output reg                      busy_o,
    output wire                     done_o,      // `rsp_status_i` says how it ended
    output wire [             31:0] rdata_o,

    output reg                          req_valid_o,
    input  wire                         req_ready_i,
    output reg  [    `ATOMESH_OP_W-1:0] req_op_o,
    output wire [                 31:0] req_address_o,
    output wire [                  1:0] req_size_o,
    output reg  [                 63:0] req_wdata_o,
    output wire                         req_uncached_o,
    input  wire                         rsp_valid_i,
    input  wire [`ATOMESH_STATUS_W-1:0] rsp_status_i,
    input  wire [                 31:0] rsp_rdata_i
);
  function [31:0] swap_if(input swap, input [31:0] word);
    swap_if = swap ? `ATOMESH_SWAPPED_BYTES(word) : word;
  endfunction

  wire is_store = op_i == `ATOMESH_OP_ST;
  wire is_access = op_i < `ATOMESH_OP_MEMBAR;
  wire is_device = is_access && address_i[31];
  wire swap_bytes = BIG_ENDIAN == 0 && is_access && !is_device;
  wire [3:0] lanes = swap_bytes ? `ATOMESH_SWAPPED_LANES(lanes_i) : lanes_i;

  // Reading a device twice could have side effects. So unless the lanes are one byte or one
  // halfword, the whole word is read.
  wire lanes_aligned = lanes == 4'b1100 || lanes == 4'b0011
                    || lanes != 0 && (lanes & lanes - 4'd1) == 0;
  wire uses_lanes = is_store || op_i == `ATOMESH_OP_LD && is_device && lanes_aligned;

  reg [31:2] address_q;
  reg [3:0] lanes_q;  // the lanes that remain
  reg device_q, swapped_q;

  reg [3:0] part_lanes;
  reg [1:0] size, offset;

  always @* begin
    if (&lanes_q) {part_lanes, size, offset} = {4'b1111, 2'd2, 2'd0};
    else if (&lanes_q[3:2]) {part_lanes, size, offset} = {4'b1100, 2'd1, 2'd0};
    else if (&lanes_q[1:0]) {part_lanes, size, offset} = {4'b0011, 2'd1, 2'd2};
    else if (lanes_q[3]) {part_lanes, size, offset} = {4'b1000, 2'd0, 2'd0};
    else if (lanes_q[2]) {part_lanes, size, offset} = {4'b0100, 2'd0, 2'd1};
    else if (lanes_q[1]) {part_lanes, size, offset} = {4'b0010, 2'd0, 2'd2};
    else {part_lanes, size, offset} = {4'b0001, 2'd0, 2'd3};
  end

  wire [3:0] remaining_lanes = lanes_q & ~part_lanes;
  wire next_part = rsp_valid_i && rsp_status_i == `ATOMESH_STATUS_OK && remaining_lanes != 0;

  assign req_address_o  = {address_q, offset};
  assign req_size_o     = size;
  assign req_uncached_o = device_q;
  assign done_o         = rsp_valid_i && !next_part;
  assign rdata_o        = swap_if(swapped_q && req_op_o != `ATOMESH_OP_SC, rsp_rdata_i);

  always @(posedge clk_i) begin
    req_valid_o <= !rst_i && (start_i || next_part || req_valid_o && !req_ready_i);
    busy_o      <= !rst_i && (start_i || busy_o && !done_o);

    if (next_part) lanes_q <= remaining_lanes;
    if (start_i) begin
      req_op_o    <= is_store && lanes == 0 ? `ATOMESH_OP_MEMBAR : op_i;
      req_wdata_o <= {swap_if(swap_bytes, expected_i), swap_if(swap_bytes, wdata_i)};
      address_q   <= address_i;
      lanes_q     <= uses_lanes ? lanes : 4'b1111;
      device_q    <= is_device && !(is_store && lanes == 0);
      swapped_q   <= swap_bytes;
    end
  end

  `ATOMESH_ASSERT(!(start_i && busy_o), "an access starts during another")
endmodule

`default_nettype wire
