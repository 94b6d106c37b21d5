// Goes wrong on core 1, in the way that its argument names.
#include <assert.h>
#include <atomesh/tm.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>

static volatile int zero;
static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;

static __attribute__((noipa)) int recurse(int depth) {
  volatile char frame[100000];
  frame[0] = (char)depth;
  return depth < 0 ? 0 : recurse(depth + 1) + frame[0];
}

static void* go_wrong(void* name) {
#define ON(word) if (strcmp(name, word) == 0)
  ON("illegal") __asm__ volatile("unimp 0x123");
  ON("null") zero = *(volatile int*)(zero + 8);
  ON("field") zero = *(volatile int*)(zero + 8000);
  ON("far field") * (volatile int*)(zero + (400 << 20)) = 1;
  ON("before null") __asm__ volatile("swap [%0 - 4], %%g0" : : "r"(zero));
  ON("after code") zero = *(volatile int*)(zero + ATOMESH_MEMORY + 0x3fff0);
  ON("after data") * (volatile int*)(zero + ATOMESH_MEMORY + 0xbfff0) = 1;
  ON("wild") * (volatile int*)0x70000000 = 1;
  ON("device") * (volatile int*)0xdeadbee0 = 1;
  ON("unaligned") __asm__ volatile("ld [%0 + 1], %%g0" : : "r"(&zero));
  ON("code") * (volatile char*)go_wrong = 1;
  ON("jump")((void (*)(void))(zero + 0x500000))();
  ON("divide") zero = 5 / zero;
  ON("trap") __builtin_trap();
  ON("stack") zero = recurse(0);
  ON("assert") assert(zero == 1);
  ON("exit") exit(3);
  ON("end") end_transaction();
  ON("spin") pthread_mutex_lock(&mutex);
  ON("abort") begin_transaction(), atomesh_cycles(), abort_transaction();
  ON("block") begin_transaction(), pthread_mutex_lock(&mutex), end_transaction();
  return NULL;
}

int main(int argc, char** argv) {
  pthread_t thread;
  pthread_mutex_lock(&mutex);
  pthread_create(&thread, NULL, go_wrong, argv[argc - 1]);
  return pthread_join(thread, NULL);
}
