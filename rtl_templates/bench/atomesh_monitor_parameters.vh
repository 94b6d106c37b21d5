    // The file for the history. The plusarg +atomesh_history=FILE overrides it
    parameter [8*256-1:0] HISTORY = "history.csv",

    // 1: memory starts with the design's image, and zeros elsewhere. 0: with anything
`ifdef ATOMESH_HAS_AXI
    parameter MEMORY_KNOWN = 0,
`else
    parameter MEMORY_KNOWN = 1,
`endif

