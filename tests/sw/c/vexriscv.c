// What the runtime adds to a stock RISC-V CPU: its checkpoint, its recovery, its atomics and its
// reports. The argument chooses a case.
#include <atomesh/tm.h>
#include <stdatomic.h>

#include "library/team.h"

enum { THREADS = 4, ROUNDS = 256 };

static volatile int zero;
static volatile int counter CACHE_ALIGNED;
static pthread_spinlock_t spin_lock CACHE_ALIGNED;

// ------------------------------------------------------------------------------------------- Costs

static __attribute__((noipa)) unsigned time_empty(int rounds) {
  const unsigned start = (unsigned)atomesh_cycles();
  for (int left = rounds; left > 0; --left) {
    begin_transaction();
    end_transaction();
  }
  return (unsigned)atomesh_cycles() - start;
}

/// The loop's own instructions count too. The first call fills the caches.
static void empty(void) {
  time_empty(1);
  const unsigned few = time_empty(1);
  printf("%u cycles\n", (time_empty(1 + ROUNDS) - few) / ROUNDS);
}

static void add_in_transactions(unsigned number) {
  for (int left = ROUNDS; left > 0; --left) {
    begin_transaction();
    ++counter;
    end_transaction();
  }
}

static void add_under_lock(unsigned number) {
  for (int left = ROUNDS; left > 0; --left) {
    while (spin_lock != 0 || atomesh_swap((volatile uint32_t*)&spin_lock, 1) != 0) continue;
    ++counter;
    spin_lock = 0;
  }
}

static void (*adder)(unsigned) CACHE_ALIGNED;
static unsigned elapsed CACHE_ALIGNED;

static void time_adder(unsigned number) {
  const unsigned start = (unsigned)atomesh_cycles();
  adder(number);
  wait_for_all();
  if (number == 0) elapsed = (unsigned)atomesh_cycles() - start;
}

/// In a round, each thread adds once.
static void contended(void) {
  adder = add_in_transactions;
  together(THREADS, time_adder);
  const unsigned in_transactions = elapsed;
  adder = add_under_lock;
  together(THREADS, time_adder);
  printf("transactions %u, lock %u\n", in_transactions / ROUNDS, elapsed / ROUNDS);
  assert(counter == 2 * THREADS * ROUNDS);
}

// ---------------------------------------------------------------------------------------- Recovery

static __attribute__((noipa)) void begin_and_return(void) { begin_transaction(); }

/// Spoils the registers that a call must preserve, and the stack below its caller.
static __attribute__((naked)) void abort_with_junk(void) {
  __asm__(
      ".irp n, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11\n not s\\n, s\\n\n sw ra, -4 - 4 * \\n(sp)\n "
      ".endr\n"
      "li sp, 1\n sw zero, %0(zero)\n j ."
      :
      : "i"((int)ATOMESH_REG_ABORT));
}

/// The values are live across the calls, so they are in s0 to s11.
static void registers(void) {
#define EACH(apply)                                                                         \
  apply(0) apply(1) apply(2) apply(3) apply(4) apply(5) apply(6) apply(7) apply(8) apply(9) \
      apply(10) apply(11)
#define DECLARE(n) const int value##n = zero + n;
#define VERIFY(n) assert(value##n == n);
  EACH(DECLARE)
  begin_and_return();
  ++counter;
  if (transaction_tries() < 3) abort_with_junk();
  end_transaction();
  EACH(VERIFY)
  assert(counter == 1 && transaction_tries() == 0);
}

/// The CPU runs on while the adapter works on its abort, and so meets each trap.
static void doomed_traps(void) {
#define ABORT_AND(instruction) \
  __asm__ volatile("sw zero, %0(zero)\n" instruction : : "i"((int)ATOMESH_REG_ABORT) : "memory")
  begin_transaction();
  const unsigned tries = transaction_tries();
  if (tries == 0) ABORT_AND(".word -1");
  if (tries == 1) ABORT_AND("lw zero, 1(sp)");
  if (tries == 2) ABORT_AND("lw zero, 0(zero)");
  if (tries == 3) ABORT_AND("jr zero");
  end_transaction();
  assert(tries == 4);
}

static void abort_masked(void) {
  __asm__ volatile(".option push\n .option arch, +zicsr\n csrci mstatus, 8\n .option pop");
  abort_transaction();
  for (;;) continue;
}

static void masked(void) {
  begin_transaction();
  ++counter;
  if (transaction_tries() < 2) abort_masked();
  if (transaction_tries() == 2) abort_transaction();
  end_transaction();
  assert(counter == 1 && atomesh_resets() == 2);
}

/// A reset takes the parent back too, so that a board's copy of the count is not rolled back.
static void masked_child(void) {
  extern volatile uint32_t __atomesh_resets[];
  begin_transaction();
  ++counter;
  begin_transaction();
  if (transaction_tries() == 0) abort_masked();
  end_transaction();
  if (transaction_tries() < 3) abort_transaction();
  end_transaction();
  assert(counter == 1 && __atomesh_resets[0] == 1);
}

