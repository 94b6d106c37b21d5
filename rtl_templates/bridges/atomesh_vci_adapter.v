// A plain VCI target on a core port, for a DMA engine or any other initiator.
//
// It serves one packet at a time, one word at a time, through the cache, so a burst may cross
// lines. A write gets its response once all of it has taken effect. A cell that fails has no effect
// and sets `rerror`, but does not end its burst.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_vci_adapter #(
    parameter BIG_ENDIAN = 0,  // the byte at the lowest address is in bits 31:24, not 7:0
    parameter PLEN_W     = 8,  // from 3 to 31
    parameter SRCID_W    = 8,
    parameter TRDID_W    = 4,
    parameter PKTID_W    = 4
) (
    input wire clk_i,
    input wire rst_i,

    // The initiator
    input  wire               vci_cmdval_i,
    output wire               vci_cmdack_o,
    input  wire [       31:0] vci_address_i,
    input  wire [        3:0] vci_be_i,
    input  wire [        1:0] vci_cmd_i,
    input  wire [       31:0] vci_wdata_i,
    input  wire               vci_eop_i,
    input  wire [ PLEN_W-1:0] vci_plen_i,
    input  wire               vci_contig_i,
    input  wire               vci_cons_i,
    input  wire               vci_wrap_i,
    input  wire               vci_cfixed_i,
    input  wire               vci_clen_i,
    input  wire [SRCID_W-1:0] vci_srcid_i,
    input  wire [TRDID_W-1:0] vci_trdid_i,
    input  wire [PKTID_W-1:0] vci_pktid_i,
    output wire               vci_rspval_o,
    input  wire               vci_rspack_i,
    output reg  [       31:0] vci_rdata_o,
    output wire               vci_reop_o,
    output reg                vci_rerror_o,
    output reg  [SRCID_W-1:0] vci_rsrcid_o,
    output reg  [TRDID_W-1:0] vci_rtrdid_o,
    output reg  [PKTID_W-1:0] vci_rpktid_o,

    // The core port, without the signals that only transactions need
    output wire                         req_valid_o,
    input  wire                         req_ready_i,
    output wire [    `ATOMESH_OP_W-1:0] req_op_o,
    output wire [                 31:0] req_address_o,
    output wire [                  1:0] req_size_o,
    output wire [                 63:0] req_wdata_o,
    output wire                         req_uncached_o,
    input  wire                         rsp_valid_i,
    input  wire [`ATOMESH_STATUS_W-1:0] rsp_status_i,
    input  wire [                 63:0] rsp_rdata_i
);
  localparam [1:0] IDLE = 2'd0, ACCESSING = 2'd1, FENCING = 2'd2, RESPONDING = 2'd3;

  reg [1:0] state_q;
  reg [31:2] address_q;
  reg [PLEN_W-2:0] words_left_q;  // words to read after this one
  reg [PLEN_W-1:2] count_mask_q;  // the low address bits that a read burst increments
  reg count_high_q;               // it increments the high bits too
  reg eop_q, in_packet_q;         // the last accepted cell ended its packet, or did not
  reg is_read_q, is_write_q;

  wire access_busy, access_done;
  wire [31:0] access_rdata;

  // ---------------------------------------------------------------- Command cells

  assign vci_cmdack_o = state_q == IDLE;

  wire cmd_accepted = vci_cmdval_i && vci_cmdack_o;
  wire is_write = vci_cmd_i == `ATOMESH_CMD_WRITE;
  wire is_sc = vci_cmd_i == `ATOMESH_CMD_STORE_CONDITIONAL;
  wire is_read = !is_write && !is_sc;
  wire single_cell = vci_eop_i && !in_packet_q;
  wire sc_illegal = is_sc && !(single_cell && &vci_be_i);  // only one whole word is atomic

  // A read of several command cells has a response cell for each, whatever its `plen`.
  wire is_burst = is_read && single_cell && vci_plen_i != 0;
  wire [PLEN_W-1:0] last_offset = vci_plen_i - 1'b1;

  // A read that starts within a word says so by its address or, as in SoCLib, by `be`.
  wire [3:0] byte_enables = BIG_ENDIAN != 0 ? `ATOMESH_SWAPPED_LANES(vci_be_i) : vci_be_i;
  wire [1:0] first_byte = vci_address_i[1:0] != 0 ? vci_address_i[1:0] : byte_enables[0] ? 2'd0
                        : byte_enables[1] ? 2'd1 : byte_enables[2] ? 2'd2 : {2{byte_enables[3]}};
  wire [PLEN_W:0] last_byte = {1'b0, last_offset} + {{PLEN_W - 1{1'b0}}, first_byte};

  // SoCLib's DMA engines drive `cons` together with `contig`, and its targets follow `contig`.
  wire fixed_address = vci_cons_i && !vci_contig_i;

  reg [`ATOMESH_OP_W-1:0] op;

  always @* begin
    if (is_write) op = `ATOMESH_OP_ST;
    else if (is_sc) op = sc_illegal ? `ATOMESH_OP_MEMBAR : `ATOMESH_OP_SC;
    else if (vci_cmd_i == `ATOMESH_CMD_LOCKED_READ && !in_packet_q) op = `ATOMESH_OP_LL;
    else op = `ATOMESH_OP_LD;
  end

  // ---------------------------------------------------------------- Accesses

  wire rsp_accepted = vci_rspval_o && vci_rspack_i;
  wire read_next = rsp_accepted && words_left_q != 0;
  wire fence_start = state_q == FENCING && !access_busy;

  wire [31:2] count_mask = {{32 - PLEN_W{count_high_q}}, count_mask_q};
  wire [31:2] next_address = address_q & ~count_mask | address_q + 1'b1 & count_mask;

  // Byte enables narrow a read only if it is of one word.
  wire [3:0] lanes = cmd_accepted && !(is_burst && last_byte[PLEN_W:2] != 0) ? vci_be_i : 4'b1111;

  atomesh_bus_access #(
      .BIG_ENDIAN(BIG_ENDIAN)
  ) u_access (
      .clk_i         (clk_i),
      .rst_i         (rst_i),
      .start_i       (cmd_accepted || read_next || fence_start),
      .op_i          (cmd_accepted ? op : fence_start ? `ATOMESH_OP_MEMBAR : `ATOMESH_OP_LD),
      .address_i     (cmd_accepted ? vci_address_i[31:2] : next_address),
      .lanes_i       (lanes),
      .wdata_i       (vci_wdata_i),
      .expected_i    (32'b0),
      .busy_o        (access_busy),
      .done_o        (access_done),
      .rdata_o       (access_rdata),
      .req_valid_o   (req_valid_o),
      .req_ready_i   (req_ready_i),
      .req_op_o      (req_op_o),
      .req_address_o (req_address_o),
      .req_size_o    (req_size_o),
      .req_wdata_o   (req_wdata_o),
      .req_uncached_o(req_uncached_o),
      .rsp_valid_i   (rsp_valid_i),
      .rsp_status_i  (rsp_status_i),
      .rsp_rdata_i   (rsp_rdata_i[31:0])
  );

  // ---------------------------------------------------------------- Response cells

  assign vci_rspval_o = state_q == RESPONDING;
  assign vci_reop_o   = eop_q && words_left_q == 0;

  wire access_failed = rsp_status_i != `ATOMESH_STATUS_OK || vci_rerror_o;

  always @(posedge clk_i) begin
    case (state_q)
      IDLE: if (cmd_accepted) state_q <= ACCESSING;
      ACCESSING: if (access_done)
        state_q <= !is_read_q && !eop_q ? IDLE : is_write_q ? FENCING : RESPONDING;
      FENCING: if (access_done) state_q <= RESPONDING;
      default: if (rsp_accepted) state_q <= read_next ? ACCESSING : IDLE;
    endcase

    if (cmd_accepted) begin
      {vci_rsrcid_o, vci_rtrdid_o, vci_rpktid_o} <= {vci_srcid_i, vci_trdid_i, vci_pktid_i};
      {is_read_q, is_write_q, eop_q, in_packet_q} <= {is_read, is_write, vci_eop_i, !vci_eop_i};
      address_q <= vci_address_i[31:2];
      words_left_q <= is_burst ? last_byte[PLEN_W:2] : 0;
      count_mask_q <= fixed_address ? 0 : vci_wrap_i ? last_offset[PLEN_W-1:2] : {PLEN_W - 2{1'b1}};
      count_high_q <= !fixed_address && !vci_wrap_i;
      if (sc_illegal) vci_rerror_o <= 1'b1;
    end

    // A store conditional that is in error must not look as if it had succeeded.
    if (access_done) begin
      vci_rerror_o <= access_failed;
      vci_rdata_o  <= is_write_q ? 32'b0 : access_failed ? {31'b0, !is_read_q} : access_rdata;
    end
    if (rsp_accepted) vci_rerror_o <= 1'b0;
    if (read_next) {address_q, words_left_q} <= {next_address, words_left_q - 1'b1};

    if (rst_i) {state_q, in_packet_q, vci_rerror_o} <= {IDLE, 2'b00};
  end

  // Each packet of a chain is served alone, and each cell of a write has its own address.
  wire unused_bits = ^{vci_cfixed_i, vci_clen_i, last_byte[1:0], rsp_rdata_i[63:32]};
endmodule

`default_nettype wire
