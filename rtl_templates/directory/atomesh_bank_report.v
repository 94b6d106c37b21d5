// What a bank reports to a simulator. Synthesis drops all of it. It keeps its own copy of each
// register's command, so that no stage has a read port only for this.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_bank_report #(`ATOMESH_UNIT_PARAMS) (
    input  wire                              clk_i,
    input  wire                              rst_i,
    output wire [`ATOMESH_BANK_REPORT_W-1:0] report_o,
    input  wire [       `ATOMESH_RACE_W-1:0] races_i,

    // The cell on the port, and the command that enters a register
    input wire [`ATOMESH_BANK_CELL_W-1:0] port_cell_i,
    input wire                            port_has_data_i,
    input wire                            server_takes_i,
    input wire                            load_i,
    input wire [              MSHR_W-1:0] cmd_mshr_i,
    input wire [             WADDR_W-1:0] cmd_address_i,
    input wire [    `ATOMESH_PKTID_W-1:0] cmd_pktid_i,
    input wire [    `ATOMESH_TRDID_W-1:0] cmd_trdid_i,
    input wire [                ID_W-1:0] cmd_srcid_i,
    input wire                            cmd_replayed_i,
    input wire                            cmd_has_entry_i,

    input wire                  port_waits_i,
    input wire [BANK_MSHRS-1:0] free_i,

    // The row that fires
    input wire                             fanout_i,
    input wire                             decided_i,
    input wire                             answered_i,  // it is decided, and does not wait
    input wire [               MSHR_W-1:0] mshr_i,
    input wire [       `ATOMESH_ROW_W-1:0] row_i,
    input wire [ `ATOMESH_DIR_STATE_W-1:0] state_i,
    input wire [ `ATOMESH_DIR_EVENT_W-1:0] event_i,
    input wire [ `ATOMESH_DIR_STATE_W-1:0] next_state_i,
    input wire [                CORES-1:0] next_sharers_i,
    input wire [                CORES-1:0] targets_i,
    input wire [`ATOMESH_DIR_MEMORY_W-1:0] memory_action_i,

    input wire                             invval_i,
    input wire                             invack_i,
    input wire [`ATOMESH_BANK_INVAL_W-1:0] inval_i,
    input wire [           SNOOPERS_W-1:0] snoopers_i,

    input wire                            snoop_taken_i,
    input wire                            snoop_has_mshr_i,
    input wire [              MSHR_W-1:0] snoop_mshr_i,
    input wire [`ATOMESH_SNOOP_RSP_W-1:0] snoop_kind_i,
    input wire [                ID_W-1:0] snoop_cache_i,
    input wire                            snoop_dirty_i,

    // A response enters the responder.
    input wire                                server_responds_i,
    input wire [`ATOMESH_BANK_RESPONSE_W-1:0] server_response_i,
    input wire                                queue_responds_i,
    input wire [                  MSHR_W-1:0] queue_mshr_i,
    input wire [`ATOMESH_BANK_RESPONSE_W-1:0] queue_response_i
);
  localparam N = BANK_MSHRS;

  reg [WADDR_W-1:0] addresses[0:N-1];
  reg [`ATOMESH_PKTID_W+`ATOMESH_TRDID_W+ID_W+2:0] commands[0:N-1];
  reg [ID_W:0] awaited[0:N-1];  // snoop responses
  reg [N-1:0] awaiting_q;
  reg inval_shown_q;

  function [ID_W:0] count_ones(input [CORES-1:0] caches);
    integer cache;
    begin
      count_ones = 0;
      for (cache = 0; cache < CORES; cache = cache + 1) begin
        count_ones = count_ones + {{ID_W{1'b0}}, caches[cache]};
      end
    end
  endfunction

  always @(posedge clk_i) begin
    if (load_i) begin
      addresses[cmd_mshr_i] <= cmd_address_i;
      commands[cmd_mshr_i] <=
          {cmd_pktid_i, cmd_trdid_i, cmd_srcid_i, cmd_replayed_i, cmd_has_entry_i, port_has_data_i};
    end

    if (fanout_i) awaited[mshr_i] <= count_ones(targets_i);
    else if (snoop_taken_i && snoop_has_mshr_i)
      awaited[snoop_mshr_i] <= awaited[snoop_mshr_i] - 1'b1;

    awaiting_q <= awaiting_q & ~`ATOMESH_MSHR_SET(decided_i, mshr_i)
                | `ATOMESH_MSHR_SET(fanout_i, mshr_i);
    inval_shown_q <= invval_i && !invack_i;
    if (rst_i) {awaiting_q, inval_shown_q} <= 0;
  end

  // ---------------------------------------------------------------- A register's command

  // While no row fires, the report shows a command that awaits snoop responses, if there is one.
  wire fired = fanout_i || decided_i;
  wire [MSHR_W-1:0] awaiting_mshr;
  wire [MSHR_W-1:0] shown = fired ? mshr_i : awaiting_mshr;

  atomesh_priority_encoder #(.N(N), .W(MSHR_W)) u_awaiting (
      .bits_i (awaiting_q),
      .index_o(awaiting_mshr)
  );

  wire replayed, has_entry, has_data;
  wire [`ATOMESH_PKTID_W-1:0] pktid;
  wire [`ATOMESH_TRDID_W-1:0] trdid;
  wire [ID_W-1:0] srcid;
  assign {pktid, trdid, srcid, replayed, has_entry, has_data} = commands[shown];

  // A write takes effect with its decision, since no later command for its line can overtake it.
  wire writes = answered_i && `ATOMESH_IN(pktid, `ATOMESH_PKTID_STORE, `ATOMESH_PKTID_CONDITIONAL);

  assign report_o[`ATOMESH_BANK_REPORT_RACES] = races_i;
  assign report_o[`ATOMESH_BANK_REPORT_PERFORMED] = writes && !trdid;
  assign report_o[`ATOMESH_BANK_REPORT_DRAINED] = writes && trdid;
  assign report_o[`ATOMESH_BANK_REPORT_ARRIVED] = fired && !awaiting_q[mshr_i] && !replayed;
  assign report_o[`ATOMESH_BANK_REPORT_ADDRESS] = addresses[shown];
  assign report_o[`ATOMESH_BANK_REPORT_REQUESTER] = srcid;
  assign report_o[`ATOMESH_BANK_REPORT_PKTID] = pktid;
  assign report_o[`ATOMESH_BANK_REPORT_WRITES] = has_data;
  assign report_o[`ATOMESH_BANK_REPORT_AWAITED] = awaiting_q[shown] ? awaited[shown] : 0;
  assign report_o[`ATOMESH_BANK_REPORT_FIRED] = fired;
  assign report_o[`ATOMESH_BANK_REPORT_ROW] = row_i;
  assign report_o[`ATOMESH_BANK_REPORT_STATE] = state_i;
  assign report_o[`ATOMESH_BANK_REPORT_EVENT] = event_i;
  assign report_o[`ATOMESH_BANK_REPORT_NEXT_STATE] = next_state_i;
  assign report_o[`ATOMESH_BANK_REPORT_STORES_ENTRY] = decided_i && has_entry;
  assign report_o[`ATOMESH_BANK_REPORT_ENTRY] =
      {next_state_i[`ATOMESH_DIR_STABLE_W-1:0], next_sharers_i};

  // ---------------------------------------------------------------- The load

  // A line is read ahead of the decision. It is used if the row says so, and no cache supplies it.
  reg [N-1:0] reads_q, supplied_q;

  wire [N-1:0] loaded = `ATOMESH_MSHR_SET(load_i, cmd_mshr_i);
  wire supplies = snoop_taken_i && snoop_has_mshr_i && snoop_dirty_i;
  wire reads = memory_action_i == `ATOMESH_DIR_MEMORY_READ
            || memory_action_i == `ATOMESH_DIR_MEMORY_MODIFY;

  always @(posedge clk_i) begin
    reads_q    <= reads_q & ~loaded | `ATOMESH_MSHR_SET(decided_i && reads, mshr_i);
    supplied_q <= supplied_q & ~loaded | `ATOMESH_MSHR_SET(supplies, snoop_mshr_i);
  end

  assign report_o[`ATOMESH_BANK_REPORT_PORT_WAITS] = port_waits_i;
  assign report_o[`ATOMESH_BANK_REPORT_IN_USE] = ~free_i;
  assign report_o[`ATOMESH_BANK_REPORT_USES_READ] =
      `ATOMESH_MSHR_SET(queue_responds_i, queue_mshr_i) & reads_q & ~supplied_q;

  // ---------------------------------------------------------------- A server's command

  wire port_eop;
  wire [WADDR_W-1:0] port_address;
  wire [3:0] unused_be;
  wire [`ATOMESH_TRDID_W-1:0] unused_port_trdid, unused_rsp_trdid;
  wire [31:0] unused_wdata;

  assign {port_address, unused_be, report_o[`ATOMESH_BANK_REPORT_SERVER_PKTID], unused_port_trdid,
          report_o[`ATOMESH_BANK_REPORT_SERVER_REQUESTER], unused_wdata, port_eop} = port_cell_i;
  assign report_o[`ATOMESH_BANK_REPORT_SERVER_ARRIVED] = server_takes_i && port_eop;
  assign report_o[`ATOMESH_BANK_REPORT_SERVER_ADDRESS] = port_address;
  assign report_o[`ATOMESH_BANK_REPORT_SERVER_WRITES] = port_has_data_i;

  // ---------------------------------------------------------------- The other messages

  wire [SNOOP_TAG_W+ID_W-1:0] unused_tag_and_requester;

  assign report_o[`ATOMESH_BANK_REPORT_INVALIDATES] = invval_i && !inval_shown_q;
  assign report_o[`ATOMESH_BANK_REPORT_SNOOPERS] = snoopers_i;
  assign {unused_tag_and_requester, report_o[`ATOMESH_BANK_REPORT_INVAL],
          report_o[`ATOMESH_BANK_REPORT_INVAL_ADDRESS], report_o[`ATOMESH_BANK_REPORT_TARGET]} =
      inval_i;

  assign report_o[`ATOMESH_BANK_REPORT_SNOOP_RSP_TAKEN] = snoop_taken_i;
  assign report_o[`ATOMESH_BANK_REPORT_SNOOP_RSP] = snoop_kind_i;
  assign report_o[`ATOMESH_BANK_REPORT_SNOOP_RSP_DIRTY] = snoop_dirty_i;
  assign report_o[`ATOMESH_BANK_REPORT_SNOOP_RESPONDER] = snoop_cache_i;
  assign report_o[`ATOMESH_BANK_REPORT_SNOOP_RSP_HAS_LINE] = snoop_has_mshr_i;
  assign report_o[`ATOMESH_BANK_REPORT_SNOOP_RSP_ADDRESS] =
      snoop_taken_i && snoop_has_mshr_i ? addresses[snoop_mshr_i] : 0;

  wire [`ATOMESH_LOSER_INFO_W-1:0] unused_loser_info;
  wire [`ATOMESH_PKTID_W-1:0] unused_rsp_pktid;

  assign report_o[`ATOMESH_BANK_REPORT_RESPONDS] = server_responds_i || queue_responds_i;
  assign report_o[`ATOMESH_BANK_REPORT_RESPONSE_HAS_LINE] = queue_responds_i;
  assign report_o[`ATOMESH_BANK_REPORT_RESPONSE_ADDRESS] =
      queue_responds_i ? addresses[queue_mshr_i] : server_takes_i ? port_address : 0;
  assign {unused_loser_info, report_o[`ATOMESH_BANK_REPORT_RESPONSE], unused_rsp_pktid,
          unused_rsp_trdid, report_o[`ATOMESH_BANK_REPORT_ADDRESSEE]} =
      server_responds_i ? server_response_i : queue_response_i;
endmodule

`default_nettype wire
