// Sends one VCI response at a time, with any data that it carries: a server's, or else a
// register's. The registers' responses follow each other without a gap, unless a server has work.
// Then the two take turns: a server may refuse the same command for as long as a register waits.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_bank_responder #(`ATOMESH_UNIT_PARAMS) (
    input  wire clk_i,
    input  wire rst_i,
    output reg  busy_o,

    input wire                                server_idle_i,
    input wire                                server_start_i,  // only while not busy
    input wire [`ATOMESH_BANK_RESPONSE_W-1:0] server_response_i,
    input wire [                        31:0] server_data_i,   // the word that is being sent

    input  wire                                queue_valid_i,
    output wire                                queue_ready_o,
    input  wire [                  MSHR_W-1:0] queue_mshr_i,
    input  wire [`ATOMESH_BANK_RESPONSE_W-1:0] queue_response_i,
    input  wire [                         1:0] queue_outcome_i,
    input  wire                                yield_i,  // an invalidation waits for the plane
    output wire [              BANK_MSHRS-1:0] needs_storage_o,

    output reg  [   MSHR_W-1:0] buffer_mshr_o,
    output reg  [          3:0] buffer_beat_o,
    input  wire                 buffer_valid_i,
    input  wire [LINK_BITS-1:0] buffer_data_i,

    input  wire                             plane_free_i,  // no invalidation is on it
    output wire                             rspval_o,
    input  wire                             rspack_i,
    output wire [            LINK_BITS-1:0] rdata_o,
    output wire                             reop_o,
    output reg  [                 ID_W-1:0] rsrcid_o,
    output reg  [     `ATOMESH_TRDID_W-1:0] rtrdid_o,
    output reg  [     `ATOMESH_PKTID_W-1:0] rpktid_o,
    output reg  [  `ATOMESH_RESPONSE_W-1:0] ranswer_o,
    output reg  [`ATOMESH_LOSER_INFO_W-1:0] rprize_o
);
  localparam SERVERS_SEND_DATA = `ATOMESH_COMMIT_SERVER || `ATOMESH_REMOTE_PROBES;
  localparam [3:0] BEAT_MASK = LAST_BEAT | (`ATOMESH_REMOTE_PROBES ? 4'd3 : 4'd0);

  reg from_server_q, is_outcome_q, outcome_q;
  reg offered_q;  // the cell stays valid, whatever the buffer says now

  wire start = server_start_i || queue_valid_i && queue_ready_o;
  wire cell_sent = rspval_o && rspack_i;
  wire ends = cell_sent && reop_o;
  wire is_probe_forward = `ATOMESH_REMOTE_PROBES && ranswer_o == `ATOMESH_RESPONSE_PROBE_FORWARD;
  wire is_line = `ATOMESH_RESPONSE_HAS_DATA(ranswer_o) && ranswer_o != `ATOMESH_RESPONSE_WORD;

  wire queue_follows = ends && (from_server_q || server_idle_i);

  assign queue_ready_o   = (busy_o ? queue_follows : !server_start_i) && !yield_i;
  assign needs_storage_o = `ATOMESH_MSHR_SET(busy_o && !from_server_q, buffer_mshr_o);

  assign rspval_o = busy_o && plane_free_i && (from_server_q || offered_q || buffer_valid_i);
  assign reop_o   = is_probe_forward ? buffer_beat_o == 4'd3
                  : !is_line || buffer_beat_o == LAST_BEAT;
  assign rdata_o  = SERVERS_SEND_DATA && from_server_q ? {BEAT_WORDS{server_data_i}}
                  : `ATOMESH_WORD_COMMANDS && is_outcome_q ? {BEAT_WORDS{31'b0, outcome_q}}
                  : buffer_data_i;

  always @(posedge clk_i) begin
    busy_o <= !rst_i && (start || busy_o && !ends);

    if (rst_i || ends) buffer_beat_o <= 0;
    else if (cell_sent) buffer_beat_o <= buffer_beat_o + 4'd1 & BEAT_MASK;

    offered_q <= !rst_i && rspval_o && !rspack_i;

    if (start) begin
      {rprize_o, ranswer_o, rpktid_o, rtrdid_o, rsrcid_o} <=
          server_start_i ? server_response_i : queue_response_i;
      {from_server_q, buffer_mshr_o} <= {server_start_i, queue_mshr_i};
      {is_outcome_q, outcome_q} <= queue_outcome_i;
    end
  end
endmodule

`default_nettype wire
