// A queue that an entry can leave DELAY cycles after it has arrived, at the earliest. It counts
// nothing meanwhile, and so can sleep. One entry leaves every other cycle at most.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_delay_queue #(
    parameter DELAY = 1,
    parameter DEPTH = 2,
    parameter WIDTH = 1
) (
    input  wire                        clk_i,
    input  wire                        rst_i,
    input  wire [ `ATOMESH_TIME_W-1:0] now_i,
    output wire                        idle_o,
    output wire                        sleeping_o,
    output wire [`ATOMESH_DELAY_W-1:0] wake_time_o,

    input  wire             in_valid_i,
    output wire             in_ready_o,
    input  wire [WIDTH-1:0] in_data_i,
    output wire             out_valid_o,
    input  wire             out_ready_i,
    output wire [WIDTH-1:0] out_data_o
);
  localparam W = `ATOMESH_DELAY_W;
  localparam [31:0] LAST_WAIT = DELAY - 1;

  reg timed_q;  // the timer has been started for the oldest entry

  wire oldest_valid;
  wire [W-1:0] oldest_deadline;
  wire [W-1:0] remaining = oldest_deadline - now_i[W-1:0];
  wire timer_start = DELAY > 1 && oldest_valid && !timed_q;
  wire leaves = out_valid_o && out_ready_i;

  assign out_valid_o = DELAY > 1 ? timed_q && !sleeping_o : oldest_valid;
  assign idle_o      = !oldest_valid || sleeping_o;

  always @(posedge clk_i) timed_q <= !rst_i && !leaves && oldest_valid;

  atomesh_fifo #(.DEPTH(DEPTH), .WIDTH(W + WIDTH)) u_entries (
      .clk_i      (clk_i),
      .rst_i      (rst_i),
      .in_valid_i (in_valid_i),
      .in_ready_o (in_ready_o),
      .in_data_i  ({now_i[W-1:0] + LAST_WAIT[W-1:0], in_data_i}),
      .out_valid_o(oldest_valid),
      .out_ready_i(leaves),
      .out_data_o ({oldest_deadline, out_data_o})
  );

  atomesh_timer u_timer (
      .clk_i      (clk_i),
      .rst_i      (rst_i),
      .now_i      (now_i),
      .start_i    (timer_start),
      .delay_i    (remaining[W-1] ? {W{1'b0}} : remaining),
      .busy_o     (sleeping_o),
      .wake_time_o(wake_time_o)
  );
endmodule

`default_nettype wire
