// atomesh_top with each core's ports under names of their own, such as core0_req_valid_i, for
// testbenches and waveforms. Unless MONITOR is 0, or in synthesis, it holds an atomesh_monitor.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_named_top #(
    parameter MONITOR = 1,

    `include "atomesh_monitor_parameters.vh"
    // Those of atomesh_top. The ports are written for the defaults of CORES and BANKS
    `ATOMESH_PARAMS
) (
    input  wire clk_i,
    input  wire rst_i,
    input  wire history_stop_i,     // the monitor's stop_i
    output wire history_stopped_o,  // and its stopped_o

    `include "atomesh_named_ports.vh"
);
  // As in atomesh_limits, a module that does not exist reports an illegal value.
  generate
    if (CORES != `ATOMESH_CORES || BANKS != `ATOMESH_BANKS) begin : g_ports
      CORES_and_BANKS_must_be_as_generated_for_named_ports u_error ();
    end
  endgenerate

  atomesh_top #(`ATOMESH_PASS_PARAMS) u_top (
      .clk_i(clk_i),
      .rst_i(rst_i),
      `include "atomesh_named_connections.vh"
  );

`ifdef SYNTHESIS
  assign history_stopped_o = history_stop_i;
`else
  generate
    if (MONITOR != 0) begin : g_monitor
      atomesh_monitor #(
          .HISTORY     (HISTORY),
          .MEMORY_KNOWN(MEMORY_KNOWN),
          `ATOMESH_PASS_PARAMS
      ) u_monitor (
          `ATOMESH_MONITOR_PORTS(u_top),
          .stop_i   (history_stop_i),
          .stopped_o(history_stopped_o)
      );
    end else begin : g_no_monitor
      assign history_stopped_o = history_stop_i;
      wire unused_monitor_parameters = HISTORY[0] ^ MEMORY_KNOWN[0];
    end
  endgenerate
`endif
endmodule

`default_nettype wire
