// POSIX's and C11's threads, beyond what the other programs use.
#include <pthread.h>
#include <sched.h>
#include <semaphore.h>
#include <signal.h>
#include <stdbool.h>
#include <threads.h>
#include <time.h>
#include <unistd.h>

#include "compare.h"

#define TRY(...) printf("%s: %s\n", #__VA_ARGS__, (errno = (__VA_ARGS__), error()))

static pthread_mutex_t mutex = PTHREAD_ERRORCHECK_MUTEX_INITIALIZER_NP;
static pthread_rwlock_t rwlock = PTHREAD_RWLOCK_INITIALIZER;
static pthread_cond_t condition = PTHREAD_COND_INITIALIZER;
static sem_t ready, never;

static const struct timespec* in_microseconds(long count) {
  static __thread struct timespec time;
  timespec_get(&time, TIME_UTC);
  time.tv_sec += count / 1000000;
  time.tv_nsec += count % 1000000 * 1000;
  if (time.tv_nsec >= 1000000000) time.tv_nsec -= 1000000000, ++time.tv_sec;
  return &time;
}

#define SOON in_microseconds(200)
#define LATE in_microseconds(60000000)

static pthread_t start(void* (*function)(void*), void* argument) {
  pthread_t thread;
  if (pthread_create(&thread, NULL, function, argument) != 0) abort();
  return thread;
}

static void* try_held_locks(void* argument) {
  const struct timespec bad = {0, -1};
  TRY(pthread_mutex_timedlock(&mutex, SOON));
  TRY(pthread_mutex_timedlock(&mutex, &bad));
  TRY(pthread_rwlock_tryrdlock(&rwlock));
  TRY(pthread_rwlock_timedrdlock(&rwlock, SOON));
  TRY(pthread_rwlock_timedwrlock(&rwlock, SOON));
  TRY(pthread_mutex_clocklock(&mutex, CLOCK_REALTIME, SOON));
  TRY(pthread_rwlock_clockrdlock(&rwlock, CLOCK_REALTIME, SOON));
  TRY(pthread_rwlock_clockwrlock(&rwlock, CLOCK_REALTIME, SOON));
  sem_post(&ready);
  const int results[] = {pthread_mutex_timedlock(&mutex, LATE),
                         pthread_rwlock_timedrdlock(&rwlock, LATE)};
  SHOW("%d %d", results[0], results[1]);
  TRY(pthread_rwlock_tryrdlock(&rwlock));
  TRY(pthread_rwlock_trywrlock(&rwlock));
  pthread_rwlock_unlock(&rwlock), pthread_rwlock_unlock(&rwlock), pthread_mutex_unlock(&mutex);
  return argument;
}

static void timeouts(void) {
  TRY(pthread_mutex_timedlock(&mutex, SOON));
  TRY(pthread_mutex_timedlock(&mutex, SOON));
  TRY(pthread_cond_timedwait(&condition, &mutex, SOON));
  TRY(pthread_rwlock_trywrlock(&rwlock));
  TRY(sem_timedwait(&never, SOON) == 0 ? 0 : errno);
  TRY(sem_clockwait(&never, CLOCK_REALTIME, SOON) == 0 ? 0 : errno);
  TRY(pthread_cond_clockwait(&condition, &mutex, CLOCK_REALTIME, SOON));
  const pthread_t thread = start(try_held_locks, "result");
  if (sem_timedwait(&ready, LATE) != 0) abort();
  void* result;
  TRY(pthread_tryjoin_np(thread, &result));
  TRY(pthread_timedjoin_np(thread, &result, SOON));
  pthread_rwlock_unlock(&rwlock), pthread_mutex_unlock(&mutex);
  if (pthread_timedjoin_np(thread, &result, LATE) == 0) puts(result);
}

static void say(void* text) { puts(text); }
static void unlock(void* held) { TRY(pthread_mutex_unlock(held)); }
static void sleep_long(void) { sleep(100); }
static void say_again(void) { puts("the once runs again"); }

static pthread_key_t key;
static pthread_once_t once = PTHREAD_ONCE_INIT;
static pthread_t sleeper;

static void* sleep_in_thread(void* argument) { return sleep_long(), argument; }

static void* wait_for_cancel(void* argument) {
  const char how = *(char*)argument;
  pthread_setspecific(key, "key");
  pthread_cleanup_push(say, "outer");
  pthread_cleanup_push(say, "popped");
  pthread_cleanup_pop(how == 'c');
  pthread_mutex_lock(&mutex);
  pthread_cleanup_push(unlock, &mutex);
  if (how == 'd') pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, NULL);
  sem_post(&ready);
  while (how == 'c') pthread_cond_wait(&condition, &mutex);
  while (how == 'w') pthread_cond_timedwait(&condition, &mutex, LATE);
  while (how == 't') pthread_testcancel(), sched_yield();
  if (how == 's') sem_wait(&never);
  if (how == 'S') sem_timedwait(&never, LATE);
  if (how == 'j') pthread_join(sleeper, NULL);
  if (how == 'o') pthread_once(&once, sleep_long);
  if (how == 'e') pthread_exit(NULL);
  if (how == 'd') {
    int old;
    sem_wait(&never);
    puts("not yet");
    pthread_setcancelstate(PTHREAD_CANCEL_ENABLE, &old);
    if (old == PTHREAD_CANCEL_DISABLE) pthread_testcancel();
  }
  pthread_cleanup_pop(false);
  pthread_cleanup_pop(false);
  return argument;
}

