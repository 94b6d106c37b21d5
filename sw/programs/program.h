// What the built-in programs share: a size, a thread on each core, random numbers, and checks.
#pragma once

#include <atomesh/tm.h>
#include <pthread.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/// So that a variable shares its line with no other.
#define CACHE_ALIGNED __attribute__((aligned(64)))

/// Data that transactions share is used outside them only after a barrier.
int atomesh_stm_privatizes = 0;

#define TM_ADD(place, amount) TM_WRITE(place, TM_READ(place) + (amount))

#define CHECK(condition) check(condition, #condition, __LINE__)

static inline void check(bool holds, const char* condition, int line) {
  if (holds) return;
  fprintf(stderr, "line %d: the result is wrong: %s\n", line, condition);
  exit(1);
}

/// The program's main parameter: `small` or `full` as its first argument says, or else its second.
static inline unsigned size_from(int argc, char** argv, unsigned small, unsigned full) {
  const bool is_full = argc > 1 && strcmp(argv[1], "full") == 0;
  const int given = argc > 2 ? atoi(argv[2]) : 1;
  if (argc > 3 || given < 1 || (argc > 1 && !is_full && strcmp(argv[1], "small") != 0)) {
    fprintf(stderr, "usage: %s [small|full [SIZE]]\n", argv[0]);
    exit(2);
  }
  return argc > 2 ? (unsigned)given : is_full ? full : small;
}

/// Allocates zeroed memory that starts at a line boundary.
static inline void* zeros(size_t count, size_t size) {
  void* const memory = aligned_alloc(64, count * size);
  CHECK(memory != NULL);
  return memset(memory, 0, count * size);
}

/// A hash that looks random, and differs for each input. So work can be generated from its index,
/// and is the same on any number of cores.
static inline uint32_t scrambled(uint32_t number) {
  number = (number ^ number >> 16) * 0x45d9f3b;
  number = (number ^ number >> 16) * 0x45d9f3b;
  return number ^ number >> 16;
}

static struct {
  pthread_barrier_t barrier CACHE_ALIGNED;
  void (*work)(unsigned thread) CACHE_ALIGNED;
} team;

/// A barrier. It returns true for one of the threads.
static inline bool wait_for_all(void) { return pthread_barrier_wait(&team.barrier) != 0; }

/// A thread's share of `count` things is from share(count, thread) to share(count, thread + 1).
static inline unsigned share(unsigned count, unsigned thread) {
  return (unsigned)((uint64_t)count * thread / atomesh_cores());
}

static inline void* member(void* thread) {
  wait_for_all();
  if (thread == NULL) atomesh_roi_begin();
  wait_for_all();
  team.work((unsigned)thread);
  wait_for_all();
  if (thread == NULL) atomesh_roi_end();
  return NULL;
}

/// Runs `work` on every core, as the region of interest.
static inline void on_each_core(void (*work)(unsigned thread)) {
  const unsigned cores = atomesh_cores();
  pthread_t* const threads = zeros(cores, sizeof *threads);
  team.work = work;
  pthread_barrier_init(&team.barrier, NULL, cores);
  for (unsigned at = 1; at < cores; ++at)
    CHECK(pthread_create(&threads[at], NULL, member, (void*)at) == 0);
  member(NULL);
  for (unsigned at = 1; at < cores; ++at) pthread_join(threads[at], NULL);
}
