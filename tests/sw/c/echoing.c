// Threads that conflict in two regions, with input and output before, within and between them. The
// bytes of standard input and of the file named first decide how long each transaction takes.
#include <atomesh/tm.h>
#include <pthread.h>
#include <stdio.h>

enum { ROUNDS = 12, UPDATES = 25 };

static pthread_barrier_t barrier;
static volatile unsigned total;
static volatile int length;

__attribute__((noipa)) void update(void) {
  for (int step = 0; step < length; ++step) ++total;
}

static void play_round(void) {
  pthread_barrier_wait(&barrier);
  for (int count = 0; count < UPDATES; ++count) {
    begin_transaction();
    update();
    end_transaction();
  }
  pthread_barrier_wait(&barrier);
}

static void* play(void* unused) {
  for (int round = 0; round < ROUNDS; ++round) play_round();
  return unused;
}

int main(int argc, char** argv) {
  FILE* const log = fopen("log.txt", "a");
  FILE* input = NULL;
  setvbuf(stdin, NULL, _IONBF, 0);
  printf("%lu %lu\n", (unsigned long)update, (unsigned long)&total);
  pthread_barrier_init(&barrier, NULL, atomesh_cores());
  for (unsigned core = 1; core < atomesh_cores(); ++core) {
    pthread_t thread;
    pthread_create(&thread, NULL, play, NULL);
  }

  atomesh_roi_begin();
  for (int round = 0; round < ROUNDS; ++round) {
    if (round == ROUNDS / 2) atomesh_roi_end();
    if (round == ROUNDS - 1) input = fopen(argv[argc - 1], "r");
    const int byte = getchar();
    length = byte % 8 + (input ? fgetc(input) % 8 : 0) + 1;
    putchar(byte);
    fflush(stdout);
    fputc(byte, log);
    if (round == ROUNDS / 2) atomesh_roi_begin();
    play_round();
  }
  atomesh_roi_end();
  putchar('\n');
}
