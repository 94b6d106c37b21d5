// waits HOW COUNT MICROSECONDS: the main thread counts and then sleeps, while a thread on each
// other core waits in the way that HOW names. Then all run a few transactions, as the region of
// interest.
#include <atomesh/tm.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define ON(name) if (strcmp(how, name) == 0)

static const char* how;
static pthread_t threads[64];
static pthread_barrier_t barrier;
static pthread_mutex_t held = PTHREAD_MUTEX_INITIALIZER, mutex = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t condition = PTHREAD_COND_INITIALIZER;
static volatile int go, closed = 1;
static unsigned total;

static __attribute__((noipa)) int may_go(void) { return go; }

static void transact(void) {
  for (int count = 0; count < 5; ++count) {
    begin_transaction();
    total = total * 3 + atomesh_core();
    end_transaction();
  }
}

static void* wait_and_transact(void* argument) {
  const unsigned number = (unsigned)argument;
  ON("barrier") pthread_barrier_wait(&barrier);
  ON("mutex") pthread_mutex_lock(&held), pthread_mutex_unlock(&held);
  ON("condition") {
    pthread_mutex_lock(&mutex);
    while (!go) pthread_cond_wait(&condition, &mutex);
    pthread_mutex_unlock(&mutex);
  }
  ON("timed") {
    pthread_mutex_lock(&mutex);
    while (!go) pthread_cond_timedwait(&condition, &mutex, &(struct timespec){.tv_sec = 1000});
    pthread_mutex_unlock(&mutex);
  }
  ON("spin") while (!may_go()) continue;
  ON("swap") {
    while (__atomic_exchange_n(&closed, 1, __ATOMIC_ACQUIRE) != 0) continue;
    closed = 0;
  }
  ON("join") {
    if (number > 1) pthread_join(threads[number - 1], NULL);
    while (!go) continue;
  }
  ON("sleep") sleep(1000);
  transact();
  return NULL;
}

int main(int argc, char** argv) {
  const unsigned cores = atomesh_cores();
  const unsigned microseconds = atoi(argv[3]);
  how = argv[1];
  pthread_barrier_init(&barrier, NULL, cores);
  pthread_mutex_lock(&held);
  for (unsigned at = 1; at < cores; ++at) {
    pthread_create(&threads[at], NULL, wait_and_transact, (void*)at);
  }

  for (volatile int count = atoi(argv[2]); count > 0; --count) continue;
  const unsigned long long before = atomesh_cycles();
  if (microseconds > 0) usleep(microseconds);
  const unsigned long long slept = atomesh_cycles() - before;

  atomesh_roi_begin();
  pthread_mutex_lock(&mutex);
  go = 1;
  closed = 0;
  pthread_cond_broadcast(&condition);
  pthread_mutex_unlock(&mutex);
  pthread_mutex_unlock(&held);
  ON("barrier") pthread_barrier_wait(&barrier);
  transact();
  if (strcmp(how, "sleep") != 0 && cores > 1) pthread_join(threads[cores - 1], NULL);
  atomesh_roi_end();
  printf("%llu %u\n", slept, total);
}
