// What a transaction remembers from one attempt to the next: its age, how long to pause, and
// whether its next attempt is serial.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_retries #(`ATOMESH_UNIT_PARAMS) (
    input  wire                       clk_i,
    input  wire                       rst_i,
    input  wire [  ID_W-1:0] id_i,
    input  wire [`ATOMESH_TIME_W-1:0] now_i,

    input  wire                         begun_i,
    input  wire                         aborted_i,  // an attempt has been rolled back...
    input  wire [`ATOMESH_STATUS_W-1:0] cause_i,
    input  wire                         retry_i,    // ...and the core has been told
    input  wire                         over_i,     // it has committed, or was cancelled
    input  wire                         outlived_i,  // it is too old for its stamp

    output reg  [ `ATOMESH_TIME_W-1:0] stamp_o,  // when its first attempt began
    output reg                         serial_o,
    output wire                        pausing_o,
    output wire                        sleeping_o,
    output wire [`ATOMESH_DELAY_W-1:0] until_o
);
  localparam STREAK_W = $clog2(SERIAL_AFTER + 2);
  localparam [31:0] LAST_TRY = SERIAL_AFTER - 1;

  reg under_way_q, preempted_q;
  reg [STREAK_W-1:0] streak_q;

  wire explicit = cause_i == `ATOMESH_STATUS_ABORT_EXPLICIT;
  wire starved = SERIAL_AFTER != 0 && streak_q == LAST_TRY[STREAK_W-1:0];
  wire preempted = cause_i == `ATOMESH_STATUS_ABORT_SERIAL;

  // A transaction that outlasts the grace of serial mode twice might do so for ever.
  wire hopeless = cause_i == `ATOMESH_STATUS_ABORT_CAPACITY || cause_i == `ATOMESH_STATUS_ABORT_IO
               || starved || outlived_i || preempted && preempted_q;

  always @(posedge clk_i) begin
    if (begun_i && !under_way_q) stamp_o <= now_i;

    under_way_q <= !rst_i && !over_i && (under_way_q || begun_i);

    // One that aborts itself in serial mode has had its turn, and may need the others to go on.
    if (rst_i || over_i || aborted_i && explicit && serial_o) begin
      {preempted_q, serial_o, streak_q} <= 0;
    end else if (aborted_i && !explicit) begin
      streak_q    <= streak_q + 1'b1;
      preempted_q <= preempted_q || preempted;
      serial_o    <= serial_o || hopeless;
    end
  end

  generate
    if (`ATOMESH_BACKOFF) begin : g_backoff
      wire start = retry_i && !serial_o;

      assign pausing_o = start || sleeping_o;

      atomesh_backoff #(
          .ID_W(ID_W),
          .BACKOFF_BASE(BACKOFF_BASE),
          .BACKOFF_MAX(BACKOFF_MAX)
      ) u_backoff (
          .clk_i   (clk_i),
          .rst_i   (rst_i),
          .id_i    (id_i),
          .now_i   (now_i),
          .start_i (start),
          .forget_i(over_i),
          .busy_o  (sleeping_o),
          .until_o (until_o)
      );
    end else begin : g_no_backoff
      assign {pausing_o, sleeping_o, until_o} = 0;
      wire unused_backoff = ^{id_i, retry_i};
    end
  endgenerate
endmodule

`default_nettype wire
