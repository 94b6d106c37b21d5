// `--commit tid`, after Scalable TCC. A transaction takes a number, and sends a Skip to each bank that
// it will not write. It probes each bank that it has touched, which answers once all lower numbers are
// done there. It may then lock and write its lines, after which it skips the banks that it wrote.
//
// Every number must be skipped at every bank, so a doomed transaction's is too, before it goes back.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_tid_client #(`ATOMESH_UNIT_PARAMS)
  `include "atomesh_commit_client_ports.vh"

  localparam [BANKS-1:0] FIRST = 1;

  // Sets of banks: the transaction's, and what is left to send for the ticket.
  reg [BANKS-1:0] touched_q, written_q, to_skip_q, to_probe_q, to_finish_q;
  reg [ID_W+1:0] awaited_q;

  wire ticket_idle, asking, held, spent, returning, unused_issued;
  wire [31:0] number;
  wire [ID_W-1:0] home, bank;
  wire [BANK_LINE_W-1:0] unused_line;
  wire [WADDR_W-1:0] bank_start;

  wire skipping = to_skip_q != 0;
  wire sending = held && (skipping || to_probe_q != 0);
  wire sent = sending && cmd_ready_i;
  wire acknowledged = answered_i && held;
  wire cleared = held && !sending && awaited_q == 0;
  wire finishes = held && spent && !sending && to_finish_q != 0;

  atomesh_address_map #(`ATOMESH_PASS_PARAMS) u_map (
      .address_i(address_i),
      .bank_o   (home),
      .line_o   (unused_line)
  );

  atomesh_lowest #(
      .N(BANKS),
      .W(ID_W)
  ) u_bank (
      .set_i   (skipping ? to_skip_q : to_probe_q),
      .lowest_o(bank)
  );

  atomesh_bank_start #(`ATOMESH_PASS_PARAMS) u_start (
      .bank_i   (bank),
      .address_o(bank_start)
  );

  atomesh_ticket #(`ATOMESH_PASS_PARAMS) u_ticket (
      .clk_i      (clk_i),
      .rst_i      (rst_i),
      .idle_o     (ticket_idle),
      .wanted_i   (wanted_i),
      .over_i     (over_i),
      .asking_o   (asking),
      .ask_sent_i (cmd_ready_i),
      .issued_o   (unused_issued),
      .refused_o  (refused_o),
      .held_o     (held),
      .spent_o    (spent),
      .settled_i  (cleared && to_finish_q == 0),
      .returning_o(returning),
      .cmd_ready_i(cmd_ready_i),
      .number_o   (number),
      .answered_i (answered_i),
      .rpktid_i   (rpktid_i),
      .response_i   (response_i),
      .rdata_i    (rdata_i)
  );

  assign idle_o      = ticket_idle && !finishes;
  assign granted_o   = cleared && !spent;
  assign reading_o   = asking;
  assign cmd_valid_o = asking || sending || returning;
  assign pktid_o     = sending ? (skipping ? `ATOMESH_PKTID_SKIP : `ATOMESH_PKTID_PROBE_TURN)
                     : asking ? `ATOMESH_PKTID_COMMIT_ASK : `ATOMESH_PKTID_COMMIT_DONE;
  assign address_o   = sending ? bank_start : 0;
  assign wdata_o     = number;
  assign eop_o       = 1'b1;

  always @(posedge clk_i) begin
    if (noted_i) touched_q <= touched_q | FIRST << home;
    if (written_i) written_q <= written_q | FIRST << home;
    if (rst_i || over_i) {touched_q, written_q} <= 0;

    if (asking) {to_skip_q, to_probe_q, to_finish_q} <= {~written_q, touched_q, written_q};
    else if (finishes) {to_skip_q, to_finish_q} <= {to_finish_q, {BANKS{1'b0}}};
    else if (sent && skipping) to_skip_q <= to_skip_q & ~(FIRST << bank);
    else if (sent) to_probe_q <= to_probe_q & ~(FIRST << bank);
    if (rst_i) {to_skip_q, to_probe_q, to_finish_q} <= 0;

    if (rst_i) awaited_q <= 0;
    else if (sent != acknowledged) awaited_q <= awaited_q + {{ID_W + 1{!sent}}, 1'b1};
  end
endmodule

`default_nettype wire
