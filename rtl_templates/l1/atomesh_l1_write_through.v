// Sends one store or atomic operation to its bank, which performs it.
//
// It is the write buffer's oldest store, or else the core's own request. The second word of a
// request stays in the core port's register until it has been sent.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_l1_write_through #(`ATOMESH_UNIT_PARAMS) (
    input wire clk_i,
    input wire rst_i,

    input  wire                     start_i,
    input  wire                     from_wbuf_i,
    input  wire [      WADDR_W-1:0] address_i,
    input  wire [              3:0] be_i,
    input  wire [             31:0] wbuf_data_i,
    input  wire [`ATOMESH_OP_W-1:0] op_i,
    input  wire                     is_double_i,
    input  wire [             63:0] wdata_i,
    input  wire                     done_i,
    output reg                      busy_o,
    output reg                      from_wbuf_o,

    output reg                         cmd_valid_o,
    input  wire                        cmd_ready_i,
    output reg  [`ATOMESH_PKTID_W-1:0] pktid_o,
    output reg  [         WADDR_W-1:0] address_o,
    output reg  [                 3:0] be_o,
    output reg  [                31:0] wdata_o,
    output reg                         eop_o
);
  wire two_cells = !from_wbuf_i && (is_double_i || op_i == `ATOMESH_OP_CAS);

  reg [`ATOMESH_PKTID_W-1:0] next_pktid;
  reg [31:0] first_word;

  always @* begin
    case (op_i)
      `ATOMESH_OP_SWAP: next_pktid = `ATOMESH_PKTID_SWAP;
      `ATOMESH_OP_LDSTUB: next_pktid = `ATOMESH_PKTID_SWAP;
      `ATOMESH_OP_CAS: next_pktid = `ATOMESH_PKTID_CAS;
      `ATOMESH_OP_FETCHADD: next_pktid = `ATOMESH_PKTID_FETCH_ADD;
      `ATOMESH_OP_SC: next_pktid = `ATOMESH_PKTID_CONDITIONAL;
      default: next_pktid = is_double_i ? `ATOMESH_PKTID_STORE_DOUBLE : `ATOMESH_PKTID_STORE;
    endcase
    first_word = two_cells ? wdata_i[63:32] : wdata_i[31:0];
    if (op_i == `ATOMESH_OP_LDSTUB) first_word = 32'hffffffff;
    if (from_wbuf_i) {next_pktid, first_word} = {`ATOMESH_PKTID_STORE, wbuf_data_i};
  end

  always @(posedge clk_i) begin
    if (rst_i || done_i) busy_o <= 1'b0;
    else if (start_i) busy_o <= 1'b1;

    if (rst_i || cmd_ready_i && eop_o) cmd_valid_o <= 1'b0;
    else if (start_i) cmd_valid_o <= 1'b1;

    if (start_i) begin
      {from_wbuf_o, pktid_o, address_o, be_o} <= {from_wbuf_i, next_pktid, address_i, be_i};
      {wdata_o, eop_o} <= {first_word, !two_cells};
    end else if (cmd_ready_i && !eop_o) begin
      if (pktid_o == `ATOMESH_PKTID_STORE_DOUBLE) address_o[0] <= 1'b1;
      {wdata_o, eop_o} <= {wdata_i[31:0], 1'b1};
    end
  end

  `ATOMESH_ASSERT(!start_i || !busy_o, "a store is sent before the last is acknowledged")
endmodule

`default_nettype wire
