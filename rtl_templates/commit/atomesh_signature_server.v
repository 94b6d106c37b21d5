// `--commit signature`: the arbiter. It keeps the signatures of the commits under way, and compares a
// request's with them all as its words arrive: its read set with their write sets, and then its write
// set with their read sets. A written line counts as read. A ticket is the number of a slot.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_signature_server #(`ATOMESH_UNIT_PARAMS)
  `include "atomesh_commit_server_ports.vh"

  localparam SLOTS = TICKETS;
  localparam W = TICKET_W;
  localparam WORDS = SIGNATURE_BITS / 32;
  localparam INDEX_W = $clog2(2 * WORDS);
  localparam [31:0] HALF = WORDS;
  localparam [SLOTS-1:0] FIRST = 1;

  reg [SLOTS-1:0] taken_q;
  reg [INDEX_W-1:0] index_q;
  reg [ID_W-1:0] asker_q;
  reg [W-1:0] granted_q;
  reg judging_q, clash_q;

  wire [W-1:0] free;
  wire [SLOTS-1:0] meets;

  wire asks = pktid_i == `ATOMESH_PKTID_COMMIT_ASK;
  wire word = central_i && ready_o && asks;
  wire last_of_set = &(index_q | HALF[INDEX_W-1:0]);
  wire judges = judging_q && !responding_i;
  wire agrees = !clash_q && !(&taken_q);

  assign busy_o      = judging_q || index_q != 0;
  assign ready_o     = valid_i && !judging_q && (asks || !responding_i);
  assign respond_o   = judges || ready_o && !asks;
  assign addressee_o = judges ? asker_q : srcid_i;
  assign rpktid_o    = judges ? `ATOMESH_PKTID_COMMIT_ASK : pktid_i;
  assign response_o    = !judges ? `ATOMESH_RESPONSE_DONE
                     : agrees ? `ATOMESH_RESPONSE_WORD : `ATOMESH_RESPONSE_RETRY;
  assign result_o    = {{32 - W{1'b0}}, granted_q};

  atomesh_lowest #(
      .N(SLOTS),
      .W(W)
  ) u_free (
      .set_i   (~taken_q),
      .lowest_o(free)
  );

  genvar s;
  generate
    for (s = 0; s < SLOTS; s = s + 1) begin : g_slot
      reg  [ 3:0] parts_q;  // in which the two sets have met so far
      wire [31:0] theirs;
      wire [31:0] both = theirs & wdata_i;
      wire [ 3:0] parts = parts_q | {|both[31:24], |both[23:16], |both[15:8], |both[7:0]};

      assign meets[s] = taken_q[s] && &parts;

      always @(posedge clk_i) if (rst_i || word) parts_q <= rst_i || last_of_set ? 4'b0 : parts;

      // Every free slot takes the words, for one of them to keep.
      atomesh_regfile #(
          .DEPTH  (2 * WORDS),
          .INDEX_W(INDEX_W),
          .WIDTH  (32)
      ) u_signatures (
          .clk_i        (clk_i),
          .write_i      (word && !taken_q[s]),
          .write_index_i(index_q),
          .write_data_i (wdata_i),
          .read_index_i (index_q ^ HALF[INDEX_W-1:0]),
          .read_data_o  (theirs)
      );
    end
  endgenerate

  always @(posedge clk_i) begin
    if (word) begin
      {index_q, asker_q, judging_q} <= {index_q + 1'b1, srcid_i, eop_i};
      clash_q <= clash_q || meets != 0;
    end

    if (judges) {judging_q, clash_q, granted_q} <= {2'b00, free};
    if (judges && agrees) taken_q <= taken_q | FIRST << free;
    else if (ready_o && !asks) taken_q <= taken_q & ~(FIRST << wdata_i[W-1:0]);

    if (rst_i) {taken_q, index_q, judging_q, clash_q} <= 0;
  end

  `ATOMESH_ASSERT(!word || eop_i == &index_q, "a signature has the wrong length")
endmodule

`default_nettype wire
