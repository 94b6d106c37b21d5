// `--commit tid`, in a cache, after Scalable TCC. A transaction takes a ticket number, and sends a
// Skip to each bank that it will not write. It probes each bank that it has accessed; the bank
// responds once all lower numbers are done there. The transaction then locks and writes its lines,
// and finally sends a Skip to the banks that it wrote.
//
// Every number must be skipped at every bank. So a doomed transaction also sends its Skips, before
// it returns its ticket.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_tid_client #(`ATOMESH_UNIT_PARAMS)
  `include "atomesh_commit_client_ports.vh"

  localparam [BANKS-1:0] ONE = 1;

  // One bit for each bank: those that the transaction uses, and those that are still owed a
  // command.
  reg [BANKS-1:0] accessed_banks_q, written_banks_q, to_skip_q, to_probe_q, to_finish_q;
  reg [ID_W+1:0] pending_rsps_q;

  wire ticket_idle, ticket_requesting, ticket_held, ticket_expired, ticket_returning, unused_issued;
  wire [31:0] ticket_number;
  wire [ID_W-1:0] home_bank, target_bank;
  wire [BANK_LINE_W-1:0] unused_line;
  wire [WADDR_W-1:0] target_address;

  wire skipping = to_skip_q != 0;
  wire sending = ticket_held && (skipping || to_probe_q != 0);
  wire cmd_sent = sending && cmd_ready_i;
  wire cmd_acked = rsp_valid_i && ticket_held;
  wire all_acked = ticket_held && !sending && pending_rsps_q == 0;
  wire finish_start = ticket_held && ticket_expired && !sending && to_finish_q != 0;

  atomesh_address_map #(`ATOMESH_PASS_PARAMS) u_map (
      .address_i(address_i),
      .bank_o   (home_bank),
      .line_o   (unused_line)
  );

  atomesh_priority_encoder #(
      .N(BANKS),
      .W(ID_W)
  ) u_target_bank (
      .bits_i (skipping ? to_skip_q : to_probe_q),
      .index_o(target_bank)
  );

  atomesh_bank_base_address #(`ATOMESH_PASS_PARAMS) u_target_address (
      .bank_i   (target_bank),
      .address_o(target_address)
  );

  atomesh_commit_ticket #(`ATOMESH_PASS_PARAMS) u_ticket (
      .clk_i         (clk_i),
      .rst_i         (rst_i),
      .idle_o        (ticket_idle),
      .commit_req_i  (commit_req_i),
      .attempt_done_i(attempt_done_i),
      .requesting_o  (ticket_requesting),
      .request_sent_i(cmd_ready_i),
      .issued_o      (unused_issued),
      .refused_o     (refused_o),
      .held_o        (ticket_held),
      .expired_o     (ticket_expired),
      .may_return_i  (all_acked && to_finish_q == 0),
      .returning_o   (ticket_returning),
      .cmd_ready_i   (cmd_ready_i),
      .number_o      (ticket_number),
      .rsp_valid_i   (rsp_valid_i),
      .rpktid_i      (rpktid_i),
      .response_i    (response_i),
      .rdata_i       (rdata_i)
  );

  assign idle_o      = ticket_idle && !finish_start;
  assign granted_o   = all_acked && !ticket_expired;
  assign sets_busy_o = ticket_requesting;
  assign cmd_valid_o = ticket_requesting || sending || ticket_returning;
  assign pktid_o     = sending ? (skipping ? `ATOMESH_PKTID_SKIP : `ATOMESH_PKTID_PROBE_TURN)
                     : ticket_requesting ? `ATOMESH_PKTID_COMMIT_ASK : `ATOMESH_PKTID_COMMIT_DONE;
  assign address_o   = sending ? target_address : 0;
  assign wdata_o     = ticket_number;
  assign eop_o       = 1'b1;

  always @(posedge clk_i) begin
    if (read_set_add_i) accessed_banks_q <= accessed_banks_q | ONE << home_bank;
    if (write_set_add_i) written_banks_q <= written_banks_q | ONE << home_bank;
    if (rst_i || attempt_done_i) {accessed_banks_q, written_banks_q} <= 0;

    if (ticket_requesting)
      {to_skip_q, to_probe_q, to_finish_q} <= {~written_banks_q, accessed_banks_q, written_banks_q};
    else if (finish_start) {to_skip_q, to_finish_q} <= {to_finish_q, {BANKS{1'b0}}};
    else if (cmd_sent && skipping) to_skip_q <= to_skip_q & ~(ONE << target_bank);
    else if (cmd_sent) to_probe_q <= to_probe_q & ~(ONE << target_bank);
    if (rst_i) {to_skip_q, to_probe_q, to_finish_q} <= 0;

    if (rst_i) pending_rsps_q <= 0;
    else if (cmd_sent != cmd_acked)
      pending_rsps_q <= pending_rsps_q + {{ID_W + 1{!cmd_sent}}, 1'b1};
  end
endmodule

`default_nettype wire
