// The L1's end of the core port. It holds the one outstanding request, and responds to it.
//
// Requests that need no line complete here: errors, aborts, fences, transaction operations, and
// accesses that the write buffer can take or forward to. Any other request asks for lookups until a
// row of the table performs it. An eight-byte access is two lookups in consecutive cycles.
// A release is looked up only if it could free a line. Otherwise it completes as `membar` does.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_l1_core_port #(`ATOMESH_UNIT_PARAMS) (
    input wire clk_i,
    input wire rst_i,
    input wire init_done_i,  // reset is over

    input  wire                         req_valid_i,
    output wire                         req_ready_o,
    input  wire [    `ATOMESH_OP_W-1:0] req_op_i,
    input  wire [                 31:0] req_address_i,
    input  wire [                  1:0] req_size_i,
    input  wire [                 63:0] req_wdata_i,
    input  wire                         req_uncached_i,
    input  wire                         req_resume_i,
    output reg                          rsp_valid_o,
    output reg  [`ATOMESH_STATUS_W-1:0] rsp_status_o,
    output wire [                 63:0] rsp_rdata_o,

    // The outstanding request
    output reg                      pending_o,
    output reg  [`ATOMESH_OP_W-1:0] op_o,
    output reg  [      WADDR_W-1:0] address_o,
    output reg  [              3:0] be_o,
    output reg  [             63:0] wdata_o,
    output reg                      operand_fits_o,  // it is in range as a log's address or size
    output wire                     first_half_o,    // of an eight-byte access
    output wire                     is_load_o,
    output wire                     is_release_o,    // one that needs a lookup
    output wire                     bufferable_o,    // a store that may use the write buffer

    // Lookups
    output wire        lookup_req_o,
    input  wire        access_performed_i,
    input  wire        action_buffer_i,
    input  wire        action_refuse_i,
    input  wire        action_respond_i,
    input  wire [31:0] load_data_i,
    input  wire        reservation_valid_i,
    input  wire        sc_refused_i,  // by a bank

    // The write buffer
    input  wire        wbuf_empty_i,
    input  wire        wbuf_full_i,
    input  wire        wbuf_hit_i,      // it has a store to this word
    input  wire        wbuf_forward_i,  // it supplies all the load's bytes in this cycle
    input  wire [31:0] wbuf_data_i,
    output wire        wbuf_push_o,

    // The transaction
    input  wire                         in_tx_i,
    input  wire                         tx_may_release_i,
    input  wire                         tx_doomed_i,         // until the abort is acknowledged
    input  wire                         tx_rolled_back_i,
    input  wire [`ATOMESH_STATUS_W-1:0] tx_abort_cause_i,
    output wire                         abort_reported_o,    // the response reports the abort
    input  wire                         abort_unreported_i,  // it cannot be acknowledged yet
    output wire                         tx_resume_o,
    output wire                         control_req_o,       // the request is not a memory access
    input  wire                         control_done_i,
    input  wire [`ATOMESH_STATUS_W-1:0] control_status_i,

    // Serial mode
    input  wire tx_escalating_i,   // the access waits while the transaction becomes irrevocable
    input  wire serial_hold_i,
    output wire serial_blocked_o,  // the access waits for the end of the serial round
    output wire quiescent_o,       // no access from before the round is outstanding

    // Devices
    output wire        device_req_o,
    output reg  [29:0] device_address_o,
    input  wire        device_rsp_valid_i,
    input  wire        device_error_i
);
  // ---------------------------------------------------------------- Request

  reg [3:0] req_be;
  reg req_is_access, req_size_legal, req_aligned;

  always @* begin
    req_is_access = 1'b1;
    case (req_op_i)
      `ATOMESH_OP_LD, `ATOMESH_OP_ST: req_size_legal = req_size_i != 2'd3 || LINE_WORDS > 1;
      `ATOMESH_OP_LDSTUB:             req_size_legal = req_size_i == 2'd0;
      `ATOMESH_OP_SWAP, `ATOMESH_OP_CAS, `ATOMESH_OP_FETCHADD, `ATOMESH_OP_LL, `ATOMESH_OP_SC:
        req_size_legal = req_size_i == 2'd2;
      default: {req_is_access, req_size_legal} = 2'b00;
    endcase
    case (req_size_i)
      2'd0:    {req_be, req_aligned} = {4'b1000 >> req_address_i[1:0], 1'b1};
      2'd1:    {req_be, req_aligned} = {4'b1100 >> req_address_i[1:0], !req_address_i[0]};
      2'd2:    {req_be, req_aligned} = {4'b1111, req_address_i[1:0] == 0};
      default: {req_be, req_aligned} = {4'b1111, req_address_i[2:0] == 0};
    endcase
  end

  // A device supports only simple accesses: loads and stores of at most one word.
  wire req_is_simple = (req_op_i == `ATOMESH_OP_LD || req_op_i == `ATOMESH_OP_ST)
                    && req_size_i != 2'd3;
  wire req_in_memory = req_address_i[31:2] < MEMORY_WORDS[29:0];

  wire req_cached = !(`ATOMESH_DEVICES && req_uncached_i);
  wire req_misaligned = !req_size_legal || !req_aligned;
  wire req_unmapped = req_uncached_i ? !(`ATOMESH_DEVICES && req_is_simple) : !req_in_memory;

  // Decode as much as possible before the register, as the response may be due in the next cycle.
  reg is_access_q, is_double_q, misaligned_q, bad_address_q, resume_q, uncached_q;
  reg simple_load_q, simple_store_q;  // to memory, not to a device
  reg is_sc_q, is_validate_q;
  reg is_release_q;                   // of a line that the cache could hold
  reg after_hold_q;                   // the request was accepted during this serial round
  reg second_half_q;                  // the first half of an eight-byte access is done

  assign req_ready_o = init_done_i && (!pending_o || rsp_valid_o);

  always @(posedge clk_i) begin
    if (rst_i) pending_o <= 1'b0;
    else if (req_ready_o) pending_o <= req_valid_i;

    second_half_q <= !rst_i && access_performed_i && first_half_o;
    after_hold_q  <= !rst_i && serial_hold_i && (after_hold_q || req_ready_o);
    if (tx_resume_o) resume_q <= 1'b0;

    if (req_ready_o) begin
      op_o             <= req_op_i;
      address_o        <= req_address_i[ADDR_W-1:2];
      device_address_o <= req_address_i[31:2];
      be_o             <= req_be;
      wdata_o          <= req_wdata_i;
      operand_fits_o   <= req_wdata_i[31:2] <= END_WORDS[29:0];
      is_access_q      <= req_is_access;
      is_double_q      <= req_size_i == 2'd3 && req_op_i != `ATOMESH_OP_RELEASE;
      simple_load_q    <= req_is_simple && req_cached && req_op_i == `ATOMESH_OP_LD;
      simple_store_q   <= req_is_simple && req_cached && req_op_i == `ATOMESH_OP_ST;
      is_sc_q          <= req_op_i == `ATOMESH_OP_SC;
      is_validate_q    <= req_op_i == `ATOMESH_OP_VALIDATE;
      is_release_q     <= req_op_i == `ATOMESH_OP_RELEASE && req_in_memory && !req_uncached_i;
      uncached_q       <= req_uncached_i;
      misaligned_q     <= req_misaligned;
      bad_address_q    <= req_is_access && (req_misaligned || req_unmapped);
      resume_q         <= req_resume_i && tx_doomed_i;
    end
  end

  // ---------------------------------------------------------------- Response

  wire is_device = `ATOMESH_DEVICES && uncached_q;

  assign first_half_o = is_double_q && !second_half_q;
  assign is_load_o    = op_o == `ATOMESH_OP_LD || op_o == `ATOMESH_OP_LL;
  assign is_release_o = is_release_q && tx_may_release_i;
  assign bufferable_o = WRITE_BUFFER > 0 && simple_store_q && !in_tx_i;

  // A request that resumes a parent transaction waits one cycle, in case the parent is doomed
  // meanwhile.
  wire resume_allowed = resume_q && !abort_unreported_i;
  assign tx_resume_o      = pending_o && tx_rolled_back_i && resume_allowed;
  assign abort_reported_o = pending_o && tx_rolled_back_i && !resume_allowed;
  wire request_live = pending_o && (!tx_doomed_i || tx_resume_o && !(`ATOMESH_NESTS && in_tx_i));

  assign serial_blocked_o = is_access_q && after_hold_q && serial_hold_i && !in_tx_i;
  assign quiescent_o      = !(pending_o && is_access_q) || after_hold_q;

  // Everything but a simple load, a simple store and `validate` waits for the write buffer.
  wire may_issue = request_live && !bad_address_q && !serial_blocked_o && !tx_escalating_i
                && (wbuf_empty_i || simple_load_q || simple_store_q || is_validate_q);

  wire store_to_wbuf = simple_store_q && !wbuf_empty_i;
  wire load_hits_wbuf = simple_load_q && wbuf_hit_i;
  wire sc_fails = is_sc_q && !reservation_valid_i;

  assign lookup_req_o  = may_issue && is_access_q
                      && !(is_device || store_to_wbuf || load_hits_wbuf || sc_fails)
                      || may_issue && is_release_o;
  assign device_req_o  = may_issue && is_access_q && is_device;
  assign wbuf_push_o   = may_issue && store_to_wbuf && !wbuf_full_i || action_buffer_i;
  assign control_req_o = may_issue && !is_access_q && !is_release_o;

  always @* begin
    rsp_valid_o  = 1'b1;
    rsp_status_o = tx_doomed_i && !request_live ? tx_abort_cause_i : `ATOMESH_STATUS_OK;
    if (request_live && bad_address_q)
      rsp_status_o = misaligned_q ? `ATOMESH_STATUS_ERROR_ALIGNMENT : `ATOMESH_STATUS_ERROR_ADDRESS;
    else if (control_req_o) {rsp_valid_o, rsp_status_o} = {control_done_i, control_status_i};
    else if (action_refuse_i) rsp_status_o = `ATOMESH_STATUS_ERROR_OPEN;
    else if (device_rsp_valid_i)
      rsp_status_o = device_error_i ? `ATOMESH_STATUS_ERROR_DEVICE : `ATOMESH_STATUS_OK;
    else
      rsp_valid_o = abort_reported_o || access_performed_i && !first_half_o || wbuf_push_o
                 || action_respond_i || may_issue && (sc_fails || load_hits_wbuf && wbuf_forward_i);
  end

  reg [31:0] first_word_q;
  always @(posedge clk_i) first_word_q <= load_data_i;

  assign rsp_rdata_o = {first_word_q,
                        is_sc_q ? {31'b0, sc_fails || sc_refused_i}
                        : load_hits_wbuf ? wbuf_data_i : load_data_i};

  `ATOMESH_ASSERT(!second_half_q || access_performed_i, "an eight-byte access was split")
endmodule

`default_nettype wire
