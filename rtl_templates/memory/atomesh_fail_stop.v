// Stands in one of a cache's ports, and takes it over once DRAM has answered with an error.
//
// The bank that met the error has stopped, and any request may come to wait for it. So from then on
// until reset each request is answered at once as having failed, the outstanding one first.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_fail_stop (
    input wire clk_i,
    input wire rst_i,
    input wire failed_i,  // from a register

    // The core
    input  wire valid_i,
    output wire ready_o,
    output wire response_o,

    // The cache
    output wire cache_valid_o,
    input  wire cache_ready_i,
    input  wire cache_response_i
);
  reg outstanding_q;

  assign cache_valid_o = valid_i && !failed_i;
  assign ready_o       = cache_ready_i || failed_i;
  assign response_o      = failed_i ? outstanding_q : cache_response_i;

  always @(posedge clk_i) outstanding_q <= !rst_i && (ready_o ? valid_i : outstanding_q);
endmodule

`default_nettype wire
