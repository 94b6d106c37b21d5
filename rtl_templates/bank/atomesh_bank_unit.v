// A bank as a unit of the mesh: network wrapper, controller and memory.
//
// No output depends on an input in the same cycle, and all the banks of a system are this module.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_bank_unit #(
    parameter INIT_BANK = -1  // starts with this bank's share of `--memory-init`
) (
    input  wire                                              clk_i,
    input  wire                                              rst_i,
    input  wire [                         `ATOMESH_ID_W-1:0] id_i,
    input  wire [                       `ATOMESH_TIME_W-1:0] now_i,
    output wire                                              ready_o,  // reset is over
    output wire [`ATOMESH_REST_W+`ATOMESH_BANK_REPORT_W-1:0] observe_o,

    // One link for each plane of the mesh
    input  wire                               request_valid_i,
    output wire                               request_ready_o,
    input  wire [`ATOMESH_REQUEST_FLIT_W-1:0] request_flit_i,
    output wire                               forward_valid_o,
    input  wire                               forward_ready_i,
    output wire [`ATOMESH_FORWARD_FLIT_W-1:0] forward_flit_o,
    input  wire                               reply_valid_i,
    output wire                               reply_ready_o,
    input  wire [  `ATOMESH_REPLY_FLIT_W-1:0] reply_flit_i
);
  wire wrapper_idle, cmdval, eop, contig, cons, wrap, cfixed, clen, rspack, invack, repval, pdirty;
  wire peop;
  wire [`ATOMESH_ADDR_W-1:0] address;
  wire [3:0] be;
  wire [1:0] cmd;
  wire [31:0] wdata, pdata;
  wire [7:0] plen;
  wire [`ATOMESH_ID_W-1:0] srcid, pbank, pcache;
  wire [`ATOMESH_TRDID_W-1:0] trdid;
  wire [`ATOMESH_PKTID_W-1:0] pktid;
  wire [`ATOMESH_PRIO_W-1:0] prio;
  wire [`ATOMESH_REPLY_W-1:0] pkind;

  wire bank_idle, bank_sleeping, cmdack, rspval, reop, rerror, invval, repack, entry_valid;
  wire entry_write, line_valid, line_write, line_burst, line_rready;
  wire [`ATOMESH_DELAY_W-1:0] bank_until;
  wire [31:0] rdata, line_wdata;
  wire [`ATOMESH_ID_W-1:0] rsrcid, ibank, icache, irequester;
  wire [`ATOMESH_TRDID_W-1:0] rtrdid;
  wire [`ATOMESH_PKTID_W-1:0] rpktid;
  wire [`ATOMESH_ANSWER_W-1:0] ranswer;
  wire [`ATOMESH_WADDR_W-1:0] iaddress;
  wire [`ATOMESH_INVAL_W-1:0] ikind;
  wire [`ATOMESH_BANK_LINE_W-1:0] entry_line, line;
  wire [`ATOMESH_ENTRY_W-1:0] entry_wdata;
  wire [3:0] line_word, line_be;

  wire memory_sleeping, entry_ready, entry_rvalid, line_ready, line_rvalid, line_rlast;
  wire [`ATOMESH_DELAY_W-1:0] memory_until;
  wire [`ATOMESH_ENTRY_W-1:0] entry_rdata;
  wire [31:0] line_rdata;

  atomesh_vci_target_wrapper u_wrapper (
      .clk_i          (clk_i),
      .rst_i          (rst_i),
      .idle_o         (wrapper_idle),
      .cmdval_o       (cmdval),
      .cmdack_i       (cmdack),
      .address_o      (address),
      .be_o           (be),
      .cmd_o          (cmd),
      .wdata_o        (wdata),
      .eop_o          (eop),
      .plen_o         (plen),
      .contig_o       (contig),
      .cons_o         (cons),
      .wrap_o         (wrap),
      .cfixed_o       (cfixed),
      .clen_o         (clen),
      .srcid_o        (srcid),
      .trdid_o        (trdid),
      .pktid_o        (pktid),
      .prio_o         (prio),
      .rspval_i       (rspval),
      .rspack_o       (rspack),
      .rdata_i        (rdata),
      .reop_i         (reop),
      .rerror_i       (rerror),
      .rsrcid_i       (rsrcid),
      .rtrdid_i       (rtrdid),
      .rpktid_i       (rpktid),
      .ranswer_i      (ranswer),
      .invval_i       (invval),
      .invack_o       (invack),
      .iaddress_i     (iaddress),
      .ikind_i        (ikind),
      .ibank_i        (ibank),
      .icache_i       (icache),
      .irequester_i   (irequester),
      .repval_o       (repval),
      .repack_i       (repack),
      .pkind_o        (pkind),
      .pbank_o        (pbank),
      .pcache_o       (pcache),
      .pdirty_o       (pdirty),
      .pdata_o        (pdata),
      .peop_o         (peop),
      .request_valid_i(request_valid_i),
      .request_ready_o(request_ready_o),
      .request_flit_i (request_flit_i),
      .forward_valid_o(forward_valid_o),
      .forward_ready_i(forward_ready_i),
      .forward_flit_o (forward_flit_o),
      .reply_valid_i  (reply_valid_i),
      .reply_ready_o  (reply_ready_o),
      .reply_flit_i   (reply_flit_i)
  );

  atomesh_vci_checker u_vci_rules (
      .clk_i    (clk_i),
      .rst_i    (rst_i),
      .cmdval_i (cmdval),
      .cmdack_i (cmdack),
      .address_i(address),
      .be_i     (be),
      .cmd_i    (cmd),
      .wdata_i  (wdata),
      .eop_i    (eop),
      .plen_i   (plen),
      .cons_i   (cons),
      .srcid_i  (srcid),
      .trdid_i  (trdid),
      .pktid_i  (pktid),
      .rspval_i (rspval),
      .rspack_i (rspack),
      .rdata_i  (rdata),
      .reop_i   (reop),
      .rerror_i (rerror),
      .rsrcid_i (rsrcid),
      .rtrdid_i (rtrdid),
      .rpktid_i (rpktid),
      .ranswer_i(ranswer)
  );

  atomesh_bank u_bank (
      .clk_i         (clk_i),
      .rst_i         (rst_i),
      .id_i          (id_i),
      .now_i         (now_i),
      .idle_o        (bank_idle),
      .sleeping_o    (bank_sleeping),
      .until_o       (bank_until),
      .report_o      (observe_o[`ATOMESH_REST_W+:`ATOMESH_BANK_REPORT_W]),
      .cmdval_i      (cmdval),
      .cmdack_o      (cmdack),
      .address_i     (address),
      .be_i          (be),
      .cmd_i         (cmd),
      .wdata_i       (wdata),
      .eop_i         (eop),
      .plen_i        (plen),
      .contig_i      (contig),
      .cons_i        (cons),
      .wrap_i        (wrap),
      .cfixed_i      (cfixed),
      .clen_i        (clen),
      .srcid_i       (srcid),
      .trdid_i       (trdid),
      .pktid_i       (pktid),
      .prio_i        (prio),
      .rspval_o      (rspval),
      .rspack_i      (rspack),
      .rdata_o       (rdata),
      .reop_o        (reop),
      .rerror_o      (rerror),
      .rsrcid_o      (rsrcid),
      .rtrdid_o      (rtrdid),
      .rpktid_o      (rpktid),
      .ranswer_o     (ranswer),
      .invval_o      (invval),
      .invack_i      (invack),
      .iaddress_o    (iaddress),
      .ikind_o       (ikind),
      .ibank_o       (ibank),
      .icache_o      (icache),
      .irequester_o  (irequester),
      .repval_i      (repval),
      .repack_o      (repack),
      .pkind_i       (pkind),
      .pbank_i       (pbank),
      .pcache_i      (pcache),
      .pdirty_i      (pdirty),
      .pdata_i       (pdata),
      .peop_i        (peop),
      .entry_valid_o (entry_valid),
      .entry_ready_i (entry_ready),
      .entry_write_o (entry_write),
      .entry_line_o  (entry_line),
      .entry_wdata_o (entry_wdata),
      .entry_rvalid_i(entry_rvalid),
      .entry_rdata_i (entry_rdata),
      .line_valid_o  (line_valid),
      .line_ready_i  (line_ready),
      .line_write_o  (line_write),
      .line_o        (line),
      .line_word_o   (line_word),
      .line_burst_o  (line_burst),
      .line_be_o     (line_be),
      .line_wdata_o  (line_wdata),
      .line_rvalid_i (line_rvalid),
      .line_rready_o (line_rready),
      .line_rdata_i  (line_rdata),
      .line_rlast_i  (line_rlast)
  );

  atomesh_bank_sram #(.INIT_BANK(INIT_BANK)) u_memory (
      .clk_i         (clk_i),
      .rst_i         (rst_i),
      .id_i          (id_i),
      .now_i         (now_i),
      .ready_o       (ready_o),
      .sleeping_o    (memory_sleeping),
      .until_o       (memory_until),
      .entry_valid_i (entry_valid),
      .entry_ready_o (entry_ready),
      .entry_write_i (entry_write),
      .entry_line_i  (entry_line),
      .entry_wdata_i (entry_wdata),
      .entry_rvalid_o(entry_rvalid),
      .entry_rdata_o (entry_rdata),
      .line_valid_i  (line_valid),
      .line_ready_o  (line_ready),
      .line_write_i  (line_write),
      .line_i        (line),
      .line_word_i   (line_word),
      .line_burst_i  (line_burst),
      .line_be_i     (line_be),
      .line_wdata_i  (line_wdata),
      .line_rvalid_o (line_rvalid),
      .line_rready_i (line_rready),
      .line_rdata_o  (line_rdata),
      .line_rlast_o  (line_rlast)
  );

  // While its memory sleeps, the controller only holds its request. There is room for one alarm.
  wire waits = memory_sleeping ? !bank_sleeping : bank_idle;

  assign observe_o[`ATOMESH_REST_IDLE]     = ready_o && wrapper_idle && waits;
  assign observe_o[`ATOMESH_REST_SLEEPING] = memory_sleeping || bank_sleeping;
  assign observe_o[`ATOMESH_REST_UNTIL]    = memory_sleeping ? memory_until : bank_until;
endmodule

`default_nettype wire
