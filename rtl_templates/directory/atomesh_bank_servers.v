// The units of a bank that serve commands for no line: serial mode and the commit scheme. They use
// no register, and work beside the pipeline.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_bank_servers #(`ATOMESH_UNIT_PARAMS) (
    input  wire                        clk_i,
    input  wire                        rst_i,
    input  wire                        is_bank0_i,
    input  wire [ `ATOMESH_TIME_W-1:0] now_i,
    output wire                        idle_o,
    output wire                        sleeping_o,
    output wire [`ATOMESH_DELAY_W-1:0] wake_time_o,

    // The cell on the port
    input  wire                        cmd_valid_i,
    output wire                        cmd_claimed_o,  // it is for one of these units
    output wire                        cmd_taken_o,
    input  wire [`ATOMESH_PKTID_W-1:0] pktid_i,
    input  wire [            ID_W-1:0] srcid_i,
    input  wire [                31:0] wdata_i,
    input  wire                        eop_i,

    input  wire                                responder_busy_i,
    output wire                                rsp_start_o,
    output wire [`ATOMESH_BANK_RESPONSE_W-1:0] response_o,
    output wire [                        31:0] rsp_data_o,

    output wire                             inval_valid_o,
    input  wire                             inval_ready_i,
    output wire [`ATOMESH_BANK_INVAL_W-1:0] inval_o
);
  localparam [`ATOMESH_LOSER_INFO_W-1:0] NO_LOSER = 0;

  wire serial_busy, serial_taken, serial_rsp_start;
  wire [ID_W-1:0] serial_rsp_dest, serial_icache;
  wire [`ATOMESH_PKTID_W-1:0] serial_rpktid;
  wire [`ATOMESH_INVAL_W-1:0] serial_ikind;

  wire commit_busy, commit_taken, commit_rsp_start;
  wire [ID_W-1:0] commit_rsp_dest;
  wire [`ATOMESH_PKTID_W-1:0] commit_rpktid;
  wire [`ATOMESH_RESPONSE_W-1:0] commit_response;

  wire for_serial = `ATOMESH_TM && is_bank0_i && pktid_i >= `ATOMESH_PKTID_SUMMON;
  wire for_commit = `ATOMESH_COMMIT_SERVER && pktid_i >= `ATOMESH_PKTID_COMMIT_ASK && !for_serial;

  assign cmd_claimed_o = for_serial || for_commit;
  assign cmd_taken_o   = serial_taken || commit_taken;
  assign idle_o        = !serial_busy && !commit_busy && !(cmd_valid_i && cmd_claimed_o);
  assign rsp_start_o   = serial_rsp_start || commit_rsp_start;
  assign response_o    = commit_rsp_start
                       ? {NO_LOSER, commit_response, commit_rpktid, 1'b0, commit_rsp_dest}
                       : {NO_LOSER, `ATOMESH_RESPONSE_DONE, serial_rpktid, 1'b0, serial_rsp_dest};
  assign inval_o       =
      {{SNOOP_TAG_W{1'b0}}, serial_icache, serial_ikind, {WADDR_W{1'b0}}, serial_icache};

  generate
    if (`ATOMESH_TM) begin : g_serial
      atomesh_serial_server #(`ATOMESH_PASS_PARAMS) u_serial (
          .clk_i           (clk_i),
          .rst_i           (rst_i),
          .now_i           (now_i),
          .busy_o          (serial_busy),
          .sleeping_o      (sleeping_o),
          .wake_time_o     (wake_time_o),
          .cmd_valid_i     (cmd_valid_i && for_serial && !serial_busy),
          .cmd_ready_o     (serial_taken),
          .pktid_i         (pktid_i),
          .srcid_i         (srcid_i),
          .responder_busy_i(responder_busy_i),
          .rsp_start_o     (serial_rsp_start),
          .rsp_dest_o      (serial_rsp_dest),
          .rpktid_o        (serial_rpktid),
          .invval_o        (inval_valid_o),
          .invack_i        (inval_ready_i),
          .ikind_o         (serial_ikind),
          .icache_o        (serial_icache)
      );
    end else begin : g_no_serial
      assign {serial_busy, serial_taken, serial_rsp_start, serial_rsp_dest, serial_rpktid} = 0;
      assign {inval_valid_o, serial_ikind, serial_icache, sleeping_o, wake_time_o} = 0;
      wire unused_serial = ^{clk_i, rst_i, now_i, srcid_i, responder_busy_i, inval_ready_i};
    end

    if (`ATOMESH_COMMIT_SERVER) begin : g_commit
      atomesh_commit_server #(`ATOMESH_PASS_PARAMS) u_commit (
          .clk_i           (clk_i),
          .rst_i           (rst_i),
          .is_bank0_i      (is_bank0_i),
          .busy_o          (commit_busy),
          .cmd_valid_i     (cmd_valid_i && for_commit),
          .cmd_ready_o     (commit_taken),
          .pktid_i         (pktid_i),
          .srcid_i         (srcid_i),
          .wdata_i         (wdata_i),
          .eop_i           (eop_i),
          .responder_busy_i(responder_busy_i || serial_rsp_start),
          .rsp_start_o     (commit_rsp_start),
          .rsp_dest_o      (commit_rsp_dest),
          .rpktid_o        (commit_rpktid),
          .response_o      (commit_response),
          .rsp_data_o      (rsp_data_o)
      );
    end else begin : g_no_commit
      assign {commit_busy, commit_taken, commit_rsp_start, commit_rsp_dest, commit_rpktid} = 0;
      assign {commit_response, rsp_data_o} = 0;
      wire unused_commit = ^{wdata_i, eop_i};
    end
  endgenerate
endmodule

`default_nettype wire
