// A cache as a unit of the network: the L1, its instruction cache if there is one, and their
// network wrapper.
//
// No output depends on an input in the same cycle. Every cache of a system is an instance of this
// module.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_l1_unit #(`ATOMESH_UNIT_PARAMS) (
    input  wire                                            clk_i,
    input  wire                                            rst_i,
    input  wire [                                ID_W-1:0] id_i,
    input  wire [                     `ATOMESH_TIME_W-1:0] now_i,
    output wire                                            ready_o,  // reset is over
    output wire [`ATOMESH_REST_W+`ATOMESH_L1_REPORT_W-1:0] observe_o,

    // The core port
    input  wire                         req_valid_i,
    output wire                         req_ready_o,
    input  wire [    `ATOMESH_OP_W-1:0] req_op_i,
    input  wire [                 31:0] req_address_i,
    input  wire [                  1:0] req_size_i,
    input  wire [                 63:0] req_wdata_i,
    input  wire                         req_uncached_i,
    input  wire                         req_resume_i,
    output wire                         rsp_valid_o,
    output wire [`ATOMESH_STATUS_W-1:0] rsp_status_o,
    output wire [                 63:0] rsp_rdata_o,
    output wire [ `ATOMESH_DEPTH_W-1:0] rsp_depth_o,
    output wire                         abort_o,
    output wire [ `ATOMESH_PHASE_W-1:0] phase_o,

`ifdef ATOMESH_HAS_ICACHE
    // The fetch port
    input  wire        fetch_valid_i,
    output wire        fetch_ready_o,
    input  wire [31:0] fetch_address_i,
    input  wire        fetch_fresh_i,
    output wire        fetch_answer_o,
    output wire        fetch_error_o,
    output wire [31:0] fetch_word_o,
`endif

`ifdef ATOMESH_HAS_AXI
    input wire memory_failed_i,  // some bank's `axi_error_o`
`endif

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
  wire cache_idle, cmdval, eop, contig, cons, wrap, cfixed, clen, rspack, invack, repval, pdirty;
  wire peop;
  wire [ADDR_W-1:0] address;
  wire [3:0] be;
  wire [1:0] cmd;
  wire [LINK_BITS-1:0] wdata, pdata;
  wire [7:0] plen;
  wire [ID_W-1:0] srcid, pbank, pcache;
  wire [SNOOP_TAG_W-1:0] itag, ptag;
  wire [`ATOMESH_TRDID_W-1:0] trdid;
  wire [`ATOMESH_PKTID_W-1:0] pktid;
  wire [`ATOMESH_PRIO_W-1:0] prio, iprio;
  wire [`ATOMESH_LOSER_INFO_W-1:0] pprize, rprize;
  wire [`ATOMESH_SNOOP_RSP_W-1:0] pkind;

  wire wrapper_idle, cmdack, rspval, reop, rerror, invval, repack;
  wire [LINK_BITS-1:0] rdata;
  wire [ID_W-1:0] rsrcid, ibank, icache, irequester;
  wire [`ATOMESH_TRDID_W-1:0] rtrdid;
  wire [`ATOMESH_PKTID_W-1:0] rpktid;
  wire [`ATOMESH_RESPONSE_W-1:0] ranswer;
  wire [WADDR_W-1:0] iaddress;
  wire [`ATOMESH_INVAL_W-1:0] ikind;

  // The data cache's end of the VCI port, which it may share with the instruction cache
  wire cache_ready, data_cmdval, data_cmdack, data_eop, data_contig, data_cons;
  wire data_rspval, data_rspack;
  wire [ADDR_W-1:0] data_address;
  wire [3:0] data_be;
  wire [1:0] data_cmd;
  wire [LINK_BITS-1:0] data_wdata;
  wire [7:0] data_plen;
  wire [`ATOMESH_TRDID_W-1:0] data_trdid;
  wire [`ATOMESH_PKTID_W-1:0] data_pktid;
  wire [`ATOMESH_PRIO_W-1:0] data_prio;

  // The caches' ends of the core port and the fetch port
  wire memory_failed, cache_req_valid, cache_req_ready, cache_rsp_valid, cache_abort;
  wire [`ATOMESH_STATUS_W-1:0] cache_status;

`ifdef ATOMESH_HAS_AXI
  reg memory_failed_q;
  always @(posedge clk_i) memory_failed_q <= !rst_i && memory_failed_i;
  assign memory_failed = memory_failed_q;
`else
  assign memory_failed = 1'b0;
