// Dispatches each incoming response and invalidation to the unit that handles it.
//
// A message that needs a row of the protocol table stays on the port until that row has fired.
// Every other message is accepted at once.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_l1_dispatch #(`ATOMESH_UNIT_PARAMS) (
    input  wire                           rspval_i,
    output wire                           rspack_o,
    input  wire                           reop_i,
    input  wire [   `ATOMESH_PKTID_W-1:0] rpktid_i,
    input  wire [`ATOMESH_RESPONSE_W-1:0] ranswer_i,
    input  wire                           invval_i,
    output wire                           invack_o,
    input  wire [   `ATOMESH_INVAL_W-1:0] ikind_i,

    // To the lookup pipeline. The last cell of a response is an event; earlier cells only fill the
    // line.
    output wire response_lookup_req_o,
    input  wire lookup_is_response_i,
    input  wire fill_ready_i,
    output wire grant_data_valid_o,
    output wire inval_lookup_req_o,
    input  wire lookup_is_inval_i,
    input  wire snoop_rsp_idle_i,

    // Other responses
    output wire wt_rsp_valid_o,
    input  wire wt_done_i,
    output wire log_write_ack_o,
    output wire log_refill_valid_o,
    output wire release_ack_o,
    output wire probe_rsp_valid_o,
    output wire commit_rsp_valid_o,
    output wire device_rsp_valid_o,
    output wire serial_acquired_o,
    output wire serial_released_o,

    // Notices: messages on the invalidation channel that need no snoop response
    output wire serial_hold_notice_o,
    output wire read_wait_notice_o,
    output wire write_wait_notice_o
);
  reg rsp_for_table, rsp_for_wt, rsp_for_release, rsp_for_probe, rsp_for_commit;

  always @* begin
    {rsp_for_table, rsp_for_wt, rsp_for_release, rsp_for_probe, rsp_for_commit} = 5'b0;
    case (rpktid_i)
      `ATOMESH_PKTID_STORE, `ATOMESH_PKTID_STORE_DOUBLE, `ATOMESH_PKTID_SWAP, `ATOMESH_PKTID_CAS,
      `ATOMESH_PKTID_FETCH_ADD, `ATOMESH_PKTID_CONDITIONAL:
      rsp_for_wt = `ATOMESH_WRITE_THROUGH;
      `ATOMESH_PKTID_COMMIT, `ATOMESH_PKTID_RELEASE, `ATOMESH_PKTID_MARK:
      rsp_for_release = `ATOMESH_POSTED_COMMITS;
      `ATOMESH_PKTID_COMMIT_ASK, `ATOMESH_PKTID_COMMIT_DONE, `ATOMESH_PKTID_SKIP,
      `ATOMESH_PKTID_PROBE_TURN:
      rsp_for_commit = `ATOMESH_LAZY;
      `ATOMESH_PKTID_PROBE_START, `ATOMESH_PKTID_PROBE: rsp_for_probe = `ATOMESH_REMOTE_PROBES;
      `ATOMESH_PKTID_LOG_READ, `ATOMESH_PKTID_LOG_WRITE,
      `ATOMESH_PKTID_SUMMON, `ATOMESH_PKTID_ACQUIRE, `ATOMESH_PKTID_YIELD:
      rsp_for_table = !`ATOMESH_TM;
      `ATOMESH_PKTID_DEVICE: rsp_for_table = !`ATOMESH_DEVICES;
      default: rsp_for_table = 1'b1;
    endcase
  end

  wire fill_cell = rspval_i && rsp_for_table && !reop_i && fill_ready_i;

  assign rspack_o = rsp_for_table ? fill_cell || lookup_is_response_i : !rsp_for_wt || wt_done_i;
  assign response_lookup_req_o = rspval_i && rsp_for_table && reop_i;
  assign grant_data_valid_o = fill_cell
                           || lookup_is_response_i && `ATOMESH_RESPONSE_HAS_DATA(ranswer_i);
  assign wt_rsp_valid_o = rspval_i && rsp_for_wt;
  assign release_ack_o = rspval_i && rsp_for_release;
  assign probe_rsp_valid_o = rspval_i && rsp_for_probe;
  assign commit_rsp_valid_o = rspval_i && rsp_for_commit;
  assign device_rsp_valid_o = `ATOMESH_DEVICES && rspval_i && rpktid_i == `ATOMESH_PKTID_DEVICE;
  assign log_write_ack_o = rspval_i && rpktid_i == `ATOMESH_PKTID_LOG_WRITE;
  assign log_refill_valid_o = rspval_i && rpktid_i == `ATOMESH_PKTID_LOG_READ;
  assign serial_acquired_o = rspval_i && rpktid_i == `ATOMESH_PKTID_ACQUIRE;
  assign serial_released_o = rspval_i && rpktid_i == `ATOMESH_PKTID_YIELD;

  wire is_recall = `ATOMESH_ICACHE && ikind_i == `ATOMESH_INVAL_RECALL;
  wire is_notice = `ATOMESH_TM && ikind_i >= `ATOMESH_INVAL_HOLD && !is_recall;
  wire wait_notice_valid = `ATOMESH_WRITE_THROUGH && invval_i;

  assign invack_o             = is_notice || lookup_is_inval_i;
  assign inval_lookup_req_o   = invval_i && !is_notice && snoop_rsp_idle_i;
  assign serial_hold_notice_o = invval_i && ikind_i == `ATOMESH_INVAL_HOLD;
  assign read_wait_notice_o   = wait_notice_valid && ikind_i == `ATOMESH_INVAL_READ_WAITS;
  assign write_wait_notice_o  = wait_notice_valid && ikind_i == `ATOMESH_INVAL_WRITE_WAITS;
endmodule

`default_nettype wire
