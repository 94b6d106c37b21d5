// Serves the device port: the cluster's own registers, and Wishbone for every other address.
//
//   0x80001000  the time, its upper half, and the clock's frequency
//   0x80003000  `release`, `counting`, `flush` and `restart`
//   0x80004000  the counters: 256 bytes for each core, and 8 for each count
//
// The rest of the first 64K at 0x80000000 is an error. Atomesh's <atomesh/machine.h> has the same
// addresses.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_cluster_devices #(
    parameter        CORES        = 1,
    parameter        CORE_W       = 1,
    parameter [31:0] HERTZ        = 0,
    parameter [31:0] RESET_VECTOR = 0
) (
    input wire clk_i,
    input wire rst_i,

    // A command of the device port, which is accepted as it gets its response
    input  wire        valid_i,
    input  wire        write_i,
    input  wire [31:2] address_i,
    input  wire [31:0] wdata_i,
    output wire        done_o,
    output wire        error_o,
    output wire [31:0] rdata_o,

    // Wishbone, whose other outputs are the command's fields
    output wire        wb_stb_o,
    input  wire        wb_ack_i,
    input  wire        wb_err_i,
    input  wire [31:0] wb_dat_i,

    // The CPUs
    output reg [31:0] reset_vector_o,
    output reg        released_o,
    output reg        flush_o,
    output reg        restart_o,

    // The counters, which atomesh_wide_counts shows one after the other
    output reg               clear_o,
    output reg               counting_o,
    input  wire [CORE_W+4:0] count_place_i,
    input  wire [      63:0] count_i
);
  localparam [15:0] TIME_LOW = 16'h1000, TIME_HIGH = 16'h1004, TIME_HERTZ = 16'h1008;
  localparam [15:0] RELEASE = 16'h3000, COUNTING = 16'h3004, FLUSH = 16'h3008, RESTART = 16'h300c;
  localparam [15:0] COUNTERS = 16'h4000;
  localparam [31:0] COUNTER_BYTES = 256 * CORES;

  reg [63:0] time_q;

  wire is_own = address_i[31:16] == 16'h8000;
  wire [15:0] offset = {address_i[15:2], 2'b00};
  wire [15:0] counter_offset = offset - COUNTERS;
  wire is_count = counter_offset < COUNTER_BYTES[15:0];
  wire own_done = valid_i && is_own && (!is_count || count_place_i == offset[3+:CORE_W+5]);
  wire own_write = own_done && write_i;

  reg [31:0] own_rdata;
  reg readable;

  always @* begin
    case (offset)
      TIME_LOW:   {readable, own_rdata} = {1'b1, time_q[31:0]};
      TIME_HIGH:  {readable, own_rdata} = {1'b1, time_q[63:32]};
      TIME_HERTZ: {readable, own_rdata} = {1'b1, HERTZ};
      default:    {readable, own_rdata} = {is_count, offset[2] ? count_i[63:32] : count_i[31:0]};
    endcase
  end

  wire writable = offset[15:4] == RELEASE[15:4];

  assign wb_stb_o = valid_i && !is_own;
  assign done_o   = own_done || wb_stb_o && (wb_ack_i || wb_err_i);
  assign error_o  = is_own ? !(write_i ? writable : readable) : wb_err_i;
  assign rdata_o  = is_own ? own_rdata : wb_dat_i;

  always @(posedge clk_i) begin
    time_q    <= time_q + 64'd1;
    clear_o   <= own_write && offset == RELEASE;
    flush_o   <= own_write && offset == FLUSH;
    restart_o <= own_write && offset == RESTART;

    if (own_write && offset == RELEASE) {reset_vector_o, counting_o} <= {wdata_i, 1'b1};
    if (own_write && offset == COUNTING) counting_o <= wdata_i[0];
    if (clear_o) released_o <= 1'b1;  // a cycle late, as a CPU takes its vector while in reset

    if (rst_i) begin
      {time_q, released_o, counting_o, clear_o, restart_o} <= 0;
      reset_vector_o <= RESET_VECTOR;
    end
  end
endmodule

`default_nettype wire
