// Cores take turns: a requester gives way to a holder once, and the next time the holder gives way.
//
// The holder keeps the record, because it is the side that resolves the conflict.
`include "atomesh_defs.vh"
`default_nettype none

module kindergarten
  `include "atomesh_policy_ports.vh"

  localparam [`ATOMESH_CORES-1:0] ONE = 1;

  reg [`ATOMESH_CORES-1:0] owed_q;  // the cores whose turn it is
  wire [`ATOMESH_CORES-1:0] rival = ONE << rival_id_i;

  always @(posedge clk_i) begin
    if (rst_i) owed_q <= 0;
    else if (conflict_i) owed_q <= owed_q ^ rival;
  end

  assign verdict_o = (owed_q & rival) != 0 ? `ATOMESH_HOLDER_ABORTS : `ATOMESH_REQUESTER_ABORTS;
  assign {priority_o, pause_o, busy_o} = 0;
endmodule

`default_nettype wire
