// Which bank holds an address, and at which of its lines.
//
// The workload's memory is interleaved by line, or else each of its regions has a bank: code, data,
// heap, and a stack for each core. Above it lie the cores' logs, each wholly in bank `core % banks`,
// behind that bank's share of the memory.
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

  wire [W-1:0] line = address_i >> WORD_BITS;
  wire         in_log = `ATOMESH_LOGS && line >= FIRST_LOG_LINE;
  wire [W-1:0] log_line = line - FIRST_LOG_LINE;

  // Banks take turns: by line in the memory, and by core in the logs.
  wire [W-1:0] turn = in_log ? log_line >> LOG_BITS : line;
  wire [W-1:0] bank = turn % BANKS[W-1:0];
  wire [W-1:0] round = turn / BANKS[W-1:0];
  wire [W-1:0] in_logs = round << LOG_BITS | log_line & ~({W{1'b1}} << LOG_BITS);
  wire [W-1:0] local_line = in_log ? SHARED_LINES[W-1:0] + in_logs : round;

  generate
    if (`ATOMESH_REGIONS) begin : g_regions
      localparam [W-1:0] DATA = DATA_LINE[W-1:0], HEAP = HEAP_LINE[W-1:0];
      localparam [W-1:0] STACKS = STACKS_LINE[W-1:0];
      localparam [W-1:0] IN_STACK = ~({W{1'b1}} << STACK_BITS);

      wire [W-1:0] stack_line = line - STACKS;
      reg [W-1:0] region, offset;

      always @* begin
        if (in_log) {region, offset} = {bank, local_line};
        else if (line < DATA) {region, offset} = {{W{1'b0}}, line};
        else if (line < HEAP) {region, offset} = {{W - 2{1'b0}}, 2'd1, line - DATA};
        else if (line < STACKS) {region, offset} = {{W - 2{1'b0}}, 2'd2, line - HEAP};
        else begin
          region = (stack_line >> STACK_BITS) + 3;
          offset = stack_line & IN_STACK;
        end
      end

      assign bank_o = region[ID_W-1:0];
      assign line_o = offset[BANK_LINE_W-1:0];
      wire unused_region_bits = ^{region, offset};
    end else begin : g_interleaved
      assign bank_o = bank[ID_W-1:0];
      assign line_o = local_line[BANK_LINE_W-1:0];
    end
  endgenerate

  wire unused_high_bits = ^{bank, local_line};
endmodule

`default_nettype wire
