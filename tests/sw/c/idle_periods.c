// Long stretches in which memory does not change. The first argument chooses one, and the second is
// its size. Those of the second list never end.
#include <atomesh/tm.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>

#define NO_IPA static __attribute__((noipa))
#define IN_TRANSACTION(action) \
  {                            \
    begin_transaction();       \
    action;                    \
    end_transaction();         \
  }

static volatile unsigned word, flag;
static unsigned size;
static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;

NO_IPA void spin_reading(unsigned times) {
  while (times-- > 0) (void)word;
}

/// Its registers are the same in each call, and its caller's counter is in another window.
NO_IPA void read_in_callee(void) {
  for (int count = 0; count < 100; ++count) spin_reading(100);
}

NO_IPA void count_in_caller(void) {
  for (unsigned count = size; count > 0; --count) read_in_callee();
}

NO_IPA void retry(void) { IN_TRANSACTION(if (transaction_tries() < size) abort_transaction()) }
NO_IPA void store_and_abort(void) { IN_TRANSACTION(++word; abort_transaction()) }
NO_IPA void await_flag(void) { IN_TRANSACTION(while (flag == 0) continue) }

static void* set_flag_late(void* unused) {
  spin_reading(size);
  flag = 1;
  return unused;
}

static void await_another(void) {
  pthread_t thread;
  pthread_create(&thread, NULL, set_flag_late, NULL);
  await_flag();
}

int main(int argc, char** argv) {
#define ON(name) if (strcmp(argv[1], name) == 0)
  size = argc > 2 ? atoi(argv[2]) : 0;
  ON("read") IN_TRANSACTION(spin_reading(size));
  ON("count") count_in_caller();
  ON("retry") retry();
  ON("retry-child") IN_TRANSACTION(retry());
  ON("await") await_another();

  ON("lock") pthread_mutex_lock(&mutex), pthread_mutex_lock(&mutex);
  ON("spin") await_flag();
  ON("spin-after-io") IN_TRANSACTION(atomesh_cycles(); await_flag());
  ON("abort") store_and_abort();
  ON("abort-child") IN_TRANSACTION(store_and_abort());
  ON("back-off")
  IN_TRANSACTION(spin_reading(transaction_tries() < 5 ? 10 : 200); abort_transaction());
}
