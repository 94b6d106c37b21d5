// A set-up that leaves every kind of state for the region: a heap, waiting threads, a rounding
// mode, the clock, a half-read file, and output that is flushed or not. The argument `nest` adds
// standard input and a nested transaction to it, `log` names the file that it writes, and
// `no-region` ends the program there.
#include <atomesh/tm.h>
#include <fenv.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { WORDS = 5000 };

static pthread_barrier_t barrier;
static unsigned* table;
static unsigned total;

static void* add_up(void* unused) {
  pthread_barrier_wait(&barrier);
  for (unsigned at = atomesh_core(); at < WORDS; at += 499) {
    begin_transaction();
    total = total * 3 + table[at];
    end_transaction();
  }
  pthread_barrier_wait(&barrier);
  return unused;
}

int main(int argc, char** argv) {
  FILE* const input = fopen("input.txt", "r");
  setvbuf(input, NULL, _IONBF, 0);
  printf("set-up read %c\n", fgetc(input));
  fflush(stdout);
  fputs("a warning\n", stderr);
  printf("unflushed, ");
  fesetround(FE_UPWARD);
  FILE* const log = strcmp(argv[1], "log") == 0 ? fopen("logs/log.txt", "w") : tmpfile();
  fputs("set-up ", log);
  fflush(log);

  table = malloc(WORDS * sizeof *table);
  for (unsigned at = 0; at < WORDS; ++at) table[at] = rand();
  pthread_barrier_init(&barrier, NULL, atomesh_cores());
  for (unsigned at = 1; at < atomesh_cores(); ++at) {
    pthread_t thread;
    pthread_create(&thread, NULL, add_up, NULL);
  }
  if (strcmp(argv[1], "no-region") == 0) return 0;
  if (strcmp(argv[1], "nest") == 0) {
    printf("typed %c\n", getchar());
    begin_transaction();
    begin_transaction();
    end_transaction();
    end_transaction();
  }

  atomesh_roi_begin();
  add_up(NULL);
  atomesh_roi_end();
  fputs("region", log);
  printf("%s %c %u %d %llu\n", argv[1], fgetc(input), total, fegetround(), atomesh_cycles());
}
