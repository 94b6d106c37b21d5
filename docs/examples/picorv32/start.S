/* Reset and interrupts. Each looks for an abort before it touches the stack. */
#include "atomesh_runtime.h"

/* PicoRV32's own instructions. q0 holds the return address of an interrupt, and q2 is free. */
#define GETQ(rd, q)  .insn r CUSTOM_0, 0, 0, rd, x##q, x0
#define SETQ(q, rs)  .insn r CUSTOM_0, 0, 1, x##q, rs, x0
#define RETIRQ       .insn r CUSTOM_0, 0, 2, x0, x0, x0
#define MASKIRQ(rs)  .insn r CUSTOM_0, 0, 3, x0, rs, x0

#define ABORT_IRQ 3
#define EXIT 0x80000004

        .section .text.start, "ax"
        .option norelax
        .global _start
_start: j       reset

        .org    0x10
        SETQ(2, t0)
        atomesh_unless_aborted t0, other
        atomesh_resume t0
        SETQ(0, t0)
        RETIRQ
other:  GETQ(t0, 2)
        RETIRQ

        /* An abort may come here too, so this first sets up what a reset loses. Core 3 leaves its
         * interrupt masked, to show that it recovers all the same. */
reset:  lw      a0, ATOMESH_OFFSET(ATOMESH_REG_CORE)(zero)
        li      t0, 3
        beq     a0, t0, 1f
        li      t0, ~(1 << ABORT_IRQ)
        MASKIRQ(t0)
1:      atomesh_unless_aborted t0, boot
        atomesh_resume t0
        jr      t0

boot:   slli    a0, a0, 11              /* 2K of stack each */
        li      sp, ATOMESH_MEMORY_BYTES
        sub     sp, sp, a0
        call    main
        li      t0, EXIT
        sw      a0, 0(t0)
1:      j       1b

/* int keeps_registers(void (*function)(void)): calls it, and checks what a call must preserve. */
#define KEPT 3, 4, 8, 9, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27

        .text
        .global keeps_registers
keeps_registers:
        addi    sp, sp, -112
        sw      ra, 0(sp)
        .irp    n, KEPT
        sw      x\n, 4 * \n(sp)
        li      x\n, 1000 + \n
        .endr
        jalr    a0
        li      a0, 0
        .irp    n, KEPT
        xori    t0, x\n, 1000 + \n
        or      a0, a0, t0
        lw      x\n, 4 * \n(sp)
        .endr
        seqz    a0, a0
        lw      ra, 0(sp)
        addi    sp, sp, 112
        ret

/* void abort_with_junk(void): aborts with junk in those registers. If irrevocable, it returns. */
        .global abort_with_junk
abort_with_junk:
        .irp    n, KEPT
        not     x\n, x\n
        .endr
        sw      zero, ATOMESH_OFFSET(ATOMESH_REG_ABORT)(zero)
        atomesh_unless_aborted t0, 1f
        atomesh_resume t0
        jr      t0
1:      .irp    n, KEPT
        not     x\n, x\n
        .endr
        ret