static void cancel_and_join(pthread_t thread, char how) {
  void* result;
  if (how != 'e') pthread_cancel(thread);
  if (how == 'd') sem_post(&never);
  pthread_join(thread, &result);
  printf("%c: cancelled %d\n", how, result == PTHREAD_CANCELED);
}

static void cancellation(void) {
  pthread_key_create(&key, say);
  sleeper = start(sleep_in_thread, NULL);
  for (char* how = "cwtsSjoed"; *how != '\0'; ++how) {
    const pthread_t thread = start(wait_for_cancel, how);
    sem_wait(&ready);
    usleep(100);
    cancel_and_join(thread, *how);
  }
  cancel_and_join(sleeper, 'z');
  pthread_once(&once, say_again);
  TRY(pthread_setcancelstate(77, NULL));
  TRY(pthread_setcanceltype(PTHREAD_CANCEL_DEFERRED, NULL));
}

#define ROUND_TRIP(kind, name, type, value)                 \
  do {                                                      \
    pthread_##kind##_t attributes;                          \
    type found;                                             \
    pthread_##kind##_init(&attributes);                     \
    errno = pthread_##kind##_set##name(&attributes, value); \
    printf("%s: %s\n", #value, error());                    \
    pthread_##kind##_get##name(&attributes, &found);        \
    printf("%d\n", found == (type)(value));                 \
    pthread_##kind##_destroy(&attributes);                  \
  } while (0)

static void attributes(void) {
  ROUND_TRIP(attr, guardsize, size_t, 8192);
  ROUND_TRIP(attr, scope, int, PTHREAD_SCOPE_SYSTEM);
  ROUND_TRIP(attr, scope, int, PTHREAD_SCOPE_PROCESS);
  ROUND_TRIP(attr, inheritsched, int, PTHREAD_EXPLICIT_SCHED);
  ROUND_TRIP(attr, schedpolicy, int, SCHED_OTHER);
  ROUND_TRIP(attr, schedpolicy, int, 77);
  ROUND_TRIP(mutexattr, type, int, PTHREAD_MUTEX_RECURSIVE);
  ROUND_TRIP(mutexattr, protocol, int, PTHREAD_PRIO_INHERIT);
  ROUND_TRIP(mutexattr, pshared, int, PTHREAD_PROCESS_SHARED);
  ROUND_TRIP(condattr, clock, clockid_t, CLOCK_MONOTONIC);
  ROUND_TRIP(condattr, clock, clockid_t, CLOCK_THREAD_CPUTIME_ID);
  ROUND_TRIP(rwlockattr, pshared, int, PTHREAD_PROCESS_SHARED);
  ROUND_TRIP(barrierattr, pshared, int, 77);

  char name[16];
  TRY(pthread_setname_np(pthread_self(), "a name that is too long"));
  TRY(pthread_setname_np(pthread_self(), "worker"));
  TRY(pthread_getname_np(pthread_self(), name, sizeof name));
  puts(name);
  TRY(pthread_setschedparam(pthread_self(), SCHED_OTHER, &(struct sched_param){5}));
  SHOW("%d %d", sched_get_priority_max(SCHED_OTHER), sched_get_priority_min(SCHED_RR));
}

static void note_signal(int number) { SHOW("%d", number == SIGUSR1); }

static void signal_masks(void) {
  sigset_t set, old;
  signal(SIGUSR1, note_signal);
  sigemptyset(&set), sigaddset(&set, SIGUSR1);
  pthread_sigmask(SIG_BLOCK, &set, &old);
  TRY(pthread_kill(pthread_self(), SIGUSR1));
  pthread_sigmask(SIG_SETMASK, &old, &set);
  SHOW("%d", sigismember(&set, SIGUSR1));
}

static mtx_t c11_mutex;
static cnd_t c11_condition;
static tss_t c11_key;
static int arrived;

static int c11_thread(void* argument) {
  static once_flag flag = ONCE_FLAG_INIT;
  call_once(&flag, say_again);
  tss_set(c11_key, argument);
  mtx_lock(&c11_mutex);
  ++arrived;
  cnd_broadcast(&c11_condition);
  while (arrived < 2) cnd_wait(&c11_condition, &c11_mutex);
  mtx_unlock(&c11_mutex);
  if (tss_get(c11_key) == NULL) thrd_exit(-7);
  return 8;
}

static void c11(void) {
  thrd_t threads[2];
  int results[2];
  mtx_init(&c11_mutex, mtx_timed | mtx_recursive), cnd_init(&c11_condition);
  tss_create(&c11_key, say);
  thrd_create(&threads[0], c11_thread, NULL), thrd_create(&threads[1], c11_thread, "tss");
  const bool is_self = thrd_equal(threads[0], thrd_current());
  thrd_join(threads[0], &results[0]), thrd_join(threads[1], &results[1]);
  SHOW("%d %d %d", is_self, results[0], results[1]);
  SHOW("%d", mtx_timedlock(&c11_mutex, SOON));
  SHOW("%d", cnd_timedwait(&c11_condition, &c11_mutex, SOON) == thrd_timedout);
  SHOW("%d", mtx_trylock(&c11_mutex));
  SHOW("%d", thrd_sleep(&(struct timespec){0, 1000}, NULL));
}

int main(void) {
  sem_init(&ready, 0, 0), sem_init(&never, 0, 0);
  timeouts(), cancellation(), attributes(), signal_masks(), c11();
}
