// Closed and open children, which must mean the same on each CPU. Compile with optimization, so
// that an open child stores to the stack only where a case says so.
#include <atomesh/tm.h>

#include "library/team.h"

#define NO_IPA static __attribute__((noipa))

enum { THREADS = 4, ROUNDS = 24 };

static volatile int outer CACHE_ALIGNED, middle CACHE_ALIGNED, inner CACHE_ALIGNED;
static volatile int reply CACHE_ALIGNED;

NO_IPA void add_in_child(volatile int* word, unsigned tries) {
  begin_transaction();
  ++*word;
  if (transaction_tries() < tries) abort_transaction();
  end_transaction();
}

/// Prints how many aborts there were when each level last began.
static void retries(void) {
  for (int round = 1; round <= 2; ++round) {
    begin_transaction();
    const unsigned before_outer = transaction_tries();
    ++outer;
    begin_transaction();
    const unsigned before_middle = transaction_tries();
    ++middle;
    add_in_child(&inner, 2);
    if (transaction_tries() < 3) abort_transaction();
    end_transaction();
    end_transaction();
    assert(outer == round && middle == round && inner == round);
    printf("%u %u, ", before_outer, before_middle);
  }
}

/// Prints how many of a child's commits outlast its parent's aborts.
static void lasting(void) {
  begin_transaction();
  ++outer;
  begin_open_transaction();
  ++inner;
  end_transaction();
  if (transaction_tries() < 2) abort_transaction();
  end_transaction();
  printf("%d %d, ", outer, inner);
}

/// Another thread sees a child's store while the parent runs.
static void ask_from_a_child(unsigned number) {
  if (number == 1) {
    while (inner == 0) continue;
    reply = 1;
    return;
  }
  begin_transaction();
  begin_open_transaction();
  inner = 1;
  end_transaction();
  while (reply == 0) continue;
  end_transaction();
}
static void visible(void) { together(2, ask_from_a_child); }

NO_IPA int sum(int depth) {
  volatile int kept = depth;
  return depth == 0 ? 0 : sum(depth - 1) + kept;
}

/// The frames of each level lie where an ancestor has saved its registers. Half the threads take
/// the words in the other order, so that a parent is doomed while its child recovers.
static void add_at_each_level(unsigned number) {
  for (int round = 0; round < ROUNDS; ++round) {
    begin_transaction();
    ++*(number % 2 == 0 ? &outer : &inner);
    begin_transaction();
    ++middle;
    add_in_child(number % 2 == 0 ? &inner : &outer, 0);
    end_transaction();
    if (round % 8 == 0) {
      begin_open_transaction();
      assert(sum(3) == 6);
      free(malloc(8));
      end_transaction();
    }
    end_transaction();
  }
}
static void contended(void) {
  together(THREADS, add_at_each_level);
  assert(outer == THREADS * ROUNDS && middle == outer && inner == outer);
}

/// A child's aborts do not keep a best-effort transaction alive.
static void endless_child(void) {
  const unsigned status = try_transaction();
  if (status == ATOMESH_STARTED) add_in_child(&inner, -1U);
  assert(status == ATOMESH_CAUSE_CONFLICT && inner == 0);
}

static void same_line(void) {
  begin_transaction();
  ++outer;
  begin_open_transaction();
  ++outer;
  end_transaction();
  end_transaction();
}

static void abort_after_a_call(void) {
  begin_transaction();
  begin_open_transaction();
  inner = sum(3);
  end_transaction();
  if (transaction_tries() < 3) abort_transaction();
  end_transaction();
}

int main(int argc, char** argv) {
  assert(argc == 2);
  CHOICE(retries);
  CHOICE(lasting);
  CHOICE(visible);
  CHOICE(contended);
  CHOICE(endless_child);
  CHOICE(same_line);
  CHOICE(abort_after_a_call);
  return 1;
}
