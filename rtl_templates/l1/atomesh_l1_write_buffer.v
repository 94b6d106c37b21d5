// Plain stores that have been answered and have yet to take effect. They leave one at a time, in
// order, which gives total store order.
//
// A load is served by the youngest store to its word if that has all its bytes. If it has only
// some, the load waits until the store has left. It also waits for a store that has been sent to
// its bank, where another core may already have overwritten it.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_l1_write_buffer #(`ATOMESH_UNIT_PARAMS) (
    input  wire clk_i,
    input  wire rst_i,
    output wire empty_o,
    output wire full_o,

    // The request that the port takes in this cycle
    input  wire                        taking_i,
    input  wire [WADDR_W-1:0] next_address_i,

    // The request that it holds
    input  wire [WADDR_W-1:0] address_i,
    input  wire [                 3:0] be_i,
    input  wire [                31:0] wdata_i,
    input  wire                        push_i,
    output wire                        holds_o,
    output wire                        serves_o,

    // The oldest store. `data_o` shows it while `draining_i`, and else serves the load.
    output wire [WADDR_W-1:0] oldest_address_o,
    input  wire                        oldest_sent_i,
    input  wire                        draining_i,
    input  wire                        pop_i,
    output wire [                 3:0] be_o,
    output wire [                31:0] data_o
);
  localparam DEPTH = WRITE_BUFFER < 1 ? 1 : WRITE_BUFFER;
  localparam SLOTS = DEPTH < 2 ? 2 : DEPTH;
  localparam INDEX_W = $clog2(SLOTS);
  localparam [DEPTH-1:0] FIRST = 1;

  wire [INDEX_W-1:0] tail, head;

  atomesh_ring #(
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

  // Every address is compared at once, so these are flip-flops.
  (* mem2reg *)
  reg [WADDR_W-1:0] addresses_q[0:SLOTS-1];
  (* mem2reg *)
  reg [3:0] bytes_q[0:SLOTS-1];
  reg [DEPTH-1:0] youngest_q;  // the entry is the youngest store to its word
  reg [DEPTH-1:0] same_q;  // the entry, if there is one, is for the word of the request

  // The held request may be going into the free slot just as the next one is taken.
  integer n;
  always @(posedge clk_i) begin
    if (taking_i) begin
      for (n = 0; n < DEPTH; n = n + 1) begin
        same_q[n] <= tail == n[INDEX_W-1:0] && !full_o ? address_i == next_address_i
                                                       : addresses_q[n] == next_address_i;
      end
    end
  end

  wire [DEPTH-1:0] match = same_q & youngest_q;

  reg [DEPTH-1:0] covers;
  reg [INDEX_W-1:0] matching;
  integer i;
  always @* begin
    {covers, matching, i} = 0;
    if (!empty_o) begin
      for (i = 0; i < DEPTH; i = i + 1) begin
        covers[i] = (be_i & ~bytes_q[i]) == 0 && !(oldest_sent_i && head == i[INDEX_W-1:0]);
        if (match[i]) matching = matching | i[INDEX_W-1:0];
      end
    end
  end

  always @(posedge clk_i) begin
    if (push_i) addresses_q[tail] <= address_i;
    if (push_i) bytes_q[tail] <= be_i;

    if (rst_i) youngest_q <= 0;
    else if (push_i || pop_i)
      youngest_q <= youngest_q & ~(pop_i ? FIRST << head : 0) & ~(push_i ? match : 0)
                  | (push_i ? FIRST << tail : 0);
  end

  atomesh_regfile #(
      .DEPTH  (SLOTS),
      .INDEX_W(INDEX_W),
      .WIDTH  (32)
  ) u_data (
      .clk_i        (clk_i),
      .write_i      (push_i),
      .write_index_i(tail),
      .write_data_i (wdata_i),
      .read_index_i (draining_i ? head : matching),
      .read_data_o  (data_o)
  );

  assign oldest_address_o = addresses_q[head];
  assign be_o             = bytes_q[head];
  assign holds_o          = match != 0;
  assign serves_o         = !draining_i && (match & covers) != 0;

  `ATOMESH_ASSERT(!(push_i && full_o) && !(pop_i && empty_o), "the write buffer overran")
endmodule

`default_nettype wire
