// What the L2 has still to do for the burst of each register, and which slot it holds for that.
//
//   a hit                        serve
//   a miss                       fetch, then serve; or forward the line as it arrives
//   a miss with a dirty victim   copy the victim out, then fetch and write back at once, then serve
//
// Copying and serving are jobs for atomesh_l2_data. Fetching and writing back are bursts for DRAM.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_l2_mshrs #(`ATOMESH_L2_PARAMS) (
    input  wire clk_i,
    input  wire rst_i,
    output wire idle_o,

    // What the registers were doing in a set, a cycle ago
    input  wire [L2_SET_W-1:0] set_i,
    output reg  [ L2_WAYS-1:0] held_ways_o,
    output reg                 set_evicts_o,
    output reg                 set_is_awaited_o,
    output wire                frees_o,  // in some set, a way or a victim is done with

    // The decision of atomesh_l2_lookup, for that set
    input wire                queue_i,
    input wire                start_i,
    input wire [  MSHR_W-1:0] mshr_i,
    input wire [L2_WAY_W-1:0] way_i,
    input wire [L2_TAG_W-1:0] tag_i,
    input wire [L2_TAG_W-1:0] victim_i,
    input wire                evicts_i,
    input wire                fetches_i,
    input wire                forwards_i,

    output wire                  job_valid_o,
    input  wire                  job_ready_i,
    output wire [    MSHR_W-1:0] job_mshr_o,
    output wire                  job_copies_o,
    input  wire [BANK_MSHRS-1:0] copied_i,
    input  wire [BANK_MSHRS-1:0] answered_i,

    output wire                  dram_valid_o,
    input  wire                  dram_ready_i,
    output wire                  dram_write_o,
    output wire [    MSHR_W-1:0] dram_mshr_o,
    output reg  [   WADDR_W-1:0] dram_address_o,
    input  wire [BANK_MSHRS-1:0] fetched_i,
    input  wire [BANK_MSHRS-1:0] evicted_i
);
  localparam N = BANK_MSHRS;

  // ---------------------------------------------------------------- The steps

  // A step is due until it begins. The others last from the decision until the step's end.
  reg [N-1:0] copy_due_q, fetch_due_q, evict_due_q, serve_due_q;
  reg [N-1:0] queued_q, holding_q, copying_q, fetching_q, evicting_q;

  wire [N-1:0] queued = `ATOMESH_MSHR_SET(queue_i, mshr_i);
  wire [N-1:0] started = `ATOMESH_MSHR_SET(start_i, mshr_i);
  wire [N-1:0] to_evict = started & {N{evicts_i}};
  wire [N-1:0] to_fetch = started & {N{fetches_i}};
  wire [N-1:0] job_begun = `ATOMESH_MSHR_SET(job_valid_o && job_ready_i, job_mshr_o);
  wire [N-1:0] burst_begun = `ATOMESH_MSHR_SET(dram_valid_o && dram_ready_i, dram_mshr_o);

  assign job_copies_o = copy_due_q[job_mshr_o];
  assign dram_write_o = !fetch_due_q[dram_mshr_o];
  assign frees_o      = (answered_i | evicted_i) != 0;
  assign idle_o       = holding_q == 0;

  always @(posedge clk_i) begin
    copy_due_q  <= copy_due_q & ~job_begun | to_evict;
    serve_due_q <= serve_due_q & ~(job_begun & ~copy_due_q) | started & {N{!forwards_i}};
    fetch_due_q <= fetch_due_q & ~burst_begun | to_fetch;
    evict_due_q <= evict_due_q & ~(burst_begun & ~fetch_due_q) | to_evict;

    queued_q    <= queued_q & ~started | queued;
    holding_q   <= holding_q & ~answered_i | started;
    copying_q   <= copying_q & ~copied_i | to_evict;
    fetching_q  <= fetching_q & ~fetched_i | to_fetch;
    evicting_q  <= evicting_q & ~evicted_i | to_evict;

    if (rst_i) {copy_due_q, serve_due_q, fetch_due_q, evict_due_q} <= 0;
    if (rst_i) {queued_q, holding_q, copying_q, fetching_q, evicting_q} <= 0;
  end

  atomesh_picker #(.N(N), .W(MSHR_W)) u_jobs (
      .clk_i    (clk_i),
      .rst_i    (rst_i),
      .request_i(copy_due_q | serve_due_q & ~fetching_q & ~evicting_q),
      .valid_o  (job_valid_o),
      .index_o  (job_mshr_o),
      .taken_i  (job_valid_o && job_ready_i)
  );

  atomesh_picker #(.N(N), .W(MSHR_W)) u_bursts (
      .clk_i    (clk_i),
      .rst_i    (rst_i),
      .request_i((fetch_due_q | evict_due_q) & ~copying_q),
      .valid_o  (dram_valid_o),
      .index_o  (dram_mshr_o),
      .taken_i  (dram_valid_o && dram_ready_i)
  );

  wire [L2_TAG_W-1:0] wanted, victim;

  atomesh_regfile #(.DEPTH(N), .INDEX_W(MSHR_W), .WIDTH(2 * L2_TAG_W)) u_lines (
      .clk_i        (clk_i),
      .write_i      (start_i),
      .write_index_i(mshr_i),
      .write_data_i ({tag_i, victim_i}),
      .read_index_i (dram_mshr_o),
      .read_data_o  ({wanted, victim})
  );

  always @* begin
    dram_address_o = 0;
    dram_address_o[WADDR_W-1:WORD_BITS] = dram_write_o ? victim : wanted;
  end

  // ---------------------------------------------------------------- The slots

  reg [N*L2_SET_W-1:0] sets_q;
  reg [N*L2_WAY_W-1:0] ways_q;
  reg [N-1:0] in_set;
  reg [L2_WAYS-1:0] held_ways;

  integer m;
  always @* begin
    held_ways = 0;
    for (m = 0; m < N; m = m + 1) begin
      in_set[m] = sets_q[m*L2_SET_W+:L2_SET_W] == set_i;
      if (holding_q[m] && in_set[m]) held_ways[ways_q[m*L2_WAY_W+:L2_WAY_W]] = 1'b1;
    end
  end

  integer k;
  always @(posedge clk_i) begin
    held_ways_o      <= held_ways;
    set_evicts_o     <= (in_set & evicting_q) != 0;
    set_is_awaited_o <= (in_set & queued_q) != 0;

    for (k = 0; k < N; k = k + 1) begin
      if (queued[k] || started[k]) sets_q[k*L2_SET_W+:L2_SET_W] <= set_i;
      if (started[k]) ways_q[k*L2_WAY_W+:L2_WAY_W] <= way_i;
    end
  end

  `ATOMESH_ASSERT(((started | queued) & holding_q) == 0, "a register has two bursts in the L2")
  `ATOMESH_ASSERT((fetched_i & ~fetching_q | evicted_i & ~evicting_q) == 0,
                  "DRAM answers no burst of the L2")
endmodule

`default_nettype wire
