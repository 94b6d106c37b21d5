// Makes Wishbone's read-modify-write cycles atomic. It sits between the adapters and the core
// ports.
//
// Any read may turn out to begin such a cycle. So each access outside a transaction locks its word
// against the other ports. A read keeps the lock while CYC stays high, up to the end of the next
// transfer. A master may hold CYC for ever, so the lock times out once another port has waited
// PATIENCE cycles for it. Transactions take no locks, so an access that holds a lock never waits
// for something that needs one.
//
// Each port is a vector. The core port's other signals go straight to the adapter.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_word_locks #(
    parameter PORTS    = `ATOMESH_CORES,
    parameter PATIENCE = 1024
) (
    input wire             clk_i,
    input wire             rst_i,
    input wire [PORTS-1:0] cyc_i,  // 0 for a VCI adapter

    // The adapters' `req_valid`, `req_ready`, `req_op`, `rsp_valid` and `rsp_status`
    input  wire [                  PORTS-1:0] bus_valid_i,
    output wire [                  PORTS-1:0] bus_ready_o,
    input  wire [    PORTS*`ATOMESH_OP_W-1:0] bus_op_i,
    output wire [                  PORTS-1:0] bus_response_o,
    output wire [PORTS*`ATOMESH_STATUS_W-1:0] bus_status_o,

    // The core ports
    output wire [                  PORTS-1:0] req_valid_o,
    input  wire [                  PORTS-1:0] req_ready_i,
    output wire [    PORTS*`ATOMESH_OP_W-1:0] req_op_o,
    input  wire [               PORTS*32-1:0] req_address_i,
    input  wire [                  PORTS-1:0] req_uncached_i,
    input  wire [                  PORTS-1:0] rsp_valid_i,
    input  wire [PORTS*`ATOMESH_STATUS_W-1:0] rsp_status_i,
    input  wire [ PORTS*`ATOMESH_DEPTH_W-1:0] rsp_depth_i
);
  localparam OP_W = `ATOMESH_OP_W, STATUS_W = `ATOMESH_STATUS_W, DEPTH_W = `ATOMESH_DEPTH_W;
  localparam [PORTS-1:0] ONE = 1;

  wire [PORTS*30-1:0] lock_addresses;
  wire [PORTS-1:0] lock_req, lock_held, lock_grant;

  genvar p, other;
  generate
    for (p = 0; p < PORTS; p = p + 1) begin : g_port
      wire [PORTS-1:0] same_word;  // the other ports that address this port's word

      for (other = 0; other < PORTS; other = other + 1) begin : g_other
        assign same_word[other] = other != p
                               && lock_addresses[30*other+:30] == lock_addresses[30*p+:30];
      end

      // The ports whose latest grant was before this port's. They have priority over it.
      reg [PORTS-1:0] ahead_q;
      always @(posedge clk_i) begin
        if (rst_i) ahead_q <= (ONE << p) - 1'b1;
        else if (lock_grant[p]) ahead_q <= ~lock_grant | (ONE << p) - 1'b1;
        else ahead_q <= ahead_q & ~lock_grant;
      end

      assign lock_grant[p] = lock_req[p] && (same_word & (lock_held | lock_req & ahead_q)) == 0;

      atomesh_word_lock #(
          .PATIENCE(PATIENCE)
      ) u_lock (
          .clk_i           (clk_i),
          .rst_i           (rst_i),
          .cyc_i           (cyc_i[p]),
          .lock_address_o  (lock_addresses[30*p+:30]),
          .lock_req_o      (lock_req[p]),
          .lock_grant_i    (lock_grant[p]),
          .lock_held_o     (lock_held[p]),
          .lock_contended_i((same_word & lock_req) != 0),
          .bus_valid_i     (bus_valid_i[p]),
          .bus_ready_o     (bus_ready_o[p]),
          .bus_op_i        (bus_op_i[p*OP_W+:OP_W]),
          .bus_response_o  (bus_response_o[p]),
          .bus_status_o    (bus_status_o[p*STATUS_W+:STATUS_W]),
          .req_valid_o     (req_valid_o[p]),
          .req_ready_i     (req_ready_i[p]),
          .req_op_o        (req_op_o[p*OP_W+:OP_W]),
          .req_address_i   (req_address_i[p*32+2+:30]),
          .req_uncached_i  (req_uncached_i[p]),
          .rsp_valid_i     (rsp_valid_i[p]),
          .rsp_status_i    (rsp_status_i[p*STATUS_W+:STATUS_W]),
          .rsp_depth_i     (rsp_depth_i[p*DEPTH_W+:DEPTH_W])
      );

      wire unused_byte = ^req_address_i[p*32+:2];
    end
  endgenerate
endmodule

`default_nettype wire