`endif

  atomesh_fail_stop u_stop_requests (
      .clk_i            (clk_i),
      .rst_i            (rst_i),
      .failed_i         (memory_failed),
      .req_valid_i      (req_valid_i),
      .req_ready_o      (req_ready_o),
      .rsp_valid_o      (rsp_valid_o),
      .cache_req_valid_o(cache_req_valid),
      .cache_req_ready_i(cache_req_ready),
      .cache_rsp_valid_i(cache_rsp_valid)
  );

  assign rsp_status_o = memory_failed ? `ATOMESH_STATUS_ERROR_MEMORY : cache_status;
  assign abort_o      = cache_abort && !memory_failed;

  atomesh_l1 #(`ATOMESH_PASS_PARAMS) u_cache (
      .clk_i         (clk_i),
      .rst_i         (rst_i),
      .id_i          (id_i),
      .now_i         (now_i),
      .ready_o       (cache_ready),
      .idle_o        (cache_idle),
      .sleeping_o    (observe_o[`ATOMESH_REST_SLEEPING]),
      .wake_time_o   (observe_o[`ATOMESH_REST_UNTIL]),
      .report_o      (observe_o[`ATOMESH_REST_W+:`ATOMESH_L1_REPORT_W]),
      .req_valid_i   (cache_req_valid),
      .req_ready_o   (cache_req_ready),
      .req_op_i      (req_op_i),
      .req_address_i (req_address_i),
      .req_size_i    (req_size_i),
      .req_wdata_i   (req_wdata_i),
      .req_uncached_i(req_uncached_i),
      .req_resume_i  (req_resume_i),
      .rsp_valid_o   (cache_rsp_valid),
      .rsp_status_o  (cache_status),
      .rsp_rdata_o   (rsp_rdata_o),
      .rsp_depth_o   (rsp_depth_o),
      .abort_o       (cache_abort),
      .phase_o       (phase_o),
      .cmdval_o      (data_cmdval),
      .cmdack_i      (data_cmdack),
      .address_o     (data_address),
      .be_o          (data_be),
      .cmd_o         (data_cmd),
      .wdata_o       (data_wdata),
      .eop_o         (data_eop),
      .plen_o        (data_plen),
      .contig_o      (data_contig),
      .cons_o        (data_cons),
      .wrap_o        (wrap),
      .cfixed_o      (cfixed),
      .clen_o        (clen),
      .srcid_o       (srcid),
      .trdid_o       (data_trdid),
      .pktid_o       (data_pktid),
      .prio_o        (data_prio),
      .rspval_i      (data_rspval),
      .rspack_o      (data_rspack),
      .rdata_i       (rdata),
      .reop_i        (reop),
      .rerror_i      (rerror),
      .rsrcid_i      (rsrcid),
      .rtrdid_i      (rtrdid),
      .rpktid_i      (rpktid),
      .ranswer_i     (ranswer),
      .rprize_i      (rprize),
      .invval_i      (invval),
      .invack_o      (invack),
      .iaddress_i    (iaddress),
      .ikind_i       (ikind),
      .ibank_i       (ibank),
      .itag_i        (itag),
      .icache_i      (icache),
      .irequester_i  (irequester),
      .iprio_i       (iprio),
      .repval_o      (repval),
      .repack_i      (repack),
      .pkind_o       (pkind),
      .pbank_o       (pbank),
      .ptag_o        (ptag),
      .pcache_o      (pcache),
      .pprize_o      (pprize),
      .pdirty_o      (pdirty),
      .pdata_o       (pdata),
      .peop_o        (peop)
  );

