// What a write-through bank needs for transactions: the commands that wait, and the search for
// cycles among them.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_wait_queue #(`ATOMESH_UNIT_PARAMS) (
    input  wire                       clk_i,
    input  wire                       rst_i,
    input  wire [`ATOMESH_TIME_W-1:0] now_i,
    output wire                       busy_o,

    // The cell that the directory is offered, or else the one on the port
    input  wire [WADDR_W-1:0] address_i,
    input  wire [                 3:0] be_i,
    input  wire [`ATOMESH_PKTID_W-1:0] pktid_i,
    input  wire [   ID_W-1:0] srcid_i,
    input  wire [`ATOMESH_TRDID_W-1:0] trdid_i,
    input  wire [                31:0] wdata_i,
    input  wire [ `ATOMESH_PRIO_W-1:0] prio_i,
    input  wire                        eop_i,
    input  wire                        taken_i,
    input  wire                        park_i,
    input  wire                        wake_i,
    input  wire                        probe_i,
    output wire                        probe_ready_o,

    // A waiter's cell, for the directory
    output wire                        replaying_o,
    output wire                        condemned_o,
    output wire [WADDR_W-1:0] replay_address_o,
    output wire [                 3:0] replay_be_o,
    output wire [`ATOMESH_PKTID_W-1:0] replay_pktid_o,
    output wire [   ID_W-1:0] replay_srcid_o,
    output wire [`ATOMESH_TRDID_W-1:0] replay_trdid_o,
    output wire [                31:0] replay_wdata_o,
    output wire                        replay_eop_o,

    // Reading the entry of `replay_address_o`
    output wire                      following_o,
    input  wire                      entry_ready_i,
    input  wire                      entry_rvalid_i,
    input  wire [CORES-1:0] listed_i,

    // Notices, questions and their replies
    output wire                        invval_o,
    input  wire                        invack_i,
    output wire [WADDR_W-1:0] iaddress_o,
    output wire [`ATOMESH_INVAL_W-1:0] ikind_o,
    output wire [   ID_W-1:0] icache_o,
    output wire                        locating_o,
    input  wire                        repval_i,
    input  wire [`ATOMESH_SNOOP_RSP_W-1:0] pkind_i,
    input  wire [                31:0] pdata_i,

    // Answering a probe
    input  wire                         responding_i,
    output wire                         respond_o,
    output wire [    ID_W-1:0] prober_o,
    output wire [ `ATOMESH_PKTID_W-1:0] rpktid_o,
    output wire [`ATOMESH_RESPONSE_W-1:0] response_o,
    output wire [                 31:0] probe_forward_word_o,
    output wire                         probe_forward_last_o,
    input  wire                         word_sent_i
);
  wire waiters_busy, notifying;
  wire [CORES-1:0] taking;
  wire [`ATOMESH_PRIO_W-1:0] stamp;
  wire [`ATOMESH_TIME_W-1:0] since;
  wire [WADDR_W-1:0] notice_address;
  wire [`ATOMESH_INVAL_W-1:0] notice_kind;
  wire [ID_W-1:0] notified;

  wire finder_busy, condemn, asking;
  wire [CORE_W-1:0] peeked;
  wire [ID_W-1:0] suspect;

  atomesh_waiters #(`ATOMESH_PASS_PARAMS) u_waiters (
      .clk_i           (clk_i),
      .rst_i           (rst_i),
      .now_i           (now_i),
      .busy_o          (waiters_busy),
      .address_i       (address_i),
      .be_i            (be_i),
      .pktid_i         (pktid_i),
      .srcid_i         (srcid_i),
      .trdid_i         (trdid_i),
      .wdata_i         (wdata_i),
      .prio_i          (prio_i),
      .eop_i           (eop_i),
      .park_i          (park_i),
      .wake_i          (wake_i),
      .replaying_o     (replaying_o),
      .condemned_o     (condemned_o),
      .replayed_i      (taken_i && replaying_o),
      .replay_address_o(replay_address_o),
      .replay_be_o     (replay_be_o),
      .replay_pktid_o  (replay_pktid_o),
      .replay_srcid_o  (replay_srcid_o),
      .replay_trdid_o  (replay_trdid_o),
      .replay_wdata_o  (replay_wdata_o),
      .replay_eop_o    (replay_eop_o),
      .taking_o        (taking),
      .peek_i          (finder_busy && !condemn),
      .peeked_i        (peeked),
      .stamp_o         (stamp),
      .since_o         (since),
      .condemn_i       (condemn),
      .responding_i    (responding_i),
      .invval_o        (notifying),
      .invack_i        (invack_i),
      .iaddress_o      (notice_address),
      .ikind_o         (notice_kind),
      .icache_o        (notified)
  );

  atomesh_cycle_finder #(`ATOMESH_PASS_PARAMS) u_finder (
      .clk_i         (clk_i),
      .rst_i         (rst_i),
      .now_i         (now_i),
      .busy_o        (finder_busy),
      .parked_i      (park_i && pktid_i == `ATOMESH_PKTID_TAKE),
      .probe_i       (probe_i),
      .probe_ready_o (probe_ready_o),
      .pktid_i       (pktid_i),
      .srcid_i       (srcid_i),
      .wdata_i       (wdata_i),
      .eop_i         (eop_i),
      .taking_i      (taking),
      .peeked_o      (peeked),
      .stamp_i       (stamp),
      .since_i       (since),
      .waiters_busy_i(waiters_busy),
      .condemn_o     (condemn),
      .entry_valid_o (following_o),
      .entry_ready_i (entry_ready_i),
      .entry_rvalid_i(entry_rvalid_i),
      .listed_i      (listed_i),
      .invval_o      (asking),
      .invack_i      (invack_i),
      .icache_o      (suspect),
      .locating_o    (locating_o),
      .repval_i      (repval_i),
      .pkind_i       (pkind_i),
      .pdata_i       (pdata_i),
      .responding_i  (responding_i),
      .respond_o     (respond_o),
      .initiator_o   (prober_o),
      .rpktid_o      (rpktid_o),
      .response_o      (response_o),
      .word_o        (probe_forward_word_o),
      .last_word_o   (probe_forward_last_o),
      .word_sent_i   (word_sent_i)
  );

  assign busy_o   = waiters_busy || finder_busy;
  assign invval_o = notifying || asking;
  assign {iaddress_o, ikind_o, icache_o} =
      asking ? {{WADDR_W{1'b0}}, `ATOMESH_INVAL_LOCATE, suspect}
             : {notice_address, notice_kind, notified};
endmodule

`default_nettype wire
