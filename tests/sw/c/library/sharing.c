// The library's atomics, streams and barriers, between threads in and out of transactions.
#include <atomesh/tm.h>
#include <stdatomic.h>
#include <time.h>

#include "team.h"

enum { THREADS = 4, ITERS = 12 };

/// Thread 1 takes its steps in transactions, and thread 3 in serial ones.
static void (*step)(unsigned thread);
static struct { volatile int count CACHE_ALIGNED; } finished;

static void take_steps(unsigned thread) {
  for (volatile unsigned iter = 0; thread % 2 ? iter < ITERS : finished.count < 2; ++iter) {
    delay(iter * 7 % 11);
    if (thread % 2) {
      begin_transaction();
      if (thread == 3) atomesh_cycles();
      step(thread);
      end_transaction();
    } else {
      step(thread);
    }
  }
  if (thread % 2) __sync_fetch_and_add(&finished.count, 1);
}

static void in_and_out_of_transactions(void (*each)(unsigned)) {
  step = each;
  together(THREADS, take_steps);
}

struct trio {
  unsigned a, b, c;
};

struct counts {
  _Atomic uint64_t wide CACHE_ALIGNED;
  uint64_t old_style;
  _Atomic double real;
  _Atomic struct trio trio;
};

static struct counts common, own[THREADS];
static struct { unsigned count CACHE_ALIGNED; } steps[THREADS];
static const uint64_t both_words = 0x100000001;

static void count(struct counts* counts) {
  counts->wide += both_words;
  __sync_fetch_and_add(&counts->old_style, both_words);
  counts->real += 1;
  struct trio old = counts->trio;
  do assert(old.a == old.b && old.b == old.c);
  while (!atomic_compare_exchange_weak(&counts->trio, &old,
                                       ((struct trio){old.a + 1, old.b + 1, old.c + 1})));
}

static void check(struct counts* counts, unsigned total) {
  const struct trio trio = counts->trio;
  assert(counts->wide == total * both_words && counts->old_style == total * both_words);
  assert(counts->real == total && trio.c == total);
}

static unsigned all_steps(void) {
  return steps[0].count + steps[1].count + steps[2].count + steps[3].count;
}

static void count_together(unsigned thread) {
  count(&common), ++steps[thread].count;
  if (thread % 2 == 0) delay(100);
}

static void common_atomics(void) {
  in_and_out_of_transactions(count_together);
  check(&common, all_steps());
}

static void keep_to_oneself(unsigned thread) {
  const time_t time = 86400 * thread;
  struct tm parts;
  char text[16];
  count(&own[thread]), ++steps[thread].count;
  assert(getenv("NOTHING") == NULL && localtime_r(&time, &parts)->tm_yday == (int)thread);
  snprintf(text, sizeof text, "%u", thread);
  free(strdup(text));
}

static void unrelated(void) {
  in_and_out_of_transactions(keep_to_oneself);
  for (unsigned thread = 0; thread < THREADS; ++thread) check(&own[thread], steps[thread].count);
}

/// Only thread 0 sets the upper word, so an addition must never bring back an older one.
static void store_or_add(unsigned thread) {
  for (uint64_t iter = 1; iter <= 100; ++iter) {
    if (thread != 0) {
      common.wide += 1;
      continue;
    }
    common.wide = iter << 32;
    delay(iter % 13);
    assert(common.wide >> 32 == iter);
  }
}

static void stores(void) { together(THREADS, store_or_add); }

static FILE* common_file;
static char digits[4096];
static struct { unsigned sum CACHE_ALIGNED; } read_by[THREADS];

static void read_digit(unsigned thread) {
  const int digit = fgetc(common_file);
  read_by[thread].sum += (unsigned)digit - '0';
  ++steps[thread].count;
  assert(digit != EOF);
  if (thread % 2 == 0) delay(40);
}

static void common_stream(void) {
  for (unsigned at = 0; at < sizeof digits; ++at) digits[at] = (char)('0' + at % 10);
  common_file = fmemopen(digits, sizeof digits, "r");
  setvbuf(common_file, NULL, _IOFBF, 16);
  in_and_out_of_transactions(read_digit);
  unsigned sum = 0;
  for (unsigned at = 0; at < all_steps(); ++at) sum += at % 10;
  assert(read_by[0].sum + read_by[1].sum + read_by[2].sum + read_by[3].sum == sum);
  assert(ftell(common_file) == (long)all_steps());
}

