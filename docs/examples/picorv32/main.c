/* Four cores move money between two accounts, in transactions that collide. Each checks that an
 * abort has left no trace in its registers, on its stack or in memory. */
#include "atomesh_runtime.h"

#define ROUNDS 6
#define OWN_LINE __attribute__((aligned(ATOMESH_LINE_BYTES)))
#define NOT_INLINE __attribute__((noinline))

int keeps_registers(void (*function)(void));
void abort_with_junk(void);

static struct { int32_t balance OWN_LINE; } accounts[2] = {{1000}, {1000}};
static struct { uint32_t value OWN_LINE; } total, arrivals, lock, aborts, collisions, timeouts;

#define CONSOLE (*(volatile uint32_t*)0x80000000)
#define EXIT (*(volatile uint32_t*)0x80000004)

static void print(const char* text) {
  while (*text) CONSOLE = *text++;
}

static void print_number(uint32_t number) {
  if (number >= 10) print_number(number / 10);
  CONSOLE = '0' + number % 10;
}

/* Ends the simulation with the number of the line. */
#define CHECK(holds) ((holds) ? (void)0 : (void)(EXIT = __LINE__))

static void barrier(void) {
  const uint32_t round = atomesh_fetch_add(&arrivals.value, 1) / ATOMESH_CORES;
  while (*(volatile uint32_t*)&arrivals.value < (round + 1) * ATOMESH_CORES) continue;
}

/* Nested calls with nested transactions, which write to their caller's stack. */
NOT_INLINE static void count(volatile uint8_t* marks, unsigned levels) {
  if (!begin_transaction()) return;
  marks[levels] += 1;
  if (levels > 0) {
    count(marks, levels - 1);
  } else {
    total.value += 1;
    if (atomesh_tries() == 0) abort_with_junk();
  }
  end_transaction();
}

ATOMESH_INLINE void transfer(unsigned from, int32_t amount) {
  volatile uint8_t marks[3];
  for (unsigned i = 0; i < 3; ++i) marks[i] = 10 * i;
  uint32_t passes = atomesh_core();

  if (begin_transaction()) {
    passes += 1;
    *(volatile int32_t*)&accounts[from].balance -= amount;
    *(volatile int32_t*)&accounts[1 - from].balance += amount;
    count(marks, 2);
    end_transaction();
  }

  CHECK(passes == atomesh_core() + 1);
  CHECK(marks[0] == 1 && marks[1] == 11 && marks[2] == 21);
}

/* Under write-through, transactions that share a line of code take turns. These two do not. */
OWN_LINE static void pay(void) { transfer(0, 7); }
OWN_LINE static void repay(void) { transfer(1, 2); }

/* A transaction may outlive the frame that it began in. */
OWN_LINE NOT_INLINE static int open_transaction(void) { return begin_transaction(); }

static void think_better_of_it(void) {
  volatile uint32_t wish = 1;
  if (open_transaction()) {
    wish += 1;
    total.value += 1000;
    cancel_transaction();
    /* Serial mode cannot roll back. */
    CHECK(atomesh_take_error() == ATOMESH_STATUS_ERROR_SERIAL);
    wish -= 1;
    total.value -= 1000;
    end_transaction();
  }
  CHECK(wish == 1 && atomesh_depth() == 0);
}

int main(void) {
  const unsigned core = atomesh_core();
  atomesh_abort_by_interrupt(core != 0);

  /* I/O reruns a transaction in serial mode, so each greeting comes once, and whole. */
  if (begin_transaction()) {
    print("hello ");
    end_transaction();
  }
  uint32_t tries = atomesh_tries();
  CHECK(tries > 0);

  for (unsigned round = 0; round < ROUNDS; ++round) {
    barrier();
    CHECK(keeps_registers(core % 2 ? repay : pay));
    tries += atomesh_tries();
  }
  CHECK(keeps_registers(think_better_of_it));
  tries += atomesh_tries();

  /* The adapter's counters agree, and its atomics make a lock. */
  uint32_t counted = 0;
  for (unsigned status = 1; status < 16; ++status) counted += atomesh_aborts(status);
  CHECK(counted == tries);
  while (atomesh_cas(&lock.value, 0, 1) != 0) continue;
  aborts.value += counted;
  collisions.value +=
      atomesh_aborts(ATOMESH_STATUS_ABORT_CONFLICT) + atomesh_aborts(ATOMESH_STATUS_ABORT_CYCLE);
  timeouts.value += atomesh_resets();
  CHECK(atomesh_swap(&lock.value, 0) == 1);

  barrier();
  if (core == 0) {
    print("\ntotal "), print_number(total.value);
    print(", balances "), print_number(accounts[0].balance);
    print(" and "), print_number(accounts[1].balance);
    print(", aborts "), print_number(aborts.value);
    print(", by conflict or cycle "), print_number(collisions.value);
    print("\ninterrupts that ended in a reset: "), print_number(timeouts.value);
    print("\n");
    CHECK(total.value == ATOMESH_CORES * ROUNDS);
    CHECK(accounts[0].balance + accounts[1].balance == 2000);
  }
  return 0;
}
