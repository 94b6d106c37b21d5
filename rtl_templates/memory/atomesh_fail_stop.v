// Sits in a cache's core port or fetch port, and takes the port over once DRAM has returned an
// error.
//
// The bank that got the error has stopped, and any request might wait for it for ever. So until
// reset, every request fails at once, starting with the outstanding one.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_fail_stop (
    input wire clk_i,
    input wire rst_i,
    input wire failed_i,  // from a register

    // The core
    input  wire req_valid_i,
    output wire req_ready_o,
    output wire rsp_valid_o,

    // The cache
    output wire cache_req_valid_o,
    input  wire cache_req_ready_i,
    input  wire cache_rsp_valid_i
);
  reg outstanding_q;

  assign cache_req_valid_o = req_valid_i && !failed_i;
  assign req_ready_o       = cache_req_ready_i || failed_i;
  assign rsp_valid_o       = failed_i ? outstanding_q : cache_rsp_valid_i;

  always @(posedge clk_i) outstanding_q <= !rst_i && (req_ready_o ? req_valid_i : outstanding_q);
endmodule

`default_nettype wire
