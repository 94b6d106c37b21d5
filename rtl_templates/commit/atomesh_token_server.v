// `--commit token`: bank 0 has one ticket, and a queue for it.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_token_server #(`ATOMESH_UNIT_PARAMS)
  `include "atomesh_commit_server_ports.vh"

  wire grant;
  wire [ID_W-1:0] grantee;
  wire asks = pktid_i == `ATOMESH_PKTID_COMMIT_ASK;

  atomesh_ticket_allocator #(
      `ATOMESH_PASS_PARAMS,
      .WINDOW(1)
  ) u_ticket_allocator (
      .clk_i      (clk_i),
      .rst_i      (rst_i),
      .busy_o     (busy_o),
      .ask_i      (central_i && ready_o && asks),
      .srcid_i    (srcid_i),
      .return_i   (central_i && ready_o && pktid_i == `ATOMESH_PKTID_COMMIT_DONE),
      .number_i   (wdata_i[TICKET_W-1:0]),
      .may_grant_i(!responding_i),
      .grant_o    (grant),
      .addressee_o(grantee),
      .granted_o  (result_o)
  );

  assign ready_o     = valid_i && !busy_o && !responding_i;
  assign respond_o   = grant || ready_o && !asks;
  assign addressee_o = grant ? grantee : srcid_i;
  assign rpktid_o    = grant ? `ATOMESH_PKTID_COMMIT_ASK : pktid_i;
  assign response_o    = grant ? `ATOMESH_RESPONSE_WORD : `ATOMESH_RESPONSE_DONE;

  wire unused_cell = ^{wdata_i, eop_i};
endmodule

`default_nettype wire
