// Three transactions that conflict on data of three kinds. The test finds lines by their comments.
#include <atomesh/tm.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>

enum { THREADS = 4, ROUNDS = 10 };

#define ATOMICALLY(statement) \
  do {                        \
    begin_transaction();      \
    statement;                \
    end_transaction();        \
  } while (0)

struct account {
  int owner;
  volatile int balance;
};

static struct account* account;
static char* text;
static volatile int slots[THREADS] __attribute__((aligned(64)));
static volatile size_t length = 4;
static void* volatile discarded;
static pthread_barrier_t barrier;

static void linger(void) {
  for (int i = 0; i < 50; ++i) __asm__ volatile("nop" : : : "memory");
}

static inline void deposit(void) {
  begin_transaction();  // deposit begins
  ++account->balance;   // deposit adds
  linger();
  end_transaction();
}

static void* work(void* argument) {
  const int thread = (int)argument;
  pthread_barrier_wait(&barrier);
  for (int i = 0; i < ROUNDS; ++i) deposit();
  pthread_barrier_wait(&barrier);
  for (int i = 0; i < ROUNDS; ++i) ATOMICALLY(slots[thread] = i; linger());  // slots
  pthread_barrier_wait(&barrier);
  for (int i = 0; i < ROUNDS; ++i) ATOMICALLY(memset(text, i, length); linger());  // text
  return NULL;
}

int main(void) {
  discarded = malloc(sizeof *account);
  free(discarded);
  account = calloc(1, sizeof *account);  // account allocated
  text = strdup("some text");            // text allocated

  // The account's block is given out again, by an attempt that is rolled back.
  begin_transaction();
  if (transaction_tries() == 0) {
    free(account);
    discarded = malloc(sizeof *account);
    abort_transaction();
  }
  end_transaction();

  pthread_t threads[THREADS];
  pthread_barrier_init(&barrier, NULL, THREADS);
  atomesh_roi_begin();
  for (int i = 1; i < THREADS; ++i) pthread_create(&threads[i], NULL, work, (void*)i);
  work(NULL);
  for (int i = 1; i < THREADS; ++i) pthread_join(threads[i], NULL);
  atomesh_roi_end();
  return account->balance != THREADS * ROUNDS;
}
