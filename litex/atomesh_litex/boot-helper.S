// The BIOS's jump to a program, and its command `atomesh`, from which a loader learns the system.
#include <vexriscv/boot-helper.S>

// Every build writes this again, and so has `make` pick up the description.
#include <generated/soc.h>

describe:
        la      a0, description
        tail    puts

        .section .rodata
name:   .asciz  "atomesh"
help:   .asciz  "Describe the Atomesh cluster"
description:
        .ascii  "Atomesh cluster: "
        .incbin "generated/atomesh_cluster.json"
        .byte   0

// A `struct command_struct` of the BIOS's command.h, in the group of system commands.
        .balign 4
command:
        .word   describe, name, help, 0

        .section .bios_cmd, "a"
        .balign 4
        .word   command
