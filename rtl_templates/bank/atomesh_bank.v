// A directory controller: an extended VCI target in front of a bank's memory.
//
// It works on one command at a time, which stays on the port, unacknowledged, until it is served.
//
//   IDLE --> LOOKUP --> SERVE      Every decision is a row of atomesh_dir_table: one when the entry
//               |         ^        has been read, and one more when all the replies are in.
//               +> COLLECT+        A log has no entries, so its commands skip LOOKUP.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_bank (
    input  wire                              clk_i,
    input  wire                              rst_i,
    input  wire [         `ATOMESH_ID_W-1:0] id_i,
    output wire                              idle_o,     // waits for a command or a reply
    output wire [`ATOMESH_BANK_REPORT_W-1:0] report_o,

    // VCI command
    input  wire                         cmdval_i,
    output wire                         cmdack_o,
    input  wire [  `ATOMESH_ADDR_W-1:0] address_i,
    input  wire [                  3:0] be_i,
    input  wire [                  1:0] cmd_i,
    input  wire [                 31:0] wdata_i,
    input  wire                         eop_i,
    input  wire [                  7:0] plen_i,
    input  wire                         contig_i,
    input  wire                         cons_i,
    input  wire                         wrap_i,
    input  wire                         cfixed_i,
    input  wire                         clen_i,
    input  wire [    `ATOMESH_ID_W-1:0] srcid_i,
    input  wire [ `ATOMESH_TRDID_W-1:0] trdid_i,
    input  wire [ `ATOMESH_PKTID_W-1:0] pktid_i,
    input  wire [  `ATOMESH_PRIO_W-1:0] prio_i,

    // VCI response
    output wire                         rspval_o,
    input  wire                         rspack_i,
    output wire [                 31:0] rdata_o,
    output wire                         reop_o,
    output wire                         rerror_o,
    output wire [    `ATOMESH_ID_W-1:0] rsrcid_o,
    output wire [ `ATOMESH_TRDID_W-1:0] rtrdid_o,
    output wire [ `ATOMESH_PKTID_W-1:0] rpktid_o,
    output wire [`ATOMESH_ANSWER_W-1:0] ranswer_o,

    // Invalidation
    output wire                         invval_o,
    input  wire                         invack_i,
    output wire [ `ATOMESH_WADDR_W-1:0] iaddress_o,
    output wire [ `ATOMESH_INVAL_W-1:0] ikind_o,
    output wire [    `ATOMESH_ID_W-1:0] ibank_o,
    output wire [    `ATOMESH_ID_W-1:0] icache_o,
    output wire [    `ATOMESH_ID_W-1:0] irequester_o,
    output wire [  `ATOMESH_PRIO_W-1:0] iprio_o,

    // Reply to an invalidation
    input  wire                         repval_i,
    output wire                         repack_o,
    input  wire [ `ATOMESH_REPLY_W-1:0] pkind_i,
    input  wire [    `ATOMESH_ID_W-1:0] pbank_i,
    input  wire [    `ATOMESH_ID_W-1:0] pcache_i,
    input  wire                         pdirty_i,
    input  wire [                 31:0] pdata_i,
    input  wire                         peop_i,

    // The bank's contents: see atomesh_bank_sram
    output wire [`ATOMESH_BANK_LINE_W-1:0] line_o,
    output wire                            entry_valid_o,
    input  wire                            entry_ready_i,
    output reg                             entry_write_o,
    output wire [    `ATOMESH_ENTRY_W-1:0] entry_wdata_o,
    input  wire                            entry_rvalid_i,
    input  wire [    `ATOMESH_ENTRY_W-1:0] entry_rdata_i,
    output wire                            line_valid_o,
    input  wire                            line_ready_i,
    output wire                            line_write_o,
    output wire [                    31:0] line_wdata_o,
    input  wire                            line_rvalid_i,
    output wire                            line_rready_o,
    input  wire [                    31:0] line_rdata_i,
    input  wire                            line_rlast_i
);
  localparam [1:0] IDLE = 2'd0, LOOKUP = 2'd1, COLLECT = 2'd2, SERVE = 2'd3;

  reg [1:0] step_q;

  wire [`ATOMESH_WADDR_W-1:0] address = address_i[`ATOMESH_ADDR_W-1:2];
  wire [`ATOMESH_ID_W-1:0] home;
  wire writes = cmd_i == `ATOMESH_CMD_WRITE;

  atomesh_address_map u_map (
      .address_i(address),
      .bank_o(home),
      .line_o(line_o)
  );

  // ---------------------------------------------------------------- Deciding

  wire [`ATOMESH_DIR_STATE_W-1:0] entry_state, next_state;
  wire [`ATOMESH_CORES-1:0] others;
  wire [`ATOMESH_ID_W:0] awaited;
  wire [`ATOMESH_ANSWER_W-1:0] refusal;
  wire listed, unsent, refused;

  wire for_log = pktid_i == `ATOMESH_PKTID_LOG_READ || pktid_i == `ATOMESH_PKTID_LOG_WRITE;
  wire arrived = step_q == IDLE && cmdval_i;
  wire collected = step_q == COLLECT && !unsent && awaited == 0;
  wire decide = arrived && for_log || entry_rvalid_i || collected;

  wire [`ATOMESH_DIR_STATE_W-1:0] state = step_q == IDLE ? `ATOMESH_DIR_STATE_I : entry_state;
  reg  [`ATOMESH_DIR_EVENT_W-1:0] happened;

  always @* begin
    case (pktid_i)
      `ATOMESH_PKTID_GET_S:      happened = `ATOMESH_DIR_EVENT_GET_S;
      `ATOMESH_PKTID_GET_X:      happened = `ATOMESH_DIR_EVENT_GET_X;
      `ATOMESH_PKTID_UPGRADE:    happened = `ATOMESH_DIR_EVENT_UPGRADE;
      `ATOMESH_PKTID_PUT:        happened = `ATOMESH_DIR_EVENT_PUT;
      `ATOMESH_PKTID_PUT_STICKY: happened = `ATOMESH_DIR_EVENT_PUT_STICKY;
      `ATOMESH_PKTID_LOG_READ:   happened = `ATOMESH_DIR_EVENT_LOG_READ;
      `ATOMESH_PKTID_LOG_WRITE:  happened = `ATOMESH_DIR_EVENT_LOG_WRITE;
      default:                   happened = `ATOMESH_DIR_EVENT_UNKNOWN;
    endcase
    if (step_q == COLLECT) happened = `ATOMESH_DIR_EVENT_REPLIES;
  end

  wire [`ATOMESH_DIR_LIST_W-1:0] list;
  wire [`ATOMESH_DIR_FANOUT_W-1:0] fanout;
  wire [`ATOMESH_DIR_MEMORY_W-1:0] memory;
  wire [`ATOMESH_DIR_ANSWER_W-1:0] answer;
  wire [`ATOMESH_ROW_W-1:0] row;
  wire stall;

  atomesh_dir_table u_table (
      .clk_i(clk_i),
      .rst_i(rst_i),
      .valid_i(decide),
      .state_i(state),
      .event_i(happened),
      .listed_i(listed),
      .others_i(others != 0),
      .refused_i(refused),
      .row_o(row),
      .stall_o(stall),
      .next_state_o(next_state),
      .list_o(list),
      .fanout_o(fanout),
      .memory_o(memory),
      .answer_o(answer)
  );

  wire invalidate = fanout != `ATOMESH_DIR_FANOUT_NONE;
  wire replied = repval_i && repack_o && peop_i;

  atomesh_bank_entry u_entry (
      .clk_i(clk_i),
      .requester_i(srcid_i),
      .load_i(entry_rvalid_i),
      .loaded_i(entry_rdata_i),
      .state_o(entry_state),
      .listed_o(listed),
      .others_o(others),
      .decide_i(decide),
      .next_state_i(next_state),
      .list_i(list),
      .strike_i(replied && pkind_i == `ATOMESH_REPLY_ACK),
      .struck_i(pcache_i),
      .entry_o(entry_wdata_o)
  );

  reg [`ATOMESH_DIR_FANOUT_W-1:0] fanout_q;
  reg [`ATOMESH_DIR_MEMORY_W-1:0] memory_q;
  reg [`ATOMESH_ANSWER_W-1:0] answer_q;

  always @(posedge clk_i) begin
    if (decide) begin
      fanout_q <= fanout;
      memory_q <= memory;
      case (answer)
        `ATOMESH_DIR_ANSWER_DATA:    answer_q <= `ATOMESH_ANSWER_DATA;
        `ATOMESH_DIR_ANSWER_GRANT_S: answer_q <= `ATOMESH_ANSWER_GRANT_S;
        `ATOMESH_DIR_ANSWER_GRANT_E: answer_q <= `ATOMESH_ANSWER_GRANT_E;
        `ATOMESH_DIR_ANSWER_GRANT_M: answer_q <= `ATOMESH_ANSWER_GRANT_M;
        `ATOMESH_DIR_ANSWER_REFUSAL: answer_q <= refusal;
        `ATOMESH_DIR_ANSWER_RETRY:   answer_q <= `ATOMESH_ANSWER_RETRY;
        default:                     answer_q <= `ATOMESH_ANSWER_DONE;
      endcase
    end
  end

  // ---------------------------------------------------------------- Invalidating

  wire responding;

  // An invalidation must follow the response before it, which may be the grant of the same line.
  assign invval_o     = unsent && !responding;
  assign iaddress_o   = address;
  assign ikind_o      = fanout_q == `ATOMESH_DIR_FANOUT_FULL ? `ATOMESH_INVAL_FULL
                                                             : `ATOMESH_INVAL_READ_ONLY;
  assign ibank_o      = id_i;
  assign irequester_o = srcid_i;
  assign iprio_o      = prio_i;
  assign repack_o     = !pdirty_i || line_ready_i;

  atomesh_bank_fanout u_fanout (
      .clk_i(clk_i),
      .rst_i(rst_i),
      .start_i(invalidate),
      .targets_i(others),
      .unsent_o(unsent),
      .target_o(icache_o),
      .sent_i(invval_o && invack_i),
      .replied_i(replied),
      .reply_i(pkind_i),
      .awaited_o(awaited),
      .refused_o(refused),
      .refusal_o(refusal)
  );

  // ---------------------------------------------------------------- Serving

  // The entry is written back before the last cell leaves the port, as its address comes from there.
  wire entry_stored = !entry_write_o || entry_ready_i;
  wire serving = step_q == SERVE && cmdval_i && !responding && entry_stored;
  wire uses_memory = memory_q != `ATOMESH_DIR_MEMORY_NONE;
  wire served = cmdack_o && eop_i;

  assign cmdack_o      = serving && (!uses_memory || line_ready_i);
  assign entry_valid_o = arrived && !for_log || entry_write_o;
  assign line_valid_o  = serving && uses_memory || repval_i && pdirty_i;
  assign line_write_o  = step_q == COLLECT || memory_q == `ATOMESH_DIR_MEMORY_WRITE;
  assign line_wdata_o  = step_q == COLLECT ? pdata_i : wdata_i;
  assign rdata_o       = line_rdata_i;
  assign rerror_o      = 1'b0;

  atomesh_bank_responder u_responder (
      .clk_i(clk_i),
      .rst_i(rst_i),
      .start_i(served),
      .answer_i(answer_q),
      .srcid_i(srcid_i),
      .trdid_i(trdid_i),
      .pktid_i(pktid_i),
      .busy_o(responding),
      .line_rvalid_i(line_rvalid_i),
      .line_rready_o(line_rready_o),
      .line_rlast_i(line_rlast_i),
      .rspval_o(rspval_o),
      .rspack_i(rspack_i),
      .reop_o(reop_o),
      .rsrcid_o(rsrcid_o),
      .rtrdid_o(rtrdid_o),
      .rpktid_o(rpktid_o),
      .ranswer_o(ranswer_o)
  );

  always @(posedge clk_i) begin
    if (rst_i || served) step_q <= IDLE;
    else if (decide) step_q <= invalidate ? COLLECT : SERVE;
    else if (arrived && entry_ready_i) step_q <= LOOKUP;

    if (rst_i) entry_write_o <= 1'b0;
    else if (decide) entry_write_o <= !invalidate && !for_log;
    else if (entry_ready_i) entry_write_o <= 1'b0;
  end

  assign idle_o = !responding && !entry_write_o
               && (step_q == COLLECT ? !unsent && !collected && !repval_i : !cmdval_i);

  // ---------------------------------------------------------------- Reporting

`ifdef SYNTHESIS
  assign report_o = 0;
`else
  assign report_o[`ATOMESH_BANK_REPORT_FIRED]       = decide;
  assign report_o[`ATOMESH_BANK_REPORT_ROW]         = row;
  assign report_o[`ATOMESH_BANK_REPORT_STATE]       = state;
  assign report_o[`ATOMESH_BANK_REPORT_EVENT]       = happened;
  assign report_o[`ATOMESH_BANK_REPORT_NEXT_STATE]  = next_state;
  assign report_o[`ATOMESH_BANK_REPORT_ADDRESS]     = address;
  assign report_o[`ATOMESH_BANK_REPORT_REQUESTER]   = srcid_i;
  assign report_o[`ATOMESH_BANK_REPORT_PKTID]       = pktid_i;
  assign report_o[`ATOMESH_BANK_REPORT_WRITES] = writes;
  assign report_o[`ATOMESH_BANK_REPORT_STORES_ENTRY] = entry_write_o && entry_ready_i;
  assign report_o[`ATOMESH_BANK_REPORT_INVALIDATES] = invval_o;
  assign report_o[`ATOMESH_BANK_REPORT_INVAL]       = ikind_o;
  assign report_o[`ATOMESH_BANK_REPORT_TARGET]      = icache_o;
  assign report_o[`ATOMESH_BANK_REPORT_REPLIED]     = replied;
  assign report_o[`ATOMESH_BANK_REPORT_REPLY]       = pkind_i;
  assign report_o[`ATOMESH_BANK_REPORT_REPLY_DIRTY] = pdirty_i;
  assign report_o[`ATOMESH_BANK_REPORT_REPLIER]     = pcache_i;
  assign report_o[`ATOMESH_BANK_REPORT_AWAITED]     = awaited;
  assign report_o[`ATOMESH_BANK_REPORT_SERVED]      = served;
  assign report_o[`ATOMESH_BANK_REPORT_ANSWER]      = answer_q;
  assign report_o[`ATOMESH_BANK_REPORT_ENTRY]       = entry_wdata_o;
`endif

  wire whole_line = plen_i == `ATOMESH_LINE_BYTES && be_i == 4'hf && address_i[1:0] == 0;
  wire plain_burst = contig_i && !cons_i && !wrap_i && !cfixed_i && !clen_i;

  `ATOMESH_ASSERT(!cmdval_i || whole_line && plain_burst, "a command is not for one whole line")
  `ATOMESH_ASSERT(!cmdval_i || home == id_i, "a command came to the wrong bank")
  `ATOMESH_ASSERT(!repval_i || pbank_i == id_i, "a reply came to the wrong bank")
  `ATOMESH_ASSERT(!line_valid_o || step_q == COLLECT || line_write_o == writes,
                  "cmd does not agree with pktid")
  `ATOMESH_ASSERT(!stall, "a bank cannot put a command aside")
endmodule

`default_nettype wire
