// Each CPU's first instructions, and its trap handler. Both look for an abort before they use the
// stack, which a rollback may have changed.
#include <atomesh/atomesh_adapter.h>

#define REGISTER(name) ATOMESH_OFFSET(ATOMESH_REG_##name)(zero)
#define INTERRUPTS 8  // In mstatus, all of them. In mie, the software interrupt: the adapter's.

// As in machine.h.
#define MEMORY 0x20000000
#define BOOT_STACKS 8
#define BOOT_STACK_SIZE 12

#define REPORT_STACK 2032  // Bytes at the far end of the thread's stack.

  .option arch, +zicsr

  .macro function name
  .type \name, @function
\name:
  .endm

  .macro end name
  .size \name, . - \name
  .endm

// After an abort only its first line runs. That line is aligned, so that it is fetched at once.
  .section .traps, "ax"
  .balign 32
function trap
  atomesh_recover_from_trap t0

  // A fault, which ends the program. Its transaction is given up first, or the report's output
  // would run it again.
  csrr a0, mcause
  csrr a1, mepc
  csrr a2, mtval
  lw   a3, REGISTER(STATUS)
  lw   a4, REGISTER(ERROR_ADDRESS)
  srli t0, a3, 8  // The depth.
  andi t0, t0, 255
  beqz t0, 1f
  sw   zero, REGISTER(CANCEL)
  lw   t0, REGISTER(CHECKPOINT)
  sw   t0, REGISTER(RESUME)
1:
  sw   zero, REGISTER(STATUS)
  addi sp, gp, REPORT_STACK

  // The report may need a transaction. The load gives the interrupt time to end.
  lw   t0, 0(sp)
  csrsi mstatus, INTERRUPTS
  tail __atomesh_report_fault
end trap

  .text
  .global _start
function _start
  la    t0, trap
  csrw  mtvec, t0
  csrwi mie, INTERRUPTS
  atomesh_unless_aborted t0, 1f

  // The CPU did not take an abort's interrupt in time, and was reset. Its count of that must not
  // be a store of a transaction, so a child's ancestors are aborted too.
2:
  atomesh_resume ra
  lhu   t0, REGISTER(STATUS)  // The depth, and whether there is another abort.
  andi  t0, t0, ~(ATOMESH_CANCELLED | ATOMESH_BEST_EFFORT)
  beqz  t0, 3f
  sw    zero, REGISTER(ABORT)
  j     2b
3:
  lw    a0, REGISTER(CORE)
  lw    a1, REGISTER(RESETS)
  la    t0, __atomesh_resets
  slli  a0, a0, 2
  add   t0, t0, a0
  sw    a1, 0(t0)
  csrsi mstatus, INTERRUPTS
  ret

1:
  sw    zero, REGISTER(STATUS)
  li    t0, ATOMESH_ON_ABORT | ATOMESH_ON_ERROR
  sw    t0, REGISTER(INTERRUPT)
  lw    a0, REGISTER(CORE)
  li    t0, MEMORY
  lw    a1, 0(t0)
  lw    t0, BOOT_STACKS(a1)
  lw    t1, BOOT_STACK_SIZE(a1)
  mul   t2, t1, a0
  add   gp, t0, t2
  add   sp, gp, t1
  csrsi mstatus, INTERRUPTS
  tail  __atomesh_boot_core
end _start

  .section .note.GNU-stack, "", @progbits
