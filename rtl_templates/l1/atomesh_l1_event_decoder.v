// Encodes the source of a lookup as an event of the protocol table.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_l1_event_decoder (
    input  wire                           lookup_is_replace_i,
    input  wire                           lookup_is_response_i,
    input  wire                           lookup_is_inval_i,
    input  wire                           lookup_is_undo_i,
    input  wire                           lookup_is_core_i,
    input  wire                           core_is_load_i,
    input  wire                           core_is_release_i,
    input  wire                           tx_publishing_i,
    input  wire                           commit_locking_i,
    input  wire [`ATOMESH_RESPONSE_W-1:0] response_kind_i,
    input  wire [   `ATOMESH_INVAL_W-1:0] inval_kind_i,
    output reg  [`ATOMESH_L1_EVENT_W-1:0] event_o
);
  always @* begin
    if (lookup_is_replace_i) event_o = `ATOMESH_L1_EVENT_REPLACE;
    else if (lookup_is_undo_i && commit_locking_i) event_o = `ATOMESH_L1_EVENT_LOCK;
    else if (lookup_is_undo_i && tx_publishing_i) event_o = `ATOMESH_L1_EVENT_PUBLISH;
    else if (lookup_is_undo_i) event_o = `ATOMESH_L1_EVENT_UNDO;
    else if (lookup_is_inval_i) begin
      case (inval_kind_i)
        `ATOMESH_INVAL_READ_ONLY: event_o = `ATOMESH_L1_EVENT_DOWNGRADE;
        `ATOMESH_INVAL_FULL:      event_o = `ATOMESH_L1_EVENT_INVAL;
        `ATOMESH_INVAL_LOCATE:    event_o = `ATOMESH_L1_EVENT_LOCATE;
        default:                  event_o = `ATOMESH_L1_EVENT_PREEMPT;
      endcase
      if (`ATOMESH_ICACHE && inval_kind_i == `ATOMESH_INVAL_RECALL)
        event_o = `ATOMESH_L1_EVENT_RECALL;
    end else if (lookup_is_response_i) begin
      case (response_kind_i)
        `ATOMESH_RESPONSE_GRANT_S:       event_o = `ATOMESH_L1_EVENT_GRANT_S;
        `ATOMESH_RESPONSE_GRANT_E:       event_o = `ATOMESH_L1_EVENT_GRANT_E;
        `ATOMESH_RESPONSE_GRANT_M:       event_o = `ATOMESH_L1_EVENT_GRANT_M;
        `ATOMESH_RESPONSE_GRANT_T:       event_o = `ATOMESH_L1_EVENT_GRANT_T;
        `ATOMESH_RESPONSE_CYCLE:         event_o = `ATOMESH_L1_EVENT_CYCLE;
        `ATOMESH_RESPONSE_NACK:          event_o = `ATOMESH_L1_EVENT_NACK;
        `ATOMESH_RESPONSE_WAIT:          event_o = `ATOMESH_L1_EVENT_NACK;
        `ATOMESH_RESPONSE_NACK_OVERFLOW: event_o = `ATOMESH_L1_EVENT_NACK_OVERFLOW;
        `ATOMESH_RESPONSE_RETRY:         event_o = `ATOMESH_L1_EVENT_RETRY;
        default:                         event_o = `ATOMESH_L1_EVENT_PUT_ACK;
      endcase
    end else if (lookup_is_core_i && core_is_load_i) event_o = `ATOMESH_L1_EVENT_LOAD;
    else if (lookup_is_core_i && core_is_release_i) event_o = `ATOMESH_L1_EVENT_RELEASE;
    else event_o = `ATOMESH_L1_EVENT_STORE;
  end
endmodule

`default_nettype wire
