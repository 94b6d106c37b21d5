// Reads a line out of the data array, a word a cycle, while lookups wait.
//
// For the log it leaves out the word that the lookup has just read, and goes round from the next.
// Only a reply can push back, and a bank always takes replies: so the wait is short, whatever the
// cache's own requests are stuck behind.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_l1_reader #(`ATOMESH_UNIT_PARAMS) (
    input  wire clk_i,
    input  wire rst_i,

    input  wire                        to_log_i,
    input  wire                        to_write_back_i,
    input  wire                        to_snoop_rsp_i,
    input  wire [WADDR_W-1:0] address_i,
    input  wire [   WAYS-1:0] way_i,
    output wire                        starts_o,

    output wire                        busy_o,
    output wire                        holds_array_o,
    output wire [WADDR_W-1:0] read_address_o,
    output reg  [   WAYS-1:0] way_o,

    // Word `word_o` of the line is on the array's output, for one of three.
    output wire       log_valid_o,
    output wire       write_back_valid_o,
    output wire       reply_valid_o,
    input  wire       reply_ready_i,
    output reg  [3:0] word_o,
    output wire       last_o
);
  reg log_q, write_back_q, snoop_rsp_q;
  reg                        shown_q;  // the first word has been read
  reg [WADDR_W-1:0] address_q;
  reg [                 3:0] final_q;

  wire to_log = to_log_i && LINE_WORDS > 1;
  wire taken = shown_q && (!snoop_rsp_q || reply_ready_i);
  wire [3:0] next_word = (word_o + {3'b0, taken}) & LAST_WORD;

  assign starts_o           = to_log || to_write_back_i || to_snoop_rsp_i;
  assign busy_o             = log_q || write_back_q || snoop_rsp_q;
  assign last_o             = word_o == final_q;
  assign holds_array_o      = snoop_rsp_q || busy_o && !(shown_q && last_o);
  assign read_address_o     = `ATOMESH_WORD_OF_LINE(address_q, next_word);
  assign log_valid_o        = log_q && shown_q;
  assign write_back_valid_o = write_back_q && shown_q;
  assign reply_valid_o      = snoop_rsp_q && shown_q;

  always @(posedge clk_i) begin
    if (rst_i || taken && last_o) {log_q, write_back_q, snoop_rsp_q, shown_q} <= 4'b0;
    else if (busy_o) shown_q <= 1'b1;
    else {log_q, write_back_q, snoop_rsp_q} <= {to_log, to_write_back_i, to_snoop_rsp_i};

    if (busy_o) word_o <= next_word;
    else begin
      address_q <= address_i;
      way_o     <= way_i;
      word_o    <= (to_log ? address_i[3:0] + 4'd1 : 4'd0) & LAST_WORD;
      final_q   <= (to_log ? address_i[3:0] - 4'd1 : 4'd15) & LAST_WORD;
    end
  end
endmodule

`default_nettype wire
