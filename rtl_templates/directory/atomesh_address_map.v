// Maps an address to its bank, and to a line within that bank.
//
// The workload's memory is either interleaved by line, or divided into regions with one bank each:
// code, data, heap, and a stack for each core. The cores' logs lie above it. Each log is wholly in
// bank `core % banks`, after that bank's share of the memory.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_address_map #(`ATOMESH_UNIT_PARAMS) (
    input  wire [    WADDR_W-1:0] address_i,
    output wire [       ID_W-1:0] bank_o,
    output wire [BANK_LINE_W-1:0] line_o
);
  localparam W = WADDR_W;
  localparam LOG_BITS = LOG_STRIDE_BITS - WORD_BITS;  // of a line in a log
  localparam [W-1:0] FIRST_LOG_LINE = MEMORY_LINES[W-1:0];

  wire [W-1:0] line_number = address_i >> WORD_BITS;
  wire in_log = `ATOMESH_LOGS && line_number >= FIRST_LOG_LINE;
  wire [W-1:0] log_line = line_number - FIRST_LOG_LINE;

  // Banks are interleaved by line in the memory, and by core in the logs.
  wire [W-1:0] stripe = in_log ? log_line >> LOG_BITS : line_number;
  wire [W-1:0] stripe_bank = stripe % BANKS[W-1:0];
  wire [W-1:0] stripe_row = stripe / BANKS[W-1:0];
  wire [W-1:0] log_offset = stripe_row << LOG_BITS | log_line & ~({W{1'b1}} << LOG_BITS);
  wire [W-1:0] local_line = in_log ? SHARED_LINES[W-1:0] + log_offset : stripe_row;

  generate
    if (`ATOMESH_REGIONS) begin : g_regions
      localparam [W-1:0] DATA = DATA_LINE[W-1:0], HEAP = HEAP_LINE[W-1:0];
      localparam [W-1:0] STACKS = STACKS_LINE[W-1:0];
      localparam [W-1:0] IN_STACK = ~({W{1'b1}} << STACK_BITS);

      wire [W-1:0] stack_line = line_number - STACKS;
      reg [W-1:0] region, offset;

      always @* begin
        if (in_log) {region, offset} = {stripe_bank, local_line};
        else if (line_number < DATA) {region, offset} = {{W{1'b0}}, line_number};
        else if (line_number < HEAP) {region, offset} = {{W - 2{1'b0}}, 2'd1, line_number - DATA};
        else if (line_number < STACKS) {region, offset} = {{W - 2{1'b0}}, 2'd2, line_number - HEAP};
        else begin
          region = (stack_line >> STACK_BITS) + 3;
          offset = stack_line & IN_STACK;
        end
      end

      assign bank_o = region[ID_W-1:0];
      assign line_o = offset[BANK_LINE_W-1:0];
      wire unused_region_bits = ^{region, offset};
    end else begin : g_interleaved
      assign bank_o = stripe_bank[ID_W-1:0];
      assign line_o = local_line[BANK_LINE_W-1:0];
    end
  endgenerate

  wire unused_high_bits = ^{stripe_bank, local_line};
endmodule

`default_nettype wire
