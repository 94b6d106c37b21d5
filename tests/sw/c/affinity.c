// Prints the core of each thread. An argument is the core that a thread's attributes ask for.
#define _GNU_SOURCE
#include <assert.h>
#include <pthread.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

static pthread_barrier_t barrier;

static void* report_core(void* wanted) {
  cpu_set_t set;
  assert(pthread_getaffinity_np(pthread_self(), sizeof set, &set) == 0);
  assert(CPU_COUNT(&set) == 1 && CPU_ISSET(atoi(wanted), &set));
  assert(pthread_setaffinity_np(pthread_self(), sizeof set, &set) == 0);
  pthread_barrier_wait(&barrier);
  return (void*)(intptr_t)sched_getcpu();
}

static void* count_cores(void* argument) {
  cpu_set_t set;
  assert(sched_getaffinity(0, sizeof set, &set) == 0);
  return (char*)argument + CPU_COUNT(&set);
}

static void print_result(pthread_t thread) {
  void* result;
  assert(pthread_join(thread, &result) == 0);
  printf("%d ", (int)(intptr_t)result);
}

int main(int argc, char** argv) {
  pthread_t threads[argc];
  pthread_barrier_init(&barrier, NULL, argc - 1);
  for (int at = 1; at < argc; ++at) {
    cpu_set_t set;
    pthread_attr_t attributes;
    CPU_ZERO(&set), CPU_SET(atoi(argv[at]), &set);
    pthread_attr_init(&attributes);
    pthread_attr_setaffinity_np(&attributes, sizeof set, &set);
    const int error = pthread_create(&threads[at], &attributes, report_core, argv[at]);
    if (error != 0) return error;
  }
  for (int at = 1; at < argc; ++at) print_result(threads[at]);
  // It has the record of an earlier thread, and not that thread's affinity.
  pthread_create(&threads[0], NULL, count_cores, NULL);
  print_result(threads[0]);
}
