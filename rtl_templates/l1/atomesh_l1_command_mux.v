// Arbitrates the VCI command channel among the cache's senders, and derives each burst's `cmd`,
// `plen` and `cons` from its `pktid`.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_l1_command_mux #(`ATOMESH_UNIT_PARAMS) (
    input wire clk_i,
    input wire rst_i,

    input  wire                        miss_cmd_valid_i,
    output wire                        miss_cmd_ready_o,
    input  wire [`ATOMESH_PKTID_W-1:0] miss_pktid_i,
    input  wire [         WADDR_W-1:0] miss_address_i,
    input  wire [ `ATOMESH_PRIO_W-1:0] tx_metadata_i,

    input  wire                        writeback_cmd_valid_i,
    output wire                        writeback_cmd_ready_o,
    input  wire [`ATOMESH_PKTID_W-1:0] writeback_pktid_i,
    input  wire [         WADDR_W-1:0] writeback_address_i,
    input  wire [       LINK_BITS-1:0] writeback_wdata_i,
    input  wire                        writeback_eop_i,

    input  wire                 log_cmd_valid_i,
    output wire                 log_cmd_ready_o,
    input  wire                 log_cmd_write_i,
    input  wire [  WADDR_W-1:0] log_cmd_address_i,
    input  wire [LINK_BITS-1:0] log_wdata_i,
    input  wire                 log_cmd_eop_i,

    input  wire                        wt_cmd_valid_i,
    output wire                        wt_cmd_ready_o,
    input  wire [`ATOMESH_PKTID_W-1:0] wt_pktid_i,
    input  wire                        wt_from_wbuf_i,
    input  wire [         WADDR_W-1:0] wt_address_i,
    input  wire [                31:0] wt_wdata_i,
    input  wire                        wt_eop_i,

    input  wire                        probe_cmd_valid_i,
    output wire                        probe_cmd_ready_o,
    input  wire [`ATOMESH_PKTID_W-1:0] probe_pktid_i,
    input  wire [         WADDR_W-1:0] probe_address_i,
    input  wire [                31:0] probe_wdata_i,
    input  wire                        probe_eop_i,

    input  wire                        commit_cmd_valid_i,
    output wire                        commit_cmd_ready_o,
    input  wire [`ATOMESH_PKTID_W-1:0] commit_pktid_i,
    input  wire [         WADDR_W-1:0] commit_address_i,
    input  wire [                31:0] commit_wdata_i,
    input  wire                        commit_eop_i,

    // These two send to address 0. Its bank has the device port, and grants serial mode.
    input  wire                        device_cmd_valid_i,
    output wire                        device_cmd_ready_o,
    input  wire [                31:0] device_wdata_i,
    input  wire                        device_eop_i,
    input  wire                        serial_cmd_valid_i,
    output wire                        serial_cmd_ready_o,
    input  wire [`ATOMESH_PKTID_W-1:0] serial_pktid_i,

    input wire [3:0] store_be_i,  // of a write-through store or a device access

    output wire                        cmdval_o,
    input  wire                        cmdack_i,
    output wire [          ADDR_W-1:0] address_o,
    output wire [                 3:0] be_o,
    output reg  [                 1:0] cmd_o,
    output wire [       LINK_BITS-1:0] wdata_o,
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
  localparam CELL_W = `ATOMESH_PKTID_W + W + LINK_BITS + 1;
  localparam [7:0] PRESENT = {
    `ATOMESH_LAZY, `ATOMESH_DEVICES, `ATOMESH_TM, `ATOMESH_REMOTE_PROBES, `ATOMESH_WRITE_THROUGH,
    `ATOMESH_LOGS, 2'b11
  };

  wire [7:0] requests = {
    commit_cmd_valid_i, device_cmd_valid_i, serial_cmd_valid_i, probe_cmd_valid_i,
    wt_cmd_valid_i, log_cmd_valid_i, writeback_cmd_valid_i, miss_cmd_valid_i
  };
  wire [7:0] grants;
  wire sel_commit, sel_device, sel_serial, sel_probe, sel_wt, sel_log, sel_put, sel_miss;

  atomesh_arbiter #(
      .N(8)
  ) u_arbiter (
      .clk_i    (clk_i),
      .rst_i    (rst_i),
      .request_i(requests),
      .done_i   (cmdack_i && eop_o),
      .grant_o  (grants)
  );

  assign {sel_commit, sel_device, sel_serial, sel_probe, sel_wt, sel_log, sel_put, sel_miss} =
      grants & PRESENT;
  assign {commit_cmd_ready_o, device_cmd_ready_o} = {sel_commit, sel_device} & {2{cmdack_i}};
  assign {serial_cmd_ready_o, probe_cmd_ready_o, wt_cmd_ready_o} =
      {sel_serial, sel_probe, sel_wt} & {3{cmdack_i}};
  assign {log_cmd_ready_o, writeback_cmd_ready_o, miss_cmd_ready_o} =
      {sel_log, sel_put, sel_miss} & {3{cmdack_i}};

  wire [`ATOMESH_PKTID_W-1:0] log_pktid = log_cmd_write_i ? `ATOMESH_PKTID_LOG_WRITE
                                        : `ATOMESH_PKTID_LOG_READ;

  // A sender that has no data leaves the write-back buffer's on the port, which saves a
  // multiplexer.
  wire [CELL_W-1:0] selected_cell =
      sel_commit ? {commit_pktid_i, commit_address_i, {BEAT_WORDS{commit_wdata_i}}, commit_eop_i}
    : sel_device ? {`ATOMESH_PKTID_DEVICE, {W{1'b0}}, {BEAT_WORDS{device_wdata_i}}, device_eop_i}
    : sel_serial ? {serial_pktid_i, {W{1'b0}}, writeback_wdata_i, 1'b1}
    : sel_probe  ? {probe_pktid_i, probe_address_i, {BEAT_WORDS{probe_wdata_i}}, probe_eop_i}
    : sel_wt     ? {wt_pktid_i, wt_address_i, {BEAT_WORDS{wt_wdata_i}}, wt_eop_i}
    : sel_log    ? {log_pktid, log_cmd_address_i, log_wdata_i, log_cmd_eop_i}
    : sel_put    ? {writeback_pktid_i, writeback_address_i, writeback_wdata_i, writeback_eop_i}
    :              {miss_pktid_i, miss_address_i, writeback_wdata_i, 1'b1};

  wire sends_metadata = `ATOMESH_WRITE_THROUGH ? pktid_o == `ATOMESH_PKTID_TAKE
                      : `ATOMESH_POLICY_MODULE && sel_miss;

  // This is `grants != 0`, but sooner: another arbiter and the network follow in the same cycle.
  reg in_burst_q;
  always @(posedge clk_i) in_burst_q <= !rst_i && cmdval_o && !(cmdack_i && eop_o);
  assign cmdval_o = in_burst_q || (requests & PRESENT) != 0;

  assign {pktid_o, address_o[2+:W], wdata_o, eop_o} = selected_cell;
  assign address_o[1:0] = 2'b00;
  assign be_o = sel_wt || sel_device ? store_be_i : 4'hf;
  assign trdid_o = sel_wt && wt_from_wbuf_i;
  assign prio_o = sends_metadata ? tx_metadata_i : 0;
  assign {contig_o, wrap_o, cfixed_o, clen_o} = {!cons_o, 3'b000};

  localparam [1:0] READ = `ATOMESH_CMD_READ, WRITE = `ATOMESH_CMD_WRITE;
  localparam [1:0] ATOMIC = `ATOMESH_CMD_STORE_CONDITIONAL;
  localparam [7:0] LINE = LINE_BYTES, UNTIL_EOP = 8'd0;

  always @* begin
    if (sel_device) {cmd_o, plen_o, cons_o} = {WRITE, 8'd8, 1'b1};
    else if (sel_commit) {cmd_o, plen_o, cons_o} = {WRITE, UNTIL_EOP, 1'b1};
    else if (sel_wt) begin
      case (wt_pktid_i)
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

  `ATOMESH_ASSERT(cmdval_o == (grants != 0), "a command has no sender")
endmodule

`default_nettype wire
