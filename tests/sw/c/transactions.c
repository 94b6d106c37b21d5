// What transactions guarantee to a C program. The argument chooses one guarantee.
#include <assert.h>
#include <atomesh/tm.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define CACHE_ALIGNED __attribute__((aligned(64)))

static volatile int shared CACHE_ALIGNED, stage CACHE_ALIGNED;

static void on_all_cores(void* (*function)(void*)) {
  pthread_t threads[16];
  for (unsigned at = 1; at < atomesh_cores(); ++at)
    pthread_create(&threads[at], NULL, function, NULL);
  function(NULL);
  for (unsigned at = 1; at < atomesh_cores(); ++at) pthread_join(threads[at], NULL);
}

/// Each frame keeps values in its window and on the stack, and checks them on the way back.
static __attribute__((noipa)) int descend(int depth, int (*bottom)(void)) {
  volatile int on_stack = 3 * depth;
  const int result = depth == 0 ? bottom() : descend(depth - 1, bottom) + depth;
  assert(on_stack == 3 * depth);
  on_stack = -1;
  return result;
}

static void* write_shared(void* unused) {
  while (stage == 0) continue;
  for (volatile int pause = 0; pause < 3000; ++pause) continue;
  shared = 1;
  return unused;
}

/// It never asks its cache for anything, so only the abort line can end it.
static int spin_until_aborted(void) {
  if (transaction_tries() == 1) {
    for (;;) __asm__ volatile("");
  }
  if (transaction_tries() == 0) abort_transaction();
  return 0;
}

struct state {
  double f30;
  unsigned g6, y, fsr;
};

static __inline__ __attribute__((always_inline)) struct state exchange(struct state next) {
  struct state old;
  __asm__ volatile(
      "std %%f30, [%0]; st %%g6, [%0 + 8]; rd %%y, %%g6; st %%g6, [%0 + 12]; st %%fsr, [%0 + 16]\n"
      "ldd [%1], %%f30; ld [%1 + 12], %%g6; wr %%g6, %%y; ld [%1 + 8], %%g6; ld [%1 + 16], %%fsr"
      :
      : "r"(&old), "r"(&next)
      : "memory", "f30", "f31");
  return old;
}

/// The transaction begins in a frame that then returns, so all its callers' windows are lost.
static int begin_deep(void) {
  exchange((struct state){1.5, 11, 12, 1U << 30});
  begin_transaction();
  const struct state found = exchange((struct state){2.5, 21, 22, 0});
  assert(found.f30 == 1.5 && found.g6 == 11 && found.y == 12 && found.fsr == 1U << 30);
  return shared;
}

static void deep(void) {
  pthread_t writer;
  pthread_create(&writer, NULL, write_shared, NULL);
  stage = 1;
  const int first = descend(20, begin_deep);
  const int second = descend(40, spin_until_aborted);
  const unsigned tries = transaction_tries();
  end_transaction();
  pthread_join(writer, NULL);
  printf("%d %d after %u tries\n", first, second, tries);
}

static void* churn(void* unused) {
  void* kept[8] = {0};
  for (int iter = 0; iter < 40; ++iter) {
    begin_transaction();
    free(kept[iter % 8]);
    kept[iter % 8] = malloc(8 + iter * 37 % 900);
    end_transaction();
  }
  return unused;
}

static void heap(void) {
  void* const probe = malloc(100);
  free(probe);
  begin_transaction();
  void* const block = malloc(100);
  if (transaction_tries() < 3) abort_transaction();
  end_transaction();
  puts(block == probe ? "nothing leaked" : "a block leaked");
  on_all_cores(churn);
}

static void* print(void* unused) {
  begin_transaction();
  printf("line %d\n", shared++);
  end_transaction();
  return unused;
}

