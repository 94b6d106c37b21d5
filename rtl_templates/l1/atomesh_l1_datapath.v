// The L1's data arrays, and the paths on which whole lines enter and leave them: fills, the log,
// the write-back buffer and snoop responses.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_l1_datapath #(`ATOMESH_CACHE_PARAMS) (
    input  wire clk_i,
    input  wire rst_i,
    output wire idle_o,

    // The lookup
    input  wire [           WADDR_W-1:0] lookup_next_address_i,
    input  wire                          lookup_is_replace_i,
    input  wire                          lookup_is_undo_i,
    input  wire [           WADDR_W-1:0] lookup_address_i,
    input  wire [              WAYS-1:0] lookup_way_i,
    input  wire [`ATOMESH_L1_LINE_W-1:0] line_action_i,
    output wire [                  31:0] array_rdata_o,  // the lookup's word
    output wire [         LINK_BITS-1:0] array_beat_o,   // its beat, or the line reader's
    input  wire                          store_valid_i,
    input  wire [                   3:0] store_be_i,
    input  wire [                  31:0] store_data_i,
    input  wire [                  31:0] store_addend_i,
    input  wire [                   3:0] store_cas_mismatch_i,
    output wire                          reader_start_o,
    output wire                          reader_owns_array_o,
    output wire                          reader_busy_o,

    // The speculative store: the data of a speculative buffer or a transactional cache
    input wire              spec_store_select_i,  // the lookup's word is in this store
    input wire [SLOT_W-1:0] spec_next_slot_i,     // its slot, in the lookup's first cycle
    input wire [SLOT_W-1:0] spec_slot_i,          // its slot, in the second cycle
    input wire [SLOT_W-1:0] spec_copy_slot_i,     // where the row copies the line to
    input wire [SLOT_W-1:0] spec_fill_slot_i,     // where a miss without a way is filled

    // Incoming lines
    input  wire                 grant_data_valid_i,  // a beat of a grant is on `rdata_i`
    input  wire [LINK_BITS-1:0] rdata_i,
    input  wire [  WADDR_W-1:0] miss_address_i,
    input  wire [     WAYS-1:0] miss_way_i,
    output wire                 fill_write_o,

    // Outgoing lines
    output wire                 writeback_fill_o,
    output wire [          3:0] writeback_fill_index_o,
    output wire [LINK_BITS-1:0] writeback_fill_data_o,
    output wire                 reader_snoop_valid_o,
    input  wire                 snoop_rsp_ready_i,
    output wire [          3:0] reader_beat_index_o,
    output wire                 reader_last_o,

    // The log
    input  wire [  WADDR_W-1:0] log_start_i,
    input  wire [  WADDR_W-1:0] log_size_i,
    output wire [  WADDR_W-1:0] log_used_o,
    input  wire                 log_walk_i,
    input  wire                 log_trim_i,
    input  wire [  WADDR_W-1:0] log_bottom_i,
    input  wire                 tx_committed_i,
    output wire                 log_full_o,
    output wire                 log_has_room_o,
    output wire                 log_empty_o,
    output wire                 log_quiescent_o,
    output wire                 log_busy_o,
    output wire                 undo_lookup_req_o,
    output wire [  WADDR_W-1:0] undo_address_o,
    output wire                 log_undo_o,
    output wire                 log_cmd_valid_o,
    input  wire                 log_cmd_ready_i,
    output wire [  WADDR_W-1:0] log_cmd_address_o,
    output wire                 log_cmd_write_o,
    output wire [LINK_BITS-1:0] log_data_o,
    output wire                 log_cmd_eop_o,
    input  wire                 log_write_ack_i,
    input  wire                 log_refill_valid_i
);
  wire log_appending, log_old_valid, log_idle, from_spec_store, reader_starting;
  wire [LINK_BITS-1:0] way_rdata, spec_store_rdata;

  wire reader_log_valid, reader_writeback_valid;
  wire [WADDR_W-1:0] reader_address;
  wire [WAYS-1:0] reader_way;

  wire log_append = line_action_i == `ATOMESH_L1_LINE_LOG || line_action_i == `ATOMESH_L1_LINE_MOVE;
  wire evict_line = lookup_is_replace_i && line_action_i != `ATOMESH_L1_LINE_NONE
                 || `ATOMESH_LAZY && line_action_i == `ATOMESH_L1_LINE_PUT_STICKY;
  wire supply_line = line_action_i == `ATOMESH_L1_LINE_SUPPLY
                  || line_action_i == `ATOMESH_L1_LINE_SUPPLY_BUFFERED;

  assign log_undo_o   = `ATOMESH_LOGS && lookup_is_undo_i && line_action_i != `ATOMESH_L1_LINE_NONE;
  assign fill_write_o = grant_data_valid_i || log_old_valid;
  assign log_busy_o   = log_append || log_appending || `ATOMESH_SPEC_STORE && reader_log_valid;
  assign idle_o       = log_idle && !reader_busy_o;

  // Drop the next lookup after an append: it searched the speculative store before the new entry
  // was there.
  assign reader_start_o = reader_starting || `ATOMESH_SPEC_STORE && log_append;

  // If the line of an undo has left the cache, the old words are written back to its bank.
  assign writeback_fill_o       = reader_writeback_valid || log_old_valid && miss_way_i == 0;
  assign writeback_fill_index_o = log_old_valid ? miss_address_i[3:0] >> BEAT_BITS & LAST_BEAT
                                : reader_beat_index_o;
  assign writeback_fill_data_o  = log_old_valid ? log_data_o : array_beat_o;

  // No store is performed while a whole line is written, because the store waits for the miss, the
  // rollback or the copy. A line is copied to the speculative store as if to the log, and is copied
  // back at commit.
  wire copy_to_spec = `ATOMESH_SPEC_STORE && (log_append || reader_log_valid);
  wire copy_from_spec = `ATOMESH_LAZY && reader_writeback_valid && from_spec_store;
  wire line_write = fill_write_o || copy_to_spec || copy_from_spec;

  wire [WADDR_W-1:0] array_read_address = reader_owns_array_o ? reader_address
                                        : lookup_next_address_i;
  wire [WADDR_W-1:0] array_write_address =
      fill_write_o ? miss_address_i
    : line_write && reader_busy_o ? `ATOMESH_BEAT_OF_LINE(reader_address, reader_beat_index_o)
    : lookup_address_i;
  wire [WAYS-1:0] array_write_way = fill_write_o ? miss_way_i : copy_from_spec ? reader_way
                                  : store_valid_i && !spec_store_select_i ? lookup_way_i : 0;
  wire [LINK_BITS-1:0] array_write_data =
      log_old_valid ? log_data_o : grant_data_valid_i ? rdata_i
    : copy_to_spec || copy_from_spec ? array_beat_o : {BEAT_WORDS{store_data_i}};
  wire [31:0] array_write_addend = line_write ? 32'b0 : store_addend_i;
  wire [3:0] array_write_be = line_write ? 4'hf : store_be_i;
  wire [3:0] array_write_mismatch = line_write ? 4'b0 : store_cas_mismatch_i;

  assign array_beat_o  = from_spec_store ? spec_store_rdata : way_rdata;
  assign array_rdata_o = `ATOMESH_WORD_OF_BEAT(array_beat_o, lookup_address_i[3:0]);

  atomesh_l1_data_array #(
      .WAYS     (WAYS),
      .WORD_BITS(WORD_BITS),
      .BEAT_BITS(BEAT_BITS),
      .LINE_W   (SET_W)
  ) u_data (
      .clk_i               (clk_i),
      .read_line_i         (`ATOMESH_SET_OF(array_read_address)),
      .read_word_index_i   (array_read_address[3:0]),
      .read_way_i          (reader_busy_o ? reader_way : lookup_way_i),
      .read_data_o         (way_rdata),
      .write_way_i         (array_write_way),
      .write_line_i        (`ATOMESH_SET_OF(array_write_address)),
      .write_word_index_i  (array_write_address[3:0]),
      .write_whole_beat_i  (line_write),
      .write_be_i          (array_write_be),
      .write_data_i        (array_write_data),
      .write_addend_i      (array_write_addend),
      .write_cas_mismatch_i(array_write_mismatch)
  );

  generate
    if (`ATOMESH_SPEC_STORE) begin : g_spec_store
      reg spec_store_select_q;
      reg [SLOT_W-1:0] spec_slot_q, spec_copy_slot_q;

      always @(posedge clk_i) begin
        if (!reader_busy_o)
          {spec_store_select_q, spec_slot_q, spec_copy_slot_q} <=
              {spec_store_select_i, spec_slot_i, spec_copy_slot_i};
      end

      assign from_spec_store = reader_busy_o ? spec_store_select_q : spec_store_select_i;
      wire [SLOT_W-1:0] spec_copy_slot = reader_busy_o ? spec_copy_slot_q : spec_copy_slot_i;

      atomesh_l1_data_array #(
          .WAYS     (1),
          .WORD_BITS(WORD_BITS),
          .BEAT_BITS(BEAT_BITS),
          .LINE_W   (SLOT_W)
      ) u_spec_store (
          .clk_i               (clk_i),
          .read_line_i         (reader_owns_array_o ? spec_slot_q : spec_next_slot_i),
          .read_word_index_i   (array_read_address[3:0]),
          .read_way_i          (1'b1),
          .read_data_o         (spec_store_rdata),
          .write_way_i         (copy_to_spec || store_valid_i && spec_store_select_i
                                || fill_write_o && miss_way_i == 0),
          .write_line_i        (fill_write_o ? spec_fill_slot_i : copy_to_spec ? spec_copy_slot
                                : spec_slot_i),
          .write_word_index_i  (array_write_address[3:0]),
          .write_whole_beat_i  (line_write),
          .write_be_i          (array_write_be),
          .write_data_i        (array_write_data),
          .write_addend_i      (array_write_addend),
          .write_cas_mismatch_i(array_write_mismatch)
      );
    end else begin : g_no_spec_store
      assign {from_spec_store, spec_store_rdata} = 0;
      wire unused_slots = ^{spec_next_slot_i, spec_slot_i, spec_copy_slot_i, spec_fill_slot_i};
    end
  endgenerate

  wire unused_tags = ^{array_read_address, array_write_address};

  atomesh_l1_line_reader #(`ATOMESH_PASS_PARAMS) u_reader (
      .clk_i            (clk_i),
      .rst_i            (rst_i),
      .to_log_i         (log_append && !`ATOMESH_WRITE_THROUGH),
      .to_writeback_i   (evict_line || line_action_i == `ATOMESH_L1_LINE_COMMIT),
      .to_snoop_rsp_i   (supply_line),
      .address_i        (lookup_address_i),
      .way_i            (lookup_way_i),
      .start_o          (reader_starting),
      .busy_o           (reader_busy_o),
      .owns_array_o     (reader_owns_array_o),
      .read_address_o   (reader_address),
      .way_o            (reader_way),
      .log_valid_o      (reader_log_valid),
      .writeback_valid_o(reader_writeback_valid),
      .snoop_rsp_valid_o(reader_snoop_valid_o),
      .snoop_rsp_ready_i(snoop_rsp_ready_i),
      .beat_index_o     (reader_beat_index_o),
      .last_o           (reader_last_o)
  );

  generate
    if (`ATOMESH_LOGS) begin : g_log
      atomesh_log #(
          `ATOMESH_PASS_PARAMS,
          .WORDS(`ATOMESH_WRITE_THROUGH ? 0 : LINE_WORDS)
      ) u_log (
          .clk_i         (clk_i),
          .rst_i         (rst_i),
          .start_i       (log_start_i),
          .size_i        (log_size_i),
          .used_o        (log_used_o),
          .discard_i     (tx_committed_i),
          .quiescent_o   (log_quiescent_o),
          .idle_o        (log_idle),
          .full_o        (log_full_o),
          .has_room_o    (log_has_room_o),
          .append_i      (log_append),
          .address_i     (lookup_address_i),
          .line_valid_i  (reader_log_valid),
          .line_index_i  (reader_beat_index_o),
          .line_last_i   (reader_last_o),
          .data_i        (array_beat_o),
          .appending_o   (log_appending),
          .walk_i        (log_walk_i),
          .trim_i        (log_trim_i),
          .bottom_i      (log_bottom_i),
          .empty_o       (log_empty_o),
          .undo_valid_o  (undo_lookup_req_o),
          .undo_address_o(undo_address_o),
          .undo_i        (log_undo_o),
          .old_valid_o   (log_old_valid),
          .data_o        (log_data_o),
          .cmd_valid_o   (log_cmd_valid_o),
          .cmd_ready_i   (log_cmd_ready_i),
          .cmd_address_o (log_cmd_address_o),
          .cmd_write_o   (log_cmd_write_o),
          .cmd_eop_o     (log_cmd_eop_o),
          .write_ack_i   (log_write_ack_i),
          .refill_valid_i(log_refill_valid_i),
          .refill_data_i (rdata_i)
      );
    end else begin : g_no_log
      assign {log_quiescent_o, log_idle, log_has_room_o, log_empty_o} = 4'b1111;
      assign {log_used_o, log_full_o, log_appending, undo_lookup_req_o, undo_address_o,
              log_old_valid} = 0;
      assign {log_cmd_valid_o, log_cmd_address_o, log_cmd_write_o, log_data_o, log_cmd_eop_o} = 0;
      wire unused_log =
          ^{log_start_i, log_size_i, log_walk_i, tx_committed_i, reader_log_valid, log_cmd_ready_i,
            log_write_ack_i, log_refill_valid_i, log_trim_i, log_bottom_i};
    end
  endgenerate

  `ATOMESH_ASSERT(!(fill_write_o && store_valid_i), "a store collides with a fill")
endmodule

`default_nettype wire
