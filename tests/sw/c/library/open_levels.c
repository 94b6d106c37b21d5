// Open children that make the same calls as their ancestors.
#include <atomesh/tm.h>
#include <errno.h>
#include <malloc.h>
#include <stdbool.h>

#include "team.h"

#define NO_IPA static __attribute__((noipa))

NO_IPA void convert(int seed) {
  char text[32];
  int number;
  assert(sscanf("12", "%d", &number) == 1 && number == 12);
  snprintf(text, sizeof text, "%.2f", seed + 0.25);
  assert(text[0] == '0' + seed && strcmp(text + 1, ".25") == 0);
  assert(strtod("1.2345678901234567e40", NULL) == 1.2345678901234567e40);
  errno = 0;
  strtol("99999999999", NULL, 10);
}

/// Each level calls before and after a closed child, and two open ones.
NO_IPA void convert_in_levels(int levels) {
  convert(levels);
  if (levels == 0) return;
  begin_transaction();
  convert(levels);
  end_transaction();
  for (int child = 0; child < 2; ++child) {
    begin_open_transaction();
    convert_in_levels(child == 0 ? levels - 1 : 0);
    end_transaction();
  }
  assert(errno == ERANGE);
}

static void conversions(void) {
  begin_transaction();
  convert_in_levels(3);
  if (transaction_tries() == 0) abort_transaction();
  end_transaction();
}

static void in_ended_thread(void) { in_a_thread(conversions), in_a_thread(conversions); }

NO_IPA char* filled(size_t size, int byte) { return memset(malloc(size), byte, size); }

NO_IPA bool holds(const char* block, size_t size, int byte) {
  return block[0] == byte && memcmp(block, block + 1, size - 1) == 0;
}

enum { ATTEMPTS = 3 };
static struct { char* volatile blocks[ATTEMPTS] CACHE_ALIGNED; } published;

/// The children's blocks outlast their parent's aborts, and nobody else is given them.
static void lasting_blocks(void) {
  begin_transaction();
  char* const parents = filled(24, 'p');
  begin_open_transaction();
  published.blocks[transaction_tries()] = filled(24, 'a' + transaction_tries());
  end_transaction();
  if (transaction_tries() < ATTEMPTS - 1) abort_transaction();
  end_transaction();
  for (int count = 0; count < 20; ++count) filled(24, 'x');
  assert(holds(parents, 24, 'p'));
  for (int at = 0; at < ATTEMPTS; ++at) assert(holds(published.blocks[at], 24, 'a' + at));
}

/// Each writes and frees what the other has allocated.
static void trade(unsigned thread) {
  static const size_t sizes[] = {1, 24, 64, 200, 300000};
  for (const size_t* size = sizes; size != sizes + 5; ++size) {
    const size_t used = *size < 64 ? *size : 64;
    char* const old = memalign(64, 128);
    char *first, *second;
    begin_transaction();
    char* const parents = memalign(64, *size);
    begin_open_transaction();
    first = malloc(*size);
    end_transaction();
    memset(first, 'a' + thread, used);
    begin_open_transaction();
    second = memset(aligned_alloc(256, *size), 'A' + thread, used);
    free(old);
    end_transaction();
    assert((uintptr_t)second % 256 == 0 && holds(first, used, 'a' + thread));
    if (*size < 1000) free(first);
    free(parents);
    begin_open_transaction();
    free(filled(used, 'x'));
    end_transaction();
    end_transaction();
    assert(holds(second, used, 'A' + thread));
    free(second);
  }
}

static void trading(void) { trade(0); }
static void trading_together(void) { together(4, trade); }

/// Many times the memory passes from children to their parents, and from there back.
static void turnover(void) {
  for (int round = 0; round < 6000; ++round) {
    const size_t size = round % 50 == 0 ? 100000 : 2000;
    void* const old = memalign(64, size);
    begin_transaction();
    void* volatile parents = malloc(size);
    begin_open_transaction();
    void* volatile childs = malloc(size);
    free(old);
    end_transaction();
    assert(old != NULL && parents != NULL && childs != NULL);
    free(childs), free(parents);
    end_transaction();
  }
  void* volatile most = malloc(2 << 20);
  assert(most != NULL);
}

static void streams(void) {
  begin_transaction();
  FILE* const parents = fmemopen("p", 1, "r");
  assert(fflush(stdout) == 0 && fgetc(parents) == 'p');
  begin_open_transaction();
  assert(fgetc(fmemopen("c", 1, "r")) == 'c' && fflush(stdout) == 0);
  end_transaction();
  end_transaction();
}

/// It is refused: the parent's abort would free the block once more.
static void freeing_the_parents(void) {
  free(filled(24, 0));
  begin_transaction();
  void* volatile parents = malloc(24);
  begin_open_transaction();
  free(parents);
  end_transaction();
  end_transaction();
}

int main(int argc, char** argv) {
  CHOICE(conversions);
  CHOICE(in_ended_thread);
  CHOICE(lasting_blocks);
  CHOICE(trading);
  CHOICE(trading_together);
  CHOICE(turnover);
  CHOICE(streams);
  CHOICE(freeing_the_parents);
  return argc;
}
