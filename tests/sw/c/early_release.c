// A long transaction reads a word, and another thread writes that word meanwhile.
#include <tmapi.h>

#include "library/team.h"

static struct { volatile int value; } CACHE_ALIGNED word;

static void (*reader)(void);

static void read_and_wait(int releases) {
  (void)TM_READ(word.value);
  if (releases) TM_Release(&word);
  release_line(NULL);
  delay(400);
}

static void keeps(void) {
  begin_transaction();
  read_and_wait(0);
  end_transaction();
}

static void releases(void) {
  begin_transaction();
  read_and_wait(1);
  end_transaction();
}

static void best_effort(void) {
  if (try_transaction() != ATOMESH_STARTED) return;
  read_and_wait(1);
  end_transaction();
}

static void outside(void) { release_line(&word); }

static void race(unsigned number) {
  if (number == 0) return reader();
  delay(200);
  word.value = 1;
}

static void against_a_store(void (*function)(void)) {
  reader = function;
  together(2, race);
  assert(word.value == 1);
}

int main(int argc, char** argv) {
  assert(argc == 2);
  if (strcmp(argv[1], "keeps") == 0) against_a_store(keeps);
  if (strcmp(argv[1], "releases") == 0) against_a_store(releases);
  if (strcmp(argv[1], "best_effort") == 0) against_a_store(best_effort);
  if (strcmp(argv[1], "outside") == 0) against_a_store(outside);
  return word.value != 1;
}
