// The cache's data, and the paths that whole lines take in and out of it: fills, the log, the
// write-back buffer and replies.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_l1_lines #(`ATOMESH_CACHE_PARAMS) (
    input  wire clk_i,
    input  wire rst_i,
    output wire idle_o,

    // The lookup
    input  wire [  WADDR_W-1:0] lookup_address_i,
    input  wire                          for_replace_i,
    input  wire                          for_undo_i,
    input  wire [  WADDR_W-1:0] address_i,
    input  wire [     WAYS-1:0] way_i,
    input  wire [`ATOMESH_L1_LINE_W-1:0] do_line_i,
    output wire [                  31:0] word_o,
    input  wire                          store_i,
    input  wire [                   3:0] store_be_i,
    input  wire [                  31:0] store_data_i,
    input  wire [                  31:0] store_addend_i,
    input  wire [                   3:0] store_vetoes_i,
    output wire                          reader_starts_o,
    output wire                          reader_holds_o,
    output wire                          reading_o,

    // The annex: the lines of a speculative buffer or a transactional cache
    input wire                       aside_i,      // the lookup's word is there...
    input wire [SLOT_W-1:0] read_slot_i,  // ...here, as seen in its first cycle
    input wire [SLOT_W-1:0] slot_i,       // ...and in its second
    input wire [SLOT_W-1:0] copy_slot_i,  // where its row copies the line to
    input wire [SLOT_W-1:0] fill_slot_i,  // of a miss that has no way

    // Lines coming in
    input  wire                        arriving_i,  // a word of a grant is on `rdata_i`
    input  wire [                31:0] rdata_i,
    input  wire [WADDR_W-1:0] miss_address_i,
    input  wire [   WAYS-1:0] miss_way_i,
    output wire                        fill_o,

    // Lines going out
    output wire        put_fill_o,
    output wire [ 3:0] put_word_o,
    output wire [31:0] put_data_o,
    output wire        read_for_snoop_rsp_o,
    input  wire        reply_ready_i,
    output wire [ 3:0] read_word_o,
    output wire        read_last_o,

    // The log
    input  wire [WADDR_W-1:0] log_start_i,
    input  wire [WADDR_W-1:0] log_size_i,
    output wire [WADDR_W-1:0] log_used_o,
    input  wire                        walk_i,
    input  wire                        trim_i,
    input  wire [WADDR_W-1:0] log_bottom_i,
    input  wire                        ended_i,
    output wire                        log_full_o,
    output wire                        log_has_room_o,
    output wire                        log_empty_o,
    output wire                        log_settled_o,
    output wire                        logging_o,
    output wire                        undo_valid_o,
    output wire [WADDR_W-1:0] undo_address_o,
    output wire                        undo_o,
    output wire                        log_valid_o,
    input  wire                        log_ready_i,
    output wire [WADDR_W-1:0] log_address_o,
    output wire                        log_write_o,
    output wire [                31:0] log_data_o,
    output wire                        log_eop_o,
    input  wire                        log_written_i,
    input  wire                        log_refill_i
);
  wire appending, old_valid, log_idle, from_spec_store, reader_starts;
  wire [31:0] way_word, spec_store_word;

  wire read_for_log, read_for_put;
  wire [WADDR_W-1:0] reader_address;
  wire [WAYS-1:0] reader_way;

  wire append = do_line_i == `ATOMESH_L1_LINE_LOG || do_line_i == `ATOMESH_L1_LINE_MOVE;
  wire evict = for_replace_i && do_line_i != `ATOMESH_L1_LINE_NONE
            || `ATOMESH_LAZY && do_line_i == `ATOMESH_L1_LINE_PUT_STICKY;
  wire supply = do_line_i == `ATOMESH_L1_LINE_SUPPLY
             || do_line_i == `ATOMESH_L1_LINE_SUPPLY_BUFFERED;

  assign undo_o    = `ATOMESH_LOGS && for_undo_i && do_line_i != `ATOMESH_L1_LINE_NONE;
  assign fill_o    = arriving_i || old_valid;
  assign logging_o = append || appending || `ATOMESH_SPEC_STORE && read_for_log;
  assign idle_o    = log_idle && !reading_o;

  // A lookup that has searched the annex before a new entry is made would miss it.
  assign reader_starts_o = reader_starts || `ATOMESH_SPEC_STORE && append;

  // An undo whose line has left the cache sends the old words to its bank.
  assign put_fill_o = read_for_put || old_valid && miss_way_i == 0;
  assign put_word_o = old_valid ? miss_address_i[3:0] & LAST_WORD : read_word_o;
  assign put_data_o = old_valid ? log_data_o : word_o;

  // No store is performed while a line is written, as it would be behind the miss, the rollback or
  // the copy. A line is copied into the annex like an entry of the log, and back as it commits.
  wire copy_out = `ATOMESH_SPEC_STORE && (append || read_for_log);
  wire copy_back = `ATOMESH_LAZY && read_for_put && from_spec_store;
  wire whole = fill_o || copy_out || copy_back;

  wire [WADDR_W-1:0] read_address = reader_holds_o ? reader_address : lookup_address_i;
  wire [WADDR_W-1:0] write_address =
      fill_o ? miss_address_i
    : whole && reading_o ? `ATOMESH_WORD_OF_LINE(reader_address, read_word_o) : address_i;
  wire [WAYS-1:0] write_way =
      fill_o ? miss_way_i : copy_back ? reader_way : store_i && !aside_i ? way_i : 0;
  wire [31:0] write_data = old_valid ? log_data_o : arriving_i ? rdata_i
                         : copy_out || copy_back ? word_o : store_data_i;
  wire [31:0] write_addend = whole ? 32'b0 : store_addend_i;
  wire [3:0] write_be = whole ? 4'hf : store_be_i;
  wire [3:0] write_vetoes = whole ? 4'b0 : store_vetoes_i;

  assign word_o = from_spec_store ? spec_store_word : way_word;

  atomesh_l1_data #(
      .WAYS  (WAYS),
      .WORD_BITS(WORD_BITS),
      .LINE_W(SET_W)
  ) u_data (
      .clk_i         (clk_i),
      .read_line_i   (`ATOMESH_SET_OF(read_address)),
      .read_word_i   (read_address[3:0]),
      .way_i         (reading_o ? reader_way : way_i),
      .word_o        (way_word),
      .write_way_i   (write_way),
      .write_line_i  (`ATOMESH_SET_OF(write_address)),
      .write_word_i  (write_address[3:0]),
      .write_be_i    (write_be),
      .write_data_i  (write_data),
      .write_addend_i(write_addend),
      .write_vetoes_i(write_vetoes)
  );

  generate
    if (`ATOMESH_SPEC_STORE) begin : g_spec_store
      reg aside_q;
      reg [SLOT_W-1:0] slot_q, copy_slot_q;

      always @(posedge clk_i) begin
        if (!reading_o) {aside_q, slot_q, copy_slot_q} <= {aside_i, slot_i, copy_slot_i};
      end

      assign from_spec_store = reading_o ? aside_q : aside_i;
      wire [SLOT_W-1:0] copy_slot = reading_o ? copy_slot_q : copy_slot_i;

      atomesh_l1_data #(
          .WAYS  (1),
          .WORD_BITS(WORD_BITS),
          .LINE_W(SLOT_W)
      ) u_spec_store (
          .clk_i         (clk_i),
          .read_line_i   (reader_holds_o ? slot_q : read_slot_i),
          .read_word_i   (read_address[3:0]),
          .way_i         (1'b1),
          .word_o        (spec_store_word),
          .write_way_i   (copy_out || store_i && aside_i || fill_o && miss_way_i == 0),
          .write_line_i  (fill_o ? fill_slot_i : copy_out ? copy_slot : slot_i),
          .write_word_i  (write_address[3:0]),
          .write_be_i    (write_be),
          .write_data_i  (write_data),
          .write_addend_i(write_addend),
          .write_vetoes_i(write_vetoes)
      );
    end else begin : g_no_spec_store
      assign {from_spec_store, spec_store_word} = 0;
      wire unused_slots = ^{read_slot_i, slot_i, copy_slot_i, fill_slot_i};
    end
  endgenerate

  wire unused_tags = ^{read_address, write_address};

  atomesh_l1_reader #(`ATOMESH_PASS_PARAMS) u_reader (
      .clk_i             (clk_i),
      .rst_i             (rst_i),
      .to_log_i          (append && !`ATOMESH_WRITE_THROUGH),
      .to_write_back_i   (evict || do_line_i == `ATOMESH_L1_LINE_COMMIT),
      .to_snoop_rsp_i        (supply),
      .address_i         (address_i),
      .way_i             (way_i),
      .starts_o          (reader_starts),
      .busy_o            (reading_o),
      .holds_array_o     (reader_holds_o),
      .read_address_o    (reader_address),
      .way_o             (reader_way),
      .log_valid_o       (read_for_log),
      .write_back_valid_o(read_for_put),
      .reply_valid_o     (read_for_snoop_rsp_o),
      .reply_ready_i     (reply_ready_i),
      .word_o            (read_word_o),
      .last_o            (read_last_o)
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
          .forget_i      (ended_i),
          .settled_o     (log_settled_o),
          .idle_o        (log_idle),
          .full_o        (log_full_o),
          .has_room_o    (log_has_room_o),
          .append_i      (append),
          .address_i     (address_i),
          .more_i        (read_for_log),
          .word_i        (read_word_o),
          .last_i        (read_last_o),
          .data_i        (word_o),
          .appending_o   (appending),
          .walk_i        (walk_i),
          .trim_i        (trim_i),
          .bottom_i      (log_bottom_i),
          .empty_o       (log_empty_o),
          .undo_valid_o  (undo_valid_o),
          .undo_address_o(undo_address_o),
          .undo_i        (undo_o),
          .old_valid_o   (old_valid),
          .data_o        (log_data_o),
          .cmd_valid_o   (log_valid_o),
          .cmd_ready_i   (log_ready_i),
          .cmd_address_o (log_address_o),
          .cmd_write_o   (log_write_o),
          .cmd_eop_o     (log_eop_o),
          .written_i     (log_written_i),
          .refill_valid_i(log_refill_i),
          .refill_data_i (rdata_i)
      );
    end else begin : g_no_log
      assign {log_settled_o, log_idle, log_has_room_o, log_empty_o} = 4'b1111;
      assign {log_used_o, log_full_o, appending, undo_valid_o, undo_address_o, old_valid} = 0;
      assign {log_valid_o, log_address_o, log_write_o, log_data_o, log_eop_o} = 0;
      wire unused_log = ^{log_start_i, log_size_i, walk_i, ended_i, read_for_log, log_ready_i,
                          log_written_i, log_refill_i, trim_i, log_bottom_i};
    end
  endgenerate

  `ATOMESH_ASSERT(!(fill_o && store_i), "a store collides with a fill")
endmodule

`default_nettype wire
