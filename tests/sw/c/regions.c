// Regions of interest, marked in the way that the argument names.
#include <assert.h>
#include <atomesh/tm.h>
#include <pthread.h>
#include <stdio.h>
#include <string.h>

static volatile unsigned total, table[100];

static void* count(void* times) {
  for (unsigned iter = 0; iter < (unsigned)times; ++iter) {
    begin_transaction();
    total += table[iter];
    end_transaction();
  }
  return NULL;
}

static void count_on_all_cores(unsigned times) {
  pthread_t threads[16];
  for (unsigned at = 1; at < atomesh_cores(); ++at)
    pthread_create(&threads[at], NULL, count, (void*)times);
  count((void*)times);
  for (unsigned at = 1; at < atomesh_cores(); ++at) pthread_join(threads[at], NULL);
}

/// Each part works on what the one before has left, inside a region or not.
static void phases(void) {
  unsigned long long time = 0;
  for (unsigned phase = 1; phase <= 3; ++phase) {
    for (unsigned at = 0; at < 100; ++at) table[at] = total % 7 + at;
    count_on_all_cores(2);
    atomesh_roi_begin();
    assert(atomesh_cycles() > time && atomesh_cycles() < time + 1000000);
    count_on_all_cores(5 * phase);
    time = atomesh_cycles();
    atomesh_roi_end();
  }
}

static void region(unsigned times) {
  atomesh_roi_begin();
  count((void*)times);
  atomesh_roi_end();
}

static void nested(void) {
  atomesh_roi_end();
  atomesh_roi_begin();
  region(2);
  region(3);
  atomesh_roi_end();
  count((void*)4);
  atomesh_roi_begin();
  count((void*)6);
}

/// The first `begin` is rolled back with its transaction, and needs no end.
static void inside(void) {
  begin_transaction();
  atomesh_roi_begin();
  if (transaction_tries() < 2) abort_transaction();
  atomesh_roi_end();
  end_transaction();
  count((void*)3);
  region(2);
}

int main(int argc, char** argv) {
#define ON(word) if (strcmp(argv[1], word) == 0)
  ON("phases") phases();
  ON("nested") nested();
  ON("inside") inside();
  ON("many") for (int iter = 0; iter < 50; ++iter) region(1);
  printf("%u\n", total);
}
