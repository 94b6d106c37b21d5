// What software transactions guarantee beyond atomicity.
#include <atomesh/tm.h>

#include "team.h"

static unsigned long long cycles_to_free(size_t size) {
  void* volatile const block = malloc(size);
  const unsigned long long start = atomesh_cycles();
  begin_transaction();
  free(block);
  end_transaction();
  return atomesh_cycles() - start;
}

static unsigned long long cycles_to_write(size_t count) {
  static unsigned words[1024];
  const unsigned long long start = atomesh_cycles();
  begin_transaction();
  for (size_t at = 0; at < count; ++at) TM_WRITE(words[at], TM_READ(words[at]) + 1);
  end_transaction();
  return atomesh_cycles() - start;
}

static void costs(void) {
  cycles_to_free(1024);
  assert(cycles_to_free(8192) <= 8 * cycles_to_free(1024));
  cycles_to_write(1024), cycles_to_write(1);
  const unsigned long long few = cycles_to_write(128);
  assert(cycles_to_write(1024) <= 2 * 8 * few);
}

enum { WORDS = 24 };
static struct {
  int is_private CACHE_ALIGNED;
  volatile int words[WORDS] CACHE_ALIGNED;
  volatile int is_over CACHE_ALIGNED;
} item;

/// While the item is private, thread 0 alone uses it, without transactions.
static void use_or_take(unsigned thread) {
  for (volatile int iter = 0; thread == 0 && iter < 25; ++iter) {
    delay(200 + iter * 37 % 300);
    begin_transaction();
    TM_WRITE(item.is_private, 1);
    end_transaction();
    for (int at = WORDS; at-- > 0;) item.words[at] = -1;
    delay(200);
    for (int at = 0; at < WORDS; ++at) assert(item.words[at] == -1), item.words[at] = 0;
    begin_transaction();
    TM_WRITE(item.is_private, 0);
    end_transaction();
  }
  if (thread == 0) item.is_over = 1;
  while (!item.is_over) {
    begin_transaction();
    for (int at = TM_READ(item.is_private) ? WORDS : 0; at < WORDS; ++at) {
      assert(TM_READ(item.words[at]) != -1);
      if (thread == 1) TM_WRITE(item.words[at], 1);
    }
    end_transaction();
  }
}

static void privatization(void) { together(3, use_or_take); }

static int counter CACHE_ALIGNED, flag CACHE_ALIGNED;

/// One transaction waits for the last of several others.
static void poll_or_count(unsigned thread) {
  for (volatile int iter = 0; thread == 0 && iter < 4; ++iter) {
    delay(100);
    begin_transaction();
    TM_WRITE(*(iter < 3 ? &counter : &flag), 1);
    end_transaction();
  }
  begin_transaction();
  while (TM_READ(flag) == 0) continue;
  end_transaction();
}

static void polling(void) { together(2, poll_or_count); }

static void abort_after_output(void) {
  begin_transaction();
  puts("once");
  if (transaction_tries() == 0) abort_transaction();
  end_transaction();
}

int main(int argc, char** argv) {
  CHOICE(costs);
  CHOICE(privatization);
  CHOICE(polling);
  CHOICE(abort_after_output);
  return argc;
}
