// The first stage: gives each command a register, and announces its fields to the later stages,
// which keep those that they need. A line that the command carries goes from the port to the
// register's buffer.
//
// A command comes from the port, or is replayed from the wait queue, which goes first. One from the
// port waits while no register is free.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_bank_intake #(`ATOMESH_UNIT_PARAMS) (
    input wire clk_i,
    input wire rst_i,

    input  wire                            port_valid_i,
    output wire                            port_ready_o,
    input  wire [`ATOMESH_BANK_CELL_W-1:0] port_cell_i,
    input  wire                            port_has_data_i,
    input  wire                            port_held_i,  // the wait queue needs a free register

    input  wire                            replay_valid_i,
    output wire                            replay_ready_o,
    input  wire [`ATOMESH_BANK_CELL_W-1:0] replay_cell_i,
    input  wire                            replay_is_victim_i,  // it takes a free register
    input  wire [              MSHR_W-1:0] replay_mshr_i,       // or else this one, with its line

    input  wire [BANK_MSHRS-1:0] free_i,
    output wire                  allocate_o,

    // The command. `load_o` marks its first cell, and `start_o` its last.
    output wire                            load_o,
    output wire                            start_o,
    output wire [              MSHR_W-1:0] mshr_o,
    output wire [             WADDR_W-1:0] address_o,
    output wire [         BANK_LINE_W-1:0] line_o,
    output wire [                ID_W-1:0] home_bank_o,
    output wire [    `ATOMESH_PKTID_W-1:0] pktid_o,
    output wire [    `ATOMESH_TRDID_W-1:0] trdid_o,
    output wire [                ID_W-1:0] srcid_o,
    output wire                            replayed_o,
    output wire [`ATOMESH_DIR_EVENT_W-1:0] event_o,
    output wire                            has_entry_o,
    output wire                            reads_o,
    output wire                            is_for_words_o,
    output wire [                     3:0] last_beat_o,
    output wire [                     3:0] be_o,
    output wire [                    31:0] word_o,

    // Its line
    input  wire       buffer_ready_i,
    output wire       data_valid_o,
    output reg  [3:0] data_beat_o
);
  reg in_burst_q, replayed_q;
  reg [MSHR_W-1:0] mshr_q;

  wire eop;
  wire [MSHR_W-1:0] free_mshr;
  wire [`ATOMESH_DIR_EVENT_W-1:0] command_event;

  assign replayed_o = `ATOMESH_WAIT_QUEUE && (in_burst_q ? replayed_q : replay_valid_i);
  assign {address_o, be_o, pktid_o, trdid_o, srcid_o, word_o, eop} =
      replayed_o ? replay_cell_i : port_cell_i;

  wire reuses = replayed_o && !replay_is_victim_i;
  wire has_data = !replayed_o && port_has_data_i && !is_for_words_o;
  wire has_register = in_burst_q || reuses || free_i != 0 && (replayed_o || !port_held_i);
  wire ready = has_register && (buffer_ready_i || !has_data);
  wire taken = ready && (replayed_o ? replay_valid_i : port_valid_i);

  assign port_ready_o   = ready && !replayed_o;
  assign replay_ready_o = ready && replayed_o;
  assign load_o         = taken && !in_burst_q;
  assign start_o        = taken && eop;
  assign allocate_o     = load_o && !reuses;
  assign data_valid_o   = taken && has_data;
  assign mshr_o         = in_burst_q ? mshr_q : reuses ? replay_mshr_i : free_mshr;
  assign event_o        = replayed_o && replay_is_victim_i ? `ATOMESH_DIR_EVENT_VICTIM
                        : command_event;

  always @(posedge clk_i) begin
    if (load_o) {replayed_q, mshr_q} <= {replayed_o, mshr_o};
    if (rst_i || start_o) {in_burst_q, data_beat_o} <= 0;
    else if (taken) {in_burst_q, data_beat_o} <= {1'b1, data_beat_o + 4'd1 & LAST_BEAT};
  end

  atomesh_priority_encoder #(.N(BANK_MSHRS), .W(MSHR_W)) u_free (
      .bits_i (free_i),
      .index_o(free_mshr)
  );

  atomesh_address_map #(`ATOMESH_PASS_PARAMS) u_map (
      .address_i(address_o),
      .bank_o   (home_bank_o),
      .line_o   (line_o)
  );

  atomesh_bank_command_decoder #(`ATOMESH_PASS_PARAMS) u_decoder (
      .pktid_i       (pktid_o),
      .event_o       (command_event),
      .has_entry_o   (has_entry_o),
      .reads_o       (reads_o),
      .is_for_words_o(is_for_words_o),
      .last_beat_o   (last_beat_o)
  );
endmodule

`default_nettype wire
