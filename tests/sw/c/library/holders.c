// Transactions that contend with a thread which holds a stream, or is in pthread_once.
#include <atomesh/tm.h>

#include "team.h"

static volatile int stage CACHE_ALIGNED;
static FILE* volatile file CACHE_ALIGNED;

static void await(int wanted) {
  while (stage < wanted) continue;
}

/// Thread 1 opens a stream and reads it without pause, while thread 0 interrupts it.
static void (*interruption)(void);

static void read_or_interrupt(unsigned thread) {
  if (thread == 1) {
    char line[100];
    file = fopen("program.elf", "r");
    for (stage = 1; stage == 1; rewind(file)) assert(fgets(line, sizeof line, file) != NULL);
    return;
  }
  await(1);
  for (unsigned iter = 0; iter < 8; ++iter) {
    delay(iter * 13);
    begin_transaction();
    putchar('.');
    interruption();
    end_transaction();
  }
  stage = 2;
}

static void flush_all(void) { assert(fflush(NULL) == 0); }
static void read_too(void) { assert(fgetc(file) != EOF); }
static void flushing(void) { interruption = flush_all, together(2, read_or_interrupt); }
static void reading(void) { interruption = read_too, together(2, read_or_interrupt); }

/// Thread 0 holds a resource for a long time, and thread 1 meanwhile runs a transaction.
static void (*holder)(void);
static void (*contender)(void);
static int is_irrevocable;

static void hold_for_a_while(void) { stage = 1, delay(1500); }

static void hold_or_contend(unsigned thread) {
  if (thread == 0) return holder();
  await(1);
  begin_transaction();
  if (is_irrevocable) atomesh_cycles();
  contender();
  end_transaction();
}

static void contend(void (*holds)(void), void (*contends)(void)) {
  holder = holds, contender = contends;
  together(2, hold_or_contend);
}

static void print_slowly(void) { fputs("[a", stdout), hold_for_a_while(), fputs("b]", stdout); }
static void hold_output(void) { flockfile(stdout), print_slowly(), funlockfile(stdout); }

static void hold_output_by_transactions(void) {
  begin_transaction(), flockfile(stdout), end_transaction();
  print_slowly();
  begin_transaction(), funlockfile(stdout), end_transaction();
}

static void hold_file(void) {
  file = fopen("program.elf", "r");
  flockfile(file), hold_for_a_while(), funlockfile(file);
}

static void print(void) { putchar('X'); }
static void lock_and_print(void) { flockfile(stdout), putchar_unlocked('X'), funlockfile(stdout); }
static void try_to_lock(void) { assert(ftrylockfile(stdout) != 0); }

static void set_up(void) {
  static pthread_once_t control CACHE_ALIGNED = PTHREAD_ONCE_INIT;
  pthread_once(&control, hold_for_a_while);
}

static void printing(void) { contend(hold_output, print); }
static void locking(void) { contend(hold_output_by_transactions, lock_and_print); }
static void trying(void) { contend(hold_output, try_to_lock); }
static void held_file(void) { contend(hold_file, read_too); }
static void flushing_past(void) { contend(hold_file, flush_all); }
static void once(void) { contend(set_up, set_up); }

int main(int argc, char** argv) {
  is_irrevocable = argc > 2;
  CHOICE(flushing);
  CHOICE(reading);
  CHOICE(printing);
  CHOICE(locking);
  CHOICE(trying);
  CHOICE(held_file);
  CHOICE(flushing_past);
  CHOICE(once);
  return argc;
}
