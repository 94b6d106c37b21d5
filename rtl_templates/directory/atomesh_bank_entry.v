// The directory entry that the bank is working on, and the table's predicates about it.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_bank_entry #(`ATOMESH_UNIT_PARAMS) (
    input wire            clk_i,
    input wire [ID_W-1:0] requester_i,

    input  wire                            load_i,       // the entry arrives from memory
    input  wire [             ENTRY_W-1:0] load_entry_i,
    output wire [`ATOMESH_DIR_STATE_W-1:0] state_o,
    output wire                            is_sharer_o,  // the requester is a sharer
    output wire [               CORES-1:0] other_sharers_o,
    output wire [               CORES-1:0] all_sharers_o,

    input wire                            row_fires_i,
    input wire [`ATOMESH_DIR_STATE_W-1:0] next_state_i,
    input wire [ `ATOMESH_DIR_SHARERS_W-1:0] sharers_action_i,

    input wire            remove_i,  // a cache has given up its copy
    input wire [ID_W-1:0] remove_cache_i,

    output wire [ENTRY_W-1:0] entry_o  // as the latest row left it
);
  localparam STABLE_W = `ATOMESH_DIR_STABLE_W;
  localparam [CORES-1:0] ONE = 1;
  localparam [`ATOMESH_DIR_STATE_W-STABLE_W-1:0] STABLE = 0;

  reg [`ATOMESH_DIR_STATE_W-1:0] state_q;
  reg [CORES-1:0] sharers_q;

  wire [CORES-1:0] requester_mask = ONE << requester_i;
  wire [CORES-1:0] sharers = load_i ? load_entry_i[CORES-1:0] : sharers_q;

  // Only stable states are stored, and they have the low codes.
  assign state_o         = load_i ? {STABLE, load_entry_i[CORES+:STABLE_W]} : state_q;
  assign is_sharer_o     = (sharers & requester_mask) != 0;
  assign other_sharers_o = sharers & ~requester_mask;
  assign all_sharers_o   = sharers;
  assign entry_o         = {state_q[STABLE_W-1:0], sharers_q};

  always @(posedge clk_i) begin
    if (row_fires_i) begin
      state_q <= next_state_i;
      case (sharers_action_i)
        `ATOMESH_DIR_SHARERS_ADD:    sharers_q <= sharers | requester_mask;
        `ATOMESH_DIR_SHARERS_ONLY:   sharers_q <= requester_mask;
        `ATOMESH_DIR_SHARERS_REMOVE: sharers_q <= other_sharers_o;
        default:                  sharers_q <= sharers;
      endcase
    end else if (remove_i) begin
      sharers_q <= sharers_q & ~(ONE << remove_cache_i);
    end
  end
endmodule

`default_nettype wire
