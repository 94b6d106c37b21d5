// Holds the entries of the commands that await snoop responses, and collects those responses. With
// a command's last one, it hands the entry back to atomesh_bank_decide.
//
// A snoop response waits only for a write port, never for a register, for memory or for another
// plane. So it is accepted while invalidations are still being sent; otherwise the two could
// deadlock.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_bank_collector #(`ATOMESH_UNIT_PARAMS) (
    input wire clk_i,
    input wire rst_i,

    // A row invalidates. That is never in a cycle with `resume_ready_i`.
    input wire                            start_i,
    input wire [              MSHR_W-1:0] mshr_i,
    input wire [`ATOMESH_DIR_STATE_W-1:0] state_i,
    input wire [               CORES-1:0] sharers_i,
    input wire [               CORES-1:0] targets_i,

    input  wire                             snoop_valid_i,
    output wire                             snoop_ready_o,
    input  wire [               MSHR_W-1:0] snoop_mshr_i,
    input  wire [ `ATOMESH_SNOOP_RSP_W-1:0] snoop_kind_i,
    input  wire [                 ID_W-1:0] snoop_cache_i,
    input  wire [`ATOMESH_LOSER_INFO_W-1:0] snoop_loser_info_i,
    input  wire                             snoop_dirty_i,
    input  wire                             snoop_last_i,

    // Dirty data goes to the register's line buffer.
    output wire       supply_wanted_o,
    input  wire       buffer_ready_i,
    output wire       supply_valid_o,
    output wire [3:0] supply_beat_o,

    output wire                             pending_o,           // it waits for `resume_ready_i`
    output wire                             resume_valid_o,
    input  wire                             resume_ready_i,
    output wire [               MSHR_W-1:0] resume_mshr_o,
    output wire [ `ATOMESH_DIR_STATE_W-1:0] resume_state_o,
    output wire [                CORES-1:0] resume_sharers_o,
    output reg  [  `ATOMESH_RESPONSE_W-1:0] resume_refusal_o,
    output wire [`ATOMESH_LOSER_INFO_W-1:0] resume_loser_info_o  // the highest of aborted holders
);
  localparam [CORES-1:0] ONE = 1;
  localparam [`ATOMESH_LOSER_INFO_W-1:0] NO_LOSER = 0;

  // A row may invalidate no cache at all. Its command resumes without a snoop response.
  reg [BANK_MSHRS-1:0] unasked_q;
  wire [MSHR_W-1:0] unasked_mshr;
  wire unasked = unasked_q != 0;

  wire unused_last;
  wire [3:0] unused_next_beat;
  wire [CORES-1:0] sharers, awaited;
  wire [`ATOMESH_RESPONSE_W-1:0] refusal;
  wire [`ATOMESH_LOSER_INFO_W-1:0] loser_info;

  wire has_data = !`ATOMESH_WORD_COMMANDS && snoop_dirty_i;
  wire gave_up = snoop_kind_i == `ATOMESH_SNOOP_RSP_ACK;
  wire data_fits = !has_data || buffer_ready_i;
  wire last_offered = snoop_valid_i && snoop_last_i && !unasked;
  wire [CORES-1:0] sender = last_offered ? ONE << snoop_cache_i : 0;
  wire [CORES-1:0] still_awaited = awaited & ~sender;

  assign snoop_ready_o   = data_fits && (!snoop_last_i || resume_ready_i && !unasked);
  assign supply_wanted_o = snoop_valid_i && has_data;
  assign supply_valid_o  = supply_wanted_o && snoop_ready_o;

  assign pending_o           = unasked || last_offered;
  assign resume_valid_o      = unasked || last_offered && data_fits && still_awaited == 0;
  assign resume_mshr_o       = unasked ? unasked_mshr : snoop_mshr_i;
  assign resume_sharers_o    = sharers & ~(sender & {CORES{gave_up}});
  assign resume_loser_info_o = !`ATOMESH_POLICY_MODULE ? NO_LOSER
                             : last_offered && snoop_loser_info_i > loser_info ? snoop_loser_info_i
                             : loser_info;

  // The strongest refusal counts: Nack, then Wait, then Retry.
  wire nacked = refusal == `ATOMESH_RESPONSE_NACK || refusal == `ATOMESH_RESPONSE_NACK_OVERFLOW;

  always @* begin
    resume_refusal_o = refusal;
    case (last_offered ? snoop_kind_i : `ATOMESH_SNOOP_RSP_ACK)
      `ATOMESH_SNOOP_RSP_NACK: resume_refusal_o = `ATOMESH_RESPONSE_NACK;
      `ATOMESH_SNOOP_RSP_NACK_OVERFLOW: resume_refusal_o = `ATOMESH_RESPONSE_NACK_OVERFLOW;
      `ATOMESH_SNOOP_RSP_RETRY:
      if (refusal == `ATOMESH_RESPONSE_DONE) resume_refusal_o = `ATOMESH_RESPONSE_RETRY;
      `ATOMESH_SNOOP_RSP_WAIT:
      if (`ATOMESH_POLICY_MODULE && !nacked) resume_refusal_o = `ATOMESH_RESPONSE_WAIT;
      default: ;
    endcase
  end

  always @(posedge clk_i) begin
    unasked_q <= unasked_q & ~`ATOMESH_MSHR_SET(resume_ready_i, unasked_mshr)
               | `ATOMESH_MSHR_SET(start_i && targets_i == 0, mshr_i);
    if (rst_i) unasked_q <= 0;
  end

  wire counted = last_offered && snoop_ready_o;

  atomesh_regfile #(.DEPTH(BANK_MSHRS), .INDEX_W(MSHR_W), .WIDTH(`ATOMESH_DIR_STATE_W)) u_states (
      .clk_i        (clk_i),
      .write_i      (start_i),
      .write_index_i(mshr_i),
      .write_data_i (state_i),
      .read_index_i (resume_mshr_o),
      .read_data_o  (resume_state_o)
  );

  atomesh_regfile #(
      .DEPTH  (BANK_MSHRS),
      .INDEX_W(MSHR_W),
      .WIDTH  (2 * CORES + `ATOMESH_RESPONSE_W + `ATOMESH_LOSER_INFO_W)
  ) u_tallies (
      .clk_i        (clk_i),
      .write_i      (start_i || counted),
      .write_index_i(resume_ready_i ? snoop_mshr_i : mshr_i),
      .write_data_i (resume_ready_i
                     ? {resume_sharers_o, still_awaited, resume_refusal_o, resume_loser_info_o}
                     : {sharers_i, targets_i, `ATOMESH_RESPONSE_DONE, NO_LOSER}),
      .read_index_i (resume_mshr_o),
      .read_data_o  ({sharers, awaited, refusal, loser_info})
  );

  atomesh_priority_encoder #(.N(BANK_MSHRS), .W(MSHR_W)) u_unasked (
      .bits_i (unasked_q),
      .index_o(unasked_mshr)
  );

  atomesh_word_counter #(.LAST_WORD(LAST_BEAT)) u_beats (
      .clk_i       (clk_i),
      .rst_i       (rst_i),
      .step_i      (supply_valid_o),
      .index_o     (supply_beat_o),
      .next_index_o(unused_next_beat),
      .last_o      (unused_last)
  );

  `ATOMESH_ASSERT(!counted || (awaited & sender) != 0,
                  "a snoop response arrived for no invalidation")
endmodule

`default_nettype wire
