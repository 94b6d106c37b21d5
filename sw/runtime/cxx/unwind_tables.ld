/* What the unwinder reads. This comes before the main script, which would discard it. */
SECTIONS {
  .eh_frame_hdr : { __atomesh_unwind_index = .; *(.eh_frame_hdr) }
  .eh_frame : { __atomesh_frames = .; KEEP(*(.eh_frame)) __atomesh_frames_end = .; }
  .gcc_except_table : { *(.gcc_except_table .gcc_except_table.*) }
} INSERT AFTER .rodata;
