// A line buffer for each register. Beats are numbered from the command's address.
//
// The one write port goes to memory first, which cannot wait, then to snoop responses, and then to
// commands. The responder and the memory each read a copy of their own, so neither waits for the
// other. The responder may follow close behind the beats that arrive from memory.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_bank_buffer #(`ATOMESH_UNIT_PARAMS) (
    input wire clk_i,

    input wire                 fill_valid_i,
    input wire [   MSHR_W-1:0] fill_mshr_i,
    input wire [          3:0] fill_beat_i,
    input wire [LINK_BITS-1:0] fill_data_i,

    input  wire                 supply_wanted_i,
    output wire                 supply_ready_o,
    input  wire                 supply_valid_i,
    input  wire [   MSHR_W-1:0] supply_mshr_i,
    input  wire [          3:0] supply_beat_i,
    input  wire [LINK_BITS-1:0] supply_data_i,

    output wire                 cmd_ready_o,
    input  wire                 cmd_valid_i,
    input  wire [   MSHR_W-1:0] cmd_mshr_i,
    input  wire [          3:0] cmd_beat_i,
    input  wire [LINK_BITS-1:0] cmd_data_i,

    input  wire [BANK_MSHRS-1:0] filling_i,
    input  wire [    MSHR_W-1:0] response_mshr_i,
    input  wire [           3:0] response_beat_i,
    output wire                  response_valid_o,  // that beat has arrived; it may fall again
    output wire [ LINK_BITS-1:0] response_data_o,

    input  wire [   MSHR_W-1:0] memory_mshr_i,
    input  wire [          3:0] memory_beat_i,
    output wire [LINK_BITS-1:0] memory_data_o
);
  localparam DEPTH = BANK_MSHRS * LINE_BEATS;
  localparam INDEX_W = `ATOMESH_INDEX_W(DEPTH);
  localparam SPARE_BITS = 4 - $clog2(LINE_BEATS);  // in a beat's number

  function [INDEX_W-1:0] index_of(input [MSHR_W-1:0] mshr, input [3:0] beat);
    reg [MSHR_W+3:0] unused_above;
    {unused_above, index_of} = {{INDEX_W{1'b0}}, mshr, beat << SPARE_BITS} >> SPARE_BITS;
  endfunction

  assign supply_ready_o = !fill_valid_i;
  assign cmd_ready_o    = !fill_valid_i && !supply_wanted_i;

  wire [INDEX_W+LINK_BITS-1:0] written =
      fill_valid_i ? {index_of(fill_mshr_i, fill_beat_i), fill_data_i}
    : supply_wanted_i ? {index_of(supply_mshr_i, supply_beat_i), supply_data_i}
    : {index_of(cmd_mshr_i, cmd_beat_i), cmd_data_i};

  wire [2*INDEX_W-1:0] read_indices =
      {index_of(memory_mshr_i, memory_beat_i), index_of(response_mshr_i, response_beat_i)};
  wire [2*LINK_BITS-1:0] read_data;
  assign {memory_data_o, response_data_o} = read_data;

  genvar port;
  generate
    for (port = 0; port < 2; port = port + 1) begin : g_copy
      atomesh_regfile #(.DEPTH(DEPTH), .INDEX_W(INDEX_W), .WIDTH(LINK_BITS)) u_beats (
          .clk_i        (clk_i),
          .write_i      (fill_valid_i || supply_valid_i || cmd_valid_i),
          .write_index_i(written[LINK_BITS+:INDEX_W]),
          .write_data_i (written[0+:LINK_BITS]),
          .read_index_i (read_indices[INDEX_W*port+:INDEX_W]),
          .read_data_o  (read_data[LINK_BITS*port+:LINK_BITS])
      );
    end
  endgenerate

  reg [MSHR_W-1:0] latest_mshr_q;
  reg [3:0] latest_beat_q;

  always @(posedge clk_i) begin
    if (fill_valid_i) {latest_mshr_q, latest_beat_q} <= {fill_mshr_i, fill_beat_i & LAST_BEAT};
  end

  assign response_valid_o = !filling_i[response_mshr_i]
                         || latest_mshr_q == response_mshr_i && latest_beat_q >= response_beat_i;
endmodule

`default_nettype wire
