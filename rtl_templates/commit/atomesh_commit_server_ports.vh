// The ports of a bank's side of a commit scheme. CommitAsk and CommitDone go to bank 0 alone.
//
// It responds only in the cycle of a command, or while it is busy.
(
    input  wire clk_i,
    input  wire rst_i,
    input  wire central_i,  // this is bank 0
    output wire busy_o,     // the rest of the bank must take up no command

    input  wire                        valid_i,
    output wire                        ready_o,
    input  wire [`ATOMESH_PKTID_W-1:0] pktid_i,
    input  wire [   ID_W-1:0] srcid_i,
    input  wire [                31:0] wdata_i,
    input  wire                        eop_i,

    input  wire                         responding_i,
    output wire                         respond_o,
    output wire [    ID_W-1:0] addressee_o,
    output wire [ `ATOMESH_PKTID_W-1:0] rpktid_o,
    output wire [`ATOMESH_RESPONSE_W-1:0] response_o,
    output wire [                 31:0] result_o      // the word of the response under way
);
