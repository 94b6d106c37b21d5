// Stops the elaboration of a unit that has an illegal parameter. Makes no logic.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_limits #(`ATOMESH_UNIT_PARAMS);
  generate
    `include "atomesh_limit_rules.vh"
  endgenerate
endmodule

`default_nettype wire
