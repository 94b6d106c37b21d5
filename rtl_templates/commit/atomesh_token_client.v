// `--commit token`: a transaction may commit while it holds the one ticket.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_token_client #(`ATOMESH_UNIT_PARAMS)
  `include "atomesh_commit_client_ports.vh"

  wire asking, held, spent, returning, unused_issued;
  wire [31:0] number;

  atomesh_ticket #(`ATOMESH_PASS_PARAMS) u_ticket (
      .clk_i      (clk_i),
      .rst_i      (rst_i),
      .idle_o     (idle_o),
      .wanted_i   (wanted_i),
      .over_i     (over_i),
      .asking_o   (asking),
      .ask_sent_i (cmd_ready_i),
      .issued_o   (unused_issued),
      .refused_o  (refused_o),
      .held_o     (held),
      .spent_o    (spent),
      .settled_i  (1'b1),
      .returning_o(returning),
      .cmd_ready_i(cmd_ready_i),
      .number_o   (number),
      .answered_i (answered_i),
      .rpktid_i   (rpktid_i),
      .response_i   (response_i),
      .rdata_i    (rdata_i)
  );

  assign granted_o   = held && !spent;
  assign cmd_valid_o = asking || returning;
  assign pktid_o     = asking ? `ATOMESH_PKTID_COMMIT_ASK : `ATOMESH_PKTID_COMMIT_DONE;
  assign {reading_o, address_o, wdata_o, eop_o} = {{WADDR_W + 1{1'b0}}, number, 1'b1};

  wire unused_sets = ^{noted_i, written_i, address_i};
endmodule

`default_nettype wire
