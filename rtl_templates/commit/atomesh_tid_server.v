// `--commit tid`: a bank's now-serving number, and in bank 0 the vendor.
//
// Skips come in any order, and are kept in a window as wide as the vendor's. A probe for a later
// number waits there too, and is answered when that number is served.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_tid_server #(`ATOMESH_UNIT_PARAMS)
  `include "atomesh_commit_server_ports.vh"

  localparam SLOTS = COMMIT_SLOTS;
  localparam W = TICKET_W;

  reg [W-1:0] serving_q;
  reg [SLOTS-1:0] skipped_q, probed_q;

  wire ticket_allocator_busy, grant;
  wire [ID_W-1:0] grantee, prober;

  wire asks = pktid_i == `ATOMESH_PKTID_COMMIT_ASK;
  wire [W-2:0] now = serving_q[W-2:0], slot = wdata_i[W-2:0];
  wire [W-1:0] ahead = wdata_i[W-1:0] - serving_q;
  wire parks = pktid_i == `ATOMESH_PKTID_PROBE_TURN && ahead != 0 && !ahead[W-1];
  wire wakes = probed_q[now] && !responding_i;

  atomesh_ticket_allocator #(
      `ATOMESH_PASS_PARAMS,
      .WINDOW(SLOTS)
  ) u_ticket_allocator (
      .clk_i      (clk_i),
      .rst_i      (rst_i),
      .busy_o     (ticket_allocator_busy),
      .ask_i      (central_i && ready_o && asks),
      .srcid_i    (srcid_i),
      .return_i   (central_i && ready_o && pktid_i == `ATOMESH_PKTID_COMMIT_DONE),
      .number_i   (wdata_i[TICKET_W-1:0]),
      .may_grant_i(!responding_i && !probed_q[now]),
      .grant_o    (grant),
      .addressee_o(grantee),
      .granted_o  (result_o)
  );

  atomesh_regfile #(
      .DEPTH  (SLOTS),
      .INDEX_W(W - 1),
      .WIDTH  (ID_W)
  ) u_probers (
      .clk_i        (clk_i),
      .write_i      (ready_o && parks),
      .write_index_i(slot),
      .write_data_i (srcid_i),
      .read_index_i (now),
      .read_data_o  (prober)
  );

  assign busy_o      = ticket_allocator_busy || probed_q[now] || skipped_q[now];
  assign ready_o     = valid_i && !busy_o && !responding_i;
  assign respond_o   = wakes || grant || ready_o && !asks && !parks;
  assign addressee_o = wakes ? prober : grant ? grantee : srcid_i;
  assign rpktid_o    = wakes ? `ATOMESH_PKTID_PROBE_TURN : grant ? `ATOMESH_PKTID_COMMIT_ASK : pktid_i;
  assign response_o    = grant ? `ATOMESH_RESPONSE_WORD : `ATOMESH_RESPONSE_DONE;

  always @(posedge clk_i) begin
    if (ready_o && pktid_i == `ATOMESH_PKTID_SKIP) skipped_q[slot] <= 1'b1;
    if (ready_o && parks) probed_q[slot] <= 1'b1;

    if (wakes) probed_q[now] <= 1'b0;
    if (skipped_q[now] && !probed_q[now]) begin
      skipped_q[now] <= 1'b0;
      serving_q      <= serving_q + 1'b1;
    end

    if (rst_i) {skipped_q, probed_q} <= 0;
    if (rst_i) serving_q <= 1;
  end

  wire unused_cell = ^{wdata_i, eop_i};

  `ATOMESH_ASSERT(!(ready_o && pktid_i == `ATOMESH_PKTID_SKIP) || !ahead[W-1] && !skipped_q[slot],
                  "a number is skipped twice, or lies outside the window")
endmodule

`default_nettype wire
