// The lines that a lazy transaction has written, in the order of their first stores. Each entry is
// a slot of the speculative store. The cache itself keeps the old data.
//
// A commit walks up through the entries to lock their lines, and down again to write them. A
// rollback walks down through the locked entries to release them, and discards the others at once.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_speculative_buffer #(`ATOMESH_CACHE_PARAMS) (
    input wire clk_i,
    input wire rst_i,

    // First cycle
    input  wire [WADDR_W-1:0] lookup_next_address_i,
    output wire [ SLOT_W-1:0] next_slot_o,

    // Second cycle
    input  wire [WADDR_W-1:0] address_i,
    output wire               hit_o,
    output wire [ SLOT_W-1:0] slot_o,
    input  wire               append_i,
    output wire [ SLOT_W-1:0] copy_slot_o,
    output wire               full_o,
    output wire               empty_o,

    input  wire               locking_i,
    output wire               locked_o,  // a lock has been sent for every entry
    input  wire               walk_i,
    output wire               entry_valid_o,
    output wire [WADDR_W-1:0] entry_address_o,
    input  wire               entry_done_i
);
  localparam N = SPEC_STORE_LINES;
  localparam W = SPEC_STORE_W;

  reg [W:0] used_count_q, locked_count_q;

  wire [W:0] newest_locked = locked_count_q - 1'b1;
  wire [W:0] next_locked_count = !entry_done_i ? locked_count_q
                               : walk_i ? newest_locked
                               : locked_count_q + 1'b1;
  wire cam_found;

  assign hit_o         = cam_found && {1'b0, slot_o} < used_count_q;
  assign copy_slot_o   = used_count_q[W-1:0];
  assign full_o        = used_count_q == N[W:0];
  assign empty_o       = used_count_q == 0;
  assign locked_o      = locked_count_q == used_count_q;
  assign entry_valid_o = walk_i ? locked_count_q != 0 : locking_i && !locked_o;

  always @(posedge clk_i) begin
    locked_count_q <= rst_i ? 0 : next_locked_count;
    used_count_q   <= rst_i ? 0 : walk_i ? next_locked_count : used_count_q + {{W{1'b0}}, append_i};
  end

  atomesh_cam #(`ATOMESH_PASS_PARAMS) u_tags (
      .clk_i          (clk_i),
      .address_i      (lookup_next_address_i),
      .valid_i        (~({N{1'b1}} << used_count_q)),
      .match_entry_o  (next_slot_o),
      .found_o        (cam_found),
      .found_entry_o  (slot_o),
      .write_i        (append_i),
      .write_entry_i  (copy_slot_o),
      .write_address_i(address_i),
      .read_entry_i   (walk_i ? newest_locked[W-1:0] : locked_count_q[W-1:0]),
      .read_address_o (entry_address_o)
  );
endmodule

`default_nettype wire
