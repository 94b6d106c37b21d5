// Sends an invalidation to each cache of a set, for one register after the other. On a bus, one
// invalidation goes to the whole set. Its tag is the register's number.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_bank_fanout #(`ATOMESH_UNIT_PARAMS) (
    input wire clk_i,
    input wire rst_i,

    input wire                       load_i,
    input wire [         MSHR_W-1:0] cmd_mshr_i,
    input wire [        WADDR_W-1:0] cmd_address_i,
    input wire [           ID_W-1:0] cmd_srcid_i,
    input wire [`ATOMESH_PRIO_W-1:0] cmd_prio_i,

    // The queue has room for every register.
    input wire                        start_i,
    input wire [          MSHR_W-1:0] mshr_i,
    input wire [`ATOMESH_INVAL_W-1:0] kind_i,
    input wire [           CORES-1:0] targets_i,

    output wire                             valid_o,
    input  wire                             ready_i,
    output wire [`ATOMESH_BANK_INVAL_W-1:0] inval_o,
    output wire [           SNOOPERS_W-1:0] snoopers_o,
    output wire [      `ATOMESH_PRIO_W-1:0] prio_o
);
  localparam [CORES-1:0] ONE = 1;

  reg [CORES-1:0] sent_q;
  reg [SNOOP_TAG_W-1:0] tag;

  wire unused_room;
  wire [MSHR_W-1:0] mshr;
  wire [`ATOMESH_INVAL_W-1:0] kind;
  wire [CORES-1:0] targets;
  wire [ID_W-1:0] target, requester;
  wire [WADDR_W-1:0] address;
  wire [`ATOMESH_PRIO_W-1:0] prio;

  wire [CORES-1:0] unsent = targets & ~sent_q;
  wire sent = valid_o && ready_i;
  wire is_last = `ATOMESH_BUS || (unsent & unsent - ONE) == 0;

  assign inval_o    = {tag, requester, kind, address, target};
  assign snoopers_o = `ATOMESH_BUS ? targets[SNOOPERS_W-1:0] : 0;
  assign prio_o     = `ATOMESH_POLICY_MODULE ? prio : 0;

  always @* begin
    tag = 0;
    tag[MSHR_W-1:0] = mshr;
  end

  always @(posedge clk_i) begin
    if (rst_i || sent && is_last) sent_q <= 0;
    else if (sent) sent_q <= sent_q | ONE << target;
  end

  atomesh_fifo #(.DEPTH(BANK_MSHRS), .WIDTH(MSHR_W + `ATOMESH_INVAL_W + CORES)) u_queue (
      .clk_i      (clk_i),
      .rst_i      (rst_i),
      .in_valid_i (start_i && targets_i != 0),
      .in_ready_o (unused_room),
      .in_data_i  ({mshr_i, kind_i, targets_i}),
      .out_valid_o(valid_o),
      .out_ready_i(ready_i && is_last),
      .out_data_o ({mshr, kind, targets})
  );

  atomesh_priority_encoder #(.N(CORES), .W(ID_W)) u_target (
      .bits_i (unsent),
      .index_o(target)
  );

  atomesh_regfile #(
      .DEPTH  (BANK_MSHRS),
      .INDEX_W(MSHR_W),
      .WIDTH  (`ATOMESH_PRIO_W + ID_W + WADDR_W)
  ) u_commands (
      .clk_i        (clk_i),
      .write_i      (load_i),
      .write_index_i(cmd_mshr_i),
      .write_data_i ({cmd_prio_i, cmd_srcid_i, cmd_address_i}),
      .read_index_i (mshr),
      .read_data_o  ({prio, requester, address})
  );
endmodule

`default_nettype wire
