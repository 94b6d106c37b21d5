// Reads a line out of the data array, one beat a cycle. Lookups wait meanwhile.
//
// For the log, it skips the beat that the lookup has just read: it starts at the next beat and
// wraps around. Only a snoop response can apply backpressure, and a bank always accepts those. So
// lookups never wait long, even if the cache's own commands are blocked.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_l1_line_reader #(`ATOMESH_UNIT_PARAMS) (
    input wire clk_i,
    input wire rst_i,

    input  wire               to_log_i,
    input  wire               to_writeback_i,
    input  wire               to_snoop_rsp_i,
    input  wire [WADDR_W-1:0] address_i,
    input  wire [   WAYS-1:0] way_i,
    output wire               start_o,

    output wire               busy_o,
    output wire               owns_array_o,
    output wire [WADDR_W-1:0] read_address_o,
    output reg  [   WAYS-1:0] way_o,

    // Beat `beat_index_o` of the line is on the array's output, for one of three consumers.
    output wire       log_valid_o,
    output wire       writeback_valid_o,
    output wire       snoop_rsp_valid_o,
    input  wire       snoop_rsp_ready_i,
    output reg  [3:0] beat_index_o,
    output wire       last_o
);
  reg for_log_q, for_writeback_q, for_snoop_q;
  reg data_valid_q;  // the first beat has been read
  reg [WADDR_W-1:0] address_q;
  reg [3:0] last_index_q;

  wire log_start = to_log_i && LINE_BEATS > 1;
  wire [3:0] lookup_beat = address_i[3:0] >> BEAT_BITS;
  wire beat_taken = data_valid_q && (!for_snoop_q || snoop_rsp_ready_i);
  wire [3:0] next_index = (beat_index_o + {3'b0, beat_taken}) & LAST_BEAT;

  assign start_o           = log_start || to_writeback_i || to_snoop_rsp_i;
  assign busy_o            = for_log_q || for_writeback_q || for_snoop_q;
  assign last_o            = beat_index_o == last_index_q;
  assign owns_array_o      = for_snoop_q || busy_o && !(data_valid_q && last_o);
  assign read_address_o    = `ATOMESH_BEAT_OF_LINE(address_q, next_index);
  assign log_valid_o       = for_log_q && data_valid_q;
  assign writeback_valid_o = for_writeback_q && data_valid_q;
  assign snoop_rsp_valid_o = for_snoop_q && data_valid_q;

  always @(posedge clk_i) begin
    if (rst_i || beat_taken && last_o)
      {for_log_q, for_writeback_q, for_snoop_q, data_valid_q} <= 4'b0;
    else if (busy_o) data_valid_q <= 1'b1;
    else {for_log_q, for_writeback_q, for_snoop_q} <= {log_start, to_writeback_i, to_snoop_rsp_i};

    if (busy_o) beat_index_o <= next_index;
    else begin
      address_q    <= address_i;
      way_o        <= way_i;
      beat_index_o <= (log_start ? lookup_beat + 4'd1 : 4'd0) & LAST_BEAT;
      last_index_q <= (log_start ? lookup_beat - 4'd1 : 4'd15) & LAST_BEAT;
    end
  end
endmodule

`default_nettype wire
