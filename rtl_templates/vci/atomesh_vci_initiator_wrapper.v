// Connects a cache's extended VCI port to the three planes of the network.
//
// Responses and invalidations share the forward plane, and reach the cache one at a time in order
// of arrival. So an invalidation never overtakes the grant that it revokes.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_vci_initiator_wrapper #(`ATOMESH_UNIT_PARAMS) (
    input  wire clk_i,
    input  wire rst_i,
    output wire idle_o,  // no cell is on its way to the cache

    // VCI command
    input  wire                        cmdval_i,
    output wire                        cmdack_o,
    input  wire [          ADDR_W-1:0] address_i,
    input  wire [                 3:0] be_i,
    input  wire [                 1:0] cmd_i,
    input  wire [       LINK_BITS-1:0] wdata_i,
    input  wire                        eop_i,
    input  wire [                 7:0] plen_i,
    input  wire                        contig_i,
    input  wire                        cons_i,
    input  wire                        wrap_i,
    input  wire                        cfixed_i,
    input  wire                        clen_i,
    input  wire [            ID_W-1:0] srcid_i,
    input  wire [`ATOMESH_TRDID_W-1:0] trdid_i,
    input  wire [`ATOMESH_PKTID_W-1:0] pktid_i,
    input  wire [ `ATOMESH_PRIO_W-1:0] prio_i,

    // VCI response
    output wire                             rspval_o,
    input  wire                             rspack_i,
    output wire [            LINK_BITS-1:0] rdata_o,
    output wire                             reop_o,
    output wire                             rerror_o,
    output wire [                 ID_W-1:0] rsrcid_o,
    output wire [     `ATOMESH_TRDID_W-1:0] rtrdid_o,
    output wire [     `ATOMESH_PKTID_W-1:0] rpktid_o,
    output wire [  `ATOMESH_RESPONSE_W-1:0] ranswer_o,
    output wire [`ATOMESH_LOSER_INFO_W-1:0] rprize_o,

    // Invalidation
    output wire                        invval_o,
    input  wire                        invack_i,
    output wire [         WADDR_W-1:0] iaddress_o,
    output wire [`ATOMESH_INVAL_W-1:0] ikind_o,
    output wire [            ID_W-1:0] ibank_o,
    output wire [     SNOOP_TAG_W-1:0] itag_o,
    output wire [            ID_W-1:0] icache_o,
    output wire [            ID_W-1:0] irequester_o,
    output wire [ `ATOMESH_PRIO_W-1:0] iprio_o,

    // Snoop response
    input  wire                             repval_i,
    output wire                             repack_o,
    input  wire [ `ATOMESH_SNOOP_RSP_W-1:0] pkind_i,
    input  wire [                 ID_W-1:0] pbank_i,
    input  wire [          SNOOP_TAG_W-1:0] ptag_i,
    input  wire [                 ID_W-1:0] pcache_i,
    input  wire [`ATOMESH_LOSER_INFO_W-1:0] pprize_i,
    input  wire                             pdirty_i,
    input  wire [            LINK_BITS-1:0] pdata_i,
    input  wire                             peop_i,

    // One link for each plane of the network
    output wire                      request_valid_o,
    input  wire                      request_ready_i,
    output wire [REQUEST_FLIT_W-1:0] request_flit_o,
    input  wire                      forward_valid_i,
    output wire                      forward_ready_o,
    input  wire [FORWARD_FLIT_W-1:0] forward_flit_i,
    output wire                      reply_valid_o,
    input  wire                      reply_ready_i,
    output wire [  REPLY_FLIT_W-1:0] reply_flit_o
);
  // Commands go to the bank that holds their address.
  wire [ID_W-1:0] home_bank;
  wire [BANK_LINE_W-1:0] unused_line;
  wire [COMMAND_HEAD_W-1:0] command_head;

  atomesh_address_map #(`ATOMESH_PASS_PARAMS) u_map (
      .address_i(address_i[ADDR_W-1:2]),
      .bank_o   (home_bank),
      .line_o   (unused_line)
  );

  assign command_head =
      {pktid_i, trdid_i, srcid_i, plen_i[6:2], cmd_i, cons_i, address_i[ADDR_W-1:2]};

  // A read sends its `prio` field in the flits where a write has its data.
  wire is_read = cmd_i == `ATOMESH_CMD_READ;
  wire command_sent, prio_last;
  wire [31:0] prio_word;

  atomesh_priority_splitter u_splitter (
      .clk_i (clk_i),
      .rst_i (rst_i),
      .prio_i(prio_i),
      .sent_i(cmdval_i && command_sent),
      .word_o(prio_word),
      .last_o(prio_last)
  );

  assign cmdack_o = command_sent && prio_last;

  wire [LINK_BITS-1:0] command_data;

  atomesh_cell_data #(.WIDTH(LINK_BITS)) u_command_data (
      .is_beat_i(`ATOMESH_COMMAND_HAS_LINE(pktid_i)),
      .beat_i   (wdata_i),
      .word_i   (`ATOMESH_SENDS_PRIORITY && is_read ? prio_word : wdata_i[31:0]),
      .data_o   (command_data)
  );

  atomesh_packetizer #(
      `ATOMESH_PASS_PARAMS,
      .FLIT_W(REQUEST_FLIT_W),
      .HEAD_W(COMMAND_HEAD_W),
      .BODY_W(4 + LINK_BITS)
  ) u_commands (
      .clk_i       (clk_i),
      .rst_i       (rst_i),
      .valid_i     (cmdval_i),
      .ready_o     (command_sent),
      .node_i      (home_bank),
      .head_i      (command_head),
      .has_body_i  (!is_read || prio_i != 0),
      .body_i      ({be_i, command_data}),
      .last_i      (eop_i && prio_last),
      .flit_valid_o(request_valid_o),
      .flit_ready_i(request_ready_i),
      .flit_o      (request_flit_o)
  );

  wire forward_present, taking_head, has_body, taking_prio;
  wire [FORWARD_HEAD_W-1:0] forward_head;
  wire is_inval = forward_head[0];

  atomesh_depacketizer #(
      `ATOMESH_PASS_PARAMS,
      .FLIT_W(FORWARD_FLIT_W),
      .HEAD_W(FORWARD_HEAD_W),
      .BODY_W(LINK_BITS)
  ) u_forward (
      .clk_i        (clk_i),
      .rst_i        (rst_i),
      .flit_valid_i (forward_valid_i),
      .flit_ready_o (forward_ready_o),
      .flit_i       (forward_flit_i),
      .valid_o      (forward_present),
      .ready_i      (taking_prio || (invval_o ? invack_i : rspack_i)),
      .head_o       (forward_head),
      .has_body_o   (has_body),
      .body_o       (rdata_o),
      .last_o       (reop_o),
      .taking_head_o(taking_head)
  );

  atomesh_priority_joiner u_joiner (
      .clk_i   (clk_i),
      .valid_i (`ATOMESH_POLICY_MODULE && forward_present && has_body && is_inval),
      .word_i  (rdata_o[31:0]),
      .last_i  (reop_o),
      .taking_o(taking_prio),
      .prio_o  (iprio_o)
  );

  assign idle_o = !forward_present && !taking_head;

  assign rspval_o = forward_present && !is_inval;
  assign {rprize_o, ranswer_o, rpktid_o, rtrdid_o, rerror_o, rsrcid_o} =
      forward_head[RESPONSE_HEAD_W-1:1];

  // On a bus, an invalidation is also for each cache in its set of snoopers.
  localparam [SNOOPERS_W-1:0] ONE = 1;
  wire [SNOOPERS_W-1:0] snoopers = forward_head[FORWARD_HEAD_W-1-:SNOOPERS_W];
  wire is_snooper = `ATOMESH_BUS && (snoopers & ONE << srcid_i) != 0;

  wire [ID_W-1:0] addressee;
  assign invval_o = forward_present && is_inval && !taking_prio;
  assign {itag_o, irequester_o, ibank_o, ikind_o, iaddress_o, addressee} =
      forward_head[INVAL_HEAD_W-1:1];
  assign icache_o = is_snooper ? srcid_i : addressee;

  wire [SNOOP_RSP_HEAD_W-1:0] snoop_rsp_head = {ptag_i, pprize_i, pcache_i, pbank_i, pkind_i};
  wire [LINK_BITS-1:0] snoop_rsp_data;

  atomesh_cell_data #(.WIDTH(LINK_BITS)) u_snoop_rsp_data (
      .is_beat_i(pkind_i != `ATOMESH_SNOOP_RSP_WAITING),
      .beat_i   (pdata_i),
      .word_i   (pdata_i[31:0]),
      .data_o   (snoop_rsp_data)
  );

  atomesh_packetizer #(
      `ATOMESH_PASS_PARAMS,
      .FLIT_W(REPLY_FLIT_W),
      .HEAD_W(SNOOP_RSP_HEAD_W),
      .BODY_W(LINK_BITS)
  ) u_snoop_rsps (
      .clk_i       (clk_i),
      .rst_i       (rst_i),
      .valid_i     (repval_i),
      .ready_o     (repack_o),
      .node_i      (pbank_i),
      .head_i      (snoop_rsp_head),
      .has_body_i  (pdirty_i),
      .body_i      (snoop_rsp_data),
      .last_i      (peop_i),
      .flit_valid_o(reply_valid_o),
      .flit_ready_i(reply_ready_i),
      .flit_o      (reply_flit_o)
  );

  atomesh_vci_checker #(`ATOMESH_PASS_PARAMS) u_vci_rules (
      .clk_i    (clk_i),
      .rst_i    (rst_i),
      .cmdval_i (cmdval_i),
      .cmdack_i (cmdack_o),
      .address_i(address_i),
      .be_i     (be_i),
      .cmd_i    (cmd_i),
      .wdata_i  (wdata_i),
      .eop_i    (eop_i),
      .plen_i   (plen_i),
      .cons_i   (cons_i),
      .srcid_i  (srcid_i),
      .trdid_i  (trdid_i),
      .pktid_i  (pktid_i),
      .rspval_i (rspval_o),
      .rspack_i (rspack_i),
      .rdata_i  (rdata_o),
      .reop_i   (reop_o),
      .rerror_i (rerror_o),
      .rsrcid_i (rsrcid_o),
      .rtrdid_i (rtrdid_o),
      .rpktid_i (rpktid_o),
      .ranswer_i(ranswer_o)
  );

  // A packet has no fields for these signals, as the network carries only two kinds of burst.
  wire plain_burst = contig_i != cons_i && !wrap_i && !cfixed_i && !clen_i;
  wire whole_words = address_i[1:0] == 0 && plen_i[1:0] == 0 && !plen_i[7];
  `ATOMESH_ASSERT(!cmdval_i || plain_burst && whole_words,
                  "a command is not a burst of whole words")
endmodule

`default_nettype wire
