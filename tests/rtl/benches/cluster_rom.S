// The boot ROM of cluster_tb.v. Each word that it writes to REPORT is printed.
#define REPORT 0xf0000000
#define DRAM_ON 0xf0000004
#define INTERRUPT 0xf0000008
#define BOOTS 0xf000000c
#define PLAIN 0xf0000010
#define MEMORY 0x20000000
#define CLUSTER 0x80003000
#define ADAPTER 0xffffff00

.macro report register
        sw      \register, 0(s0)
.endm

// Copies the code from `start` to `end` into memory at a0.
.macro copy start, end
        la      t0, \start
        la      t1, \end
        mv      t2, a0
1:      lw      t3, 0(t0)
        sw      t3, 0(t2)
        addi    t0, t0, 4
        addi    t2, t2, 4
        bne     t0, t1, 1b
        sw      zero, 0x28(s1)          // fence
        fence.i
.endm

        li      s0, REPORT
        li      s1, ADAPTER
        lw      t0, BOOTS - REPORT(s0)
        report  t0
        bnez    t0, restarted

        // Without DRAM: the clock's frequency, a byte for a device, and an interrupt.
        li      t0, 0x80001000
        lw      t0, 8(t0)
        report  t0
        li      t0, 0xab
        sb      t0, 1(s0)
        la      t0, interrupted
        csrw    mtvec, t0
        li      t0, 1 << 5
        csrw    0xbc0, t0
        li      t1, 1 << 11
        csrw    mie, t1
        csrsi   mstatus, 8
        sw      t0, INTERRUPT - REPORT(s0)
2:      j       2b
interrupted:
        csrr    t0, 0xfc0
        report  t0
        sw      zero, DRAM_ON - REPORT(s0)

        // New code at an address that has run before.
        li      a0, MEMORY
        copy    first, program
        jalr    a0
        copy    program, end
        jr      a0

restarted:
        li      t0, MEMORY + 0x200
        sw      s0, 0(t0)
        lw      t0, 0(t0)
        report  t0
        sw      zero, BOOTS - REPORT(s0)
3:      j       3b

first:  li      t0, 0x1111
        report  t0
        ret

        // Each core adds 1 more than its number to a word, in a transaction. An abort resets it.
program:
        li      t0, MEMORY + 0x200
        sw      zero, 0(t0)
        sw      zero, 0x28(s1)
        lla     t0, each_core
        li      t1, CLUSTER
        sw      t0, 0(t1)               // release
each_core:
        li      s0, REPORT
        li      s1, ADAPTER
        li      s2, MEMORY + 0x200
        lw      s3, 0x04(s1)            // core
        sw      zero, 0x24(s1)          // resume
        sw      zero, 0x10(s1)          // begin
        lw      t0, 0(s2)
        add     t0, t0, s3
        addi    t0, t0, 1
        sw      t0, 0(s2)
        sw      zero, 0x14(s1)          // end
4:      bnez    s3, 4b

        li      t1, 3
5:      lw      t0, 0(s2)
        bne     t0, t1, 5b
        report  t0
        li      t0, 250                 // long enough for the narrow counters to wrap
7:      addi    t0, t0, -1
        bnez    t0, 7b
        li      s2, CLUSTER
        sw      zero, 4(s2)             // counting
        li      s3, CLUSTER + 0x1000
        lw      t0, 0x100(s3)           // the commits of core 1
        report  t0
        lw      t0, 0x180(s3)           // its cycles outside transactions
        lw      t1, 0x184(s3)
        add     t0, t0, t1
        sw      t0, PLAIN - REPORT(s0)
        lw      t0, 0x200(s3)           // there is no core 2
        lw      t0, 0(s1)
        srli    t0, t0, 24
        report  t0
        sw      zero, 12(s2)            // restart
6:      j       6b
end:
