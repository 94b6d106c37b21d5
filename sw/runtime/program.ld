/* The memory starts at machine.h's ATOMESH_MEMORY. Data starts at a multiple of 256K, where the
   region for code ends. */
ENTRY(_start)

PHDRS {
  code PT_LOAD FLAGS(5);
  constants PT_LOAD FLAGS(4);
  data PT_LOAD FLAGS(6);
  tls PT_TLS;
}

SECTIONS {
  . = 0x20001000;
  .text : { KEEP(*(.traps)) *(.text .text.*) } :code
  .rodata : ALIGN(64) { *(.rodata .rodata.* .srodata .srodata.*) } :constants
  .init_array : ALIGN(4) {
    __atomesh_constructors = .;
    KEEP(*(SORT_BY_INIT_PRIORITY(.init_array.*) SORT_BY_INIT_PRIORITY(.ctors.*)))
    KEEP(*(.init_array .ctors))
    __atomesh_destructors = .;
    KEEP(*(SORT_BY_INIT_PRIORITY(.fini_array.*) SORT_BY_INIT_PRIORITY(.dtors.*)))
    KEEP(*(.fini_array .dtors))
    __atomesh_destructors_end = .;
  }

  . = ALIGN(256K);
  .tdata : { *(.tdata .tdata.*) } :data :tls
  .tbss : { *(.tbss .tbss.* .tcommon) } :data :tls
  .data : { *(.data .data.* .sdata .sdata.* .got .got.*) } :data
  .tm_clone_table : {
    __atomesh_clones = .;
    KEEP(*(.tm_clone_table))
    __atomesh_clones_end = .;
  }
  .bss : { *(.bss .bss.* .sbss .sbss.* COMMON) }
  __atomesh_zeros = ADDR(.bss);
  __atomesh_zeros_end = ADDR(.bss) + SIZEOF(.bss);

  /* A thread's variables end where its `struct context` starts. */
  __atomesh_tls = ADDR(.tdata);
  __atomesh_tls_initialized = SIZEOF(.tdata);
  __atomesh_tls_alignment = MAX(ALIGNOF(.tdata), ALIGNOF(.tbss));
  __atomesh_tls_size = ALIGN(SIZEOF(.tbss) ? ADDR(.tbss) + SIZEOF(.tbss) - ADDR(.tdata) : SIZEOF(.tdata),
                             __atomesh_tls_alignment);

  /DISCARD/ : { *(.eh_frame .note.*) }
}
