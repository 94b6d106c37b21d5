// Chooses the wait queue's next job, once the last one has ended. In order of priority:
//
//   park, wake  The table's actions, in the order in which their rows fired. So a search sees all
//               waiters and owners as they were at one moment. The row's register keeps the line
//               until the job is done.
//   refuse      Only while a register is free, since all others may be waiting for the jobs above.
//   probe
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_wait_jobs #(`ATOMESH_UNIT_PARAMS) (
    input  wire clk_i,
    input  wire rst_i,
    output wire idle_o,

    // The command that enters a register
    input wire                        load_i,
    input wire [          MSHR_W-1:0] cmd_mshr_i,
    input wire [         WADDR_W-1:0] cmd_address_i,
    input wire [`ATOMESH_PKTID_W-1:0] cmd_pktid_i,
    input wire [            CORE_W:0] cmd_slot_i,

    // The row that decides a command
    input  wire                            decided_i,
    input  wire [              MSHR_W-1:0] mshr_i,
    input  wire [`ATOMESH_DIR_QUEUE_W-1:0] action_i,
    input  wire [               CORES-1:0] sharers_i,
    output reg  [          BANK_MSHRS-1:0] kept_o,

    input wire refuse_valid_i,
    input wire probe_valid_i,
    input wire busy_i,  // with a job

    // A job starts.
    output wire park_o,
    output wire wake_o,
    output wire refuse_o,
    output wire probe_o,

    // The command that is to be parked, or that has released its line
    output wire [WADDR_W-1:0] address_o,
    output wire [   CORE_W:0] slot_o,
    output wire               is_take_o,
    output wire               is_read_o,
    output wire [ CORE_W-1:0] owner_o,
    output reg  [ MSHR_W-1:0] waking_mshr_o  // while the wake lasts
);
  reg waking_q;

  wire unused_room, action_valid, action_wakes;
  wire [MSHR_W-1:0] action_mshr;
  wire [CORE_W-1:0] row_owner;

  wire row_wakes = action_i == `ATOMESH_DIR_QUEUE_WAKE;
  wire row_acts = decided_i && (row_wakes || action_i == `ATOMESH_DIR_QUEUE_PARK);
  wire wake_ends = waking_q && !busy_i;

  assign park_o   = !busy_i && action_valid && !action_wakes;
  assign wake_o   = !busy_i && action_valid && action_wakes;
  assign refuse_o = !busy_i && !action_valid && refuse_valid_i;
  assign probe_o  = !busy_i && !action_valid && !refuse_valid_i && probe_valid_i;
  assign idle_o   = !busy_i && kept_o == 0 && !probe_valid_i;

  always @(posedge clk_i) begin
    kept_o <= kept_o & ~`ATOMESH_MSHR_SET(park_o, action_mshr)
                     & ~`ATOMESH_MSHR_SET(wake_ends, waking_mshr_o)
            | `ATOMESH_MSHR_SET(row_acts, mshr_i);
    waking_q <= wake_o || waking_q && !wake_ends;
    if (wake_o) waking_mshr_o <= action_mshr;
    if (rst_i) {kept_o, waking_q} <= 0;
  end

  atomesh_priority_encoder #(.N(CORES), .W(CORE_W)) u_owner (
      .bits_i (sharers_i),
      .index_o(row_owner)
  );

  // It has room for every register.
  atomesh_fifo #(.DEPTH(BANK_MSHRS), .WIDTH(1 + MSHR_W + CORE_W)) u_actions (
      .clk_i      (clk_i),
      .rst_i      (rst_i),
      .in_valid_i (row_acts),
      .in_ready_o (unused_room),
      .in_data_i  ({row_wakes, mshr_i, row_owner}),
      .out_valid_o(action_valid),
      .out_ready_i(!busy_i),
      .out_data_o ({action_wakes, action_mshr, owner_o})
  );

  wire cmd_is_take = cmd_pktid_i == `ATOMESH_PKTID_TAKE;
  wire cmd_is_read = cmd_is_take || cmd_pktid_i == `ATOMESH_PKTID_GET_S;

  atomesh_regfile #(.DEPTH(BANK_MSHRS), .INDEX_W(MSHR_W), .WIDTH(WADDR_W + CORE_W + 3)) u_commands (
      .clk_i        (clk_i),
      .write_i      (load_i),
      .write_index_i(cmd_mshr_i),
      .write_data_i ({cmd_address_i, cmd_slot_i, cmd_is_take, cmd_is_read}),
      .read_index_i (action_mshr),
      .read_data_o  ({address_o, slot_o, is_take_o, is_read_o})
  );

  `ATOMESH_ASSERT(!row_acts || !kept_o[mshr_i], "a command that was woken waits again, or wakes")
endmodule

`default_nettype wire
