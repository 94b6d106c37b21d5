// The commands that wait at a bank for a line that a transaction owns, and deadlock detection among
// them. A waiting command holds no register, so it never blocks the release that it waits for.
//
// It does one job at a time, beside the pipeline. In order of priority:
//
//   wake    A row has released a line. Its register keeps the line, and serves the waiters one
//           after the other, ahead of any later command.
//   park    A row has made a command wait. Its register keeps the line until the command is in the
//           list. A Take then starts a search for a cycle.
//   refuse  A search has found a victim, which goes through the table once more. This job starts
//           only when a register is free, since all others may be waiting for the two above.
//   probe   A search comes from another bank.
//
// So the list stands still during a search, and names the present owners when the search starts.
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
    output reg  [              MSHR_W-1:0] replay_mshr_o,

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
  localparam N = BANK_MSHRS;
  localparam SLOT_W = CORE_W + 1;
  localparam [CORES-1:0] ONE = 1;

  wire port_eop;
  wire [WADDR_W+3:0] unused_address_and_be;
  wire [`ATOMESH_PKTID_W-1:0] port_pktid;
  wire [`ATOMESH_TRDID_W-1:0] unused_trdid;
  wire [ID_W-1:0] port_srcid;
  wire [31:0] port_wdata;
  assign {unused_address_and_be, port_pktid, unused_trdid, port_srcid, port_wdata, port_eop} =
      port_cell_i;

  wire list_busy, list_replay_valid, list_replay_starts, list_take_leaves, notice_valid;
  wire [SLOT_W-1:0] list_read_slot;
  wire [CORE_W-1:0] list_core, list_peek_owner;
  wire [`ATOMESH_BANK_INVAL_W-1:0] notice;

  wire slot_is_take, slot_two_cells;
  wire [WADDR_W-1:0] slot_address;
  wire [`ATOMESH_PRIO_W-1:0] slot_timestamp;

  wire finder_busy, finder_found_victim, locate_valid;
  wire [CORE_W-1:0] finder_core;
  wire [`ATOMESH_BANK_INVAL_W-1:0] locate;

  // ---------------------------------------------------------------- The jobs

  reg [N-1:0] wake_due_q, park_due_q;
  reg [CORES-1:0] waiting_takes_q, victims_q;
  reg waking_q;

  wire park_valid, job_is_take, job_is_read;
  wire [MSHR_W-1:0] wake_mshr, park_mshr;
  wire [CORE_W-1:0] owner, job_owner, victim;
  wire [SLOT_W-1:0] job_slot;
  wire [WADDR_W-1:0] job_address;

  wire is_probe = port_pktid == `ATOMESH_PKTID_PROBE_START || port_pktid == `ATOMESH_PKTID_PROBE;
  wire wake_valid = wake_due_q != 0;
  wire refuse_valid = needs_mshr_o && free_i != 0;
  wire probe_valid = port_valid_i && port_claimed_o;
  wire between_jobs = !list_busy && !finder_busy && !waking_q;

  wire wake = between_jobs && wake_valid;
  wire park = between_jobs && !wake_valid && park_valid;
  wire refuse = between_jobs && !wake_valid && !park_valid && refuse_valid;
  wire probe = between_jobs && !wake_valid && !park_valid && !refuse_valid && probe_valid;
  wire wake_ends = waking_q && !list_busy;

  wire [MSHR_W-1:0] job_mshr = wake_valid ? wake_mshr : park_mshr;
  wire [CORE_W-1:0] job_core = job_slot[SLOT_W-1:1];
  wire [CORES-1:0] found = {CORES{finder_found_victim}} & ONE << finder_core;
  wire [CORES-1:0] leaving = {CORES{list_take_leaves}} & ONE << list_core;
  wire row_parks = decided_i && action_i == `ATOMESH_DIR_QUEUE_PARK;
  wire row_wakes = decided_i && action_i == `ATOMESH_DIR_QUEUE_WAKE;

  assign port_claimed_o = `ATOMESH_REMOTE_PROBES && is_probe;
  assign kept_o         = wake_due_q | park_due_q;
  assign needs_mshr_o   = victims_q != 0;
  assign idle_o         = between_jobs && kept_o == 0 && !needs_mshr_o && !probe_valid;
  assign replay_valid_o = list_replay_valid
                       && (replay_is_victim_o || !list_replay_starts || finished_i[replay_mshr_o]);
  assign inval_valid_o  = notice_valid || locate_valid;
  assign inval_o        = locate_valid ? locate : notice;

  always @(posedge clk_i) begin
    park_due_q <= park_due_q & ~`ATOMESH_MSHR_SET(park, park_mshr)
                | `ATOMESH_MSHR_SET(row_parks, mshr_i);
    wake_due_q <= wake_due_q & ~`ATOMESH_MSHR_SET(wake_ends, replay_mshr_o)
                | `ATOMESH_MSHR_SET(row_wakes, mshr_i);
    waking_q <= wake || waking_q && list_busy;
    if (wake) replay_mshr_o <= wake_mshr;

    // A victim's edge is gone at once, so no later search finds its cycle again.
    waiting_takes_q <= waiting_takes_q & ~found & ~leaving
                     | {CORES{park && job_is_take}} & ONE << job_core;
    victims_q <= victims_q & ~leaving | found;

    if (rst_i) {park_due_q, wake_due_q, waking_q} <= 0;
    if (rst_i) {waiting_takes_q, victims_q} <= 0;
  end

  atomesh_priority_encoder #(.N(N), .W(MSHR_W)) u_wake (
      .bits_i (wake_due_q),
      .index_o(wake_mshr)
  );

  atomesh_picker #(.N(N), .W(MSHR_W)) u_park (
      .clk_i    (clk_i),
      .rst_i    (rst_i),
      .request_i(park_due_q),
      .valid_o  (park_valid),
      .index_o  (park_mshr),
      .taken_i  (park)
  );

  atomesh_priority_encoder #(.N(CORES), .W(CORE_W)) u_victim (
      .bits_i (victims_q),
      .index_o(victim)
  );

  atomesh_priority_encoder #(.N(CORES), .W(CORE_W)) u_owner (
      .bits_i (sharers_i),
      .index_o(owner)
  );

  wire [SLOT_W-1:0] cmd_slot = {cmd_srcid_i[CORE_W-1:0], cmd_trdid_i};
  wire cmd_is_take = cmd_pktid_i == `ATOMESH_PKTID_TAKE;
  wire cmd_is_read = cmd_is_take || cmd_pktid_i == `ATOMESH_PKTID_GET_S;

  atomesh_regfile #(.DEPTH(N), .INDEX_W(MSHR_W), .WIDTH(WADDR_W + SLOT_W + 2)) u_commands (
      .clk_i        (clk_i),
      .write_i      (load_i),
      .write_index_i(cmd_mshr_i),
      .write_data_i ({cmd_address_i, cmd_slot, cmd_is_take, cmd_is_read}),
      .read_index_i (job_mshr),
      .read_data_o  ({job_address, job_slot, job_is_take, job_is_read})
  );

  atomesh_regfile #(.DEPTH(N), .INDEX_W(MSHR_W), .WIDTH(CORE_W)) u_owners (
      .clk_i        (clk_i),
      .write_i      (row_parks),
      .write_index_i(mshr_i),
      .write_data_i (owner),
      .read_index_i (park_mshr),
      .read_data_o  (job_owner)
  );

  // ---------------------------------------------------------------- Their units

  atomesh_waiter_slots #(`ATOMESH_PASS_PARAMS) u_slots (
      .clk_i       (clk_i),
      .rst_i       (rst_i),
      .port_taken_i(port_taken_i),
      .port_cell_i (port_cell_i),
      .port_prio_i (port_prio_i),
      .read_slot_i (list_read_slot),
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
      .push_i            (park),
      .wake_i            (wake),
      .refuse_i          (refuse),
      .address_i         (job_address),
      .slot_i            (job_slot),
      .is_read_i         (job_is_read),
      .owner_i           (job_owner),
      .victim_i          (victim),
      .peek_i            (finder_busy),
      .peek_core_i       (finder_core),
      .peek_owner_o      (list_peek_owner),
      .read_slot_o       (list_read_slot),
      .slot_address_i    (slot_address),
      .slot_is_take_i    (slot_is_take),
      .slot_two_cells_i  (slot_two_cells),
      .replay_core_o     (list_core),
      .replay_valid_o    (list_replay_valid),
      .replay_taken_i    (replay_valid_o && replay_ready_i),
      .replay_starts_o   (list_replay_starts),
      .replay_is_victim_o(replay_is_victim_o),
      .take_leaves_o     (list_take_leaves),
      .notice_valid_o    (notice_valid),
      .notice_ready_i    (inval_ready_i),
      .notice_o          (notice)
  );

  atomesh_cycle_finder #(`ATOMESH_PASS_PARAMS) u_finder (
      .clk_i           (clk_i),
      .rst_i           (rst_i),
      .now_i           (now_i),
      .busy_o          (finder_busy),
      .take_queued_i   (park && job_is_take),
      .take_core_i     (job_core),
      .probe_start_i   (probe),
      .probe_valid_i   (probe_valid),
      .probe_taken_o   (probe_taken_o),
      .pktid_i         (port_pktid),
      .srcid_i         (port_srcid),
      .wdata_i         (port_wdata),
      .eop_i           (port_eop),
      .waiting_takes_i (waiting_takes_q),
      .current_o       (finder_core),
      .take_timestamp_i(slot_timestamp),
      .take_owner_i    (list_peek_owner),
      .found_victim_o  (finder_found_victim),
      .locate_valid_o  (locate_valid),
      .locate_ready_i  (inval_ready_i),
      .locate_o        (locate),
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

  `ATOMESH_ASSERT(!row_parks || !wake_due_q[mshr_i], "a command that was woken waits again")
endmodule

`default_nettype wire
