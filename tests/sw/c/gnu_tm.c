// GCC's transactional language constructs.
#include <atomesh/tm.h>

#include "library/team.h"

#define SAFE __attribute__((transaction_safe, noinline))
#define PURE __attribute__((transaction_pure))

PURE void _ITM_addUserCommitAction(void (*)(void*), uint64_t, void*);
PURE void _ITM_addUserUndoAction(void (*)(void*), void*);
PURE int _ITM_inTransaction(void);

enum { THREADS = 4, STEPS = 10 };

long total CACHE_ALIGNED, other CACHE_ALIGNED;
int yes = 1;  // The compiler cannot know that the cancels happen.

struct __attribute__((packed)) record {
  char tag;
  int number;
  double real;
  char text[21];
} record, blank;

static void add(unsigned number) {
  (void)number;
  for (int step = 0; step < STEPS; ++step) __transaction_atomic {
      ++total;
    }
}
static void counter(void) {
  together(THREADS, add);
  assert(total == THREADS * STEPS);
}

static void add_or_cancel(unsigned number) {
  for (unsigned step = 0; step < STEPS; ++step) {
    __transaction_atomic {
      ++other;
      if ((step + number) % 2 == 0) __transaction_cancel;
    }
  }
}

SAFE static void fill(void) {
  record.number = 7;
  record.real = 0.5;
  memset(record.text, 'x', sizeof record.text);
}
__attribute__((transaction_safe)) void (*indirect)(void) = fill;

SAFE static int cancel_a_child(int index) {
  int local[4] = {1, 1, 1, 1};
  void* const block = malloc(8);
  __transaction_atomic {
    local[index] = 5;
    total = -1;
    indirect();
    free(block);
    if (yes) __transaction_cancel;
  }
  free(block);
  return local[1];
}

__attribute__((transaction_may_cancel_outer, noinline)) static void cancel_outer(void) {
  __transaction_atomic {
    ++other;
    if (yes) __transaction_cancel [[outer]];
  }
}

static void children(void) {
  __transaction_atomic { total += cancel_a_child(yes); }
  assert(total == 1 && memcmp(&record, &blank, sizeof record) == 0);

  __transaction_atomic {
    ++total;
    __transaction_atomic {
      other = 9;
      if (yes) __transaction_cancel;
    }
    ++total;
  }
  assert(total == 3 && other == 0);

  __transaction_atomic [[outer]] {
    ++total;
    cancel_outer();
  }
  assert(total == 3 && other == 0);
}

static void relaxed(void) {
  __transaction_relaxed {
    printf("%ld ", ++total);
    __transaction_atomic {
      other = 9;
      if (yes) __transaction_cancel;
    }
  }
  __transaction_relaxed {
    if (yes) printf("%ld ", ++total);
  }
  assert(other == 0);
}

static void say(void* text) { fputs(text, stdout); }

static void actions(void) {
  for (volatile int cancels = 0; cancels < 2; ++cancels) {
    const int does_cancel = cancels;
    __transaction_atomic {
      total = _ITM_inTransaction();
      _ITM_addUserCommitAction(say, 1, "committed ");
      _ITM_addUserUndoAction(say, "undone ");
      if (does_cancel) __transaction_cancel;
    }
  }
  assert(total == 1 && _ITM_inTransaction() == 0);
}

static void all(void) {
  children();
  relaxed();
  actions();
  together(THREADS, add_or_cancel);
  assert(other == THREADS * STEPS / 2);
}

/// The hardware's log is too small, so the transaction is irrevocable by the time that it cancels.
char large[2048] CACHE_ALIGNED;
static void too_large(void) {
  static char log[256] CACHE_ALIGNED;
  store_log_address(log);
  store_log_size(sizeof log);
  __transaction_atomic {
    for (size_t at = 0; at < sizeof large; at += 64) large[at] = 1;
    if (yes) __transaction_cancel;
  }
  for (size_t at = 0; at < sizeof large; at += 64) assert(large[at] == 0);
}

int main(int argc, char** argv) {
  assert(argc == 2);
  assert(atomesh_is_conflict(yes) && transaction_tries() == 0);  // These must compile, too.
  CHOICE(counter);
  CHOICE(all);
  CHOICE(too_large);
  return 1;
}
