// `--commit signature`: a transaction asks with the signatures of its read set and its write set, and
// asks again until the arbiter agrees.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_signature_client #(`ATOMESH_UNIT_PARAMS)
  `include "atomesh_commit_client_ports.vh"

  localparam BITS = SIGNATURE_BITS;
  localparam INDEX_W = $clog2(2 * BITS / 32);

  wire asking, held, spent, returning, unused_issued;
  wire [31:0] number;
  wire [2*BITS-1:0] signatures;
  reg [INDEX_W-1:0] index_q;

  atomesh_signature #(`ATOMESH_PASS_PARAMS) u_read_set (
      .clk_i    (clk_i),
      .clear_i  (rst_i || over_i),
      .add_i    (noted_i),
      .address_i(address_i),
      .bits_o   (signatures[0+:BITS])
  );

  atomesh_signature #(`ATOMESH_PASS_PARAMS) u_write_set (
      .clk_i    (clk_i),
      .clear_i  (rst_i || over_i),
      .add_i    (written_i),
      .address_i(address_i),
      .bits_o   (signatures[BITS+:BITS])
  );

  atomesh_ticket #(`ATOMESH_PASS_PARAMS) u_ticket (
      .clk_i      (clk_i),
      .rst_i      (rst_i),
      .idle_o     (idle_o),
      .wanted_i   (wanted_i),
      .over_i     (over_i),
      .asking_o   (asking),
      .ask_sent_i (cmd_ready_i && eop_o),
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
  assign reading_o   = asking;
  assign cmd_valid_o = asking || returning;
  assign pktid_o     = asking ? `ATOMESH_PKTID_COMMIT_ASK : `ATOMESH_PKTID_COMMIT_DONE;
  assign address_o   = 0;
  assign wdata_o     = asking ? signatures[32*index_q+:32] : number;
  assign eop_o       = !asking || &index_q;

  always @(posedge clk_i) begin
    if (rst_i) index_q <= 0;
    else if (asking && cmd_ready_i) index_q <= index_q + 1'b1;
  end
endmodule

`default_nettype wire
