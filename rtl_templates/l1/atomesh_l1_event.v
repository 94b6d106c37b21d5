// Names what a lookup is for, in the words of the table.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_l1_event (
    input  wire                           for_replace_i,
    input  wire                           for_response_i,
    input  wire                           for_inval_i,
    input  wire                           for_undo_i,
    input  wire                           for_core_i,
    input  wire                           reads_only_i,
    input  wire                           publishing_i,
    input  wire                           locking_i,
    input  wire [  `ATOMESH_RESPONSE_W-1:0] response_i,
    input  wire [   `ATOMESH_INVAL_W-1:0] inval_i,
    output reg  [`ATOMESH_L1_EVENT_W-1:0] event_o
);
  always @* begin
    if (for_replace_i) event_o = `ATOMESH_L1_EVENT_REPLACE;
    else if (for_undo_i && locking_i) event_o = `ATOMESH_L1_EVENT_LOCK;
    else if (for_undo_i && publishing_i) event_o = `ATOMESH_L1_EVENT_PUBLISH;
    else if (for_undo_i) event_o = `ATOMESH_L1_EVENT_UNDO;
    else if (for_inval_i) begin
      case (inval_i)
        `ATOMESH_INVAL_READ_ONLY: event_o = `ATOMESH_L1_EVENT_DOWNGRADE;
        `ATOMESH_INVAL_FULL:      event_o = `ATOMESH_L1_EVENT_INVAL;
        `ATOMESH_INVAL_LOCATE:    event_o = `ATOMESH_L1_EVENT_LOCATE;
        default:                  event_o = `ATOMESH_L1_EVENT_PREEMPT;
      endcase
      if (`ATOMESH_ICACHE && inval_i == `ATOMESH_INVAL_RECALL) event_o = `ATOMESH_L1_EVENT_RECALL;
    end else if (for_response_i) begin
      case (response_i)
        `ATOMESH_RESPONSE_GRANT_S:       event_o = `ATOMESH_L1_EVENT_GRANT_S;
        `ATOMESH_RESPONSE_GRANT_E:       event_o = `ATOMESH_L1_EVENT_GRANT_E;
        `ATOMESH_RESPONSE_GRANT_M:       event_o = `ATOMESH_L1_EVENT_GRANT_M;
        `ATOMESH_RESPONSE_GRANT_T:       event_o = `ATOMESH_L1_EVENT_GRANT_T;
        `ATOMESH_RESPONSE_CYCLE:         event_o = `ATOMESH_L1_EVENT_CYCLE;
        `ATOMESH_RESPONSE_NACK:          event_o = `ATOMESH_L1_EVENT_NACK;
        `ATOMESH_RESPONSE_WAIT:          event_o = `ATOMESH_L1_EVENT_NACK;
        `ATOMESH_RESPONSE_NACK_OVERFLOW: event_o = `ATOMESH_L1_EVENT_NACK_OVERFLOW;
        `ATOMESH_RESPONSE_RETRY:         event_o = `ATOMESH_L1_EVENT_RETRY;
        default:                       event_o = `ATOMESH_L1_EVENT_PUT_ACK;
      endcase
    end else if (for_core_i && reads_only_i) event_o = `ATOMESH_L1_EVENT_LOAD;
    else event_o = `ATOMESH_L1_EVENT_STORE;
  end
endmodule

`default_nettype wire
