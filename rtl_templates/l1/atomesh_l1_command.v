// Shares the VCI command channel among all that send commands, and says what kind of burst each
// pktid is.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_l1_command #(`ATOMESH_UNIT_PARAMS) (
    input  wire clk_i,
    input  wire rst_i,

    input  wire                        miss_valid_i,
    output wire                        miss_ready_o,
    input  wire [`ATOMESH_PKTID_W-1:0] miss_pktid_i,
    input  wire [WADDR_W-1:0] miss_address_i,
    input  wire [ `ATOMESH_PRIO_W-1:0] prio_i,

    input  wire                        put_valid_i,
    output wire                        put_ready_o,
    input  wire [`ATOMESH_PKTID_W-1:0] put_pktid_i,
    input  wire [WADDR_W-1:0] put_address_i,
    input  wire [                31:0] put_wdata_i,
    input  wire                        put_eop_i,

    input  wire                        log_valid_i,
    output wire                        log_ready_o,
    input  wire                        log_write_i,
    input  wire [WADDR_W-1:0] log_address_i,
    input  wire [                31:0] log_wdata_i,
    input  wire                        log_eop_i,

    input  wire                        write_valid_i,
    output wire                        write_ready_o,
    input  wire [`ATOMESH_PKTID_W-1:0] write_pktid_i,
    input  wire                        write_buffered_i,
    input  wire [WADDR_W-1:0] write_address_i,
    input  wire [                31:0] write_wdata_i,
    input  wire                        write_eop_i,

    input  wire                        probe_valid_i,
    output wire                        probe_ready_o,
    input  wire [`ATOMESH_PKTID_W-1:0] probe_pktid_i,
    input  wire [WADDR_W-1:0] probe_address_i,
    input  wire [                31:0] probe_wdata_i,
    input  wire                        probe_eop_i,

    input  wire                        commit_valid_i,
    output wire                        commit_ready_o,
    input  wire [`ATOMESH_PKTID_W-1:0] commit_pktid_i,
    input  wire [WADDR_W-1:0] commit_address_i,
    input  wire [                31:0] commit_wdata_i,
    input  wire                        commit_eop_i,

    // These two go to address 0, whose bank has the device port and grants serial mode.
    input  wire                        device_valid_i,
    output wire                        device_ready_o,
    input  wire [                31:0] device_wdata_i,
    input  wire                        device_eop_i,
    input  wire                        serial_valid_i,
    output wire                        serial_ready_o,
    input  wire [`ATOMESH_PKTID_W-1:0] serial_pktid_i,

    input  wire [3:0] be_i,  // of a write, or of an access to a device

    output wire                        cmdval_o,
    input  wire                        cmdack_i,
    output wire [ ADDR_W-1:0] address_o,
    output wire [                 3:0] be_o,
    output reg  [                 1:0] cmd_o,
    output wire [                31:0] wdata_o,
    output wire                        eop_o,
    output reg  [                 7:0] plen_o,
    output wire                        contig_o,
    output reg                         cons_o,
    output wire                        wrap_o,
    output wire                        cfixed_o,
    output wire                        clen_o,
    output wire [`ATOMESH_TRDID_W-1:0] trdid_o,
    output wire [`ATOMESH_PKTID_W-1:0] pktid_o,
    output wire [ `ATOMESH_PRIO_W-1:0] prio_o
);
  localparam W = WADDR_W;
  localparam CELL_W = `ATOMESH_PKTID_W + W + 33;
  localparam [7:0] BUILT = {
    `ATOMESH_LAZY, `ATOMESH_DEVICES, `ATOMESH_TM, `ATOMESH_REMOTE_PROBES, `ATOMESH_WRITE_THROUGH,
    `ATOMESH_LOGS, 2'b11
  };

  wire [7:0] wanted = {
    commit_valid_i, device_valid_i, serial_valid_i, probe_valid_i,
    write_valid_i, log_valid_i, put_valid_i, miss_valid_i
  };
  wire [7:0] winner;
  wire commit, device, serial, probe, write, log, put, miss;

  atomesh_arbiter #(
      .N(8)
  ) u_arbiter (
      .clk_i    (clk_i),
      .rst_i    (rst_i),
      .request_i(wanted),
      .done_i   (cmdack_i && eop_o),
      .grant_o  (winner)
  );

  assign {commit, device, serial, probe, write, log, put, miss} = winner & BUILT;
  assign {commit_ready_o, device_ready_o} = {commit, device} & {2{cmdack_i}};
  assign {serial_ready_o, probe_ready_o, write_ready_o} = {serial, probe, write} & {3{cmdack_i}};
  assign {log_ready_o, put_ready_o, miss_ready_o} = {log, put, miss} & {3{cmdack_i}};

  wire [`ATOMESH_PKTID_W-1:0] log_pktid = log_write_i ? `ATOMESH_PKTID_LOG_WRITE
                                                      : `ATOMESH_PKTID_LOG_READ;

  // Whoever has no data leaves that of the write-back buffer on the port.
  wire [CELL_W-1:0] chosen =
      commit ? {commit_pktid_i, commit_address_i, commit_wdata_i, commit_eop_i}
    : device ? {`ATOMESH_PKTID_DEVICE, {W{1'b0}}, device_wdata_i, device_eop_i}
    : serial ? {serial_pktid_i, {W{1'b0}}, put_wdata_i, 1'b1}
    : probe  ? {probe_pktid_i, probe_address_i, probe_wdata_i, probe_eop_i}
    : write  ? {write_pktid_i, write_address_i, write_wdata_i, write_eop_i}
    : log    ? {log_pktid, log_address_i, log_wdata_i, log_eop_i}
    : put    ? {put_pktid_i, put_address_i, put_wdata_i, put_eop_i}
    :          {miss_pktid_i, miss_address_i, put_wdata_i, 1'b1};

  wire ranked = `ATOMESH_WRITE_THROUGH ? pktid_o == `ATOMESH_PKTID_TAKE : `ATOMESH_POLICY_MODULE && miss;

  assign {pktid_o, address_o[2+:W], wdata_o, eop_o} = chosen;
  assign address_o[1:0] = 2'b00;
  assign cmdval_o = (winner & BUILT) != 0;
  assign be_o     = write || device ? be_i : 4'hf;
  assign trdid_o  = write && write_buffered_i;
  assign prio_o   = ranked ? prio_i : 0;
  assign {contig_o, wrap_o, cfixed_o, clen_o} = {!cons_o, 3'b000};

  localparam [1:0] READ = `ATOMESH_CMD_READ, WRITE = `ATOMESH_CMD_WRITE;
  localparam [1:0] ATOMIC = `ATOMESH_CMD_STORE_CONDITIONAL;
  localparam [7:0] LINE = LINE_BYTES, UNTIL_EOP = 8'd0;

  always @* begin
    if (device) {cmd_o, plen_o, cons_o} = {WRITE, 8'd8, 1'b1};
    else if (commit) {cmd_o, plen_o, cons_o} = {WRITE, UNTIL_EOP, 1'b1};
    else if (write) begin
      case (write_pktid_i)
        `ATOMESH_PKTID_STORE:        {cmd_o, plen_o, cons_o} = {WRITE, 8'd4, 1'b0};
        `ATOMESH_PKTID_STORE_DOUBLE: {cmd_o, plen_o, cons_o} = {WRITE, 8'd8, 1'b0};
        `ATOMESH_PKTID_CAS:          {cmd_o, plen_o, cons_o} = {ATOMIC, 8'd8, 1'b1};
        default:                     {cmd_o, plen_o, cons_o} = {ATOMIC, 8'd4, 1'b0};
      endcase
    end else begin
      case (pktid_o)
        `ATOMESH_PKTID_PUT, `ATOMESH_PKTID_PUT_STICKY, `ATOMESH_PKTID_LOG_WRITE,
        `ATOMESH_PKTID_COMMIT: {cmd_o, plen_o, cons_o} = {WRITE, LINE, 1'b0};
        `ATOMESH_PKTID_PROBE:  {cmd_o, plen_o, cons_o} = {WRITE, 8'd12, 1'b1};
        default:               {cmd_o, plen_o, cons_o} = {READ, LINE, 1'b0};
      endcase
    end
  end
endmodule

`default_nettype wire
