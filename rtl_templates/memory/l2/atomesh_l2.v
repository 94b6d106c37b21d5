// A bank's L2: a set-associative write-back cache between the bank and DRAM. Both sides have the
// burst port of atomesh_bank_sram. It is behind the directory, so no protocol knows of it.
//
//             +--------+  slot   +-------+  fetch, write-back
//   bursts -->| lookup |-------->| mshrs |---------------------> DRAM's bursts
//             +--------+         +-------+
//                 |                  | serve, or copy a victim out
//                 v                  v
//             +--------+         +-------+ <-------------------- fetched lines
//             |  tags  |   +---->| data  |
//             +--------+   |     +-------+ --------------------> victims
//                          v
//                  the bank's buffers
//
// A slot is one way of one set. `lookup` gives each burst a slot, which the burst's register holds
// until the burst has been answered. So every register can have a miss outstanding, and hits pass
// them. A miss fetches its line and writes its victim back side by side, both under its register's
// number. A write of a whole line fetches nothing.
//
// Reset empties the cache, and writes nothing back. After an error DRAM ends no burst, so a slot
// with a corrupt or missing line stays held for ever.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_l2 #(`ATOMESH_L2_PARAMS) (
    input  wire clk_i,
    input  wire rst_i,
    output wire ready_o,  // reset is over
    output wire idle_o,

    // For atomesh_memory_report
    output wire [           3:0] events_o,
    output wire [BANK_MSHRS-1:0] missed_o,

    // The bank
    input  wire                   burst_valid_i,
    output wire                   burst_ready_o,
    input  wire                   burst_write_i,
    input  wire [     MSHR_W-1:0] burst_mshr_i,
    input  wire [    WADDR_W-1:0] burst_address_i,
    input  wire [BANK_LINE_W-1:0] burst_line_i,
    input  wire [            3:0] burst_last_beat_i,
    output wire                   read_valid_o,
    output wire [     MSHR_W-1:0] read_mshr_o,
    output wire [            3:0] read_beat_o,
    output wire                   read_last_o,
    output wire [  LINK_BITS-1:0] read_data_o,
    output wire [     MSHR_W-1:0] write_mshr_o,
    output wire [            3:0] write_beat_o,
    input  wire [  LINK_BITS-1:0] write_data_i,
    input  wire [LINK_BITS/8-1:0] write_be_i,
    output wire [ BANK_MSHRS-1:0] written_o,

    // DRAM, in whole lines
    output wire                  dram_valid_o,
    input  wire                  dram_ready_i,
    output wire                  dram_write_o,
    output wire [    MSHR_W-1:0] dram_mshr_o,
    output wire [   WADDR_W-1:0] dram_address_o,
    input  wire                  fill_valid_i,
    input  wire [    MSHR_W-1:0] fill_mshr_i,
    input  wire [           3:0] fill_beat_i,
    input  wire                  fill_last_i,
    input  wire [ LINK_BITS-1:0] fill_data_i,
    input  wire [    MSHR_W-1:0] victim_mshr_i,
    input  wire [           3:0] victim_beat_i,
    output wire [ LINK_BITS-1:0] victim_data_o,
    input  wire [BANK_MSHRS-1:0] victim_written_i
);
  // The burst that is being looked up
  wire lookup_idle, lookup_read_tags, lookup_queues, lookup_starts, lookup_write, lookup_fetches;
  wire lookup_forwards;
  wire [MSHR_W-1:0] lookup_mshr;
  wire [L2_SET_W-1:0] lookup_set;
  wire [L2_TAG_W-1:0] lookup_tag;
  wire [3:0] lookup_first_beat, lookup_last_beat;

  wire tags_hit, tags_evicts;
  wire [L2_WAY_W-1:0] tags_way;
  wire [L2_TAG_W-1:0] tags_victim;

  wire mshrs_idle, mshrs_set_is_awaited, mshrs_set_evicts, mshrs_frees;
  wire mshrs_job_valid, mshrs_job_copies;
  wire [L2_WAYS-1:0] mshrs_held_ways;
  wire [MSHR_W-1:0] mshrs_job_mshr;

  wire data_idle, data_job_ready;
  wire [BANK_MSHRS-1:0] data_copied, data_answered;

  assign idle_o = ready_o && lookup_idle && mshrs_idle && data_idle;

  atomesh_l2_lookup #(`ATOMESH_PASS_PARAMS) u_lookup (
      .clk_i            (clk_i),
      .rst_i            (rst_i),
      .idle_o           (lookup_idle),
      .burst_valid_i    (burst_valid_i),
      .burst_ready_o    (burst_ready_o),
      .burst_write_i    (burst_write_i),
      .burst_mshr_i     (burst_mshr_i),
      .burst_address_i  (burst_address_i),
      .burst_line_i     (burst_line_i),
      .burst_last_beat_i(burst_last_beat_i),
      .write_o          (lookup_write),
      .mshr_o           (lookup_mshr),
      .set_o            (lookup_set),
      .tag_o            (lookup_tag),
      .first_beat_o     (lookup_first_beat),
      .last_beat_o      (lookup_last_beat),
      .tags_ready_i     (ready_o),
      .read_tags_o      (lookup_read_tags),
      .hit_i            (tags_hit),
      .way_i            (tags_way),
      .evicts_i         (tags_evicts),
      .held_ways_i      (mshrs_held_ways),
      .set_evicts_i     (mshrs_set_evicts),
      .set_is_awaited_i (mshrs_set_is_awaited),
      .freed_i          (mshrs_frees),
      .queues_o         (lookup_queues),
      .starts_o         (lookup_starts),
      .fetches_o        (lookup_fetches),
      .forwards_o       (lookup_forwards)
  );

  atomesh_l2_tags #(`ATOMESH_PASS_PARAMS) u_tags (
      .clk_i   (clk_i),
      .rst_i   (rst_i),
      .ready_o (ready_o),
      .set_i   (lookup_set),
      .tag_i   (lookup_tag),
      .read_i  (lookup_read_tags),
      .hit_o   (tags_hit),
      .way_o   (tags_way),
      .evicts_o(tags_evicts),
      .victim_o(tags_victim),
      .use_i   (lookup_starts),
      .write_i (lookup_write)
  );

  atomesh_l2_mshrs #(`ATOMESH_PASS_PARAMS) u_mshrs (
      .clk_i           (clk_i),
      .rst_i           (rst_i),
      .idle_o          (mshrs_idle),
      .set_i           (lookup_set),
      .held_ways_o     (mshrs_held_ways),
      .set_evicts_o    (mshrs_set_evicts),
      .set_is_awaited_o(mshrs_set_is_awaited),
      .frees_o         (mshrs_frees),
      .queue_i         (lookup_queues),
      .start_i         (lookup_starts),
      .mshr_i          (lookup_mshr),
      .way_i           (tags_way),
      .tag_i           (lookup_tag),
      .victim_i        (tags_victim),
      .evicts_i        (tags_evicts),
      .fetches_i       (lookup_fetches),
      .forwards_i      (lookup_forwards),
      .job_valid_o     (mshrs_job_valid),
      .job_ready_i     (data_job_ready),
      .job_mshr_o      (mshrs_job_mshr),
      .job_copies_o    (mshrs_job_copies),
      .copied_i        (data_copied),
      .answered_i      (data_answered),
      .dram_valid_o    (dram_valid_o),
      .dram_ready_i    (dram_ready_i),
      .dram_write_o    (dram_write_o),
      .dram_mshr_o     (dram_mshr_o),
      .dram_address_o  (dram_address_o),
      .fetched_i       (`ATOMESH_MSHR_SET(fill_valid_i && fill_last_i, fill_mshr_i)),
      .evicted_i       (victim_written_i)
  );

  atomesh_l2_data #(`ATOMESH_PASS_PARAMS) u_data (
      .clk_i        (clk_i),
      .rst_i        (rst_i),
      .idle_o       (data_idle),
      .start_i      (lookup_starts),
      .mshr_i       (lookup_mshr),
      .slot_i       ({tags_way, lookup_set}),
      .write_i      (lookup_write),
      .forwards_i   (lookup_forwards),
      .first_beat_i (lookup_first_beat),
      .last_beat_i  (lookup_last_beat),
      .job_valid_i  (mshrs_job_valid),
      .job_ready_o  (data_job_ready),
      .job_mshr_i   (mshrs_job_mshr),
      .job_copies_i (mshrs_job_copies),
      .copied_o     (data_copied),
      .answered_o   (data_answered),
      .read_valid_o (read_valid_o),
      .read_mshr_o  (read_mshr_o),
      .read_beat_o  (read_beat_o),
      .read_last_o  (read_last_o),
      .read_data_o  (read_data_o),
      .write_mshr_o (write_mshr_o),
      .write_beat_o (write_beat_o),
      .write_data_i (write_data_i),
      .write_be_i   (write_be_i),
      .written_o    (written_o),
      .fill_valid_i (fill_valid_i),
      .fill_mshr_i  (fill_mshr_i),
      .fill_beat_i  (fill_beat_i),
      .fill_last_i  (fill_last_i),
      .fill_data_i  (fill_data_i),
      .victim_mshr_i(victim_mshr_i),
      .victim_beat_i(victim_beat_i),
      .victim_data_o(victim_data_o)
  );

  // ---------------------------------------------------------------- Reporting

  reg [BANK_MSHRS-1:0] missed_q;

  wire [BANK_MSHRS-1:0] reads = `ATOMESH_MSHR_SET(lookup_starts && !lookup_write, lookup_mshr);

  always @(posedge clk_i) missed_q <= rst_i ? 0 : missed_q & ~reads | (tags_hit ? 0 : reads);

  assign missed_o = missed_q;
  assign events_o = lookup_starts ? {tags_evicts, lookup_fetches, lookup_write, !lookup_write} : 0;
endmodule

`default_nettype wire
