// A program for VexRiscv that needs no C library. Its first argument says what it does.
#include <atomesh/cluster.h>
#include <atomesh/machine.h>
#include <stdint.h>

#define WORD(address) (*(volatile uint32_t*)(address))
#define DEVICE(name) WORD(0x80000000 + ATOMESH_##name)
#define ADAPTER(index) WORD(0xffffff00 + 4 * (index))
#define BOOT ((const uint32_t*)WORD(ATOMESH_MEMORY))

enum { END = 5, ABORT = 6, TRIES = 2 };
enum { ROUNDS = 12 };

// Core 0 starts here, also when it is reset for an abort, and the others at `join`. The trap
// handler is `recover`.
__asm__(
    ".globl _start\n"
    "_start: lw t0, -256(zero)\n"  // status
    "  andi t0, t0, 1\n"
    "  bnez t0, recover\n"
    "  li a0, 0\n"
    "  j 1f\n"
    "join: lw a0, -252(zero)\n"  // core
    "1: lui t0, 0x20000\n"
    "  lw t0, 0(t0)\n"
    "  lw gp, 8(t0)\n"
    "  lw t1, 12(t0)\n"
    "  mul t2, t1, a0\n"
    "  add gp, gp, t2\n"
    "  add sp, gp, t1\n"
    "  j main\n"
    "recover: lw sp, -224(zero)\n"  // checkpoint
    "  sw sp, -220(zero)\n"         // resume
    "  lw t0, 0(sp)\n"
    "  csrw mepc, t0\n"
    "  mret\n");
void _start(void);
void join(void);
void recover(void);

#define BEGIN()                                                                                 \
  __asm__ volatile(                                                                             \
      "addi sp, sp, -16; la t0, 1f; sw t0, 0(sp); sw s0, 4(sp)\n"                               \
      "1: lw s0, 4(sp); sw sp, -240(zero); addi sp, sp, 16" ::                                  \
          : "ra", "t0", "t1", "t2", "t3", "t4", "t5", "t6", "a0", "a1", "a2", "a3", "a4", "a5", \
            "a6", "a7", "s1", "s2", "s3", "s4", "s5", "s6", "s7", "s8", "s9", "s10", "s11",     \
            "memory")

_Alignas(64) volatile uint32_t counter;
_Alignas(64) volatile uint32_t* volatile block;
_Alignas(64) volatile uint32_t arrivals;

__attribute__((noipa)) void* __atomesh_heap_alloc(uint32_t size) {
  static uint32_t used;
  used += size;
  return (void*)(BOOT[ATOMESH_BOOT_HEAP] + used - size);
}

static void take_traps(int interrupts) {
  __asm__ volatile("csrw mtvec, %0; csrw mie, %1; csrw mstatus, %1" ::"r"(recover),
                   "r"(interrupts ? 8 : 0));
  ADAPTER(3) = 1;
}

static _Noreturn void stop(int status) {
  DEVICE(HOST_EXIT) = status;
  for (;;) continue;
}

__attribute__((noipa)) static void meet(uint32_t meeting) {
  BEGIN();
  ++arrivals;
  ADAPTER(END) = 0;
  while (arrivals < meeting * BOOT[ATOMESH_BOOT_CORES]) continue;
}

static void count(int core) {
  take_traps(1);
  if (core == 0) {
    block = __atomesh_heap_alloc(64);  // allocation
    __asm__ volatile("slti x0, x0, 1");
    DEVICE(CLUSTER_RELEASE) = (uint32_t)join;
  }
  meet(1);
  for (int round = 0; round < ROUNDS; ++round) {
    BEGIN();    // global
    ++counter;  // increment
    ADAPTER(END) = 0;
  }
  meet(2);
  for (int round = 0; round < ROUNDS; ++round) {
    BEGIN();
    ++((volatile uint8_t*)block)[5];
    ADAPTER(END) = 0;
  }
  meet(3);
  const uint32_t cores = BOOT[ATOMESH_BOOT_CORES];
  while (core != 0) continue;
  __asm__ volatile("slti x0, x0, 0");
  stop(counter != cores * ROUNDS || block[1] != cores * ROUNDS << 8);
}

/// Prints the first four bytes of a file.
static void show(const char* path) {
  while (*path != 0) DEVICE(HOST_TEXT) = *path++;
  DEVICE(HOST_FILE) = DEVICE(HOST_OPEN);
  const uint32_t word = DEVICE(HOST_WORD);
  for (int byte = 0; byte < 4; ++byte) DEVICE(TERMINAL_OUTPUT) = ((const char*)&word)[byte];
  stop(7);
}

static void abort_with_interrupts_off(void) {
  take_traps(0);
  BEGIN();
  if (ADAPTER(TRIES) == 0) {
    ADAPTER(ABORT) = 0;
    for (;;) counter = WORD(4);  // Both go astray, which does no harm after an abort.
  }
  ADAPTER(END) = 0;
  stop(counter);
}

static void exit_during_transactions(int core) {
  if (core == 0) {
    DEVICE(CLUSTER_RELEASE) = (uint32_t)join;
    for (uint32_t start = DEVICE(TIMER_LOW); DEVICE(TIMER_LOW) - start < 3000;) continue;
    stop(0);
  }
  BEGIN();
  for (;;) continue;
}

__attribute__((noipa)) static uint32_t recurse(uint32_t depth) {
  volatile uint32_t frame[16384];
  frame[0] = depth;
  return recurse(depth + 1) + frame[0];
}

void main(int core) {
  const char* const* argv = (const char* const*)&BOOT[ATOMESH_BOOT_ARGV];
  switch (argv[1][0]) {
    case 'c': count(core); break;
    case 'f': show(argv[2]); break;
    case 'r': abort_with_interrupts_off(); break;
    case 'e': exit_during_transactions(core); break;
    case 'n': counter = *block; break;
    case 'd': counter = ROUNDS / counter; break;
    case 'w': WORD(_start) = 0; break;
    case 'j': ((void (*)(void))block)(); break;
    case 'i': __asm__ volatile(".word 0xffffffff"); break;
    case 'o': recurse(0); break;
    default: break;
  }
  for (;;) continue;
}
