// The ports of a commit scheme's server: the unit in each bank. CommitAsk and CommitDone go only to
// bank 0.
//
// The server starts a response only in the cycle of a command, or while it is busy.
(
    input  wire clk_i,
    input  wire rst_i,
    input  wire is_bank0_i,
    output wire busy_o,  // it has work of its own

    input  wire                        cmd_valid_i,
    output wire                        cmd_ready_o,
    input  wire [`ATOMESH_PKTID_W-1:0] pktid_i,
    input  wire [            ID_W-1:0] srcid_i,
    input  wire [                31:0] wdata_i,
    input  wire                        eop_i,

    input  wire                           responder_busy_i,
    output wire                           rsp_start_o,
    output wire [               ID_W-1:0] rsp_dest_o,
    output wire [   `ATOMESH_PKTID_W-1:0] rpktid_o,
    output wire [`ATOMESH_RESPONSE_W-1:0] response_o,
    output wire [                   31:0] rsp_data_o  // the data of the response that is being sent
);
