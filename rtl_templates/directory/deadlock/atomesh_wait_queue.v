// The commands that wait at a bank for a line that a transaction owns, and deadlock detection among
// them. A waiting command holds no register, so it never blocks the release that it waits for.
//
//             +-------+         +------+  edges  +-------+         +--------+
//   port ---->| slots |<--------| list |-------->| graph |<------->| finder |<--> probes
//             +-------+  walks  +------+         +-------+ follows +--------+
//                 |                ^                 | victims          ^
//   replay <------+                |              +------+              |
//                                  +--------------| jobs |--------------+
//                                                 +------+<---- rows
//
// It does one job at a time, beside the pipeline, so the graph stands still during a search.
//
//   park    A row has made a command wait. It joins the list, and a Take then starts a search.
//   wake    A row has released a line. Its register keeps the line, and serves the waiters one
//           after the other, ahead of any later command.
//   refuse  A search has found a victim, which goes through the table once more.
//   probe   A search comes from another bank.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_wait_queue #(`ATOMESH_UNIT_PARAMS) (
    input  wire                       clk_i,
    input  wire                       rst_i,
    input  wire [`ATOMESH_TIME_W-1:0] now_i,
    output wire                       idle_o,

    // The cell on the port
    input  wire                            port_valid_i,
    input  wire [`ATOMESH_BANK_CELL_W-1:0] port_cell_i,
    input  wire [     `ATOMESH_PRIO_W-1:0] port_prio_i,
    input  wire                            port_taken_i,    // by the intake
    output wire                            port_claimed_o,  // it is a probe's
    output wire                            probe_taken_o,

    input wire                        load_i,
    input wire [          MSHR_W-1:0] cmd_mshr_i,
    input wire [         WADDR_W-1:0] cmd_address_i,
    input wire [`ATOMESH_PKTID_W-1:0] cmd_pktid_i,
    input wire [`ATOMESH_TRDID_W-1:0] cmd_trdid_i,
    input wire [            ID_W-1:0] cmd_srcid_i,

    input wire                            decided_i,
    input wire [              MSHR_W-1:0] mshr_i,
    input wire [`ATOMESH_DIR_QUEUE_W-1:0] action_i,
    input wire [               CORES-1:0] sharers_i,  // of an owned line: its owner

    input  wire [BANK_MSHRS-1:0] free_i,
    input  wire [BANK_MSHRS-1:0] finished_i,
    output wire [BANK_MSHRS-1:0] kept_o,
    output wire                  needs_mshr_o,

    output wire                            replay_valid_o,
    input  wire                            replay_ready_i,
    output wire [`ATOMESH_BANK_CELL_W-1:0] replay_cell_o,
    output wire                            replay_is_victim_o,
    output wire [              MSHR_W-1:0] replay_mshr_o,

    // Wait notices, Locate requests, and the snoop responses to the latter
    output wire                             inval_valid_o,
    input  wire                             inval_ready_i,
    output wire [`ATOMESH_BANK_INVAL_W-1:0] inval_o,
    input  wire                             located_i,
    input  wire [ `ATOMESH_SNOOP_RSP_W-1:0] located_kind_i,
    input  wire [                     31:0] located_data_i,

    // The response to a probe
    input  wire                                responder_busy_i,
    output wire                                rsp_start_o,
    output wire [`ATOMESH_BANK_RESPONSE_W-1:0] response_o,
    output wire [                        31:0] rsp_data_o,
    input  wire                                rsp_cell_sent_i
);
  wire port_eop;
  wire [WADDR_W+3:0] unused_address_and_be;
  wire [`ATOMESH_PKTID_W-1:0] port_pktid;
  wire [`ATOMESH_TRDID_W-1:0] unused_trdid;
  wire [ID_W-1:0] port_srcid;
  wire [31:0] port_wdata;
  assign {unused_address_and_be, port_pktid, unused_trdid, port_srcid, port_wdata, port_eop} =
      port_cell_i;

  wire jobs_idle, job_parks, job_wakes, job_refuses, job_probes, job_is_take, job_is_read;
  wire [WADDR_W-1:0] job_address;
  wire [CORE_W:0] job_slot;
  wire [CORE_W-1:0] job_owner;

  wire slot_is_take, slot_two_cells;
  wire [WADDR_W-1:0] slot_address;
  wire [`ATOMESH_PRIO_W-1:0] slot_timestamp;

  wire list_busy, list_replay_starts, list_take_leaves, list_take_redirected, list_notice_valid;
  wire [CORE_W:0] list_read_slot;
  wire [CORE_W-1:0] list_take_core, list_new_owner;
  wire [`ATOMESH_BANK_INVAL_W-1:0] list_notice;

  wire graph_waits;
  wire [CORE_W-1:0] graph_owner, graph_victim;
  wire [`ATOMESH_TIME_W-1:0] graph_wait_start;

  wire finder_busy, finder_found_victim, finder_locate_valid;
  wire [CORE_W-1:0] finder_read_core, finder_victim;
  wire [`ATOMESH_BANK_INVAL_W-1:0] finder_locate;

  wire is_probe = port_pktid == `ATOMESH_PKTID_PROBE_START || port_pktid == `ATOMESH_PKTID_PROBE;
  wire probe_valid = port_valid_i && port_claimed_o;
  wire take_parks = job_parks && job_is_take;
  wire [CORE_W-1:0] job_core = job_slot[CORE_W:1];

  assign port_claimed_o = `ATOMESH_REMOTE_PROBES && is_probe;
  assign idle_o         = jobs_idle && !needs_mshr_o;
  assign inval_valid_o  = list_notice_valid || finder_locate_valid;
  assign inval_o        = finder_locate_valid ? finder_locate : list_notice;

  atomesh_wait_jobs #(`ATOMESH_PASS_PARAMS) u_jobs (
      .clk_i         (clk_i),
      .rst_i         (rst_i),
      .idle_o        (jobs_idle),
      .load_i        (load_i),
      .cmd_mshr_i    (cmd_mshr_i),
      .cmd_address_i (cmd_address_i),
      .cmd_pktid_i   (cmd_pktid_i),
      .cmd_slot_i    ({cmd_srcid_i[CORE_W-1:0], cmd_trdid_i}),
      .decided_i     (decided_i),
      .mshr_i        (mshr_i),
      .action_i      (action_i),
      .sharers_i     (sharers_i),
      .kept_o        (kept_o),
      .refuse_valid_i(needs_mshr_o && free_i != 0),
      .probe_valid_i (probe_valid),
      .busy_i        (list_busy || finder_busy),
      .park_o        (job_parks),
      .wake_o        (job_wakes),
      .refuse_o      (job_refuses),
      .probe_o       (job_probes),
      .address_o     (job_address),
      .slot_o        (job_slot),
      .is_take_o     (job_is_take),
      .is_read_o     (job_is_read),
      .owner_o       (job_owner),
      .waking_mshr_o (replay_mshr_o)
  );

  atomesh_waiter_slots #(`ATOMESH_PASS_PARAMS) u_slots (
      .clk_i       (clk_i),
      .rst_i       (rst_i),
      .port_taken_i(port_taken_i),
      .port_cell_i (port_cell_i),
      .port_prio_i (port_prio_i),
      .read_slot_i (finder_busy ? {finder_read_core, 1'b0} : list_read_slot),
      .address_o   (slot_address),
      .is_take_o   (slot_is_take),
      .two_cells_o (slot_two_cells),
      .timestamp_o (slot_timestamp),
      .first_cell_i(list_replay_starts),
      .cell_o      (replay_cell_o)
  );

  atomesh_waiter_list #(`ATOMESH_PASS_PARAMS) u_list (
      .clk_i             (clk_i),
      .rst_i             (rst_i),
      .busy_o            (list_busy),
      .push_i            (job_parks),
      .wake_i            (job_wakes),
      .refuse_i          (job_refuses),
      .address_i         (job_address),
      .slot_i            (job_slot),
      .is_read_i         (job_is_read),
      .victim_i          (graph_victim),
      .read_slot_o       (list_read_slot),
      .slot_address_i    (slot_address),
      .slot_is_take_i    (slot_is_take),
      .slot_two_cells_i  (slot_two_cells),
      .line_ready_i      (finished_i[replay_mshr_o]),
      .replay_valid_o    (replay_valid_o),
      .replay_ready_i    (replay_ready_i),
      .replay_starts_o   (list_replay_starts),
      .replay_is_victim_o(replay_is_victim_o),
      .take_leaves_o     (list_take_leaves),
      .take_redirected_o (list_take_redirected),
      .take_core_o       (list_take_core),
      .new_owner_o       (list_new_owner),
      .notice_valid_o    (list_notice_valid),
      .notice_ready_i    (inval_ready_i),
      .notice_o          (list_notice)
  );

  atomesh_wait_for_graph #(`ATOMESH_PASS_PARAMS) u_graph (
      .clk_i         (clk_i),
      .rst_i         (rst_i),
      .now_i         (now_i),
      .add_i         (take_parks),
      .redirect_i    (list_take_redirected),
      .remove_i      (list_take_leaves),
      .waiter_i      (list_busy ? list_take_core : job_core),
      .owner_i       (list_busy ? list_new_owner : job_owner),
      .read_core_i   (finder_read_core),
      .waits_o       (graph_waits),
      .owner_o       (graph_owner),
      .wait_start_o  (graph_wait_start),
      .found_victim_i(finder_found_victim),
      .found_core_i  (finder_victim),
      .victim_valid_o(needs_mshr_o),
      .victim_o      (graph_victim)
  );

  atomesh_cycle_finder #(`ATOMESH_PASS_PARAMS) u_finder (
      .clk_i           (clk_i),
      .rst_i           (rst_i),
      .now_i           (now_i),
      .busy_o          (finder_busy),
      .take_queued_i   (take_parks),
      .take_core_i     (job_core),
      .probe_start_i   (job_probes),
      .probe_valid_i   (probe_valid),
      .probe_taken_o   (probe_taken_o),
      .pktid_i         (port_pktid),
      .srcid_i         (port_srcid),
      .wdata_i         (port_wdata),
      .eop_i           (port_eop),
      .read_core_o     (finder_read_core),
      .waits_here_i    (graph_waits),
      .owner_i         (graph_owner),
      .wait_start_i    (graph_wait_start),
      .timestamp_i     (slot_timestamp),
      .found_victim_o  (finder_found_victim),
      .victim_o        (finder_victim),
      .locate_valid_o  (finder_locate_valid),
      .locate_ready_i  (inval_ready_i),
      .locate_o        (finder_locate),
      .located_i       (located_i),
      .located_kind_i  (located_kind_i),
      .located_data_i  (located_data_i),
      .responder_busy_i(responder_busy_i),
      .rsp_start_o     (rsp_start_o),
      .response_o      (response_o),
      .forward_data_o  (rsp_data_o),
      .forward_sent_i  (rsp_cell_sent_i)
  );

  wire unused_high_bits = ^cmd_srcid_i;
endmodule

`default_nettype wire
