// Sends an invalidation to each of a set of caches, and collects all their replies. On a bus, one
// invalidation goes to the whole set.
//
// Replies are taken while invalidations still go out, or the two could wait for each other.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_bank_fanout #(`ATOMESH_UNIT_PARAMS) (
    input  wire                      clk_i,
    input  wire                      rst_i,
    input  wire                      start_i,
    input  wire [CORES-1:0] targets_i,

    output wire                           unsent_o,
    output wire [      ID_W-1:0] target_o,
    output wire [SNOOPERS_W-1:0] snoopers_o,
    input  wire                           sent_i,

    input  wire                        snoop_rsp_taken_i,
    input  wire [`ATOMESH_SNOOP_RSP_W-1:0] snoop_rsp_i,
    input  wire [`ATOMESH_LOSER_INFO_W-1:0] loser_info_i,

    output reg  [      ID_W:0] awaited_o,  // replies that are on their way
    output wire                         refused_o,
    output reg  [`ATOMESH_RESPONSE_W-1:0] refusal_o,  // what to tell the requester if so
    output reg  [ `ATOMESH_LOSER_INFO_W-1:0] loser_info_o     // the best of those that it has aborted
);
  localparam [CORES-1:0] FIRST = 1;

  reg [CORES-1:0] unsent_q;

  function [ID_W:0] count(input [SNOOPERS_W-1:0] caches);
    integer cache;
    begin
      count = 0;
      for (cache = 0; cache < SNOOPERS_W; cache = cache + 1) begin
        count = count + {{ID_W{1'b0}}, caches[cache]};
      end
    end
  endfunction

  assign unsent_o   = unsent_q != 0;
  assign snoopers_o = `ATOMESH_BUS ? unsent_q[SNOOPERS_W-1:0] : 0;
  assign refused_o  = refusal_o != `ATOMESH_RESPONSE_DONE;

  wire nacked = refusal_o == `ATOMESH_RESPONSE_NACK || refusal_o == `ATOMESH_RESPONSE_NACK_OVERFLOW;

  atomesh_lowest #(.N(CORES), .W(ID_W)) u_target (
      .set_i   (unsent_q),
      .lowest_o(target_o)
  );

  always @(posedge clk_i) begin
    if (rst_i) unsent_q <= 0;
    else if (start_i) unsent_q <= targets_i;
    else if (sent_i) unsent_q <= `ATOMESH_BUS ? 0 : unsent_q & ~(FIRST << target_o);

    if (rst_i) awaited_o <= 0;
    else if (`ATOMESH_BUS && sent_i) awaited_o <= count(snoopers_o);
    else if (sent_i != snoop_rsp_taken_i) awaited_o <= awaited_o + {{ID_W{snoop_rsp_taken_i}}, 1'b1};

    if (start_i || !`ATOMESH_POLICY_MODULE) loser_info_o <= 0;
    else if (snoop_rsp_taken_i && loser_info_i > loser_info_o) loser_info_o <= loser_info_i;

    // The harshest reply counts: Nack, then Wait, then Retry.
    if (start_i) refusal_o <= `ATOMESH_RESPONSE_DONE;
    else if (snoop_rsp_taken_i) begin
      case (snoop_rsp_i)
        `ATOMESH_SNOOP_RSP_NACK:          refusal_o <= `ATOMESH_RESPONSE_NACK;
        `ATOMESH_SNOOP_RSP_NACK_OVERFLOW: refusal_o <= `ATOMESH_RESPONSE_NACK_OVERFLOW;
        `ATOMESH_SNOOP_RSP_RETRY:         if (!refused_o) refusal_o <= `ATOMESH_RESPONSE_RETRY;
        `ATOMESH_SNOOP_RSP_WAIT:          if (`ATOMESH_POLICY_MODULE && !nacked) refusal_o <= `ATOMESH_RESPONSE_WAIT;
        default:                      ;
      endcase
    end
  end

  `ATOMESH_ASSERT(!snoop_rsp_taken_i || awaited_o != 0, "a reply answers no invalidation")
endmodule

`default_nettype wire