static void* write_soon(void* unused) {
  delay(300);
  counter = 1;
  return unused;
}

/// Returns whether another thread's store aborts a transaction that has released the line.
static int conflicts_after_release(int is_best_effort) {
  pthread_t writer;
  counter = 0;
  pthread_create(&writer, NULL, write_soon, NULL);
  if (!is_best_effort) begin_transaction();
  int aborted = is_best_effort ? try_transaction() != ATOMESH_STARTED : transaction_tries() > 0;
  if (!aborted) {
    assert(counter == 0);
    release_line(&counter);
    delay(600);
  }
  if (atomesh_transaction_depth() > 0) end_transaction();
  pthread_join(writer, NULL);
  return aborted;
}

static void release(void) { assert(!conflicts_after_release(0) && conflicts_after_release(1)); }

// ----------------------------------------------------------------------------------------- Atomics

static struct {
  _Atomic uint8_t bytes[2];
  _Atomic uint16_t half;
  _Atomic uint32_t word;
  _Atomic uint64_t wide;
  atomic_flag flag;
} shared = {.wide = UINT32_MAX - 20};

static void update_atomically(unsigned number) {
  for (int round = 0; round < 10; ++round) {
    ++shared.bytes[number % 2];
    shared.half += 0x101;
    --shared.word;
    ++shared.wide;
    while (atomic_flag_test_and_set(&shared.flag)) continue;
    const int old = counter;
    delay(2);
    counter = old + 1;
    atomic_flag_clear(&shared.flag);
  }
}

static void atomics(void) {
  together(THREADS, update_atomically);
  assert(shared.bytes[0] == 20 && shared.bytes[1] == 20 && shared.half == 40 * 0x101);
  assert(shared.word == -40U && shared.wide == UINT32_MAX + 20ULL && counter == 40);
}

// ------------------------------------------------------------------------------------- Another ABI

static void take_turns(unsigned number) {
  static __thread volatile unsigned own = 100;
  own += number;
  for (unsigned round = 1; round <= 3; ++round) {
    __sync_fetch_and_add(&counter, 1);
    wait_for_all();
    assert(own == 100 + number && counter >= round * 2 * THREADS);
  }
}

/// There are more threads than cores, so the cores switch between them.
static void switching(void) { together(2 * THREADS, take_turns); }

/// Under `--sync stm`, the library puts these together from whole words.
static void parts_of_words(void) {
  static struct {
    uint8_t bytes[2];
    uint16_t half;
    uint64_t wide;
  } parts = {{1, 2}, 0x304, 0x500000006};
  begin_transaction();
  TM_WRITE(parts.bytes[1], TM_READ(parts.bytes[0]) + 8);
  TM_WRITE(parts.half, TM_READ(parts.half) + 1);
  TM_WRITE(parts.wide, TM_READ(parts.wide) + 1);
  end_transaction();
  assert(parts.bytes[0] == 1 && parts.bytes[1] == 9 && parts.half == 0x305);
  assert(parts.wide == 0x500000007);
}

static void arguments(void) {
  char text[64];
  snprintf(text, sizeof text, "%3$lld %1$d %5$.1Lf %2$.1f %4$s %6$.1f", 1, 2.0, 3LL, "4", 5.0L,
           6.0);
  assert(strcmp(text, "3 1 5.0 2.0 4 6.0") == 0);
  signed char byte;
  short half;
  int word;
  long long wide;
  assert(sscanf("-1 2 3 5000000000", "%hhd %hd %d %lld", &byte, &half, &word, &wide) == 4);
  assert(byte == -1 && half == 2 && word == 3 && wide == 5000000000);
  long double number;
  assert(sscanf("2.5", "%Lf", &number) == 1 && number == 2.5L);
}

// ------------------------------------------------------------------------------------------ Faults

static void illegal(void) { __asm__ volatile(".word -1"); }
static void misaligned(void) { __asm__ volatile("sw zero, 1(%0)" : : "r"(&zero)); }
static void null_pointer(void) { zero = *(volatile int*)(zero + 8); }
static void null_function(void) { ((void (*)(void))zero)(); }
static void trap(void) { __builtin_trap(); }
static void stray_end(void) { end_transaction(); }

static void in_best_effort(void) {
  if (try_transaction() == ATOMESH_STARTED) illegal();
}

static void irrevocable(void) {
  begin_transaction();
  atomesh_cycles();
  abort_transaction();
}

static void all(void) {
  registers();
  doomed_traps();
  counter = 0;
  masked();
  counter = 0;
  atomics();
  arguments();
}

int main(int argc, char** argv) {
  assert(argc == 2);
  CHOICE(empty);
  CHOICE(contended);
  CHOICE(all);
  CHOICE(masked_child);
  CHOICE(switching);
  CHOICE(parts_of_words);
  CHOICE(release);
  CHOICE(illegal);
  CHOICE(misaligned);
  CHOICE(null_pointer);
  CHOICE(null_function);
  CHOICE(trap);
  CHOICE(stray_end);
  CHOICE(in_best_effort);
  CHOICE(irrevocable);
  return 1;
}
