// The directory entry that a bank is working on, and the facts that its table asks about it.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_bank_entry #(`ATOMESH_UNIT_PARAMS) (
    input  wire                     clk_i,
    input  wire [ID_W-1:0] requester_i,

    input  wire                            load_i,    // the entry arrives from memory
    input  wire [    ENTRY_W-1:0] loaded_i,
    output wire [`ATOMESH_DIR_STATE_W-1:0] state_o,
    output wire                            listed_o,  // the requester is listed
    output wire [      CORES-1:0] others_o,  // every other cache that is
    output wire [      CORES-1:0] all_o,

    input  wire                            decide_i,
    input  wire [`ATOMESH_DIR_STATE_W-1:0] next_state_i,
    input  wire [ `ATOMESH_DIR_LIST_W-1:0] list_i,

    input  wire                     strike_i,  // a cache has given up its copy
    input  wire [ID_W-1:0] struck_i,

    output wire [ENTRY_W-1:0] entry_o  // as last decided
);
  localparam [CORES-1:0] FIRST = 1;

  reg  [`ATOMESH_DIR_STATE_W-1:0] state_q;
  reg  [               CORES-1:0] sharers_q;

  wire [               CORES-1:0] requester = FIRST << requester_i;
  wire [               CORES-1:0] sharers = load_i ? loaded_i[CORES-1:0] : sharers_q;

  // Stable states have the codes that fit in two bits, and only they are stored.
  assign state_o  = load_i ? {1'b0, loaded_i[CORES+:2]} : state_q;
  assign listed_o = (sharers & requester) != 0;
  assign others_o = sharers & ~requester;
  assign all_o    = sharers;
  assign entry_o  = {state_q[1:0], sharers_q};

  always @(posedge clk_i) begin
    if (decide_i) begin
      state_q <= next_state_i;
      case (list_i)
        `ATOMESH_DIR_LIST_ADD:    sharers_q <= sharers | requester;
        `ATOMESH_DIR_LIST_ONLY:   sharers_q <= requester;
        `ATOMESH_DIR_LIST_REMOVE: sharers_q <= others_o;
        default:                  sharers_q <= sharers;
      endcase
    end else if (strike_i) begin
      sharers_q <= sharers_q & ~(FIRST << struck_i);
    end
  end
endmodule

`default_nettype wire
