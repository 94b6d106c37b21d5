// An ordinary POSIX program, which the host runs too. Its output must be the same.
#include <assert.h>
#include <pthread.h>
#include <semaphore.h>
#include <setjmp.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/time.h>

enum { THREADS = 4, ROUNDS = 20 };

static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t turned = PTHREAD_COND_INITIALIZER;
static pthread_rwlock_t rwlock = PTHREAD_RWLOCK_INITIALIZER;
static pthread_once_t once = PTHREAD_ONCE_INIT;
static pthread_spinlock_t spin;
static pthread_barrier_t barrier;
static pthread_key_t key;
static sem_t done;
static long turn, by_mutex, by_spin, by_rwlock, firsts;
static atomic_int destroyed, serial;
static atomic_llong wide;
static __thread long own = 100;
static __thread char zeroed[3];
static jmp_buf top;

static void destroy(void* value) {
  destroyed += *(int*)value;
  free(value);
}

static void first(void) { firsts += pthread_key_create(&key, destroy) == 0; }

static void* worker(void* argument) {
  const long number = (long)argument;
  pthread_once(&once, first);
  int* const value = malloc(sizeof *value);
  *value = 1 << number;
  assert(pthread_getspecific(key) == NULL && zeroed[2]++ == 0);
  pthread_setspecific(key, value);
  for (int round = 0; round < ROUNDS; ++round) {
    pthread_mutex_lock(&mutex), ++by_mutex, pthread_mutex_unlock(&mutex);
    pthread_spin_lock(&spin), ++by_spin, pthread_spin_unlock(&spin);
    pthread_rwlock_wrlock(&rwlock), ++by_rwlock, pthread_rwlock_unlock(&rwlock);
    wide += 1LL << 30;
    own += number;
    if (round % 8 == 0) serial += pthread_barrier_wait(&barrier) != 0;
  }
  pthread_mutex_lock(&mutex);
  while (turn != number) pthread_cond_wait(&turned, &mutex);
  printf("thread %ld has %d, ", number, *(int*)pthread_getspecific(key));
  ++turn;
  pthread_cond_broadcast(&turned);
  pthread_mutex_unlock(&mutex);
  if (number % 2 == 0) pthread_exit((void*)own);
  return (void*)own;
}

static void* detached(void* argument) {
  sem_post(&done);
  return argument;
}

static int descend(int depth) {
  if (depth == 0) longjmp(top, 7);
  return depth < 0 ? 0 : descend(depth - 1) * depth + printf("never");
}

static void last(void) { puts("at exit"); }

int main(int argc, char** argv) {
  struct timeval start, end;
  gettimeofday(&start, NULL);
  atexit(last);
  for (int at = 1; at < argc; ++at) printf("[%s]", argv[at]);

  FILE* const file = fopen(argv[1], "r");
  double number = 0;
  char word[16] = "";
  assert(fscanf(file, "%lf %15s", &number, word) == 2 && fseek(file, -3, SEEK_END) == 0);
  printf(" %.3f %s %c\n", number, word, fgetc(file));
  assert(fclose(file) == 0 && fopen("missing", "r") == NULL);
  perror("missing");

  pthread_t threads[THREADS];
  pthread_spin_init(&spin, PTHREAD_PROCESS_PRIVATE);
  pthread_barrier_init(&barrier, NULL, THREADS);
  for (long at = 0; at < THREADS; ++at)
    assert(pthread_create(&threads[at], NULL, worker, (void*)at) == 0);
  long sum = 0;
  for (int at = 0; at < THREADS; ++at) {
    void* result = NULL;
    assert(pthread_join(threads[at], &result) == 0);
    sum += (long)result;
  }
  printf("\n%ld %ld %ld %ld %ld %ld %d %d %lld\n", by_mutex, by_spin, by_rwlock, firsts, sum, own,
         destroyed, serial, wide);

  sem_init(&done, 0, 0);
  pthread_create(&threads[0], NULL, detached, NULL);
  pthread_detach(threads[0]);
  sem_wait(&done);
  if (setjmp(top) != 7) descend(30);
  gettimeofday(&end, NULL);
  assert(end.tv_sec > start.tv_sec || end.tv_usec > start.tv_usec);
  return 0;
}
