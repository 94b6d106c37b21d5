// The write buffer: plain stores that the core has a response for, but that have not taken effect.
// They drain one at a time, in order, which gives total store order.
//
// The youngest store to a load's word forwards its data if it has all the load's bytes. If it has
// only some, the load waits until the store has drained. The load also waits for a store that has
// been sent to its bank, where another core may already have overwritten it.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_l1_write_buffer #(`ATOMESH_UNIT_PARAMS) (
    input  wire clk_i,
    input  wire rst_i,
    output wire empty_o,
    output wire full_o,

    // The request that the core port accepts in this cycle
    input wire               new_req_i,
    input wire [WADDR_W-1:0] new_req_address_i,

    // The core's outstanding request
    input  wire [WADDR_W-1:0] address_i,
    input  wire [        3:0] be_i,
    input  wire [       31:0] wdata_i,
    input  wire               push_i,
    output wire               hit_o,
    output wire               forward_o,

    // The oldest store. `data_o` is its data while `draining_i`, and otherwise the forwarded data.
    output wire [WADDR_W-1:0] oldest_address_o,
    input  wire               oldest_sent_i,
    input  wire               draining_i,
    input  wire               pop_i,
    output wire [        3:0] be_o,
    output wire [       31:0] data_o
);
  localparam DEPTH = WRITE_BUFFER < 1 ? 1 : WRITE_BUFFER;
  localparam SLOTS = DEPTH < 2 ? 2 : DEPTH;
  localparam INDEX_W = $clog2(SLOTS);
  localparam [DEPTH-1:0] ONE = 1;

  wire [INDEX_W-1:0] tail, head;

  atomesh_ring_pointers #(
      .DEPTH  (DEPTH),
      .INDEX_W(INDEX_W)
  ) u_ring (
      .clk_i  (clk_i),
      .rst_i  (rst_i),
      .push_i (push_i),
      .pop_i  (pop_i),
      .tail_o (tail),
      .head_o (head),
      .empty_o(empty_o),
      .full_o (full_o)
  );

  // All addresses are compared in parallel, so these are flip-flops.
  (* mem2reg *)
  reg [WADDR_W-1:0] addresses_q[0:SLOTS-1];
  (* mem2reg *)
  reg [3:0] be_q[0:SLOTS-1];
  reg [DEPTH-1:0] youngest_q;   // the entry is the youngest store to its word
  reg [DEPTH-1:0] same_word_q;  // the entry, if valid, is for the request's word

  // The outstanding request may be entering the free slot just as the next request is accepted.
  integer n;
  always @(posedge clk_i) begin
    if (new_req_i) begin
      for (n = 0; n < DEPTH; n = n + 1) begin
        same_word_q[n] <= tail == n[INDEX_W-1:0] && !full_o ? address_i == new_req_address_i
                        : addresses_q[n] == new_req_address_i;
      end
    end
  end

  wire [DEPTH-1:0] youngest_match = same_word_q & youngest_q;

  wire [DEPTH-1:0] has_all_bytes;
  genvar e;
  generate
    for (e = 0; e < DEPTH; e = e + 1) begin : g_entry
      localparam [31:0] INDEX = e;
      assign has_all_bytes[e] = !empty_o && (be_i & ~be_q[e]) == 0
                             && !(oldest_sent_i && head == INDEX[INDEX_W-1:0]);
    end
  endgenerate

  reg [INDEX_W-1:0] match_index;
  integer i;
  always @* begin
    {match_index, i} = 0;
    if (!empty_o) begin
      for (i = 0; i < DEPTH; i = i + 1) begin
        if (youngest_match[i]) match_index = match_index | i[INDEX_W-1:0];
      end
    end
  end

  always @(posedge clk_i) begin
    if (push_i) addresses_q[tail] <= address_i;
    if (push_i) be_q[tail] <= be_i;

    if (rst_i) youngest_q <= 0;
    else if (push_i || pop_i)
      youngest_q <= youngest_q & ~(pop_i ? ONE << head : 0) & ~(push_i ? youngest_match : 0)
                  | (push_i ? ONE << tail : 0);
  end

  atomesh_regfile #(
      .DEPTH  (DEPTH),
      .INDEX_W(INDEX_W),
      .WIDTH  (32)
  ) u_data (
      .clk_i        (clk_i),
      .write_i      (push_i),
      .write_index_i(tail),
      .write_data_i (wdata_i),
      .read_index_i (draining_i ? head : match_index),
      .read_data_o  (data_o)
  );

  assign oldest_address_o = addresses_q[head];
  assign be_o             = be_q[head];
  assign hit_o            = youngest_match != 0;
  assign forward_o        = !draining_i && (youngest_match & has_all_bytes) != 0;

  `ATOMESH_ASSERT(!(push_i && full_o) && !(pop_i && empty_o), "the write buffer overran")
endmodule

`default_nettype wire
