// A memory-bound program for cluster_bench.v. Each of four CPUs adds up the first words of its own
// lines, which no cache has. Core 0 then exits with the total.
#define MEMORY 0x20000000
#define RELEASE 0x80003000
#define EXIT 0x80002020
#define CORE 0xffffff04
#define CORES 4
#define LINES 16
#define LINE 32
#define SUMS (MEMORY + 0x200)
#define DATA (MEMORY + 0x400)

        lla     t0, each_core
        li      t1, RELEASE
        sw      t0, 0(t1)
each_core:
        li      t0, CORE
        lw      s0, 0(t0)
        li      t0, LINES * LINE
        mul     t1, t0, s0
        li      a0, DATA
        add     a0, a0, t1
        add     a1, a0, t0
        li      s1, 0
1:      lw      t0, 0(a0)
        addi    a0, a0, LINE
        add     s1, s1, t0
        bne     a0, a1, 1b

        li      a0, SUMS
        slli    t0, s0, 5
        add     t0, t0, a0
        sw      s1, 0(t0)
2:      bnez    s0, 2b

        addi    a1, a0, (CORES - 1) * LINE
3:      lw      t0, LINE(a0)
        beqz    t0, 3b
        add     s1, s1, t0
        addi    a0, a0, LINE
        bne     a0, a1, 3b
        li      t0, EXIT
        sw      s1, 0(t0)
4:      j       4b

        .org    DATA - MEMORY
        .set    number, 1
        .rept   CORES * LINES
        .word   number
        .skip   LINE - 4
        .set    number, number + 1
        .endr
