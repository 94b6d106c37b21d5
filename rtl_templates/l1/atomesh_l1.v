// A transactional L1 data cache, between a core port and an extended VCI initiator port.
//
// This module is the wiring. One lookup a cycle reads the arrays; a cycle later a row of
// atomesh_l1_table turns its state, event and facts into one action for each of the small units
// around it. Nothing that waits for the network ever holds up a lookup, so an invalidation is
// answered promptly whatever else is under way.
//
// Addresses in here count words.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_l1 (
    input  wire                            clk_i,
    input  wire                            rst_i,
    input  wire [       `ATOMESH_ID_W-1:0] id_i,
    input  wire [     `ATOMESH_TIME_W-1:0] now_i,
    output wire                            ready_o,     // reset is over
    output wire                            idle_o,      // waits for the core, a message or `until_o`
    output wire                            sleeping_o,
    output wire [     `ATOMESH_TIME_W-1:0] until_o,
    output wire [`ATOMESH_L1_REPORT_W-1:0] report_o,

    // The core port
    input  wire                         req_valid_i,
    output wire                         req_ready_o,
    input  wire [    `ATOMESH_OP_W-1:0] req_op_i,
    input  wire [                 31:0] req_address_i,
    input  wire [                  1:0] req_size_i,
    input  wire [                 63:0] req_wdata_i,
    input  wire                         req_uncached_i,
    input  wire                         req_resume_i,
    output wire                         rsp_valid_o,
    output wire [`ATOMESH_STATUS_W-1:0] rsp_status_o,
    output wire [                 63:0] rsp_rdata_o,
    output wire [ `ATOMESH_DEPTH_W-1:0] rsp_depth_o,
    output wire                         abort_o,

    // VCI command
    output wire                         cmdval_o,
    input  wire                         cmdack_i,
    output wire [  `ATOMESH_ADDR_W-1:0] address_o,
    output wire [                  3:0] be_o,
    output wire [                  1:0] cmd_o,
    output wire [                 31:0] wdata_o,
    output wire                         eop_o,
    output wire [                  7:0] plen_o,
    output wire                         contig_o,
    output wire                         cons_o,
    output wire                         wrap_o,
    output wire                         cfixed_o,
    output wire                         clen_o,
    output wire [    `ATOMESH_ID_W-1:0] srcid_o,
    output wire [ `ATOMESH_TRDID_W-1:0] trdid_o,
    output wire [ `ATOMESH_PKTID_W-1:0] pktid_o,
    output wire [  `ATOMESH_PRIO_W-1:0] prio_o,

    // VCI response
    input  wire                         rspval_i,
    output wire                         rspack_o,
    input  wire [                 31:0] rdata_i,
    input  wire                         reop_i,
    input  wire                         rerror_i,
    input  wire [    `ATOMESH_ID_W-1:0] rsrcid_i,
    input  wire [ `ATOMESH_TRDID_W-1:0] rtrdid_i,
    input  wire [ `ATOMESH_PKTID_W-1:0] rpktid_i,
    input  wire [`ATOMESH_ANSWER_W-1:0] ranswer_i,

    // Invalidation
    input  wire                         invval_i,
    output wire                         invack_o,
    input  wire [ `ATOMESH_WADDR_W-1:0] iaddress_i,
    input  wire [ `ATOMESH_INVAL_W-1:0] ikind_i,
    input  wire [    `ATOMESH_ID_W-1:0] ibank_i,
    input  wire [    `ATOMESH_ID_W-1:0] icache_i,
    input  wire [    `ATOMESH_ID_W-1:0] irequester_i,
    input  wire [  `ATOMESH_PRIO_W-1:0] iprio_i,

    // Reply to an invalidation
    output wire                         repval_o,
    input  wire                         repack_i,
    output wire [ `ATOMESH_REPLY_W-1:0] pkind_o,
    output wire [    `ATOMESH_ID_W-1:0] pbank_o,
    output wire [    `ATOMESH_ID_W-1:0] pcache_o,
    output wire                         pdirty_o,
    output wire [                 31:0] pdata_o,
    output wire                         peop_o
);
  localparam W = `ATOMESH_WADDR_W;
  localparam WAYS = `ATOMESH_WAYS;

  // The core's request
  wire pending, first_half, reads_only, bufferable, wants_lookup, push, resume, control;
  wire [`ATOMESH_OP_W-1:0] op;
  wire [W-1:0] core_address;
  wire [3:0] core_be;
  wire [63:0] core_wdata;

  // The lookup in its second cycle, and what its row does
  wire for_replace, for_response, for_inval, for_undo, for_drain, for_core, stall;
  wire [W-1:0] address, resident;
  wire [WAYS-1:0] hits, way, read_ways, written_ways;
  wire [31:0] word;
  wire overflowed;
  wire [`ATOMESH_L1_STATE_W-1:0] state, next_state;
  wire [`ATOMESH_L1_ACCESS_W-1:0] do_access;
  wire [`ATOMESH_L1_MISS_W-1:0] do_miss;
  wire [`ATOMESH_L1_LINE_W-1:0] do_line;
  wire [`ATOMESH_L1_REPLY_W-1:0] do_reply;
  wire [`ATOMESH_L1_MARKS_W-1:0] do_marks;
  wire [`ATOMESH_L1_TX_W-1:0] do_tx;

  wire hit = hits != 0;
  wire performed = do_access == `ATOMESH_L1_ACCESS_PERFORM;
  wire append = do_line == `ATOMESH_L1_LINE_LOG;
  wire sticky = do_line == `ATOMESH_L1_LINE_PUT_STICKY;
  wire put = do_line == `ATOMESH_L1_LINE_PUT || sticky;
  wire undo = for_undo && do_line != `ATOMESH_L1_LINE_NONE;
  wire supply = do_line == `ATOMESH_L1_LINE_SUPPLY;
  wire supply_buffered = do_line == `ATOMESH_L1_LINE_SUPPLY_BUFFERED;

  // The units
  wire in_tx, rolled_back, commit, roll_back, clear_marks, control_done, reserved;
  wire [`ATOMESH_STATUS_W-1:0] cause, control_status;
  wire [`ATOMESH_PHASE_W-1:0] tx_phase;
  wire buffer_empty, buffer_full, buffer_holds, buffer_serves;
  wire [3:0] buffer_be;
  wire [31:0] buffer_data, put_wdata, put_reply_data, log_data;
  wire missing, miss_for_drain, replace, refused, miss_valid, miss_ready;
  wire putting, put_valid, put_ready, put_eop, replying;
  wire [`ATOMESH_PKTID_W-1:0] miss_pktid, put_pktid;
  wire [W-1:0] drain_address, miss_address, put_address, undo_address, log_address;
  wire [W-1:0] log_start, log_size, log_used;
  wire [WAYS-1:0] miss_way, reader_way;
  wire log_full, log_has_room, log_empty, log_settled, appending, undo_valid, old_valid;
  wire log_valid, log_ready, log_write, log_eop;
  wire reader_starts, reading, reader_holds, read_for_log, read_for_put, read_for_reply, read_last;
  wire [3:0] read_word;
  wire [W-1:0] reader_address, lookup_address;
  wire scheduler_idle, tx_idle, log_idle, lookup_read;

  // ---------------------------------------------------------------- The core's side

  atomesh_l1_port u_port (
      .clk_i(clk_i),
      .rst_i(rst_i),
      .ready_i(ready_o),
      .req_valid_i(req_valid_i),
      .req_ready_o(req_ready_o),
      .req_op_i(req_op_i),
      .req_address_i(req_address_i),
      .req_size_i(req_size_i),
      .req_wdata_i(req_wdata_i),
      .req_uncached_i(req_uncached_i),
      .req_resume_i(req_resume_i),
      .rsp_valid_o(rsp_valid_o),
      .rsp_status_o(rsp_status_o),
      .rsp_rdata_o(rsp_rdata_o),
      .pending_o(pending),
      .op_o(op),
      .address_o(core_address),
      .be_o(core_be),
      .wdata_o(core_wdata),
      .first_half_o(first_half),
      .reads_only_o(reads_only),
      .bufferable_o(bufferable),
      .wants_lookup_o(wants_lookup),
      .performed_i(for_core && performed),
      .buffer_it_i(do_access == `ATOMESH_L1_ACCESS_BUFFER),
      .word_i(word),
      .reserved_i(reserved),
      .buffer_empty_i(buffer_empty),
      .buffer_full_i(buffer_full),
      .buffer_holds_i(buffer_holds),
      .buffer_serves_i(buffer_serves),
      .buffer_word_i(buffer_data),
      .push_o(push),
      .in_tx_i(in_tx),
      .doomed_i(abort_o),
      .rolled_back_i(rolled_back),
      .cause_i(cause),
      .resume_o(resume),
      .control_o(control),
      .control_done_i(control_done),
      .control_status_i(control_status)
  );

  atomesh_l1_transaction u_transaction (
      .clk_i(clk_i),
      .rst_i(rst_i),
      .id_i(id_i),
      .now_i(now_i),
      .control_i(control),
      .op_i(op),
      .operand_i(core_wdata[31:0]),
      .done_o(control_done),
      .status_o(control_status),
      .depth_o(rsp_depth_o),
      .resume_i(resume),
      .action_i(do_tx),
      .contested_i(for_inval),
      .missing_i(missing),
      .in_tx_o(in_tx),
      .doomed_o(abort_o),
      .rolled_back_o(rolled_back),
      .cause_o(cause),
      .commit_o(commit),
      .clear_marks_o(clear_marks),
      .log_start_o(log_start),
      .log_size_o(log_size),
      .log_settled_i(log_settled),
      .roll_back_o(roll_back),
      .undone_i(log_empty),
      .phase_o(tx_phase),
      .idle_o(tx_idle),
      .sleeping_o(sleeping_o),
      .until_o(until_o)
  );

  generate
    if (`ATOMESH_WRITE_BUFFER > 0) begin : g_write_buffer
      atomesh_l1_write_buffer u_write_buffer (
          .clk_i(clk_i),
          .rst_i(rst_i),
          .empty_o(buffer_empty),
          .full_o(buffer_full),
          .address_i(core_address),
          .be_i(core_be),
          .wdata_i(core_wdata[31:0]),
          .push_i(push),
          .holds_o(buffer_holds),
          .serves_o(buffer_serves),
          .oldest_address_o(drain_address),
          .draining_i(for_drain),
          .pop_i(for_drain && performed),
          .be_o(buffer_be),
          .data_o(buffer_data)
      );
    end else begin : g_no_write_buffer
      assign {buffer_empty, buffer_full, buffer_holds, buffer_serves} = 4'b1100;
      assign {drain_address, buffer_be, buffer_data} = 0;
      wire unused_push = push;
    end
  endgenerate

  // ---------------------------------------------------------------- Lookups

  // The last cell of a response is an event. The cells before it only fill the line.
  wire for_log = rpktid_i == `ATOMESH_PKTID_LOG_READ || rpktid_i == `ATOMESH_PKTID_LOG_WRITE;
  wire response = rspval_i && !for_log;
  wire filling = response && !reop_i && !replace && !reading;
  wire put_acked = for_response && ranswer_i == `ATOMESH_ANSWER_DONE;
  wire granted = for_response && `ATOMESH_ANSWER_HAS_DATA(ranswer_i);

  assign rspack_o = for_log || filling || for_response;
  assign invack_o = for_inval;

  // An access that has to wait sleeps until nothing that it could be waiting for is left. Whoever
  // missed gets the lookup right after the grant, so a line is used before it can be taken away;
  // and the core gets a turn after each miss of the write buffer's, so neither starves the other.
  reg  parked_q;
  wire core_fires = for_core && wants_lookup;
  wire wake = miss_for_drain ? for_response : granted;
  wire replay = wants_lookup && (!parked_q || wake || !(missing || putting) && log_has_room);
  wire drain = !buffer_empty && (miss_for_drain && granted || !(missing || putting));

  always @(posedge clk_i) begin
    if (req_ready_o) parked_q <= 1'b0;
    else if (core_fires) parked_q <= stall || do_miss != `ATOMESH_L1_MISS_NONE;
  end

  atomesh_l1_scheduler u_scheduler (
      .clk_i(clk_i),
      .rst_i(rst_i),
      .arrays_busy_i(reader_holds),
      .drop_i(reader_starts),
      .replace_i(replace),
      .response_i(response && reop_i),
      .miss_address_i(miss_address),
      .inval_i(invval_i && !replying),
      .inval_address_i(iaddress_i),
      .undo_i(undo_valid && !putting),
      .undo_address_i(undo_address),
      .drain_i(drain),
      .drain_address_i(drain_address),
      .replay_i(replay),
      .replay_address_i(core_address),
      .fresh_i(req_valid_i && req_ready_o),
      .fresh_address_i(req_address_i[2+:W]),
      .first_half_i(core_fires && first_half),
      .performed_i(performed),
      .read_o(lookup_read),
      .read_address_o(lookup_address),
      .for_replace_o(for_replace),
      .for_response_o(for_response),
      .for_inval_o(for_inval),
      .for_undo_o(for_undo),
      .for_drain_o(for_drain),
      .for_core_o(for_core),
      .address_o(address),
      .idle_o(scheduler_idle)
  );

  wire fires = for_replace || for_response || for_inval || for_undo || core_fires
            || for_drain && !missing;
  wire aimed = for_replace || for_response;
  wire [1:0] way_state;
  wire in_buffer = put_acked || putting && `ATOMESH_SAME_LINE(address, put_address);
  assign state = in_buffer ? `ATOMESH_L1_STATE_MI_A : {1'b0, hit || aimed ? way_state : 2'b0};

  // The low bits of a state are what its tag says, and are I for a line in the write-back buffer.
  wire present = state[1:0] != 0;
  wire retag = fires && next_state[1:0] != state[1:0];

  atomesh_l1_tags u_tags (
      .clk_i(clk_i),
      .rst_i(rst_i),
      .ready_o(ready_o),
      .read_i(lookup_read),
      .read_address_i(lookup_address),
      .address_i(address),
      .aimed_i(aimed),
      .aimed_way_i(miss_way),
      .marked_i(read_ways | written_ways),
      .hits_o(hits),
      .way_o(way),
      .state_o(way_state),
      .resident_o(resident),
      .write_i(retag),
      .next_state_i(next_state[1:0]),
      .used_i(performed)
  );

  wire [`ATOMESH_L1_EVENT_W-1:0] happened;
  wire [`ATOMESH_ROW_W-1:0] row;
  wire read = present && (read_ways & way) != 0;
  wire written = present && (written_ways & way) != 0;
  wire dirty_victim = !hit && {1'b0, way_state} == `ATOMESH_L1_STATE_M;

  atomesh_l1_event u_event (
      .for_replace_i(for_replace),
      .for_response_i(for_response),
      .for_inval_i(for_inval),
      .for_undo_i(for_undo),
      .for_core_i(for_core),
      .reads_only_i(reads_only),
      .answer_i(ranswer_i),
      .inval_i(ikind_i),
      .event_o(happened)
  );

  atomesh_l1_table u_table (
      .clk_i(clk_i),
      .rst_i(rst_i),
      .valid_i(fires),
      .state_i(state),
      .event_i(happened),
      .can_miss_i(!missing && !(putting && dirty_victim)),
      .bufferable_i(for_core && bufferable),
      .conditional_i(for_core && op == `ATOMESH_OP_SC),
      .in_tx_i(in_tx),
      .read_i(read),
      .written_i(written),
      .overflowed_i(overflowed),
      .log_full_i(log_full),
      .log_ready_i(log_has_room),
      .row_o(row),
      .stall_o(stall),
      .next_state_o(next_state),
      .access_o(do_access),
      .miss_o(do_miss),
      .line_o(do_line),
      .reply_o(do_reply),
      .marks_o(do_marks),
      .tx_o(do_tx)
  );

  atomesh_l1_reservation u_reservation (
      .clk_i(clk_i),
      .rst_i(rst_i),
      .address_i(core_address),
      .reserve_i(for_core && performed && op == `ATOMESH_OP_LL),
      .release_i(rolled_back || rsp_valid_o && op == `ATOMESH_OP_SC),
      .line_lost_i(retag && next_state[1:0] == 0),
      .lost_address_i(resident),
      .reserved_o(reserved)
  );

  // ---------------------------------------------------------------- Data

  wire alu_writes;
  wire [31:0] alu_word;

  atomesh_l1_alu u_alu (
      .op_i(op),
      .first_half_i(first_half),
      .wdata_i(core_wdata),
      .old_i(word),
      .writes_o(alu_writes),
      .new_o(alu_word)
  );

  // No store is performed while a line is written, as it would be behind the miss or the rollback.
  wire fill = filling || granted || old_valid;
  wire store = performed && (for_drain || alu_writes);
  wire [31:0] fill_data = old_valid ? log_data : rdata_i;

  atomesh_l1_data u_data (
      .clk_i(clk_i),
      .read_address_i(reader_holds ? reader_address : lookup_address),
      .way_i(reading ? reader_way : way),
      .word_o(word),
      .write_way_i(fill ? miss_way : store ? way : {WAYS{1'b0}}),
      .write_address_i(fill ? miss_address : address),
      .write_be_i(fill ? 4'hf : for_drain ? buffer_be : core_be),
      .write_data_i(fill ? fill_data : for_drain ? buffer_data : alu_word)
  );

  atomesh_l1_reader u_reader (
      .clk_i(clk_i),
      .rst_i(rst_i),
      .to_log_i(append),
      .to_write_back_i(put && for_replace),
      .to_reply_i(supply || supply_buffered),
      .address_i(address),
      .way_i(way),
      .starts_o(reader_starts),
      .busy_o(reading),
      .holds_array_o(reader_holds),
      .read_address_o(reader_address),
      .way_o(reader_way),
      .log_valid_o(read_for_log),
      .write_back_valid_o(read_for_put),
      .reply_valid_o(read_for_reply),
      .reply_ready_i(repack_i),
      .word_o(read_word),
      .last_o(read_last)
  );

  // ---------------------------------------------------------------- Versions

  generate
    if (`ATOMESH_TM) begin : g_versions
      atomesh_marks u_marks (
          .clk_i(clk_i),
          .clear_i(clear_marks),
          .set_i(`ATOMESH_SET_OF(address)),
          .read_o(read_ways),
          .written_o(written_ways),
          .overflowed_o(overflowed),
          .action_i(do_marks),
          .way_i(way)
      );

      atomesh_undo_log u_log (
          .clk_i(clk_i),
          .rst_i(rst_i),
          .start_i(log_start),
          .size_i(log_size),
          .used_o(log_used),
          .commit_i(commit),
          .settled_o(log_settled),
          .idle_o(log_idle),
          .full_o(log_full),
          .has_room_o(log_has_room),
          .append_i(append),
          .address_i(address),
          .more_i(read_for_log),
          .word_i(read_word),
          .last_i(read_last),
          .data_i(word),
          .appending_o(appending),
          .roll_back_i(roll_back),
          .empty_o(log_empty),
          .undo_valid_o(undo_valid),
          .undo_address_o(undo_address),
          .undo_i(undo),
          .old_valid_o(old_valid),
          .data_o(log_data),
          .cmd_valid_o(log_valid),
          .cmd_ready_i(log_ready),
          .cmd_address_o(log_address),
          .cmd_write_o(log_write),
          .cmd_eop_o(log_eop),
          .written_i(rspval_i && rpktid_i == `ATOMESH_PKTID_LOG_WRITE),
          .refill_valid_i(rspval_i && rpktid_i == `ATOMESH_PKTID_LOG_READ),
          .refill_data_i(rdata_i)
      );
    end else begin : g_no_versions
      assign {read_ways, written_ways, overflowed, log_used, log_data} = 0;
      assign {log_settled, log_idle, log_has_room, log_empty} = 4'b1111;
      assign {log_full, appending, undo_valid, undo_address, old_valid} = 0;
      assign {log_valid, log_address, log_write, log_eop} = 0;
      wire unused_versions = ^{clear_marks, log_size, roll_back, read_for_log, log_ready};
    end
  endgenerate

  // ---------------------------------------------------------------- The network's side

  atomesh_l1_miss u_miss (
      .clk_i(clk_i),
      .rst_i(rst_i),
      .action_i(do_miss),
      .address_i(address),
      .way_i(way),
      .hit_i(hit),
      .for_drain_i(for_drain),
      .replaced_i(for_replace),
      .undo_i(undo),
      .answered_i(rsp_valid_o),
      .busy_o(missing),
      .for_drain_o(miss_for_drain),
      .replace_o(replace),
      .refused_o(refused),
      .cmd_valid_o(miss_valid),
      .cmd_ready_i(miss_ready),
      .pktid_o(miss_pktid),
      .fill_i(fill),
      .address_o(miss_address),
      .way_o(miss_way)
  );

  atomesh_l1_write_back u_write_back (
      .clk_i(clk_i),
      .rst_i(rst_i),
      .start_i(put),
      .sticky_i(sticky),
      .address_i(for_replace ? resident : address),
      .acknowledged_i(put_acked),
      .busy_o(putting),
      .fill_i(read_for_put || old_valid && miss_way == 0),
      .fill_word_i(old_valid ? miss_address[3:0] & `ATOMESH_LAST_WORD : read_word),
      .fill_data_i(old_valid ? log_data : word),
      .cmd_valid_o(put_valid),
      .cmd_ready_i(put_ready),
      .address_o(put_address),
      .pktid_o(put_pktid),
      .wdata_o(put_wdata),
      .eop_o(put_eop),
      .reply_word_i(read_word),
      .reply_data_o(put_reply_data)
  );

  atomesh_l1_command u_command (
      .clk_i(clk_i),
      .rst_i(rst_i),
      .miss_valid_i(miss_valid),
      .miss_ready_o(miss_ready),
      .miss_address_i(miss_address),
      .miss_pktid_i(miss_pktid),
      .put_valid_i(put_valid),
      .put_ready_o(put_ready),
      .put_address_i(put_address),
      .put_pktid_i(put_pktid),
      .put_wdata_i(put_wdata),
      .put_eop_i(put_eop),
      .log_valid_i(log_valid),
      .log_ready_o(log_ready),
      .log_address_i(log_address),
      .log_write_i(log_write),
      .log_wdata_i(log_data),
      .log_eop_i(log_eop),
      .cmdval_o(cmdval_o),
      .cmdack_i(cmdack_i),
      .address_o(address_o),
      .cmd_o(cmd_o),
      .pktid_o(pktid_o),
      .wdata_o(wdata_o),
      .eop_o(eop_o)
  );

  assign {be_o, plen_o} = {4'hf, `ATOMESH_LINE_BYTES};
  assign {contig_o, cons_o, wrap_o, cfixed_o, clen_o} = 5'b10000;
  assign {srcid_o, pcache_o} = {id_i, id_i};

  // One miss at a time needs no thread number, and `writer-wins` no priority.
  assign {trdid_o, prio_o} = 0;
  wire unused_by_policy = ^{irequester_i, iprio_i};

  atomesh_l1_reply u_reply (
      .clk_i(clk_i),
      .rst_i(rst_i),
      .action_i(do_reply),
      .bank_i(ibank_i),
      .from_array_i(supply),
      .from_buffer_i(supply_buffered),
      .busy_o(replying),
      .word_valid_i(read_for_reply),
      .word_last_i(read_last),
      .array_word_i(word),
      .buffer_word_i(put_reply_data),
      .repval_o(repval_o),
      .repack_i(repack_i),
      .pkind_o(pkind_o),
      .pbank_o(pbank_o),
      .pdirty_o(pdirty_o),
      .pdata_o(pdata_o),
      .peop_o(peop_o)
  );

  assign idle_o = ready_o && scheduler_idle && tx_idle && log_idle
               && !(rsp_valid_o || reading || replying || cmdval_o);

  // ---------------------------------------------------------------- Reporting

`ifdef SYNTHESIS
  assign report_o = 0;
`else
  reg [`ATOMESH_PHASE_W-1:0] phase;
  always @* begin
    phase = tx_phase;
    if (tx_phase == `ATOMESH_PHASE_TRANSACTION) begin
      if (append || appending) phase = `ATOMESH_PHASE_LOG;
      else if (pending && parked_q && !missing && !log_has_room) phase = `ATOMESH_PHASE_LOG_MISS;
    end else if (tx_phase == `ATOMESH_PHASE_PLAIN && refused && pending && !rsp_valid_o)
      phase = `ATOMESH_PHASE_STALL;
  end

  // An access that is answered has been performed, unless it went into the write buffer.
  wire access_done = rsp_valid_o && rsp_status_o == `ATOMESH_STATUS_OK && !control && !push;

  wire [2:0] marks_after = do_marks == `ATOMESH_L1_MARKS_OVERFLOW ? 3'b100 : {
    overflowed, written || do_marks == `ATOMESH_L1_MARKS_WRITTEN, read || do_marks == `ATOMESH_L1_MARKS_READ
  };

  assign report_o[`ATOMESH_L1_REPORT_PHASE]        = phase;
  assign report_o[`ATOMESH_L1_REPORT_PERFORMED]    = access_done || commit;
  assign report_o[`ATOMESH_L1_REPORT_DRAINED]      = for_drain && performed;
  assign report_o[`ATOMESH_L1_REPORT_FIRED]        = fires;
  assign report_o[`ATOMESH_L1_REPORT_LOGGED]       = append;
  assign report_o[`ATOMESH_L1_REPORT_ROW]          = row;
  assign report_o[`ATOMESH_L1_REPORT_STATE]        = state;
  assign report_o[`ATOMESH_L1_REPORT_EVENT]        = happened;
  assign report_o[`ATOMESH_L1_REPORT_NEXT_STATE]   = next_state;
  assign report_o[`ATOMESH_L1_REPORT_MARKS]        = marks_after;
  assign report_o[`ATOMESH_L1_REPORT_ADDRESS]      = put_acked ? put_address
                                                   : for_replace ? resident : address;
  assign report_o[`ATOMESH_L1_REPORT_MISSING]      = missing;
  assign report_o[`ATOMESH_L1_REPORT_MISS_PKTID]   = miss_pktid;
  assign report_o[`ATOMESH_L1_REPORT_MISS_ADDRESS] = miss_address;
  assign report_o[`ATOMESH_L1_REPORT_PUTTING]      = putting;
  assign report_o[`ATOMESH_L1_REPORT_PUT_ADDRESS]  = put_address;
  assign report_o[`ATOMESH_L1_REPORT_LOG_START]    = log_start;
  assign report_o[`ATOMESH_L1_REPORT_LOG_USED]     = log_used;
`endif

  `ATOMESH_ASSERT(!rspval_i || rsrcid_i == id_i && rtrdid_i == 0, "a response came to the wrong cache")
  `ATOMESH_ASSERT(!invval_i || icache_i == id_i, "an invalidation came to the wrong cache")
  `ATOMESH_ASSERT(!rspval_i || !rerror_i, "a bank answered with an error")
  `ATOMESH_ASSERT(!response || (ranswer_i == `ATOMESH_ANSWER_DONE ? putting : missing),
                  "a response came that nothing waits for")
  `ATOMESH_ASSERT(!(fill && store), "a store collides with a fill")
endmodule

`default_nettype wire
