// Which of the library's state is the process's, and which a thread's. The host must print the
// same.
#include <errno.h>
#include <fenv.h>
#include <math.h>
#include <signal.h>
#include <time.h>

#include "team.h"

enum { THREADS = 4, DRAWS = 25 };

static long (*draw)(void);
static long draw_rand(void) { return rand(); }
static long drawn[THREADS][DRAWS];
static unsigned turn;

static void draw_in_turn(void) {
  for (unsigned at = 0; at < DRAWS; ++at) drawn[turn][at] = draw();
  ++turn;
}

static void draw_at_once(unsigned thread) {
  for (unsigned at = 0; at < DRAWS; ++at) drawn[thread][at] = draw();
}

static int by_value(const void* a, const void* b) {
  return (*(const long*)a > *(const long*)b) - (*(const long*)a < *(const long*)b);
}

static void seed(unsigned number) { srand(number), srandom(number), srand48(number); }

static void try_sequence(const char* name, long (*function)(void), int is_thread_safe) {
  long alone[THREADS * DRAWS];
  draw = function;
  seed(7);
  for (unsigned at = 0; at < THREADS * DRAWS; ++at) alone[at] = draw();
  seed(8);
  printf("%s: depends on the seed %d", name, draw() != alone[0]);
  seed(7);
  for (turn = 0; turn < THREADS;) turn == 2 ? draw_in_turn() : in_a_thread(draw_in_turn);
  printf(", in turn %d", memcmp(drawn, alone, sizeof alone) == 0);
  if (is_thread_safe) {
    seed(7);
    together(THREADS, draw_at_once);
    qsort(drawn, THREADS * DRAWS, sizeof(long), by_value);
    qsort(alone, THREADS * DRAWS, sizeof(long), by_value);
    printf(", at once %d", memcmp(drawn, alone, sizeof alone) == 0);
  }
  puts("");
}

static FILE *streams[3], *opened;
static const struct tm* parts;
static const char* date;
static char words[] = "one two three";
static volatile int signals;

static void count_signal(int number) { signals += number == SIGUSR1; }
static void say_goodbye(void) { puts("goodbye"); }

static void leave_state(void) {
  const time_t time = 1000000000;
  streams[0] = stdin, streams[1] = stdout, streams[2] = stderr;
  opened = fmemopen("12 34", 5, "r");
  printf("%c %s ", fgetc(opened), strtok(NULL, " "));
  setenv("TZ", "ABC-2", 1);
  parts = localtime(&time);
  date = asctime(parts);
  lgamma(-0.5 + signals);
  raise(SIGUSR1);
  atexit(say_goodbye);
#ifndef SOFT_FLOAT
  fesetround(FE_UPWARD);
#endif
  errno = EDOM;
}

static void use_the_stack(void) {
  volatile char junk[4096];
  for (unsigned at = 0; at < sizeof junk; ++at) junk[at] = -1;
}

static void print_in_pieces(unsigned thread) {
  for (int line = 0; line < 2; ++line) {
    flockfile(stdout);
    fputs("one ", stdout), delay(20 * thread), printf("whole "), putc_unlocked('l', stdout);
    puts("ine");
    funlockfile(stdout);
  }
}

int main(void) {
  try_sequence("rand", draw_rand, 1);
  try_sequence("random", random, 1);
  try_sequence("lrand48", lrand48, 0);

  strtok(words, " ");
  signal(SIGUSR1, count_signal);
  errno = 0;
  in_a_thread(leave_state);
  const int own_errno = errno != EDOM;
  in_a_thread(use_the_stack);
  printf("%s %c %d %d %d %s", strtok(NULL, " "), fgetc(opened), signgam, signals, parts->tm_hour,
         date);
  fprintf(streams[1], "the same streams: %d %d %d\n", streams[0] == stdin, streams[1] == stdout,
          streams[2] == stderr);
  printf("%s %s\n", getenv("TZ"), tzname[0]);
  printf("its own: %d %d\n", own_errno, fegetround() == FE_TONEAREST);
  together(THREADS, print_in_pieces);
}
