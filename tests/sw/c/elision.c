// Programs that use only POSIX threads, and must give the same results under `--sync elide`.
#include <errno.h>
#include <semaphore.h>

#include "library/team.h"

enum { THREADS = 4, STEPS = 10, CHAIN = 12 };

static struct {
  pthread_mutex_t mutex CACHE_ALIGNED;
  int value CACHE_ALIGNED;
} cells[CHAIN];
static pthread_mutex_t* const mutex = &cells[0].mutex;

static void add_apart(unsigned number) {
  for (int step = 0; step < STEPS; ++step) {
    pthread_mutex_lock(mutex);
    ++cells[number].value;
    pthread_mutex_unlock(mutex);
  }
}
static void disjoint(void) {
  together(THREADS, add_apart);
  for (int number = 0; number < THREADS; ++number) assert(cells[number].value == STEPS);
}

/// Thread 0 takes the mutex, and the others elide it.
static void add_together(unsigned number) {
  for (int step = 0; step < STEPS; ++step) {
    if (number != 0) pthread_mutex_lock(mutex);
    while (number == 0 && pthread_mutex_trylock(mutex) != 0) continue;
    const int old = cells[0].value;
    delay(number == 0 ? 300 : 5);
    cells[0].value = old + 1;
    pthread_mutex_unlock(mutex);
  }
}

/// Hand over hand, and then with more mutexes at once than can be elided.
static void walk_the_chain(unsigned number) {
  (void)number;
  pthread_mutex_lock(mutex);
  for (int at = 1; at < CHAIN; ++at) {
    pthread_mutex_lock(&cells[at].mutex);
    pthread_mutex_unlock(&cells[at - 1].mutex);
    ++cells[at].value;
  }
  pthread_mutex_unlock(&cells[CHAIN - 1].mutex);
  for (int at = 0; at < CHAIN; ++at) pthread_mutex_lock(&cells[at].mutex);
  for (int at = 1; at < CHAIN; ++at) ++cells[at].value;
  for (int at = 0; at < CHAIN; ++at) pthread_mutex_unlock(&cells[at].mutex);
}

static pthread_cond_t turn_changed CACHE_ALIGNED;
static unsigned turn CACHE_ALIGNED;

static void print_in_turn(unsigned number) {
  pthread_mutex_lock(mutex);
  while (turn != THREADS - 1 - number) pthread_cond_wait(&turn_changed, mutex);
  printf("%u ", number);
  ++turn;
  pthread_cond_broadcast(&turn_changed);
  pthread_mutex_unlock(mutex);
}

static sem_t asked CACHE_ALIGNED, answered CACHE_ALIGNED;

static void block_with_the_mutex(unsigned number) {
  if (number == 0) {
    pthread_mutex_lock(mutex);
    sem_post(&asked);
    sem_wait(&answered);
    pthread_mutex_unlock(mutex);
  } else {
    sem_wait(&asked);
    assert(pthread_mutex_trylock(mutex) == EBUSY);
    sem_post(&answered);
  }
}

/// Thread 1 replies only to a store that it sees, so thread 0 has to take the mutex.
static void spin_with_the_mutex(unsigned number) {
  volatile int* const asks = &cells[0].value;
  volatile int* const replies = &cells[1].value;
  if (number == 0) {
    pthread_mutex_lock(mutex);
    *asks = -1;
    while (*replies != -1) continue;
    pthread_mutex_unlock(mutex);
  } else {
    while (*asks != -1) continue;
    *replies = -1;
  }
}
static void spinning(void) { together(2, spin_with_the_mutex); }

/// It asserts only afterwards, because a failed assertion would abort and then take the mutex.
static void relock(int type, int lock_result, int trylock_result) {
  pthread_mutexattr_t attributes;
  pthread_mutexattr_init(&attributes);
  pthread_mutexattr_settype(&attributes, type);
  pthread_mutex_init(mutex, &attributes);
  pthread_mutex_lock(mutex);
  const int tried = pthread_mutex_trylock(mutex);
  if (tried == 0) pthread_mutex_unlock(mutex);
  pthread_mutex_unlock(mutex);
  assert(tried == trylock_result);
  if (type == PTHREAD_MUTEX_NORMAL) return;

  pthread_mutex_lock(mutex);
  const int locked = pthread_mutex_lock(mutex);
  if (locked == 0) pthread_mutex_unlock(mutex);
  pthread_mutex_unlock(mutex);
  assert(locked == lock_result && pthread_mutex_unlock(mutex) == EPERM);
}

static void all(void) {
  together(THREADS, add_together);
  assert(cells[0].value == THREADS * STEPS);
  together(THREADS, walk_the_chain);
  for (int at = 1; at < CHAIN; ++at) assert(cells[at].value == 2 * THREADS);
  together(THREADS, print_in_turn);
  together(2, block_with_the_mutex);

  pthread_mutex_lock(mutex);
  const int waited = pthread_cond_timedwait(&turn_changed, mutex, &(struct timespec){0, 0});
  pthread_mutex_unlock(mutex);
  assert(waited == ETIMEDOUT);

  relock(PTHREAD_MUTEX_NORMAL, 0, EBUSY);
  relock(PTHREAD_MUTEX_RECURSIVE, 0, 0);
  relock(PTHREAD_MUTEX_ERRORCHECK, EDEADLK, EBUSY);
}

int main(int argc, char** argv) {
  assert(argc == 2);
  CHOICE(disjoint);
  CHOICE(spinning);
  CHOICE(all);
  return 1;
}
