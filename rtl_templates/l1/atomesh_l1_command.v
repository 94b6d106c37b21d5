// Shares the VCI command channel among the miss, the write-back buffer and the log.
// Every command is for one whole line.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_l1_command (
    input  wire                        clk_i,
    input  wire                        rst_i,

    input  wire                        miss_valid_i,
    output wire                        miss_ready_o,
    input  wire [`ATOMESH_WADDR_W-1:0] miss_address_i,
    input  wire [`ATOMESH_PKTID_W-1:0] miss_pktid_i,

    input  wire                        put_valid_i,
    output wire                        put_ready_o,
    input  wire [`ATOMESH_WADDR_W-1:0] put_address_i,
    input  wire [`ATOMESH_PKTID_W-1:0] put_pktid_i,
    input  wire [                31:0] put_wdata_i,
    input  wire                        put_eop_i,

    input  wire                        log_valid_i,
    output wire                        log_ready_o,
    input  wire [`ATOMESH_WADDR_W-1:0] log_address_i,
    input  wire                        log_write_i,
    input  wire [                31:0] log_wdata_i,
    input  wire                        log_eop_i,

    output wire                        cmdval_o,
    input  wire                        cmdack_i,
    output wire [ `ATOMESH_ADDR_W-1:0] address_o,
    output wire [                 1:0] cmd_o,
    output wire [`ATOMESH_PKTID_W-1:0] pktid_o,
    output wire [                31:0] wdata_o,
    output wire                        eop_o
);
  wire miss, put, log;

  atomesh_arbiter #(
      .N(3)
  ) u_arbiter (
      .clk_i(clk_i),
      .rst_i(rst_i),
      .request_i({log_valid_i, put_valid_i, miss_valid_i}),
      .done_i(cmdack_i && eop_o),
      .grant_o({log, put, miss})
  );

  wire [`ATOMESH_PKTID_W-1:0] log_pktid = log_write_i ? `ATOMESH_PKTID_LOG_WRITE
                                                      : `ATOMESH_PKTID_LOG_READ;

  assign cmdval_o  = miss || put || log;
  assign address_o = {log ? log_address_i : put ? put_address_i : miss_address_i, 2'b00};
  assign cmd_o     = put || log && log_write_i ? `ATOMESH_CMD_WRITE : `ATOMESH_CMD_READ;
  assign pktid_o   = log ? log_pktid : put ? put_pktid_i : miss_pktid_i;
  assign wdata_o   = log ? log_wdata_i : put_wdata_i;
  assign eop_o     = log ? log_eop_i : put ? put_eop_i : 1'b1;

  assign {log_ready_o, put_ready_o, miss_ready_o} = cmdack_i ? {log, put, miss} : 3'b0;
endmodule

`default_nettype wire
