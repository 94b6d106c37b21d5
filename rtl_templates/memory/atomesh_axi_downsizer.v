// Cuts each beat of a bank's bursts into the parts that a narrower AXI port moves. It takes no
// cycle: a beat that is read is passed on with its last part.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_axi_downsizer #(
    `ATOMESH_UNIT_PARAMS,
    parameter PORT_BITS = LINK_BITS / 2
) (
    input wire clk_i,

    // The bank's beats, as in atomesh_bank_sram
    input  wire [            3:0] burst_last_beat_i,
    output wire                   read_valid_o,
    output wire [            3:0] read_beat_o,
    output wire [  LINK_BITS-1:0] read_data_o,
    output wire [            3:0] write_beat_o,
    input  wire [  LINK_BITS-1:0] write_data_i,
    input  wire [LINK_BITS/8-1:0] write_be_i,

    // The port's
    output wire [            3:0] port_last_beat_o,
    input  wire                   port_read_valid_i,
    input  wire [     MSHR_W-1:0] port_read_mshr_i,
    input  wire [            3:0] port_read_beat_i,
    input  wire [  PORT_BITS-1:0] port_read_data_i,
    input  wire [            3:0] port_write_beat_i,
    output wire [  PORT_BITS-1:0] port_write_data_o,
    output wire [PORT_BITS/8-1:0] port_write_be_o
);
  localparam PARTS = LINK_BITS / PORT_BITS;
  localparam PART_W = $clog2(PARTS);

  wire [PART_W-1:0] read_part = port_read_beat_i[PART_W-1:0];
  wire [PART_W-1:0] write_part = port_write_beat_i[PART_W-1:0];

  assign port_last_beat_o = ~(~burst_last_beat_i << PART_W);

  assign write_beat_o      = port_write_beat_i >> PART_W;
  assign port_write_data_o = write_data_i[PORT_BITS*write_part+:PORT_BITS];
  assign port_write_be_o   = write_be_i[PORT_BITS/8*write_part+:PORT_BITS/8];

  assign read_valid_o = port_read_valid_i && &read_part;
  assign read_beat_o  = port_read_beat_i >> PART_W;
  assign read_data_o[LINK_BITS-1-:PORT_BITS] = port_read_data_i;

  // Reads may interleave, so each register keeps its own earlier parts.
  genvar part;
  generate
    for (part = 0; part < PARTS - 1; part = part + 1) begin : g_part
      localparam [31:0] PART = part;

      atomesh_regfile #(.DEPTH(BANK_MSHRS), .INDEX_W(MSHR_W), .WIDTH(PORT_BITS)) u_data (
          .clk_i        (clk_i),
          .write_i      (port_read_valid_i && read_part == PART[PART_W-1:0]),
          .write_index_i(port_read_mshr_i),
          .write_data_i (port_read_data_i),
          .read_index_i (port_read_mshr_i),
          .read_data_o  (read_data_o[PORT_BITS*part+:PORT_BITS])
      );
    end
  endgenerate
endmodule

`default_nettype wire
