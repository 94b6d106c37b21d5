! Each core's first instructions, the handlers of the register windows' traps, and the context switch.

#define WINDOWS 8
#define PSR_RUNNING 0x10e0  /* floating point, supervisor, traps */
#define FRAME 96
#define SCRATCH 64  /* a word of a frame that only calls use */
#define STACK_START %asr22
#define STACK_END %asr23

  .macro vector type, handler
  .org traps + 16 * \type
  ba,a \handler
  .endm

  .macro to_stack
  std %l0, [%sp];      std %l2, [%sp + 8];  std %l4, [%sp + 16]; std %l6, [%sp + 24]
  std %i0, [%sp + 32]; std %i2, [%sp + 40]; std %i4, [%sp + 48]; std %i6, [%sp + 56]
  .endm

  .macro from_stack
  ldd [%sp], %l0;      ldd [%sp + 8], %l2;  ldd [%sp + 16], %l4; ldd [%sp + 24], %l6
  ldd [%sp + 32], %i0; ldd [%sp + 40], %i2; ldd [%sp + 48], %i4; ldd [%sp + 56], %i6
  .endm

  ! V8 lets a write of a state register take three more instructions.
  .macro write value, register
  wr \value, \register
  nop; nop; nop
  .endm

  .macro function name
  .type \name, #function
\name:
  .endm

  .macro end name
  .size \name, . - \name
  .endm

! A trap that has no entry finds zeros, which are illegal.
  .section .traps, "ax"
  .balign 4096
function traps
  vector 0x05, window_overflow
  vector 0x06, window_underflow
  vector 0x83, flush_windows
  .org traps + 4096
end traps

  .text
  .global _start
function _start
  set traps, %g1
  wr %g1, %tbr
  wr %g0, 2, %wim
  set PSR_RUNNING, %g1
  write %g1, %psr
  call __atomesh_start
   sub %sp, FRAME, %sp
end _start

! This is the invalid window. The next is the oldest, which is saved and becomes the invalid one.
function window_overflow
  mov %g1, %l7
  rd %wim, %l3
  srl %l3, 1, %g1
  sll %l3, WINDOWS - 1, %l3
  or %l3, %g1, %g1
  save
  write %g1, %wim
  to_stack
  restore
  mov %l7, %g1
  jmp %l1
   rett %l2
end window_overflow

! The invalid window is two above this one.
function window_underflow
  rd %wim, %l3
  sll %l3, 1, %l4
  srl %l3, WINDOWS - 1, %l3
  or %l3, %l4, %l3
  write %l3, %wim
  restore
  restore
  from_stack
  save
  save
  jmp %l1
   rett %l2
end window_underflow

! `ta 3`, for longjmp: saves every window in use, and leaves only the caller's valid.
function flush_windows
  rd %psr, %l0
  mov %g1, %l5
  mov %g2, %l6
  mov %g3, %l7
  rd %wim, %g1
  mov %l0, %g2
  write %g0, %wim
1:
  restore
  rd %psr, %g3
  srl %g1, %g3, %g3  ! A shift uses the low five bits, which are the window's number.
  btst 1, %g3
  bne 2f
   nop
  to_stack
  ba,a 1b
2:
  write %g2, %psr
  add %l0, 2, %l0
  and %l0, WINDOWS - 1, %l0
  mov 1, %l3
  sll %l3, %l0, %l3
  write %l3, %wim
  mov %l5, %g1
  mov %l6, %g2
  mov %l7, %g3
  jmp %l2
   rett %l2 + 4
end flush_windows

! sparc_core.h has the layout of the frame.
  .global __atomesh_switch_threads
function __atomesh_switch_threads
  save %sp, -FRAME, %sp
  mov %g7, %l0
  rd STACK_START, %l1
  rd STACK_END, %l2
  st %fsr, [%sp + SCRATCH]
  ta 3
  st %sp, [%i0]
  mov %i1, %sp
  from_stack
  mov %l0, %g7
  wr %l1, STACK_START
  wr %l2, STACK_END
  ld [%sp + SCRATCH], %fsr
  ret
   restore
end __atomesh_switch_threads

  .section .note.GNU-stack, "", @progbits
