// Connects a bank's extended VCI port to the three planes of the network.
//
// Responses and invalidations share the forward plane. The bank must offer only one of them at a
// time.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_vci_target_wrapper #(`ATOMESH_UNIT_PARAMS) (
    input  wire clk_i,
    input  wire rst_i,
    output wire idle_o,  // nothing changes here until the bank accepts a cell

    // VCI command
    output wire                        cmdval_o,
    input  wire                        cmdack_i,
    output wire [          ADDR_W-1:0] address_o,
    output wire [                 3:0] be_o,
    output wire [                 1:0] cmd_o,
    output wire [       LINK_BITS-1:0] wdata_o,
    output wire                        eop_o,
    output wire [                 7:0] plen_o,
    output wire                        contig_o,
    output wire                        cons_o,
    output wire                        wrap_o,
    output wire                        cfixed_o,
    output wire                        clen_o,
    output wire [            ID_W-1:0] srcid_o,
    output wire [`ATOMESH_TRDID_W-1:0] trdid_o,
    output wire [`ATOMESH_PKTID_W-1:0] pktid_o,
    output wire [ `ATOMESH_PRIO_W-1:0] prio_o,

    // VCI response
    input  wire                             rspval_i,
    output wire                             rspack_o,
    input  wire [            LINK_BITS-1:0] rdata_i,
    input  wire                             reop_i,
    input  wire                             rerror_i,
    input  wire [                 ID_W-1:0] rsrcid_i,
    input  wire [     `ATOMESH_TRDID_W-1:0] rtrdid_i,
    input  wire [     `ATOMESH_PKTID_W-1:0] rpktid_i,
    input  wire [  `ATOMESH_RESPONSE_W-1:0] ranswer_i,
    input  wire [`ATOMESH_LOSER_INFO_W-1:0] rprize_i,

    // Invalidation
    input  wire                        invval_i,
    output wire                        invack_o,
    input  wire [         WADDR_W-1:0] iaddress_i,
    input  wire [`ATOMESH_INVAL_W-1:0] ikind_i,
    input  wire [            ID_W-1:0] ibank_i,
    input  wire [     SNOOP_TAG_W-1:0] itag_i,
    input  wire [            ID_W-1:0] icache_i,
    input  wire [      SNOOPERS_W-1:0] isnoopers_i,
    input  wire [            ID_W-1:0] irequester_i,
    input  wire [ `ATOMESH_PRIO_W-1:0] iprio_i,

    // Snoop response
    output wire                             repval_o,
    input  wire                             repack_i,
    output wire [ `ATOMESH_SNOOP_RSP_W-1:0] pkind_o,
    output wire [                 ID_W-1:0] pbank_o,
    output wire [          SNOOP_TAG_W-1:0] ptag_o,
    output wire [                 ID_W-1:0] pcache_o,
    output wire [`ATOMESH_LOSER_INFO_W-1:0] pprize_o,
    output wire                             pdirty_o,
    output wire [            LINK_BITS-1:0] pdata_o,
    output wire                             peop_o,

    // One link for each plane of the network
    input  wire                      request_valid_i,
    output wire                      request_ready_o,
    input  wire [REQUEST_FLIT_W-1:0] request_flit_i,
    output wire                      forward_valid_o,
    input  wire                      forward_ready_i,
    output wire [FORWARD_FLIT_W-1:0] forward_flit_o,
    input  wire                      reply_valid_i,
    output wire                      reply_ready_o,
    input  wire [  REPLY_FLIT_W-1:0] reply_flit_i
);
  wire [COMMAND_HEAD_W-1:0] command_head;
  wire [3:0] body_be;
  wire command_present, has_body, taking_command, taking_prio;

  atomesh_depacketizer #(
      `ATOMESH_PASS_PARAMS,
      .FLIT_W(REQUEST_FLIT_W),
      .HEAD_W(COMMAND_HEAD_W),
      .BODY_W(4 + LINK_BITS)
  ) u_commands (
      .clk_i        (clk_i),
      .rst_i        (rst_i),
      .flit_valid_i (request_valid_i),
      .flit_ready_o (request_ready_o),
      .flit_i       (request_flit_i),
      .valid_o      (command_present),
      .ready_i      (cmdack_i || taking_prio),
      .head_o       (command_head),
      .has_body_o   (has_body),
      .body_o       ({body_be, wdata_o}),
      .last_o       (eop_o),
      .taking_head_o(taking_command)
  );

  atomesh_priority_joiner u_joiner (
      .clk_i   (clk_i),
      .valid_i (command_present && has_body && cmd_o == `ATOMESH_CMD_READ),
      .word_i  (wdata_o[31:0]),
      .last_i  (eop_o),
      .taking_o(taking_prio),
      .prio_o  (prio_o)
  );

  assign cmdval_o = command_present && !taking_prio;

  // The head has the first cell's address. A burst never leaves its line.
  reg [3:0] offset_q;  // in words
  wire [3:0] cell_words = `ATOMESH_COMMAND_HAS_LINE(pktid_o) ? BEAT_WORDS[3:0] : 4'd1;
  wire [WADDR_W-1:0] first_address;
  wire [4:0] words;

  always @(posedge clk_i) begin
    if (rst_i) offset_q <= 4'd0;
    else if (cmdval_o && cmdack_i && contig_o) offset_q <= eop_o ? 4'd0 : offset_q + cell_words;
  end

  assign address_o = {`ATOMESH_WORD_OF_LINE(first_address, first_address[3:0] + offset_q), 2'b00};
  assign be_o = has_body ? body_be : 4'hf;
  assign plen_o = {1'b0, words, 2'b00};
  assign {pktid_o, trdid_o, srcid_o, words, cmd_o, cons_o, first_address} = command_head;
  assign {contig_o, wrap_o, cfixed_o, clen_o} = {!cons_o, 3'b000};

  reg [FORWARD_HEAD_W-1:0] forward_head;
  always @* begin
    forward_head = 0;
    if (invval_i) begin
      forward_head[INVAL_HEAD_W-1:0] =
          {itag_i, irequester_i, ibank_i, ikind_i, iaddress_i, icache_i, 1'b1};
      if (`ATOMESH_BUS) forward_head[FORWARD_HEAD_W-1-:SNOOPERS_W] = isnoopers_i;
    end else begin
      forward_head[RESPONSE_HEAD_W-1:1] =
          {rprize_i, ranswer_i, rpktid_i, rtrdid_i, rerror_i, rsrcid_i};
    end
  end

  // An invalidation carries its requester's conflict metadata.
  wire sends_prio = `ATOMESH_POLICY_MODULE && invval_i && iprio_i != 0;
  wire forward_sent, prio_last;
  wire [31:0] prio_word;

  atomesh_priority_splitter u_splitter (
      .clk_i (clk_i),
      .rst_i (rst_i),
      .prio_i(iprio_i),
      .sent_i(sends_prio && forward_sent),
      .word_o(prio_word),
      .last_o(prio_last)
  );

  assign rspack_o = forward_sent;
  assign invack_o = forward_sent && prio_last;

  wire [LINK_BITS-1:0] forward_data;

  atomesh_cell_data #(.WIDTH(LINK_BITS)) u_forward_data (
      .is_beat_i(!invval_i && `ATOMESH_RESPONSE_HAS_LINE(ranswer_i)),
      .beat_i   (rdata_i),
      .word_i   (sends_prio ? prio_word : rdata_i[31:0]),
      .data_o   (forward_data)
  );

  atomesh_packetizer #(
      `ATOMESH_PASS_PARAMS,
      .FLIT_W(FORWARD_FLIT_W),
      .HEAD_W(FORWARD_HEAD_W),
      .BODY_W(LINK_BITS)
  ) u_forward (
      .clk_i       (clk_i),
      .rst_i       (rst_i),
      .valid_i     (rspval_i || invval_i),
      .ready_o     (forward_sent),
      .node_i      (forward_head[ID_W:1]),
      .head_i      (forward_head),
      .has_body_i  (sends_prio || !invval_i && `ATOMESH_RESPONSE_HAS_DATA(ranswer_i)),
      .body_i      (forward_data),
      .last_i      (sends_prio ? prio_last : reop_i),
      .flit_valid_o(forward_valid_o),
      .flit_ready_i(forward_ready_i),
      .flit_o      (forward_flit_o)
  );

  wire [SNOOP_RSP_HEAD_W-1:0] snoop_rsp_head;
  wire taking_snoop_rsp;

  atomesh_depacketizer #(
      `ATOMESH_PASS_PARAMS,
      .FLIT_W(REPLY_FLIT_W),
      .HEAD_W(SNOOP_RSP_HEAD_W),
      .BODY_W(LINK_BITS)
  ) u_snoop_rsps (
      .clk_i        (clk_i),
      .rst_i        (rst_i),
      .flit_valid_i (reply_valid_i),
      .flit_ready_o (reply_ready_o),
      .flit_i       (reply_flit_i),
      .valid_o      (repval_o),
      .ready_i      (repack_i),
      .head_o       (snoop_rsp_head),
      .has_body_o   (pdirty_o),
      .body_o       (pdata_o),
      .last_o       (peop_o),
      .taking_head_o(taking_snoop_rsp)
  );

  assign {ptag_o, pprize_o, pcache_o, pbank_o, pkind_o} = snoop_rsp_head;

  assign idle_o = !taking_command && !taking_prio && !taking_snoop_rsp;

  atomesh_vci_checker #(`ATOMESH_PASS_PARAMS) u_vci_rules (
      .clk_i    (clk_i),
      .rst_i    (rst_i),
      .cmdval_i (cmdval_o),
      .cmdack_i (cmdack_i),
      .address_i(address_o),
      .be_i     (be_o),
      .cmd_i    (cmd_o),
      .wdata_i  (wdata_o),
      .eop_i    (eop_o),
      .plen_i   (plen_o),
      .cons_i   (cons_o),
      .srcid_i  (srcid_o),
      .trdid_i  (trdid_o),
      .pktid_i  (pktid_o),
      .rspval_i (rspval_i),
      .rspack_i (rspack_o),
      .rdata_i  (rdata_i),
      .reop_i   (reop_i),
      .rerror_i (rerror_i),
      .rsrcid_i (rsrcid_i),
      .rtrdid_i (rtrdid_i),
      .rpktid_i (rpktid_i),
      .ranswer_i(ranswer_i)
  );

  `ATOMESH_ASSERT(!(rspval_i && invval_i), "a response and an invalidation are offered together")
endmodule

`default_nettype wire
