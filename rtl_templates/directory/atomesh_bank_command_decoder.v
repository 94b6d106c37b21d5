// What a bank can tell of a command before it has read the line's entry.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_bank_command_decoder #(`ATOMESH_UNIT_PARAMS) (
    input  wire [    `ATOMESH_PKTID_W-1:0] pktid_i,
    output reg  [`ATOMESH_DIR_EVENT_W-1:0] event_o,
    output wire                            has_entry_o,     // a line of a log has none
    output reg                             reads_o,  // if it succeeds, it needs memory's data
    output wire                            is_for_words_o,  // not for a whole line
    output wire [                     3:0] last_beat_o      // of its data, counted from its address
);
  always @* begin
    case (pktid_i)
      `ATOMESH_PKTID_GET_S:        {reads_o, event_o} = {1'b1, `ATOMESH_DIR_EVENT_GET_S};
      `ATOMESH_PKTID_GET_X:        {reads_o, event_o} = {1'b1, `ATOMESH_DIR_EVENT_GET_X};
      `ATOMESH_PKTID_UPGRADE:      {reads_o, event_o} = {1'b1, `ATOMESH_DIR_EVENT_UPGRADE};
      `ATOMESH_PKTID_PUT:          {reads_o, event_o} = {1'b0, `ATOMESH_DIR_EVENT_PUT};
      `ATOMESH_PKTID_PUT_STICKY:   {reads_o, event_o} = {1'b0, `ATOMESH_DIR_EVENT_PUT_STICKY};
      `ATOMESH_PKTID_LOG_READ:     {reads_o, event_o} = {1'b1, `ATOMESH_DIR_EVENT_LOG_READ};
      `ATOMESH_PKTID_LOG_WRITE:    {reads_o, event_o} = {1'b0, `ATOMESH_DIR_EVENT_LOG_WRITE};
      `ATOMESH_PKTID_STORE:        {reads_o, event_o} = {1'b0, `ATOMESH_DIR_EVENT_STORE};
      `ATOMESH_PKTID_STORE_DOUBLE: {reads_o, event_o} = {1'b0, `ATOMESH_DIR_EVENT_STORE};
      `ATOMESH_PKTID_SWAP:         {reads_o, event_o} = {1'b1, `ATOMESH_DIR_EVENT_ATOMIC};
      `ATOMESH_PKTID_CAS:          {reads_o, event_o} = {1'b1, `ATOMESH_DIR_EVENT_ATOMIC};
      `ATOMESH_PKTID_FETCH_ADD:    {reads_o, event_o} = {1'b1, `ATOMESH_DIR_EVENT_ATOMIC};
      `ATOMESH_PKTID_CONDITIONAL:  {reads_o, event_o} = {1'b0, `ATOMESH_DIR_EVENT_CONDITIONAL};
      `ATOMESH_PKTID_TAKE:         {reads_o, event_o} = {1'b1, `ATOMESH_DIR_EVENT_TAKE};
      `ATOMESH_PKTID_COMMIT:       {reads_o, event_o} = {1'b0, `ATOMESH_DIR_EVENT_COMMIT};
      `ATOMESH_PKTID_RELEASE:      {reads_o, event_o} = {1'b0, `ATOMESH_DIR_EVENT_RELEASE};
      `ATOMESH_PKTID_MARK:         {reads_o, event_o} = {1'b0, `ATOMESH_DIR_EVENT_MARK};
      default:                     {reads_o, event_o} = {1'b0, `ATOMESH_DIR_EVENT_UNKNOWN};
    endcase
    if (`ATOMESH_ICACHE && pktid_i == `ATOMESH_PKTID_FETCH)
      {reads_o, event_o} = {1'b1, `ATOMESH_DIR_EVENT_FETCH};
  end

  wire is_log = pktid_i == `ATOMESH_PKTID_LOG_READ || pktid_i == `ATOMESH_PKTID_LOG_WRITE;
  wire has_two_beats = pktid_i == `ATOMESH_PKTID_STORE_DOUBLE && BEAT_WORDS == 1;

  assign has_entry_o    = !(`ATOMESH_LOGS && is_log);
  assign is_for_words_o = `ATOMESH_WORD_COMMANDS
                       && `ATOMESH_IN(pktid_i, `ATOMESH_PKTID_STORE, `ATOMESH_PKTID_CONDITIONAL);
  assign last_beat_o    = is_for_words_o ? {3'b0, has_two_beats} : LAST_BEAT;
endmodule

`default_nettype wire
