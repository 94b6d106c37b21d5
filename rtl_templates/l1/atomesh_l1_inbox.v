// Hands each response and invalidation to the part of the cache that it is for.
//
// What needs a row of the table waits on the port until that row has fired. All else is taken at
// once.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_l1_inbox #(`ATOMESH_UNIT_PARAMS) (
    input  wire                         rspval_i,
    output wire                         rspack_o,
    input  wire                         reop_i,
    input  wire [ `ATOMESH_PKTID_W-1:0] rpktid_i,
    input  wire [`ATOMESH_RESPONSE_W-1:0] ranswer_i,
    input  wire                         invval_i,
    output wire                         invack_o,
    input  wire [ `ATOMESH_INVAL_W-1:0] ikind_i,

    // For the table. The last cell of a response is an event; those before it only fill the line.
    output wire response_o,
    input  wire for_response_i,
    input  wire may_fill_i,
    output wire arriving_o,
    output wire inval_o,
    input  wire for_inval_i,
    input  wire may_snoop_rsp_i,

    // Other responses
    output wire write_answered_o,
    input  wire write_done_i,
    output wire log_written_o,
    output wire log_refill_o,
    output wire released_o,
    output wire probe_answered_o,
    output wire commit_answered_o,
    output wire device_answered_o,
    output wire acquired_o,
    output wire dismissed_o,

    // Notices
    output wire called_o,
    output wire read_waits_o,
    output wire write_waits_o
);
  reg for_table, for_write, for_release, for_probe, for_commit;

  always @* begin
    {for_table, for_write, for_release, for_probe, for_commit} = 5'b0;
    case (rpktid_i)
      `ATOMESH_PKTID_STORE, `ATOMESH_PKTID_STORE_DOUBLE, `ATOMESH_PKTID_SWAP, `ATOMESH_PKTID_CAS,
      `ATOMESH_PKTID_FETCH_ADD, `ATOMESH_PKTID_CONDITIONAL:
      for_write = `ATOMESH_WRITE_THROUGH;
      `ATOMESH_PKTID_COMMIT, `ATOMESH_PKTID_RELEASE, `ATOMESH_PKTID_MARK:
      for_release = `ATOMESH_POSTED_COMMITS;
      `ATOMESH_PKTID_COMMIT_ASK, `ATOMESH_PKTID_COMMIT_DONE, `ATOMESH_PKTID_SKIP,
      `ATOMESH_PKTID_PROBE_TURN:
      for_commit = `ATOMESH_LAZY;
      `ATOMESH_PKTID_PROBE_START, `ATOMESH_PKTID_PROBE: for_probe = `ATOMESH_REMOTE_PROBES;
      `ATOMESH_PKTID_LOG_READ, `ATOMESH_PKTID_LOG_WRITE,
      `ATOMESH_PKTID_SUMMON, `ATOMESH_PKTID_ACQUIRE, `ATOMESH_PKTID_YIELD:
      for_table = !`ATOMESH_TM;
      `ATOMESH_PKTID_DEVICE: for_table = !`ATOMESH_DEVICES;
      default: for_table = 1'b1;
    endcase
  end

  wire filling = rspval_i && for_table && !reop_i && may_fill_i;

  assign rspack_o         = for_table ? filling || for_response_i : !for_write || write_done_i;
  assign response_o       = rspval_i && for_table && reop_i;
  assign arriving_o       = filling || for_response_i && `ATOMESH_RESPONSE_HAS_DATA(ranswer_i);
  assign write_answered_o = rspval_i && for_write;
  assign released_o       = rspval_i && for_release;
  assign probe_answered_o = rspval_i && for_probe;
  assign commit_answered_o = rspval_i && for_commit;
  assign device_answered_o = `ATOMESH_DEVICES && rspval_i && rpktid_i == `ATOMESH_PKTID_DEVICE;
  assign log_written_o    = rspval_i && rpktid_i == `ATOMESH_PKTID_LOG_WRITE;
  assign log_refill_o     = rspval_i && rpktid_i == `ATOMESH_PKTID_LOG_READ;
  assign acquired_o       = rspval_i && rpktid_i == `ATOMESH_PKTID_ACQUIRE;
  assign dismissed_o      = rspval_i && rpktid_i == `ATOMESH_PKTID_YIELD;

  wire recalled = `ATOMESH_ICACHE && ikind_i == `ATOMESH_INVAL_RECALL;
  wire notice = `ATOMESH_TM && ikind_i >= `ATOMESH_INVAL_HOLD && !recalled;
  wire waits = `ATOMESH_WRITE_THROUGH && invval_i;

  assign invack_o      = notice || for_inval_i;
  assign inval_o       = invval_i && !notice && may_snoop_rsp_i;
  assign called_o      = invval_i && ikind_i == `ATOMESH_INVAL_HOLD;
  assign read_waits_o  = waits && ikind_i == `ATOMESH_INVAL_READ_WAITS;
  assign write_waits_o = waits && ikind_i == `ATOMESH_INVAL_WRITE_WAITS;
endmodule

`default_nettype wire
