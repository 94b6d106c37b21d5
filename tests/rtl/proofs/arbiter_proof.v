// The properties of atomesh_arbiter, from any state before the first reset and for any inputs after it.
//
// This follows one input, which `watch_i` picks at reset. What holds for that one holds for each.
`default_nettype none

module arbiter_proof #(
    parameter N = 2
) (
    input wire               clk_i,
    input wire               rst_i,
    input wire [      N-1:0] request_i,
    input wire               done_i,
    input wire [$clog2(N):0] watch_i,

    output wire nothing_lost_o,     // between packets, a request gets somebody a grant at once
    output wire nothing_doubled_o,  // at most one input has it
    output wire only_if_asked_o,    // ...and that one asked for it
    output wire in_order_o,         // it stays there until `done_i`, so packets do not mix
    output wire never_starved_o,    // at most N - 1 packets start before one that keeps asking
    output wire proven_o,           // all of those, and what induction needs besides
    output wire exercised_o         // an input is granted after as many as that
);
  localparam W = $clog2(N) + 1;
  localparam [N-1:0] FIRST = 1;

  wire [N-1:0] grant;

  atomesh_arbiter #(
      .N(N)
  ) u_cell (
      .clk_i    (clk_i),
      .rst_i    (rst_i),
      .request_i(request_i),
      .done_i   (done_i),
      .grant_o  (grant)
  );

  reg started_q = 1'b0;
  reg any_q, in_packet_q;
  reg [W-1:0] last_q, watched_q, passed_q;

  reg [W-1:0] granted;
  integer index;
  always @* begin
    granted = 0;
    for (index = 0; index < N; index = index + 1) granted = granted | {W{grant[index]}} & index;
  end

  wire starts = !in_packet_q && grant != 0;

  always @(posedge clk_i) begin
    if (starts) {any_q, last_q} <= {1'b1, granted};
    if (grant != 0) in_packet_q <= !done_i;
    passed_q <= request_i[watched_q] && !grant[watched_q] ? passed_q + starts : 0;
    if (rst_i) begin
      {started_q, any_q, in_packet_q, passed_q} <= {3'b100, {W{1'b0}}};
      watched_q <= watch_i < N ? watch_i : 0;
    end
  end

  assign nothing_lost_o    = !started_q || in_packet_q || request_i == 0 || grant != 0;
  assign nothing_doubled_o = !started_q || grant == 0 || grant == FIRST << granted;
  assign only_if_asked_o   = !started_q || in_packet_q || (grant & ~request_i) == 0;
  assign in_order_o        = !started_q || !in_packet_q || grant == FIRST << last_q;
  assign never_starved_o   = !started_q || passed_q < N;
  assign exercised_o       = started_q && passed_q == N - 1 && starts && grant[watched_q];

  // ---------------------------------------------------------------- For induction

  // The test connects these to the registers inside the cell.
  wire [N-1:0] winner;
  wire held;

  // Each packet that passes the watched input moves the turn further round from it.
  wire [W-1:0] turned = last_q >= watched_q ? last_q - watched_q : last_q + N - watched_q;
  wire known = any_q ? last_q < N && winner == FIRST << last_q && passed_q <= turned
                     : winner == 0 && !in_packet_q && passed_q == 0;

  assign proven_o = nothing_lost_o && nothing_doubled_o && only_if_asked_o && in_order_o
                 && never_starved_o && (!started_q || watched_q < N && held == in_packet_q && known);
endmodule

`default_nettype wire
