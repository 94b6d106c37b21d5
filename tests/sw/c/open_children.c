// Open children that use the same stack as their ancestors. The argument chooses how.
#include <assert.h>
#include <atomesh/tm.h>
#include <stdio.h>
#include <string.h>

#define NO_IPA static __attribute__((noipa))

static volatile int global __attribute__((aligned(64)));

/// Deeper than the windows, so that it spills its callers' too.
NO_IPA int sum(int depth) {
  volatile int kept = depth;
  return depth == 0 ? 0 : sum(depth - 1) + kept;
}

NO_IPA int last_of(int a, int b, int c, int d, int e, int f, int g, double h) { return g + (int)h; }

NO_IPA void call_all(int seed) {
  char text[16];
  assert(sum(12 + seed) == (12 + seed) * (13 + seed) / 2);
  assert(snprintf(text, sizeof text, "%d", seed) == 1 && *text == '0' + seed);
}

/// The last arguments of last_of(), and an integer on its way to the FPU, go through this frame.
static void calls(void) {
  begin_transaction();
  call_all(1);
  assert(last_of(0, 0, 0, 0, 0, 0, 1, sum(1)) == 2);
  for (int round = 0; round < 2; ++round) {
    begin_open_transaction();
    call_all(2);
    assert(last_of(0, 0, 0, 0, 0, 0, 2, sum(2)) == 5);
    begin_transaction();
    call_all(3);
    if (transaction_tries() == 0) abort_transaction();
    begin_open_transaction();
    call_all(4);
    end_transaction();
    end_transaction();
    end_transaction();
  }
  call_all(5);
  end_transaction();
}

/// The transaction begins in frames that then return, and that an abort must bring back.
NO_IPA int begin_deep(int depth) {
  volatile int kept = 100 * depth;
  if (depth > 0) return begin_deep(depth - 1) + kept;
  begin_transaction();
  return 0;
}

static void frames(void) {
  assert(begin_deep(10) == 5500);
  begin_open_transaction();
  assert(sum(20) == 210);
  ++global;
  end_transaction();
  if (transaction_tries() < 2) abort_transaction();
  end_transaction();
  assert(global == 3);
}

/// Windows that the child has spilled are filled again after it.
NO_IPA int descend(int depth) {
  volatile int kept = depth;
  if (depth > 0) return descend(depth - 1) * 2 + kept;
  begin_open_transaction();
  assert(sum(12) == 78);
  end_transaction();
  return 0;
}

static void windows(void) {
  begin_transaction();
  assert(descend(5) == 57);
  end_transaction();
}

/// A child's variable outlasts the parent's abort, and the parent's, in the same word, does not.
static void neighbours(void) {
  volatile struct {
    char parents, childs;
    int word;
  } __attribute__((aligned(8))) line = {0};
  begin_transaction();
  ++line.parents;
  begin_open_transaction();
  ++line.childs;
  __sync_fetch_and_add(&line.word, 5);
  end_transaction();
  if (transaction_tries() < 2) abort_transaction();
  end_transaction();
  assert(line.parents == 1 && line.childs == 3 && line.word == 15);
}

NO_IPA void both_write(volatile int* word) {
  begin_transaction();
  ++*word;
  begin_open_transaction();
  ++*word;
  end_transaction();
  end_transaction();
}

int main(int argc, char** argv) {
#define ON(word) if (strcmp(argv[1], word) == 0)
  volatile int local = 0;
  ON("calls") calls();
  ON("frames") frames();
  ON("windows") windows();
  ON("neighbours") neighbours();
  ON("global") both_write(&global);
  ON("local") both_write(&local);
}
