/* The program from address 0, and above it a stack of 2K for each core. */
MEMORY { program (rwx) : ORIGIN = 0, LENGTH = 8K }
PHDRS { code PT_LOAD; data PT_LOAD; }
ENTRY(_start)

SECTIONS {
  .text : { *(.text.start) *(.text* .rodata* .srodata*) } >program :code
  /* No line holds both code and data. The image has the zeros of .bss, so nothing clears it. */
  .data : ALIGN(64) { *(.data* .sdata*) *(.sbss* .bss* COMMON) } >program :data
}
