// `--commit tid`, in a bank: the number that the bank is serving. Bank 0 also has the ticket
// allocator.
//
// Skips arrive in any order, and are recorded in a window as wide as the allocator's. A probe for a
// later number waits in that window too, and gets its response when its number is served.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_tid_server #(`ATOMESH_UNIT_PARAMS)
  `include "atomesh_commit_server_ports.vh"

  localparam SLOTS = COMMIT_SLOTS;
  localparam W = TICKET_W;

  reg [W-1:0] serving_q;
  reg [SLOTS-1:0] skipped_q, probed_q;

  wire ticket_allocator_busy, ticket_grant;
  wire [ID_W-1:0] ticket_dest, probe_dest;

  wire is_request = pktid_i == `ATOMESH_PKTID_COMMIT_ASK;
  wire [W-2:0] serving_slot = serving_q[W-2:0], cmd_slot = wdata_i[W-2:0];
  wire [W-1:0] cmd_distance = wdata_i[W-1:0] - serving_q;
  wire probe_waits = pktid_i == `ATOMESH_PKTID_PROBE_TURN && cmd_distance != 0
                  && !cmd_distance[W-1];
  wire probe_wakes = probed_q[serving_slot] && !responder_busy_i;

  atomesh_ticket_allocator #(
      `ATOMESH_PASS_PARAMS,
      .WINDOW(SLOTS)
  ) u_ticket_allocator (
      .clk_i         (clk_i),
      .rst_i         (rst_i),
      .busy_o        (ticket_allocator_busy),
      .request_i     (is_bank0_i && cmd_ready_o && is_request),
      .srcid_i       (srcid_i),
      .return_i      (is_bank0_i && cmd_ready_o && pktid_i == `ATOMESH_PKTID_COMMIT_DONE),
      .number_i      (wdata_i[TICKET_W-1:0]),
      .may_grant_i   (!responder_busy_i && !probed_q[serving_slot]),
      .grant_o       (ticket_grant),
      .grant_dest_o  (ticket_dest),
      .grant_number_o(rsp_data_o)
  );

  atomesh_regfile #(
      .DEPTH  (SLOTS),
      .INDEX_W(W - 1),
      .WIDTH  (ID_W)
  ) u_probers (
      .clk_i        (clk_i),
      .write_i      (cmd_ready_o && probe_waits),
      .write_index_i(cmd_slot),
      .write_data_i (srcid_i),
      .read_index_i (serving_slot),
      .read_data_o  (probe_dest)
  );

  assign busy_o      = ticket_allocator_busy || probed_q[serving_slot] || skipped_q[serving_slot];
  assign cmd_ready_o = cmd_valid_i && !busy_o && !responder_busy_i;
  assign rsp_start_o = probe_wakes || ticket_grant || cmd_ready_o && !is_request && !probe_waits;
  assign rsp_dest_o  = probe_wakes ? probe_dest : ticket_grant ? ticket_dest : srcid_i;
  assign rpktid_o    = probe_wakes ? `ATOMESH_PKTID_PROBE_TURN
                     : ticket_grant ? `ATOMESH_PKTID_COMMIT_ASK
                     : pktid_i;
  assign response_o  = ticket_grant ? `ATOMESH_RESPONSE_WORD : `ATOMESH_RESPONSE_DONE;

  always @(posedge clk_i) begin
    if (cmd_ready_o && pktid_i == `ATOMESH_PKTID_SKIP) skipped_q[cmd_slot] <= 1'b1;
    if (cmd_ready_o && probe_waits) probed_q[cmd_slot] <= 1'b1;

    if (probe_wakes) probed_q[serving_slot] <= 1'b0;
    if (skipped_q[serving_slot] && !probed_q[serving_slot]) begin
      skipped_q[serving_slot] <= 1'b0;
      serving_q               <= serving_q + 1'b1;
    end

    if (rst_i) {skipped_q, probed_q} <= 0;
    if (rst_i) serving_q <= 1;
  end

  wire unused_cell = ^{wdata_i, eop_i};

  `ATOMESH_ASSERT(!(cmd_ready_o && pktid_i == `ATOMESH_PKTID_SKIP)
                  || !cmd_distance[W-1] && !skipped_q[cmd_slot],
                  "a number is skipped twice, or lies outside the window")
endmodule

`default_nettype wire