static void nothing(void) {}

static void open_and_close(unsigned thread) {
  char text[] = {(char)('a' + thread)};
  FILE* const file = fmemopen(text, 1, "r");
  assert(fgetc(file) == text[0] && fclose(file) == 0);
  assert(atexit(nothing) == 0 && rand() >= 0);
}

static void own_streams(void) { in_and_out_of_transactions(open_and_close); }

/// Each thread prints its letter in both ways, and at the end how often it did.
static void print_letter(unsigned thread) {
  if (thread % 2) TM_WRITE(read_by[1].sum, TM_READ(read_by[1].sum) + 1);  // So that they conflict.
  putchar('a' + (int)thread);
  printf("[%c%c]", 'A' + thread, 'A' + thread);
  ++steps[thread].count;
}

static void printing(void) {
  setvbuf(stdout, NULL, _IOLBF, 100);
  in_and_out_of_transactions(print_letter);
  printf("\n%u %u %u %u\n", steps[0].count, steps[1].count, steps[2].count, steps[3].count);
}

static pthread_once_t once_control CACHE_ALIGNED = PTHREAD_ONCE_INIT;
static volatile int once_stage CACHE_ALIGNED;

static void set_up_slowly(void) {
  once_stage = 1;
  delay(300);
  once_stage = 2;
}

static void need_set_up(unsigned thread) {
  if (thread == 0) return (void)pthread_once(&once_control, set_up_slowly);
  while (once_stage == 0) continue;
  begin_transaction();
  pthread_once(&once_control, set_up_slowly);
  assert(once_stage == 2);
  end_transaction();
}

static void once(void) { together(THREADS, need_set_up); }

static pthread_barrier_t pair CACHE_ALIGNED;
static atomic_int arrived CACHE_ALIGNED, left CACHE_ALIGNED, groups CACHE_ALIGNED;

/// No more may leave than have arrived in whole groups.
static void pair_up(unsigned thread) {
  for (unsigned iter = 0; iter < 20; ++iter) {
    delay(iter * thread % 5);
    ++arrived;
    groups += pthread_barrier_wait(&pair) == PTHREAD_BARRIER_SERIAL_THREAD;
    const int gone = ++left;
    assert(gone <= arrived / 2 * 2);
    wait_for_all();
  }
}

/// The last to arrive sets the barrier up again, while the others have yet to notice.
static void renew_at_once(unsigned thread) {
  for (unsigned iter = 0; iter < 5; ++iter) {
    if (pthread_barrier_wait(&pair) == PTHREAD_BARRIER_SERIAL_THREAD) {
      assert(pthread_barrier_destroy(&pair) == 0);
      pthread_barrier_init(&pair, NULL, THREADS);
    }
    wait_for_all();
  }
}

static void barriers(void) {
  pthread_barrier_init(&pair, NULL, 2);
  together(THREADS, pair_up);
  assert(groups == THREADS * 20 / 2 && pthread_barrier_destroy(&pair) == 0);
  pthread_barrier_init(&pair, NULL, THREADS);
  together(THREADS, renew_at_once);
}

static pthread_mutex_t mutex CACHE_ALIGNED = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t condition CACHE_ALIGNED = PTHREAD_COND_INITIALIZER;
static unsigned waiting;

/// As POSIX allows, the condition is gone as soon as all have been woken.
static void wait_or_wake(unsigned thread) {
  pthread_mutex_lock(&mutex);
  ++waiting;
  while (thread != 0 && waiting != 0) pthread_cond_wait(&condition, &mutex);
  while (thread == 0 && waiting != THREADS)
    pthread_mutex_unlock(&mutex), delay(50), pthread_mutex_lock(&mutex);
  if (thread == 0) {
    waiting = 0;
    pthread_cond_broadcast(&condition);
    pthread_cond_destroy(&condition);
    pthread_cond_init(&condition, NULL);
  }
  pthread_mutex_unlock(&mutex);
}

static void conditions(void) { together(THREADS, wait_or_wake); }

int main(int argc, char** argv) {
  CHOICE(common_atomics);
  CHOICE(unrelated);
  CHOICE(stores);
  CHOICE(common_stream);
  CHOICE(own_streams);
  CHOICE(printing);
  CHOICE(once);
  CHOICE(barriers);
  CHOICE(conditions);
  return argc;
}