static void small_log(void) {
  static char log[128] CACHE_ALIGNED;
  static char lines[8][64] CACHE_ALIGNED __attribute__((used));
  store_log_address(log);
  store_log_size(sizeof log);
  atomesh_roi_begin();
  begin_transaction();
  for (int at = 0; at < 8; ++at) lines[at][0] = 1;
  end_transaction();
  atomesh_roi_end();
}

static void* count_for_ever(void* unused) {
  for (;;) {
    begin_transaction();
    ++shared;
    while (stage == 2) continue;
    end_transaction();
  }
  return unused;
}

/// The region, and then the program, end while another thread is in a transaction.
static void leave(void) {
  pthread_t other;
  pthread_create(&other, NULL, count_for_ever, NULL);
  atomesh_roi_begin();
  for (const int start = shared; shared < start + 5;) continue;
  stage = 2;
  for (volatile int pause = 0; pause < 300; ++pause) continue;
  atomesh_roi_end();
  begin_transaction();
  puts("left");
  exit(0);
}

/// Two words always add up to 0, and readers must never see anything else.
static void* transfer(void* unused) {
  static int left CACHE_ALIGNED, right CACHE_ALIGNED;
  for (volatile int iter = 0; iter < 150; ++iter) {
    begin_transaction();
    const int first = TM_READ(left);
    assert(first + TM_READ(right) == 0);
    if ((iter + atomesh_core()) % 3 == 0) TM_WRITE(right, -first - 1), TM_WRITE(left, first + 1);
    end_transaction();
  }
  return unused;
}

static void large(void) {
  const size_t size = 512 << 20;
  for (int iter = 0; iter < 3; ++iter) {
    volatile char* const block = iter == 0 ? calloc(size, 1) : malloc(size + iter);
    block[0] = block[size - 1] = 1;
    assert(block[size / 2] == 0 && malloc(size) == NULL);
    free((void*)block);
  }
}

/// It writes many times what the cache holds.
static void abort_large(void) {
  static volatile int lines[8000][8] CACHE_ALIGNED;
  begin_transaction();
  for (int at = 0; at < 8000; ++at) ++lines[at][0];
  if (transaction_tries() == 0) abort_transaction();
  end_transaction();
  assert(lines[0][0] == 1 && lines[7999][0] == 1);
}

static volatile int flags[2][16] CACHE_ALIGNED, seen[2][16] CACHE_ALIGNED;
static pthread_barrier_t pair;

/// Each raises its flag behind stores that miss, and then looks at the other's.
static void* raise_flag(void* number) {
  static volatile int elsewhere[2][20][4][16] CACHE_ALIGNED __attribute__((used));
  const int own = (int)number;
  for (int round = 1; round <= 20; ++round) {
    (void)flags[1 - own][0];
    pthread_barrier_wait(&pair);
    for (int at = 0; at < 4; ++at) elsewhere[own][round - 1][at][0] = 1;
    flags[own][0] = round;
    __sync_synchronize();
    seen[own][0] = flags[1 - own][0];
    pthread_barrier_wait(&pair);
    assert(seen[0][0] == round || seen[1][0] == round);
  }
  return NULL;
}

static void fence(void) {
  pthread_t other;
  pthread_barrier_init(&pair, NULL, 2);
  pthread_create(&other, NULL, raise_flag, (void*)1);
  raise_flag(NULL);
  pthread_join(other, NULL);
}

int main(int argc, char** argv) {
  assert(argc == 2);
  if (strcmp(argv[1], "deep") == 0) deep();
  if (strcmp(argv[1], "heap") == 0) heap();
  if (strcmp(argv[1], "print") == 0) on_all_cores(print);
  if (strcmp(argv[1], "log") == 0) small_log();
  if (strcmp(argv[1], "leave") == 0) leave();
  if (strcmp(argv[1], "transfer") == 0) on_all_cores(transfer);
  if (strcmp(argv[1], "abort") == 0) abort_large();
  if (strcmp(argv[1], "fence") == 0) fence();
  if (strcmp(argv[1], "large") == 0) large();
}
