// The second stage: reads the directory entry of each command whose turn has come. It does not wait
// for the answer, which goes to atomesh_bank_decide. A command with no entry goes there directly.
//
// It also writes the decided entries back, which goes first.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_bank_lookup #(`ATOMESH_UNIT_PARAMS) (
    input  wire clk_i,
    input  wire rst_i,
    output wire idle_o,

    input wire                   load_i,
    input wire                   start_i,
    input wire [     MSHR_W-1:0] cmd_mshr_i,
    input wire [BANK_LINE_W-1:0] cmd_line_i,
    input wire                   cmd_has_entry_i,

    input wire [BANK_MSHRS-1:0] queued_i,
    input wire                  pause_i,  // leave atomesh_bank_decide to a snoop response

    input wire              store_valid_i,
    input wire [MSHR_W-1:0] store_mshr_i,

    output wire                   entry_valid_o,
    input  wire                   entry_ready_i,
    output wire                   entry_write_o,
    output wire [     MSHR_W-1:0] mshr_o,
    output wire [BANK_LINE_W-1:0] entry_line_o,

    output wire bypass_valid_o,  // for `mshr_o`
    input  wire bypass_ready_i
);
  reg [BANK_MSHRS-1:0] due_q, has_entry_q;

  wire pick_valid;
  wire [MSHR_W-1:0] pick_mshr;

  wire has_entry = !`ATOMESH_LOGS || has_entry_q[pick_mshr];
  wire offered = pick_valid && !store_valid_i && !pause_i;
  wire taken = offered && (has_entry ? entry_ready_i : bypass_ready_i);

  assign mshr_o         = store_valid_i ? store_mshr_i : pick_mshr;
  assign entry_valid_o  = store_valid_i || offered && has_entry;
  assign entry_write_o  = store_valid_i;
  assign bypass_valid_o = offered && !has_entry;
  assign idle_o         = !pick_valid;

  always @(posedge clk_i) begin
    due_q <= due_q & ~`ATOMESH_MSHR_SET(taken, pick_mshr) | `ATOMESH_MSHR_SET(start_i, cmd_mshr_i);
    if (rst_i) due_q <= 0;
    if (load_i) has_entry_q[cmd_mshr_i] <= cmd_has_entry_i;
  end

  atomesh_picker #(.N(BANK_MSHRS), .W(MSHR_W)) u_picker (
      .clk_i    (clk_i),
      .rst_i    (rst_i),
      .request_i(due_q & ~queued_i),
      .valid_o  (pick_valid),
      .index_o  (pick_mshr),
      .taken_i  (taken)
  );

  atomesh_regfile #(.DEPTH(BANK_MSHRS), .INDEX_W(MSHR_W), .WIDTH(BANK_LINE_W)) u_lines (
      .clk_i        (clk_i),
      .write_i      (load_i),
      .write_index_i(cmd_mshr_i),
      .write_data_i (cmd_line_i),
      .read_index_i (mshr_o),
      .read_data_o  (entry_line_o)
  );
endmodule

`default_nettype wire
