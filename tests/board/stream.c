// Each core adds up one word from each line of its own part of an array, which no cache holds.
// Writes the cycles that this takes, as a little-endian word.
#include <atomesh/tm.h>
#include <pthread.h>
#include <stdint.h>
#include <unistd.h>

enum { CORES = 4, LINES = 2048, LINE_WORDS = 8 };

static uint32_t lines[CORES][LINES][LINE_WORDS] __attribute__((aligned(64)));

static void* add(void* part) {
  uint32_t sum = 0;
  for (int line = 0; line < LINES; ++line) sum += lines[(uintptr_t)part][line][0];
  return (void*)sum;
}

int main(void) {
  uint32_t expected = 0;
  for (uint32_t at = 0; at < CORES * LINES; ++at) expected += lines[at / LINES][at % LINES][0] = at;

  pthread_t threads[CORES];
  const uint32_t start = (uint32_t)atomesh_cycles();
  for (uintptr_t part = 1; part < CORES; ++part)
    pthread_create(&threads[part], NULL, add, (void*)part);
  uint32_t total = (uint32_t)add(0);
  for (int part = 1; part < CORES; ++part) {
    void* sum;
    pthread_join(threads[part], &sum);
    total += (uint32_t)sum;
  }
  const uint32_t cycles = (uint32_t)atomesh_cycles() - start;
  write(1, &cycles, sizeof cycles);
  return total != expected;
}
