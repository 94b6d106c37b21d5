// Sends an invalidation to each cache of a set, and collects their snoop responses. On a bus, one
// invalidation goes to the whole set.
//
// It accepts snoop responses while it still sends invalidations. Otherwise the two could deadlock.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_bank_fanout #(`ATOMESH_UNIT_PARAMS) (
    input wire             clk_i,
    input wire             rst_i,
    input wire             start_i,
    input wire [CORES-1:0] targets_i,

    output wire                  unsent_o,
    output wire [      ID_W-1:0] target_o,
    output wire [SNOOPERS_W-1:0] snoopers_o,
    input  wire                  sent_i,

    input wire                             snoop_rsp_taken_i,
    input wire [ `ATOMESH_SNOOP_RSP_W-1:0] snoop_rsp_i,
    input wire [`ATOMESH_LOSER_INFO_W-1:0] loser_info_i,

    output reg  [                   ID_W:0] pending_snoops_o,  // responses that have not arrived
    output wire                             refused_o,
    output reg  [  `ATOMESH_RESPONSE_W-1:0] refusal_o,  // the response to the requester, if refused
    output reg  [`ATOMESH_LOSER_INFO_W-1:0] loser_info_o  // the highest of the aborted holders
);
  localparam [CORES-1:0] ONE = 1;

  reg [CORES-1:0] unsent_q;

  function [ID_W:0] count_ones(input [SNOOPERS_W-1:0] caches);
    integer cache;
    begin
      count_ones = 0;
      for (cache = 0; cache < SNOOPERS_W; cache = cache + 1) begin
        count_ones = count_ones + {{ID_W{1'b0}}, caches[cache]};
      end
    end
  endfunction

  assign unsent_o   = unsent_q != 0;
  assign snoopers_o = `ATOMESH_BUS ? unsent_q[SNOOPERS_W-1:0] : 0;
  assign refused_o  = refusal_o != `ATOMESH_RESPONSE_DONE;

  wire nacked = refusal_o == `ATOMESH_RESPONSE_NACK || refusal_o == `ATOMESH_RESPONSE_NACK_OVERFLOW;

  atomesh_priority_encoder #(.N(CORES), .W(ID_W)) u_target (
      .bits_i (unsent_q),
      .index_o(target_o)
  );

  always @(posedge clk_i) begin
    if (rst_i) unsent_q <= 0;
    else if (start_i) unsent_q <= targets_i;
    else if (sent_i) unsent_q <= `ATOMESH_BUS ? 0 : unsent_q & ~(ONE << target_o);

    if (rst_i) pending_snoops_o <= 0;
    else if (`ATOMESH_BUS && sent_i) pending_snoops_o <= count_ones(snoopers_o);
    else if (sent_i != snoop_rsp_taken_i)
      pending_snoops_o <= pending_snoops_o + {{ID_W{snoop_rsp_taken_i}}, 1'b1};

    if (start_i || !`ATOMESH_POLICY_MODULE) loser_info_o <= 0;
    else if (snoop_rsp_taken_i && loser_info_i > loser_info_o) loser_info_o <= loser_info_i;

    // The strongest refusal counts: Nack, then Wait, then Retry.
    if (start_i) refusal_o <= `ATOMESH_RESPONSE_DONE;
    else if (snoop_rsp_taken_i) begin
      case (snoop_rsp_i)
        `ATOMESH_SNOOP_RSP_NACK: refusal_o <= `ATOMESH_RESPONSE_NACK;
        `ATOMESH_SNOOP_RSP_NACK_OVERFLOW: refusal_o <= `ATOMESH_RESPONSE_NACK_OVERFLOW;
        `ATOMESH_SNOOP_RSP_RETRY: if (!refused_o) refusal_o <= `ATOMESH_RESPONSE_RETRY;
        `ATOMESH_SNOOP_RSP_WAIT: if (`ATOMESH_POLICY_MODULE && !nacked)
          refusal_o <= `ATOMESH_RESPONSE_WAIT;
        default: ;
      endcase
    end
  end

  `ATOMESH_ASSERT(!snoop_rsp_taken_i || pending_snoops_o != 0,
                  "a snoop response arrived for no invalidation")
endmodule

`default_nettype wire
