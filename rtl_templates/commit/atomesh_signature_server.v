// `--commit signature`, in bank 0: the arbiter. It stores the signatures of the commits in
// progress, and compares a request with all of them as its words arrive: first its read set with
// their write sets, then its write set with their read sets. A written line also counts as read. A
// ticket is the number of a slot.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_signature_server #(`ATOMESH_UNIT_PARAMS)
  `include "atomesh_commit_server_ports.vh"

  localparam SLOTS = TICKETS;
  localparam W = TICKET_W;
  localparam WORDS = SIGNATURE_BITS / 32;
  localparam INDEX_W = $clog2(2 * WORDS);
  localparam [31:0] HALF = WORDS;
  localparam [SLOTS-1:0] ONE = 1;

  reg [SLOTS-1:0] slots_used_q;
  reg [INDEX_W-1:0] index_q;
  reg [ID_W-1:0] requester_q;
  reg [W-1:0] granted_slot_q;
  reg deciding_q, conflict_q;

  wire [W-1:0] free_slot;
  wire [SLOTS-1:0] slot_intersects;

  wire is_request = pktid_i == `ATOMESH_PKTID_COMMIT_ASK;
  wire word_valid = is_bank0_i && cmd_ready_o && is_request;
  wire last_of_set = &(index_q | HALF[INDEX_W-1:0]);
  wire decide_now = deciding_q && !responder_busy_i;
  wire grant_ok = !conflict_q && !(&slots_used_q);

  assign busy_o      = deciding_q || index_q != 0;
  assign cmd_ready_o = cmd_valid_i && !deciding_q && (is_request || !responder_busy_i);
  assign rsp_start_o = decide_now || cmd_ready_o && !is_request;
  assign rsp_dest_o  = decide_now ? requester_q : srcid_i;
  assign rpktid_o    = decide_now ? `ATOMESH_PKTID_COMMIT_ASK : pktid_i;
  assign response_o  = !decide_now ? `ATOMESH_RESPONSE_DONE : grant_ok ? `ATOMESH_RESPONSE_WORD
                     : `ATOMESH_RESPONSE_RETRY;
  assign rsp_data_o  = {{32 - W{1'b0}}, granted_slot_q};

  atomesh_priority_encoder #(
      .N(SLOTS),
      .W(W)
  ) u_free_slot (
      .bits_i (~slots_used_q),
      .index_o(free_slot)
  );

  genvar s;
  generate
    for (s = 0; s < SLOTS; s = s + 1) begin : g_slot
      reg [3:0] parts_hit_q;  // the parts in which the two signatures have intersected so far
      wire [31:0] stored_word;
      wire [31:0] common_bits = stored_word & wdata_i;
      wire [3:0] parts_hit = parts_hit_q | {|common_bits[31:24], |common_bits[23:16],
                                            |common_bits[15:8], |common_bits[7:0]};

      assign slot_intersects[s] = slots_used_q[s] && &parts_hit;

      always @(posedge clk_i) if (rst_i || word_valid)
        parts_hit_q <= rst_i || last_of_set ? 4'b0 : parts_hit;

      // Every free slot stores the words. The one that is granted keeps them.
      atomesh_regfile #(
          .DEPTH  (2 * WORDS),
          .INDEX_W(INDEX_W),
          .WIDTH  (32)
      ) u_signatures (
          .clk_i        (clk_i),
          .write_i      (word_valid && !slots_used_q[s]),
          .write_index_i(index_q),
          .write_data_i (wdata_i),
          .read_index_i (index_q ^ HALF[INDEX_W-1:0]),
          .read_data_o  (stored_word)
      );
    end
  endgenerate

  always @(posedge clk_i) begin
    if (word_valid) begin
      {index_q, requester_q, deciding_q} <= {index_q + 1'b1, srcid_i, eop_i};
      conflict_q <= conflict_q || slot_intersects != 0;
    end

    if (decide_now) {deciding_q, conflict_q, granted_slot_q} <= {2'b00, free_slot};
    if (decide_now && grant_ok) slots_used_q <= slots_used_q | ONE << free_slot;
    else if (cmd_ready_o && !is_request) slots_used_q <= slots_used_q & ~(ONE << wdata_i[W-1:0]);

    if (rst_i) {slots_used_q, index_q, deciding_q, conflict_q} <= 0;
  end

  `ATOMESH_ASSERT(!word_valid || eop_i == &index_q, "a signature has the wrong length")
endmodule

`default_nettype wire
