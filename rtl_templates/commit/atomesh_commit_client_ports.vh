// The ports of a commit scheme's client: the unit in each cache that says when a lazy transaction
// may commit.
//
// A scheme only keeps commits from aborting each other. The line locks make a commit atomic.
(
    input  wire clk_i,
    input  wire rst_i,
    output wire idle_o,  // waits for the transaction or for a response

    // A line joins the transaction's read set, and perhaps its write set
    input wire               read_set_add_i,
    input wire               write_set_add_i,
    input wire [WADDR_W-1:0] address_i,

    input  wire commit_req_i,    // the transaction is at its `end`, has written, and is not doomed
    output wire granted_o,       // it may lock its lines
    output wire refused_o,       // the request was refused, and will be repeated
    output wire sets_busy_o,     // its read and write sets are in use: do not roll back yet
    input  wire attempt_done_i,  // it has committed or rolled back, and holds no lock

    output wire                        cmd_valid_o,
    input  wire                        cmd_ready_i,
    output wire [`ATOMESH_PKTID_W-1:0] pktid_o,
    output wire [         WADDR_W-1:0] address_o,
    output wire [                31:0] wdata_o,
    output wire                        eop_o,

    input wire                           rsp_valid_i,
    input wire [   `ATOMESH_PKTID_W-1:0] rpktid_i,
    input wire [`ATOMESH_RESPONSE_W-1:0] response_i,
    input wire [                   31:0] rdata_i
);
