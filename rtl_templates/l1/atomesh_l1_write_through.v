// The one store or atomic that is being performed at a bank.
//
// It is the write buffer's oldest store, or else the core's own request, whose second word stays in
// the port's register for as long as this needs it.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_l1_write_through #(`ATOMESH_UNIT_PARAMS) (
    input  wire clk_i,
    input  wire rst_i,

    input  wire                        start_i,
    input  wire                        for_drain_i,
    input  wire [WADDR_W-1:0] address_i,
    input  wire [                 3:0] be_i,
    input  wire [                31:0] buffer_data_i,
    input  wire [   `ATOMESH_OP_W-1:0] op_i,
    input  wire                        double_i,
    input  wire [                63:0] wdata_i,
    input  wire                        done_i,
    output reg                         busy_o,
    output reg                         buffered_o,  // it came from the write buffer

    output reg                         cmd_valid_o,
    input  wire                        cmd_ready_i,
    output reg  [`ATOMESH_PKTID_W-1:0] pktid_o,
    output reg  [WADDR_W-1:0] address_o,
    output reg  [                 3:0] be_o,
    output reg  [                31:0] wdata_o,
    output reg                         eop_o
);
  wire two_cells = !for_drain_i && (double_i || op_i == `ATOMESH_OP_CAS);

  reg [`ATOMESH_PKTID_W-1:0] pktid;
  reg [31:0] first_word;

  always @* begin
    case (op_i)
      `ATOMESH_OP_SWAP:     pktid = `ATOMESH_PKTID_SWAP;
      `ATOMESH_OP_LDSTUB:   pktid = `ATOMESH_PKTID_SWAP;
      `ATOMESH_OP_CAS:      pktid = `ATOMESH_PKTID_CAS;
      `ATOMESH_OP_FETCHADD: pktid = `ATOMESH_PKTID_FETCH_ADD;
      `ATOMESH_OP_SC:       pktid = `ATOMESH_PKTID_CONDITIONAL;
      default:              pktid = double_i ? `ATOMESH_PKTID_STORE_DOUBLE : `ATOMESH_PKTID_STORE;
    endcase
    first_word = two_cells ? wdata_i[63:32] : wdata_i[31:0];
    if (op_i == `ATOMESH_OP_LDSTUB) first_word = 32'hffffffff;
    if (for_drain_i) {pktid, first_word} = {`ATOMESH_PKTID_STORE, buffer_data_i};
  end

  always @(posedge clk_i) begin
    if (rst_i || done_i) busy_o <= 1'b0;
    else if (start_i) busy_o <= 1'b1;

    if (rst_i || cmd_ready_i && eop_o) cmd_valid_o <= 1'b0;
    else if (start_i) cmd_valid_o <= 1'b1;

    if (start_i) begin
      {buffered_o, pktid_o, address_o, be_o} <= {for_drain_i, pktid, address_i, be_i};
      {wdata_o, eop_o} <= {first_word, !two_cells};
    end else if (cmd_ready_i && !eop_o) begin
      if (pktid_o == `ATOMESH_PKTID_STORE_DOUBLE) address_o[0] <= 1'b1;
      {wdata_o, eop_o} <= {wdata_i[31:0], 1'b1};
    end
  end

  `ATOMESH_ASSERT(!start_i || !busy_o, "a store is sent before the last is acknowledged")
endmodule

`default_nettype wire