`ifdef ATOMESH_HAS_ICACHE
  wire icache_ready, icache_idle, icache_miss_valid, icache_miss_ready;
  wire icache_fill_valid, icache_miss_retry, cache_fetch_valid;
  wire cache_fetch_ready, cache_fetch_rsp_valid, cache_fetch_error;
  wire [WADDR_W-1:0] icache_miss_address;

  atomesh_fail_stop u_stop_fetches (
      .clk_i            (clk_i),
      .rst_i            (rst_i),
      .failed_i         (memory_failed),
      .req_valid_i      (fetch_valid_i),
      .req_ready_o      (fetch_ready_o),
      .rsp_valid_o      (fetch_answer_o),
      .cache_req_valid_o(cache_fetch_valid),
      .cache_req_ready_i(cache_fetch_ready),
      .cache_rsp_valid_i(cache_fetch_rsp_valid)
  );

  assign fetch_error_o = cache_fetch_error || memory_failed;

  atomesh_icache #(`ATOMESH_PASS_PARAMS) u_icache (
      .clk_i          (clk_i),
      .rst_i          (rst_i),
      .ready_o        (icache_ready),
      .idle_o         (icache_idle),
      .fetch_valid_i  (cache_fetch_valid),
      .fetch_ready_o  (cache_fetch_ready),
      .fetch_address_i(fetch_address_i),
      .fetch_fresh_i  (fetch_fresh_i),
      .fetch_answer_o (cache_fetch_rsp_valid),
      .fetch_error_o  (cache_fetch_error),
      .fetch_word_o   (fetch_word_o),
      .miss_valid_o   (icache_miss_valid),
      .miss_ready_i   (icache_miss_ready),
      .miss_address_o (icache_miss_address),
      .fill_valid_i   (icache_fill_valid),
      .fill_data_i    (rdata),
      .miss_retry_i   (icache_miss_retry)
  );

  atomesh_icache_mux #(`ATOMESH_PASS_PARAMS) u_icache_mux (
      .clk_i         (clk_i),
      .rst_i         (rst_i),
      .miss_valid_i  (icache_miss_valid),
      .miss_ready_o  (icache_miss_ready),
      .miss_address_i(icache_miss_address),
      .fill_valid_o  (icache_fill_valid),
      .miss_retry_o  (icache_miss_retry),
      .data_cmdval_i (data_cmdval),
      .data_cmdack_o (data_cmdack),
      .data_address_i(data_address),
      .data_be_i     (data_be),
      .data_cmd_i    (data_cmd),
      .data_wdata_i  (data_wdata),
      .data_eop_i    (data_eop),
      .data_plen_i   (data_plen),
      .data_cons_i   (data_cons),
      .data_trdid_i  (data_trdid),
      .data_pktid_i  (data_pktid),
      .data_prio_i   (data_prio),
      .data_rspval_o (data_rspval),
      .data_rspack_i (data_rspack),
      .cmdval_o      (cmdval),
      .cmdack_i      (cmdack),
      .address_o     (address),
      .be_o          (be),
      .cmd_o         (cmd),
      .wdata_o       (wdata),
      .eop_o         (eop),
      .plen_o        (plen),
      .cons_o        (cons),
      .trdid_o       (trdid),
      .pktid_o       (pktid),
      .prio_o        (prio),
      .rspval_i      (rspval),
      .rspack_o      (rspack),
      .rpktid_i      (rpktid),
      .ranswer_i     (ranswer)
  );

  assign contig = !cons;
  wire unused_contig = data_contig;
`else
  wire icache_ready = 1'b1, icache_idle = 1'b1;

  assign cmdval      = data_cmdval;
  assign address     = data_address;
  assign be          = data_be;
  assign cmd         = data_cmd;
  assign wdata       = data_wdata;
  assign eop         = data_eop;
  assign plen        = data_plen;
  assign contig      = data_contig;
  assign cons        = data_cons;
  assign trdid       = data_trdid;
  assign pktid       = data_pktid;
  assign prio        = data_prio;
  assign data_cmdack = cmdack;
  assign data_rspval = rspval;
  assign rspack      = data_rspack;
`endif

  atomesh_vci_initiator_wrapper #(`ATOMESH_PASS_PARAMS) u_wrapper (
      .clk_i          (clk_i),
      .rst_i          (rst_i),
      .idle_o         (wrapper_idle),
      .cmdval_i       (cmdval),
      .cmdack_o       (cmdack),
      .address_i      (address),
      .be_i           (be),
      .cmd_i          (cmd),
      .wdata_i        (wdata),
      .eop_i          (eop),
      .plen_i         (plen),
      .contig_i       (contig),
      .cons_i         (cons),
      .wrap_i         (wrap),
      .cfixed_i       (cfixed),
      .clen_i         (clen),
      .srcid_i        (srcid),
      .trdid_i        (trdid),
      .pktid_i        (pktid),
      .prio_i         (prio),
      .rspval_o       (rspval),
      .rspack_i       (rspack),
      .rdata_o        (rdata),
      .reop_o         (reop),
      .rerror_o       (rerror),
      .rsrcid_o       (rsrcid),
      .rtrdid_o       (rtrdid),
      .rpktid_o       (rpktid),
      .ranswer_o      (ranswer),
      .rprize_o       (rprize),
      .invval_o       (invval),
      .invack_i       (invack),
      .iaddress_o     (iaddress),
      .ikind_o        (ikind),
      .ibank_o        (ibank),
      .itag_o         (itag),
      .icache_o       (icache),
      .irequester_o   (irequester),
      .iprio_o        (iprio),
      .repval_i       (repval),
      .repack_o       (repack),
      .pkind_i        (pkind),
      .pbank_i        (pbank),
      .ptag_i         (ptag),
      .pcache_i       (pcache),
      .pprize_i       (pprize),
      .pdirty_i       (pdirty),
      .pdata_i        (pdata),
      .peop_i         (peop),
      .request_valid_o(request_valid_o),
      .request_ready_i(request_ready_i),
      .request_flit_o (request_flit_o),
      .forward_valid_i(forward_valid_i),
      .forward_ready_o(forward_ready_o),
      .forward_flit_i (forward_flit_i),
      .reply_valid_o  (reply_valid_o),
      .reply_ready_i  (reply_ready_i),
      .reply_flit_o   (reply_flit_o)
  );

  assign ready_o = cache_ready && icache_ready;
  assign observe_o[`ATOMESH_REST_IDLE] = cache_idle && icache_idle && wrapper_idle;
endmodule

`default_nettype wire
