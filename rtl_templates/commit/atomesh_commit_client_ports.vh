// The ports of a cache's side of a commit scheme, which says when a lazy transaction may commit.
//
// A scheme only keeps commits from aborting each other. It is the locks that make them atomic.
(
    input  wire clk_i,
    input  wire rst_i,
    output wire idle_o,  // waits for the transaction or for a response

    // A line joins the transaction's read set, and perhaps its write set
    input wire                        noted_i,
    input wire                        written_i,
    input wire [WADDR_W-1:0] address_i,

    input  wire wanted_i,   // it is at its `end`, has written, and is not doomed
    output wire granted_o,  // it may lock its lines
    output wire refused_o,  // not this time
    output wire reading_o,  // its sets are in use, so it must not roll back yet
    input  wire over_i,     // it has committed or rolled back, and holds no lock

    output wire                        cmd_valid_o,
    input  wire                        cmd_ready_i,
    output wire [`ATOMESH_PKTID_W-1:0] pktid_o,
    output wire [WADDR_W-1:0] address_o,
    output wire [                31:0] wdata_o,
    output wire                        eop_o,

    input wire                         answered_i,
    input wire [ `ATOMESH_PKTID_W-1:0] rpktid_i,
    input wire [`ATOMESH_RESPONSE_W-1:0] response_i,
    input wire [                 31:0] rdata_i
);
