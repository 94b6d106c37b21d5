// `--commit token`, in bank 0: one ticket, and a queue of the caches that wait for it.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_token_server #(`ATOMESH_UNIT_PARAMS)
  `include "atomesh_commit_server_ports.vh"

  wire ticket_grant;
  wire [ID_W-1:0] ticket_dest;
  wire is_request = pktid_i == `ATOMESH_PKTID_COMMIT_ASK;

  atomesh_ticket_allocator #(
      `ATOMESH_PASS_PARAMS,
      .WINDOW(1)
  ) u_ticket_allocator (
      .clk_i         (clk_i),
      .rst_i         (rst_i),
      .busy_o        (busy_o),
      .request_i     (is_bank0_i && cmd_ready_o && is_request),
      .srcid_i       (srcid_i),
      .return_i      (is_bank0_i && cmd_ready_o && pktid_i == `ATOMESH_PKTID_COMMIT_DONE),
      .number_i      (wdata_i[TICKET_W-1:0]),
      .may_grant_i   (!responder_busy_i),
      .grant_o       (ticket_grant),
      .grant_dest_o  (ticket_dest),
      .grant_number_o(rsp_data_o)
  );

  assign cmd_ready_o = cmd_valid_i && !busy_o && !responder_busy_i;
  assign rsp_start_o = ticket_grant || cmd_ready_o && !is_request;
  assign rsp_dest_o  = ticket_grant ? ticket_dest : srcid_i;
  assign rpktid_o    = ticket_grant ? `ATOMESH_PKTID_COMMIT_ASK : pktid_i;
  assign response_o  = ticket_grant ? `ATOMESH_RESPONSE_WORD : `ATOMESH_RESPONSE_DONE;

  wire unused_cell = ^{wdata_i, eop_i};
endmodule

`default_nettype wire
