// Each core adds 1 to a counter, as often as the argument says.
#include <atomesh/tm.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>

static int rounds = 100;
static int counter __attribute__((aligned(64)));

static void* add(void* unused) {
  for (int left = rounds; left > 0; --left) {
    begin_transaction();
    TM_WRITE(counter, TM_READ(counter) + 1);
    end_transaction();
  }
  return unused;
}

int main(int argc, char** argv) {
  if (argc > 1) rounds = atoi(argv[1]);
  const int cores = (int)atomesh_cores();
  pthread_t threads[cores];

  atomesh_roi_begin();
  for (int at = 0; at < cores; ++at) pthread_create(&threads[at], NULL, add, NULL);
  for (int at = 0; at < cores; ++at) pthread_join(threads[at], NULL);
  atomesh_roi_end();

  printf("the counter is %d\n", counter);
  return counter != cores * rounds;
}
