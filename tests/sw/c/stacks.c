// Uses as many bytes of stack as the second argument says, in the way that the first one names. The
// third argument chooses the thread, and the fourth the stack size that it asks for.
#include <alloca.h>
#include <atomesh/tm.h>
#include <errno.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define NO_IPA static __attribute__((noipa))

static size_t size;
static int (*use)(void);
static volatile int started;

NO_IPA int array(void) {
  volatile char bytes[size];
  return bytes[0] = 1;
}

NO_IPA int pieces(void) {
  for (size_t taken = 0; taken < size; taken += 1 << 16) *(volatile char*)alloca(1 << 16) = 1;
  return 1;
}

/// It has no window of its own.
NO_IPA int leaf(void) {
  volatile char bytes[9 << 20];
  return bytes[0] = 1;
}

NO_IPA int frame(void) {
  volatile char bytes[9 << 20];
  return (bytes[0] = 1) + array();
}

static void* work(void* unused) {
  started = 1;
  printf("%d\n", use() != 0);
  return unused;
}

static void* hold_core(void* unused) {
  while (!started) continue;
  return unused;
}

int main(int argc, char** argv) {
#define IS(index, word) (strcmp(argv[index], word) == 0)
  use = IS(1, "array") ? array : IS(1, "pieces") ? pieces : IS(1, "leaf") ? leaf : frame;
  size = strtoul(argv[2], NULL, 0);
  if (IS(3, "main")) return work(NULL) != NULL;

  pthread_t holder, worker;
  pthread_attr_t wish;
  pthread_attr_init(&wish);
  if (argc > 4) pthread_attr_setstacksize(&wish, strtoul(argv[4], NULL, 0));
  for (unsigned core = 1; core < atomesh_cores() && !IS(3, "free"); ++core)
    pthread_create(&holder, NULL, hold_core, NULL);

  // More than once, so that a stack which is not given back exhausts the heap.
  for (int round = 0; round < 3; ++round) {
    if (pthread_create(&worker, &wish, work, NULL) == EAGAIN) return puts("no room") < 0;
    if (IS(3, "guest") && round == 0) pthread_join(holder, NULL);
    pthread_join(worker, NULL);
  }
}
