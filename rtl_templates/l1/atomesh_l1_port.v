// The cache's end of the core port: holds the one outstanding request, and answers it.
//
// Whatever needs no line is settled here: errors, aborts, fences, the transaction operations, and
// accesses that the write buffer can take or serve. The rest asks for lookups until a row of the
// table performs it. An eight-byte access is two lookups in consecutive cycles.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_l1_port #(`ATOMESH_UNIT_PARAMS) (
    input  wire clk_i,
    input  wire rst_i,
    input  wire ready_i,  // reset is over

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

    // The request that is held
    output reg                         pending_o,
    output reg  [   `ATOMESH_OP_W-1:0] op_o,
    output reg  [WADDR_W-1:0] address_o,
    output reg  [                 3:0] be_o,
    output reg  [                63:0] wdata_o,
    output reg                         operand_fits_o,  // as a place or size of a log
    output wire                        first_half_o,    // of an eight-byte access
    output wire                        reads_only_o,
    output wire                        bufferable_o,    // a store that may use the write buffer

    // Lookups
    output wire        wants_lookup_o,
    input  wire        performed_i,
    input  wire        buffer_it_i,
    input  wire        refuse_it_i,
    input  wire [31:0] word_i,
    input  wire        reserved_i,
    input  wire        sc_refused_i,  // by a bank

    // The write buffer
    input  wire        buffer_empty_i,
    input  wire        buffer_full_i,
    input  wire        buffer_holds_i,   // a store to this word
    input  wire        buffer_serves_i,  // all the bytes asked for, in this cycle
    input  wire [31:0] buffer_word_i,
    output wire        push_o,

    // The transaction
    input  wire                         in_tx_i,
    input  wire                         doomed_i,   // until the abort is acknowledged
    input  wire                         rolled_back_i,
    input  wire [`ATOMESH_STATUS_W-1:0] cause_i,
    output wire                         told_o,     // the abort is answered
    input  wire                         untold_i,   // it cannot be acknowledged before that
    output wire                         resume_o,
    output wire                         control_o,  // an operation for the transaction waits
    input  wire                         control_done_i,
    input  wire [`ATOMESH_STATUS_W-1:0] control_status_i,

    // Serial mode
    input  wire sealing_i,  // the transaction becomes irrevocable before its access goes on
    input  wire hold_i,
    output wire held_o,     // an access waits until the round is over
    output wire quiet_o,    // no other is outstanding

    // Devices
    output wire        wants_device_o,
    output reg  [29:0] device_address_o,
    input  wire        device_answered_i,
    input  wire        device_error_i
);
  // ---------------------------------------------------------------- Taking a request

  reg [3:0] be;
  reg is_access, size_allowed, aligned;

  always @* begin
    is_access = 1'b1;
    case (req_op_i)
      `ATOMESH_OP_LD, `ATOMESH_OP_ST: size_allowed = req_size_i != 2'd3 || LINE_WORDS > 1;
      `ATOMESH_OP_LDSTUB:             size_allowed = req_size_i == 2'd0;
      `ATOMESH_OP_SWAP, `ATOMESH_OP_CAS, `ATOMESH_OP_FETCHADD, `ATOMESH_OP_LL, `ATOMESH_OP_SC:
                                      size_allowed = req_size_i == 2'd2;
      default:                        {is_access, size_allowed} = 2'b00;
    endcase
    case (req_size_i)
      2'd0:    {be, aligned} = {4'b1000 >> req_address_i[1:0], 1'b1};
      2'd1:    {be, aligned} = {4'b1100 >> req_address_i[1:0], !req_address_i[0]};
      2'd2:    {be, aligned} = {4'b1111, req_address_i[1:0] == 0};
      default: {be, aligned} = {4'b1111, req_address_i[2:0] == 0};
    endcase
  end

  // A device takes only loads and stores of a word at most.
  wire simple = (req_op_i == `ATOMESH_OP_LD || req_op_i == `ATOMESH_OP_ST) && req_size_i != 2'd3;
  wire in_memory = req_address_i[31:2] < MEMORY_WORDS[29:0];

  wire cached = !(`ATOMESH_DEVICES && req_uncached_i);
  wire misaligned = !size_allowed || !aligned;
  wire unmapped = req_uncached_i ? !(`ATOMESH_DEVICES && simple) : !in_memory;

  // All that can be is decoded on the way in, as the answer may be due in the next cycle.
  reg access_q, double_q, misaligned_q, faulty_q, resume_q, uncached_q;
  reg load_q, store_q;  // simple, and of memory
  reg sc_q, validate_q;
  reg late_q;  // it was taken during this round of serial mode
  reg second_q;  // the first half of an eight-byte access is done

  assign req_ready_o = ready_i && (!pending_o || rsp_valid_o);

  always @(posedge clk_i) begin
    if (rst_i) pending_o <= 1'b0;
    else if (req_ready_o) pending_o <= req_valid_i;

    second_q <= !rst_i && performed_i && first_half_o;
    late_q   <= !rst_i && hold_i && (late_q || req_ready_o);
    if (resume_o) resume_q <= 1'b0;

    if (req_ready_o) begin
      op_o             <= req_op_i;
      address_o        <= req_address_i[ADDR_W-1:2];
      device_address_o <= req_address_i[31:2];
      be_o             <= be;
      wdata_o          <= req_wdata_i;
      operand_fits_o   <= req_wdata_i[31:2] <= END_WORDS[29:0];
      access_q         <= is_access;
      double_q         <= req_size_i == 2'd3;
      load_q           <= simple && cached && req_op_i == `ATOMESH_OP_LD;
      store_q          <= simple && cached && req_op_i == `ATOMESH_OP_ST;
      sc_q             <= req_op_i == `ATOMESH_OP_SC;
      validate_q       <= req_op_i == `ATOMESH_OP_VALIDATE;
      uncached_q       <= req_uncached_i;
      misaligned_q     <= misaligned;
      faulty_q         <= is_access && (misaligned || unmapped);
      resume_q         <= req_resume_i && doomed_i;
    end
  end

  // ---------------------------------------------------------------- Answering it

  wire uncached = `ATOMESH_DEVICES && uncached_q;

  assign first_half_o = double_q && !second_q;
  assign reads_only_o = op_o == `ATOMESH_OP_LD || op_o == `ATOMESH_OP_LL;
  assign bufferable_o = WRITE_BUFFER > 0 && store_q && !in_tx_i;

  // A request that resumes a parent waits a cycle, to see whether that is doomed meanwhile.
  wire resumes = resume_q && !untold_i;
  assign resume_o = pending_o && rolled_back_i && resumes;
  assign told_o   = pending_o && rolled_back_i && !resumes;
  wire live = pending_o && (!doomed_i || resume_o && !(`ATOMESH_NESTS && in_tx_i));

  assign held_o  = access_q && late_q && hold_i && !in_tx_i;
  assign quiet_o = !(pending_o && access_q) || late_q;

  // Everything but a simple load, a simple store and `validate` waits for the write buffer.
  wire may_go = live && !faulty_q && !held_o && !sealing_i
             && (buffer_empty_i || load_q || store_q || validate_q);

  wire queues = store_q && !buffer_empty_i;
  wire follows_store = load_q && buffer_holds_i;
  wire sc_fails = sc_q && !reserved_i;

  assign wants_lookup_o = may_go && access_q && !(uncached || queues || follows_store || sc_fails);
  assign wants_device_o = may_go && access_q && uncached;
  assign push_o         = may_go && queues && !buffer_full_i || buffer_it_i;
  assign control_o      = may_go && !access_q;

  always @* begin
    rsp_valid_o  = 1'b1;
    rsp_status_o = doomed_i && !live ? cause_i : `ATOMESH_STATUS_OK;
    if (live && faulty_q)
      rsp_status_o = misaligned_q ? `ATOMESH_STATUS_ERROR_ALIGNMENT : `ATOMESH_STATUS_ERROR_ADDRESS;
    else if (control_o) {rsp_valid_o, rsp_status_o} = {control_done_i, control_status_i};
    else if (refuse_it_i) rsp_status_o = `ATOMESH_STATUS_ERROR_OPEN;
    else if (device_answered_i)
      rsp_status_o = device_error_i ? `ATOMESH_STATUS_ERROR_DEVICE : `ATOMESH_STATUS_OK;
    else
      rsp_valid_o = told_o || performed_i && !first_half_o || push_o
                 || may_go && (sc_fails || follows_store && buffer_serves_i);
  end

  reg [31:0] first_word_q;
  always @(posedge clk_i) first_word_q <= word_i;

  assign rsp_rdata_o = {first_word_q,
                        sc_q ? {31'b0, sc_fails || sc_refused_i}
                        : follows_store ? buffer_word_i : word_i};

  `ATOMESH_ASSERT(!second_q || performed_i, "an eight-byte access was split")
endmodule

`default_nettype wire
