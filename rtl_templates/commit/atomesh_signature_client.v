// `--commit signature`, in a cache: a transaction sends the signatures of its read and write sets,
// and repeats the request until the arbiter grants it.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_signature_client #(`ATOMESH_UNIT_PARAMS)
  `include "atomesh_commit_client_ports.vh"

  localparam BITS = SIGNATURE_BITS;
  localparam INDEX_W = $clog2(2 * BITS / 32);

  wire ticket_requesting, ticket_held, ticket_expired, ticket_returning, unused_issued;
  wire [31:0] ticket_number;
  wire [2*BITS-1:0] signatures;
  reg [INDEX_W-1:0] index_q;

  atomesh_signature #(`ATOMESH_PASS_PARAMS) u_read_set (
      .clk_i    (clk_i),
      .clear_i  (rst_i || attempt_done_i),
      .add_i    (read_set_add_i),
      .address_i(address_i),
      .bits_o   (signatures[0+:BITS])
  );

  atomesh_signature #(`ATOMESH_PASS_PARAMS) u_write_set (
      .clk_i    (clk_i),
      .clear_i  (rst_i || attempt_done_i),
      .add_i    (write_set_add_i),
      .address_i(address_i),
      .bits_o   (signatures[BITS+:BITS])
  );

  atomesh_commit_ticket #(`ATOMESH_PASS_PARAMS) u_ticket (
      .clk_i         (clk_i),
      .rst_i         (rst_i),
      .idle_o        (idle_o),
      .commit_req_i  (commit_req_i),
      .attempt_done_i(attempt_done_i),
      .requesting_o  (ticket_requesting),
      .request_sent_i(cmd_ready_i && eop_o),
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

  assign granted_o   = ticket_held && !ticket_expired;
  assign sets_busy_o = ticket_requesting;
  assign cmd_valid_o = ticket_requesting || ticket_returning;
  assign pktid_o     = ticket_requesting ? `ATOMESH_PKTID_COMMIT_ASK : `ATOMESH_PKTID_COMMIT_DONE;
  assign address_o   = 0;
  assign wdata_o     = ticket_requesting ? signatures[32*index_q+:32] : ticket_number;
  assign eop_o       = !ticket_requesting || &index_q;

  always @(posedge clk_i) begin
    if (rst_i) index_q <= 0;
    else if (ticket_requesting && cmd_ready_i) index_q <= index_q + 1'b1;
  end
endmodule

`default_nettype wire
