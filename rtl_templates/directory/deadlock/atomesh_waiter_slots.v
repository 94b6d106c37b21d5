// A copy of each command that might have to wait, taken as it enters the bank.
//
// Each core has two slots: one for its own request, and one for its write buffer. Each of those has
// one such command outstanding at most, so there is always room. A slot's number is {core, trdid}.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_waiter_slots #(`ATOMESH_UNIT_PARAMS) (
    input wire clk_i,
    input wire rst_i,

    input wire                            port_taken_i,
    input wire [`ATOMESH_BANK_CELL_W-1:0] port_cell_i,
    input wire [     `ATOMESH_PRIO_W-1:0] port_prio_i,

    // A slot's command, a cycle after its number
    input  wire [                CORE_W:0] read_slot_i,
    output wire [             WADDR_W-1:0] address_o,
    output wire                            is_take_o,
    output wire                            two_cells_o,
    output wire [     `ATOMESH_PRIO_W-1:0] timestamp_o,
    input  wire                            first_cell_i,
    output wire [`ATOMESH_BANK_CELL_W-1:0] cell_o
);
  localparam SLOT_W = CORE_W + 1;
  localparam HEAD_W = WADDR_W + 4 + `ATOMESH_PKTID_W + `ATOMESH_TRDID_W + ID_W;

  reg second_cell_q;

  wire port_eop;
  wire [WADDR_W+3:0] unused_address_and_be;
  wire [`ATOMESH_PKTID_W-1:0] port_pktid, pktid;
  wire [`ATOMESH_TRDID_W-1:0] port_trdid;
  wire [ID_W-1:0] port_srcid;
  wire [31:0] port_wdata, second_word;
  wire [3:0] be;
  wire [`ATOMESH_TRDID_W+ID_W-1:0] sender;
  assign {unused_address_and_be, port_pktid, port_trdid, port_srcid, port_wdata, port_eop} =
      port_cell_i;

  wire port_is_take = port_pktid == `ATOMESH_PKTID_TAKE;
  wire may_wait = port_is_take || port_pktid == `ATOMESH_PKTID_GET_S
               || `ATOMESH_IN(port_pktid, `ATOMESH_PKTID_STORE, `ATOMESH_PKTID_CONDITIONAL);
  wire copy = port_taken_i && may_wait;
  wire [SLOT_W-1:0] port_slot = {port_srcid[CORE_W-1:0], port_trdid};

  always @(posedge clk_i) if (rst_i || copy) second_cell_q <= !rst_i && !port_eop;

  assign is_take_o = pktid == `ATOMESH_PKTID_TAKE;
  assign cell_o = {address_o, be, pktid, sender, first_cell_i ? timestamp_o : second_word,
                   !first_cell_i || !two_cells_o};

  atomesh_ram #(.DEPTH(2 ** SLOT_W), .INDEX_W(SLOT_W), .LANE_W(HEAD_W + 1)) u_heads (
      .clk_i        (clk_i),
      .write_i      (copy && !second_cell_q),
      .write_index_i(port_slot),
      .write_data_i ({port_cell_i[33+:HEAD_W], !port_eop}),
      .read_i       (1'b1),
      .read_index_i (read_slot_i),
      .read_data_o  ({address_o, be, pktid, sender, two_cells_o})
  );

  // A write's two words. A Take has its timestamp in place of the first.
  atomesh_ram #(.DEPTH(2 ** SLOT_W), .INDEX_W(SLOT_W), .LANES(2), .LANE_W(32)) u_words (
      .clk_i        (clk_i),
      .write_i      ({copy, copy && !second_cell_q}),
      .write_index_i(port_slot),
      .write_data_i ({port_wdata, port_is_take ? port_prio_i : port_wdata}),
      .read_i       (1'b1),
      .read_index_i (read_slot_i),
      .read_data_o  ({second_word, timestamp_o})
  );

  wire unused_high_bits = ^port_srcid;
endmodule

`default_nettype wire
