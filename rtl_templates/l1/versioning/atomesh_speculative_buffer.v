// The lines that a lazy transaction has written, in the order of its first stores. Each entry is a slot
// of the annex, and the cache itself keeps the old words.
//
// A commit goes up through the entries to lock them, and down again to write them. A rollback goes
// down through those that were locked, and forgets the others at once.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_speculative_buffer #(`ATOMESH_CACHE_PARAMS) (
    input wire clk_i,
    input wire rst_i,

    // First cycle
    input  wire [WADDR_W-1:0] lookup_address_i,
    output wire [ SLOT_W-1:0] read_slot_o,

    // Second cycle
    input  wire [WADDR_W-1:0] address_i,
    output wire                        hit_o,
    output wire [ SLOT_W-1:0] slot_o,
    input  wire                        append_i,
    output wire [ SLOT_W-1:0] copy_slot_o,
    output wire                        full_o,
    output wire                        empty_o,

    input  wire                        locking_i,
    output wire                        locked_o,  // every entry has had its turn
    input  wire                        walk_i,
    output wire                        entry_valid_o,
    output wire [WADDR_W-1:0] entry_address_o,
    input  wire                        entry_done_i
);
  localparam N = SPEC_STORE_LINES;
  localparam W = SPEC_STORE_W;

  reg [W:0] used_q, locked_q;

  wire [W:0] newest_locked = locked_q - 1'b1;
  wire [W:0] now_locked = !entry_done_i ? locked_q : walk_i ? newest_locked : locked_q + 1'b1;
  wire found;

  assign hit_o         = found && {1'b0, slot_o} < used_q;
  assign copy_slot_o   = used_q[W-1:0];
  assign full_o        = used_q == N[W:0];
  assign empty_o       = used_q == 0;
  assign locked_o      = locked_q == used_q;
  assign entry_valid_o = walk_i ? locked_q != 0 : locking_i && !locked_o;

  always @(posedge clk_i) begin
    locked_q <= rst_i ? 0 : now_locked;
    used_q   <= rst_i ? 0 : walk_i ? now_locked : used_q + {{W{1'b0}}, append_i};
  end

  atomesh_cam #(`ATOMESH_PASS_PARAMS) u_lines (
      .clk_i          (clk_i),
      .address_i      (lookup_address_i),
      .valid_i        (~({N{1'b1}} << used_q)),
      .entry_o        (read_slot_o),
      .found_o        (found),
      .found_at_o     (slot_o),
      .write_i        (append_i),
      .write_entry_i  (copy_slot_o),
      .write_address_i(address_i),
      .read_entry_i   (walk_i ? newest_locked[W-1:0] : locked_q[W-1:0]),
      .line_o         (entry_address_o)
  );
endmodule

`default_nettype wire
