// `--commit token`, in a cache: a transaction may commit while it holds the system's only ticket.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_token_client #(`ATOMESH_UNIT_PARAMS)
  `include "atomesh_commit_client_ports.vh"

  wire ticket_requesting, ticket_held, ticket_expired, ticket_returning, unused_issued;
  wire [31:0] ticket_number;

  atomesh_commit_ticket #(`ATOMESH_PASS_PARAMS) u_ticket (
      .clk_i         (clk_i),
      .rst_i         (rst_i),
      .idle_o        (idle_o),
      .commit_req_i  (commit_req_i),
      .attempt_done_i(attempt_done_i),
      .requesting_o  (ticket_requesting),
      .request_sent_i(cmd_ready_i),
      .issued_o      (unused_issued),
      .refused_o     (refused_o),
      .held_o        (ticket_held),
      .expired_o     (ticket_expired),
      .may_return_i  (1'b1),
      .returning_o   (ticket_returning),
      .cmd_ready_i   (cmd_ready_i),
      .number_o      (ticket_number),
      .rsp_valid_i   (rsp_valid_i),
      .rpktid_i      (rpktid_i),
      .response_i    (response_i),
      .rdata_i       (rdata_i)
  );

  assign granted_o = ticket_held && !ticket_expired;
  assign cmd_valid_o = ticket_requesting || ticket_returning;
  assign pktid_o = ticket_requesting ? `ATOMESH_PKTID_COMMIT_ASK : `ATOMESH_PKTID_COMMIT_DONE;
  assign {sets_busy_o, address_o, wdata_o, eop_o} = {{WADDR_W + 1{1'b0}}, ticket_number, 1'b1};

  wire unused_sets = ^{read_set_add_i, write_set_add_i, address_i};
endmodule

`default_nettype wire
