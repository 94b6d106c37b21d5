// The switch from one thread to another. riscv_core.h has the layout of the frame.
#include <stddef.h>

#include "common/attributes.h"
#include "riscv/riscv_core.h"
#include "riscv/saved_registers.h"

// clang-format off
__attribute__((naked)) void switch_threads(UNUSED struct frame** leave, UNUSED struct frame* enter) {
  __asm__("addi sp, sp, -%[frame]\n"
          FOR_SAVED_REGISTERS("sw", "sp")
          "sw   tp, %[tp](sp)\n"
          "sw   gp, %[gp](sp)\n"
          "sw   sp, 0(a0)\n"
          FOR_SAVED_REGISTERS("lw", "a1")
          "lw   tp, %[tp](a1)\n"
          "lw   gp, %[gp](a1)\n"
          "addi sp, a1, %[frame]\n"
          "ret\n"
          :
          : [frame] "i"(sizeof(struct frame)), [tp] "i"(offsetof(struct frame, thread_pointer)),
            [gp] "i"(offsetof(struct frame, stack_start)));
}
// clang-format on

__attribute__((naked)) void __atomesh_enter_thread(void) {
  __asm__("mv a0, s1\n mv a1, s2\n jr s0");
}
