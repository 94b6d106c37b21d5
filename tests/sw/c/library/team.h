// Threads for the tests of the C library, and the choice of a test by the program's argument.
#pragma once

#include <assert.h>
#include <pthread.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define CACHE_ALIGNED __attribute__((aligned(64)))

/// In main().
#define CHOICE(name) \
  if (strcmp(argv[1], #name) == 0) return name(), puts("done") < 0

static pthread_barrier_t team_barrier CACHE_ALIGNED;
static void (*team_work)(unsigned) CACHE_ALIGNED;

static inline void wait_for_all(void) { pthread_barrier_wait(&team_barrier); }

static inline void* team_member(void* number) {
  wait_for_all();
  team_work((unsigned)(uintptr_t)number);
  return NULL;
}

/// The caller is number 0.
static inline void together(unsigned count, void (*work)(unsigned)) {
  pthread_t threads[16];
  team_work = work;
  pthread_barrier_init(&team_barrier, NULL, count);
  for (uintptr_t at = 1; at < count; ++at) {
    assert(pthread_create(&threads[at], NULL, team_member, (void*)at) == 0);
  }
  team_member(NULL);
  for (unsigned at = 1; at < count; ++at) pthread_join(threads[at], NULL);
}

static inline void* call(void* function) {
  ((void (*)(void))function)();
  return NULL;
}

static inline void in_a_thread(void (*function)(void)) {
  pthread_t thread;
  assert(pthread_create(&thread, NULL, call, (void*)function) == 0);
  pthread_join(thread, NULL);
}

static inline void delay(unsigned iterations) {
  for (volatile unsigned iter = 0; iter < iterations; ++iter) continue;
}
