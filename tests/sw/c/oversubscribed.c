// More threads than cores. The argument chooses how they wait for each other.
#include <assert.h>
#include <atomesh/tm.h>
#include <pthread.h>
#include <sched.h>
#include <semaphore.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { MOST = 512 };

static pthread_t threads[MOST];
static pthread_barrier_t barrier;
static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t changed = PTHREAD_COND_INITIALIZER;
static sem_t iterations[MOST];
static volatile unsigned count, done, cores_seen;

static void start(unsigned how_many, void* (*function)(void*)) {
  pthread_barrier_init(&barrier, NULL, count = how_many);
  for (unsigned at = 0; at < count; ++at)
    assert(pthread_create(&threads[at], NULL, function, (void*)at) == 0);
}

static void join_all(void) {
  for (unsigned at = 0; at < count; ++at) assert(pthread_join(threads[at], NULL) == 0);
  assert(done == count);
}

static void* wait_for_all(void* unused) {
  pthread_barrier_wait(&barrier);
  pthread_mutex_lock(&mutex);
  ++done;
  cores_seen |= 1U << atomesh_core();
  pthread_cond_signal(&changed);
  pthread_mutex_unlock(&mutex);
  return unused;
}

/// Main has waited longest, so it is the one that yields.
static void pool(void) {
  start(atomesh_cores(), wait_for_all);
  pthread_mutex_lock(&mutex);
  while (done < count) pthread_cond_wait(&changed, &mutex);
}

/// The last worker is left for main's core, however long main takes to join.
static void late(void) {
  start(atomesh_cores(), wait_for_all);
  for (volatile int pause = 0; pause < 3000; ++pause) continue;
  join_all();
  assert(cores_seen == (1U << count) - 1);
}

static unsigned exchange_rounding(unsigned mode) {
  unsigned old;
  mode <<= 30;
  __asm__ volatile("st %%fsr, %0; ld %1, %%fsr" : "=m"(old) : "m"(mode));
  return old >> 30;
}

/// Waits many register windows deep; each window must be restored.
static __attribute__((noipa)) unsigned pass_on(unsigned number, unsigned depth) {
  if (depth > 0) return pass_on(number, depth - 1) * 3 + depth;
  pthread_barrier_wait(&barrier);
  sem_wait(&iterations[number]);
  assert(done++ == count - 1 - number);
  if (number > 0) sem_post(&iterations[number - 1]);
  return number;
}

static void* relay(void* argument) {
  static __thread volatile unsigned own;
  const unsigned number = own = (unsigned)argument;
  const unsigned core = atomesh_core();
  assert(exchange_rounding(number % 4) == 1);
  assert(pass_on(number, 10) == number * 59049 + 44281);
  assert(own == number && atomesh_core() == core && exchange_rounding(0) == number % 4);
  return NULL;
}

static void crowd(unsigned how_many) {
  for (unsigned at = 0; at < how_many; ++at) sem_init(&iterations[at], 0, at == how_many - 1);
  exchange_rounding(1);
  start(how_many, relay);
  join_all();
  assert(exchange_rounding(0) == 1);
}

static void* branch(void* levels) {
  if (levels == NULL) return (void*)1;
  pthread_t halves[2];
  void* leaves[2];
  for (int at = 0; at < 2; ++at) assert(!pthread_create(&halves[at], NULL, branch, levels - 1));
  for (int at = 0; at < 2; ++at) pthread_join(halves[at], &leaves[at]);
  return leaves[0] + (size_t)leaves[1];
}

static void* follow(void* number) {
  if (number != NULL) sem_wait(&iterations[0]);
  for (volatile int pause = 0; pause < 500; ++pause) continue;
  __atomic_fetch_add(&done, 1, __ATOMIC_SEQ_CST);
  return NULL;
}

/// The thread that has borrowed main's core waits for what main does after its join.
static void in_between(void) {
  sem_init(&iterations[0], 0, 0);
  start(atomesh_cores() + 1, follow);
  pthread_join(threads[0], NULL);
  for (unsigned at = 1; at < count; ++at) sem_post(&iterations[0]);
  for (unsigned at = 1; at < count; ++at) pthread_join(threads[at], NULL);
  assert(done == count);
}

static void* spin_for_all(void* unused) {
  __atomic_fetch_add(&done, 1, __ATOMIC_SEQ_CST);
  while (done < count) continue;
  return unused;
}

static void* yield_to_all(void* unused) {
  __atomic_fetch_add(&done, 1, __ATOMIC_SEQ_CST);
  while (done < count) sched_yield();
  return unused;
}

static void* wait_for_all_twice(void* unused) {
  pthread_barrier_wait(&barrier);
  return wait_for_all(unused);
}

static void* allocate(void* unused) {
  pthread_barrier_wait(&barrier);
  void* volatile const block = malloc(1 << 20);
  assert(block != NULL);
  return wait_for_all(unused);
}

/// Leaves no room for a stack.
static void fill_heap(void) {
  void* volatile block;
  for (size_t size = 1 << 28; size >= 1 << 14; size /= 2) {
    while ((block = malloc(size)) != NULL) continue;
  }
}

static void* lock(void* unused) { return pthread_mutex_lock(&mutex), unused; }

int main(int argc, char** argv) {
#define ON(word) if (strcmp(argv[1], word) == 0)
  ON("pool") pool();
  ON("late") late();
  ON("crowd") crowd(atoi(argv[2]));
  ON("tree") assert(branch((void*)atoi(argv[2])) == (void*)(1 << atoi(argv[2])));
  ON("between") in_between();
  ON("yield") start(2 * atomesh_cores(), yield_to_all), join_all();
  ON("sleep") for (start(atomesh_cores(), wait_for_all); done < count;) usleep(1);
  ON("spin") start(atomesh_cores() + 2, spin_for_all), join_all();
  ON("allocate") start(atoi(argv[2]), allocate), join_all();
  ON("full") start(atoi(argv[2]), wait_for_all_twice), fill_heap(), join_all();
  ON("deadlock") lock(NULL), start(atomesh_cores() + 2, lock), join_all();
}
