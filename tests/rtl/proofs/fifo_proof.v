// The properties of atomesh_fifo, from any state before the first reset and for any inputs after it.
//
// This counts the entries, and follows one of them, which `watch_i` picks. What holds for that one
// holds for each: the n-th to go in is the n-th to come out.
`default_nettype none

module fifo_proof #(
    parameter DEPTH = 2,
    parameter WIDTH = 1
) (
    input wire             clk_i,
    input wire             rst_i,
    input wire             in_valid_i,
    input wire [WIDTH-1:0] in_data_i,
    input wire             out_ready_i,
    input wire             watch_i,

    output wire nothing_lost_o,     // while an entry is inside, one is offered
    output wire nothing_doubled_o,  // ...and only then
    output wire in_order_o,         // each is offered unchanged, after those that came before it
    output wire never_overrun_o,    // no more than DEPTH are taken
    output wire never_starved_o,    // ...and no fewer
    output wire proven_o,           // all of those, and what induction needs besides
    output wire exercised_o         // an entry that filled the FIFO comes out
);
  localparam INDEX_W = $clog2(DEPTH);

  wire in_ready, out_valid;
  wire [WIDTH-1:0] out_data;

  atomesh_fifo #(
      .DEPTH(DEPTH),
      .WIDTH(WIDTH)
  ) u_cell (
      .clk_i      (clk_i),
      .rst_i      (rst_i),
      .in_valid_i (in_valid_i),
      .in_ready_o (in_ready),
      .in_data_i  (in_data_i),
      .out_valid_o(out_valid),
      .out_ready_i(out_ready_i),
      .out_data_o (out_data)
  );

  reg started_q = 1'b0;
  reg watching_q, filled_q;
  reg [INDEX_W:0] count_q, ahead_q;
  reg [WIDTH-1:0] data_q;

  wire push = in_valid_i && in_ready;
  wire pop = out_valid && out_ready_i;
  wire pick = push && watch_i && !watching_q;
  wire due = watching_q && ahead_q == 0;

  always @(posedge clk_i) begin
    count_q <= count_q + push - pop;
    if (pick) begin
      {watching_q, filled_q, data_q} <= {1'b1, count_q == DEPTH - 1, in_data_i};
      ahead_q <= count_q - pop;
    end else if (pop) begin
      if (due) watching_q <= 1'b0;
      ahead_q <= ahead_q - 1'b1;
    end
    if (rst_i) {started_q, watching_q, count_q} <= {2'b10, {INDEX_W + 1{1'b0}}};
  end

  assign nothing_lost_o    = !started_q || count_q == 0 || out_valid;
  assign nothing_doubled_o = !started_q || count_q != 0 || !out_valid;
  assign in_order_o        = !started_q || !due || out_data == data_q;
  assign never_overrun_o   = !started_q || count_q < DEPTH || !in_ready;
  assign never_starved_o   = !started_q || count_q >= DEPTH || in_ready;
  assign exercised_o       = started_q && due && filled_q && pop;

  // ---------------------------------------------------------------- For induction

  // The test connects these to the registers inside the cell.
  wire [INDEX_W-1:0] head, tail;
  wire [DEPTH*WIDTH-1:0] words;

  function [INDEX_W:0] from_head(input [INDEX_W:0] steps);
    from_head = head + steps < DEPTH ? head + steps : head + steps - DEPTH;
  endfunction

  wire [INDEX_W:0] place = from_head(ahead_q);
  wire [DEPTH-1:0] intact;

  genvar index;
  generate
    for (index = 0; index < DEPTH; index = index + 1) begin : g_word
      assign intact[index] = place != index || words[index*WIDTH+:WIDTH] == data_q;
    end
  endgenerate

  wire counted = head < DEPTH && count_q <= DEPTH && tail == from_head(count_q);
  wire stored = !watching_q || ahead_q < count_q && &intact;

  assign proven_o = nothing_lost_o && nothing_doubled_o && in_order_o && never_overrun_o
                 && never_starved_o && (!started_q || counted && stored);
endmodule

`default_nettype wire
