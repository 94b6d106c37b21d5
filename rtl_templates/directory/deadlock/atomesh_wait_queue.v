// A write-through bank's support for transactions: the commands that wait for an owned line, and
// deadlock detection among them.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_wait_queue #(`ATOMESH_UNIT_PARAMS) (
    input  wire                       clk_i,
    input  wire                       rst_i,
    input  wire [`ATOMESH_TIME_W-1:0] now_i,
    output wire                       busy_o,

    // The command cell that the directory is offered, or else the one on the port
    input  wire [         WADDR_W-1:0] address_i,
    input  wire [                 3:0] be_i,
    input  wire [`ATOMESH_PKTID_W-1:0] pktid_i,
    input  wire [            ID_W-1:0] srcid_i,
    input  wire [`ATOMESH_TRDID_W-1:0] trdid_i,
    input  wire [                31:0] wdata_i,
    input  wire [ `ATOMESH_PRIO_W-1:0] prio_i,
    input  wire                        eop_i,
    input  wire                        cell_taken_i,
    input  wire                        push_i,
    input  wire                        wake_i,
    input  wire                        probe_valid_i,
    output wire                        probe_ready_o,

    // A waiting command's cell, replayed to the directory
    output wire                        replay_valid_o,
    output wire                        replay_is_victim_o,
    output wire [         WADDR_W-1:0] replay_address_o,
    output wire [                 3:0] replay_be_o,
    output wire [`ATOMESH_PKTID_W-1:0] replay_pktid_o,
    output wire [            ID_W-1:0] replay_srcid_o,
    output wire [`ATOMESH_TRDID_W-1:0] replay_trdid_o,
    output wire [                31:0] replay_wdata_o,
    output wire                        replay_eop_o,

    // A read of the directory entry at `replay_address_o`
    output wire             entry_read_o,
    input  wire             entry_ready_i,
    input  wire             entry_rvalid_i,
    input  wire [CORES-1:0] entry_sharers_i,

    // Wait notices, Locate requests, and the snoop responses to the latter
    output wire                            invval_o,
    input  wire                            invack_i,
    output wire [             WADDR_W-1:0] iaddress_o,
    output wire [    `ATOMESH_INVAL_W-1:0] ikind_o,
    output wire [                ID_W-1:0] icache_o,
    output wire                            locating_o,
    input  wire                            repval_i,
    input  wire [`ATOMESH_SNOOP_RSP_W-1:0] pkind_i,
    input  wire [                    31:0] pdata_i,

    // The response to a deadlock probe
    input  wire                           responder_busy_i,
    output wire                           rsp_start_o,
    output wire [               ID_W-1:0] rsp_dest_o,
    output wire [   `ATOMESH_PKTID_W-1:0] rpktid_o,
    output wire [`ATOMESH_RESPONSE_W-1:0] response_o,
    output wire [                   31:0] probe_forward_word_o,
    output wire                           probe_forward_last_o,
    input  wire                           probe_forward_sent_i
);
  wire waiters_busy, notice_valid;
  wire [CORES-1:0] waiting_takes;
  wire [`ATOMESH_PRIO_W-1:0] take_timestamp;
  wire [`ATOMESH_TIME_W-1:0] take_wait_start;
  wire [WADDR_W-1:0] notice_address;
  wire [`ATOMESH_INVAL_W-1:0] notice_kind;
  wire [ID_W-1:0] notice_cache;

  wire finder_busy, refuse_victim, locate_valid;
  wire [CORE_W-1:0] peek_core;
  wire [ID_W-1:0] locate_cache;

  atomesh_waiter_list #(`ATOMESH_PASS_PARAMS) u_waiters (
      .clk_i             (clk_i),
      .rst_i             (rst_i),
      .now_i             (now_i),
      .busy_o            (waiters_busy),
      .address_i         (address_i),
      .be_i              (be_i),
      .pktid_i           (pktid_i),
      .srcid_i           (srcid_i),
      .trdid_i           (trdid_i),
      .wdata_i           (wdata_i),
      .prio_i            (prio_i),
      .eop_i             (eop_i),
      .push_i            (push_i),
      .wake_i            (wake_i),
      .replay_valid_o    (replay_valid_o),
      .replay_is_victim_o(replay_is_victim_o),
      .replay_ready_i    (cell_taken_i && replay_valid_o),
      .replay_address_o  (replay_address_o),
      .replay_be_o       (replay_be_o),
      .replay_pktid_o    (replay_pktid_o),
      .replay_srcid_o    (replay_srcid_o),
      .replay_trdid_o    (replay_trdid_o),
      .replay_wdata_o    (replay_wdata_o),
      .replay_eop_o      (replay_eop_o),
      .waiting_takes_o   (waiting_takes),
      .peek_i            (finder_busy && !refuse_victim),
      .peek_core_i       (peek_core),
      .take_timestamp_o  (take_timestamp),
      .take_wait_start_o (take_wait_start),
      .refuse_victim_i   (refuse_victim),
      .responder_busy_i  (responder_busy_i),
      .invval_o          (notice_valid),
      .invack_i          (invack_i),
      .iaddress_o        (notice_address),
      .ikind_o           (notice_kind),
      .icache_o          (notice_cache)
  );

  atomesh_cycle_finder #(`ATOMESH_PASS_PARAMS) u_finder (
      .clk_i            (clk_i),
      .rst_i            (rst_i),
      .now_i            (now_i),
      .busy_o           (finder_busy),
      .take_queued_i    (push_i && pktid_i == `ATOMESH_PKTID_TAKE),
      .probe_valid_i    (probe_valid_i),
      .probe_ready_o    (probe_ready_o),
      .pktid_i          (pktid_i),
      .srcid_i          (srcid_i),
      .wdata_i          (wdata_i),
      .eop_i            (eop_i),
      .waiting_takes_i  (waiting_takes),
      .peek_core_o      (peek_core),
      .take_timestamp_i (take_timestamp),
      .take_wait_start_i(take_wait_start),
      .waiters_busy_i   (waiters_busy),
      .refuse_victim_o  (refuse_victim),
      .entry_valid_o    (entry_read_o),
      .entry_ready_i    (entry_ready_i),
      .entry_rvalid_i   (entry_rvalid_i),
      .entry_sharers_i  (entry_sharers_i),
      .invval_o         (locate_valid),
      .invack_i         (invack_i),
      .icache_o         (locate_cache),
      .locating_o       (locating_o),
      .repval_i         (repval_i),
      .pkind_i          (pkind_i),
      .pdata_i          (pdata_i),
      .responder_busy_i (responder_busy_i),
      .rsp_start_o      (rsp_start_o),
      .initiator_o      (rsp_dest_o),
      .rpktid_o         (rpktid_o),
      .response_o       (response_o),
      .forward_data_o   (probe_forward_word_o),
      .forward_last_o   (probe_forward_last_o),
      .forward_sent_i   (probe_forward_sent_i)
  );

  assign busy_o = waiters_busy || finder_busy;
  assign invval_o = notice_valid || locate_valid;
  assign {iaddress_o, ikind_o, icache_o} =
      locate_valid ? {{WADDR_W{1'b0}}, `ATOMESH_INVAL_LOCATE, locate_cache}
    : {notice_address, notice_kind, notice_cache};
endmodule

`default_nettype wire
