// Conflict metadata: the fields that a transaction's requests carry for the holder's policy. This
// module packs the core's own fields, and unpacks the rival's. A field that the policy never reads
// takes no bits.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_metadata (
    // Nine fields of 32 bits. From the top: waited, retries, losses, wins, overflows, opens,
    // accesses, priority and timestamp.
    input  wire [           9*32-1:0] own_fields_i,
    output wire [`ATOMESH_PRIO_W-1:0] metadata_o,
    input  wire [`ATOMESH_PRIO_W-1:0] rival_metadata_i,
    output wire [           9*32-1:0] rival_fields_o
);
  function integer field_width(input integer field);
    case (field)
      0:       field_width = `ATOMESH_METADATA_STAMP_BITS;
      1:       field_width = `ATOMESH_METADATA_PRIORITY_BITS;
      2:       field_width = `ATOMESH_METADATA_ACCESSES_BITS;
      3:       field_width = `ATOMESH_METADATA_OPENS_BITS;
      4:       field_width = `ATOMESH_METADATA_OVERFLOWS_BITS;
      5:       field_width = `ATOMESH_METADATA_WINS_BITS;
      6:       field_width = `ATOMESH_METADATA_LOSSES_BITS;
      7:       field_width = `ATOMESH_METADATA_RETRIES_BITS;
      default: field_width = `ATOMESH_METADATA_WAITED_BITS;
    endcase
  endfunction

  function integer field_offset(input integer field);
    integer earlier;
    begin
      field_offset = 1;
      for (earlier = 0; earlier < field; earlier = earlier + 1) begin
        field_offset = field_offset + field_width(earlier);
      end
    end
  endfunction

  assign metadata_o[0] = 1'b1;  // A plain request's metadata are all 0.

  genvar n;
  generate
    for (n = 0; n < 9; n = n + 1) begin : g_field
      localparam BITS = field_width(n), OFFSET = field_offset(n);
      if (BITS > 0) begin : g_sent
        assign metadata_o[OFFSET+:BITS]   = own_fields_i[32*n+:BITS];
        assign rival_fields_o[32*n+:BITS] = rival_metadata_i[OFFSET+:BITS];
      end
      if (BITS < 32) begin : g_zeros
        assign rival_fields_o[32*n+BITS+:32-BITS] = 0;
      end
    end
    if (`ATOMESH_METADATA_W < `ATOMESH_PRIO_W) begin : g_padding
      assign metadata_o[`ATOMESH_PRIO_W-1:`ATOMESH_METADATA_W] = 0;
    end
  endgenerate

  wire unused_bits = ^{own_fields_i, rival_metadata_i};
endmodule

`default_nettype wire
