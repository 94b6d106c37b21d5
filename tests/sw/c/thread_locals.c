// Thread-local blocks: one initialized and aligned to DATA bytes, one zeroed and aligned to ZEROS.
#include <assert.h>
#include <pthread.h>
#include <stdint.h>

#ifdef DATA
static __thread volatile char odd[3] = {1, 2, 3};
static __thread _Alignas(DATA) volatile char data[5] = {4, 5, 6, 7, 8};
#endif
#ifdef ZEROS
static __thread volatile char one;
static __thread _Alignas(ZEROS) volatile char zeros[7];
#endif

static __attribute__((noipa)) int is_aligned(volatile char* block, uintptr_t alignment) {
  return (uintptr_t)block % alignment == 0;
}

static void* look(void* unused) {
#ifdef DATA
  assert(is_aligned(data, DATA) && odd[0]++ == 1 && odd[2]++ == 3 && data[0]++ == 4 &&
         data[4]++ == 8);
#endif
#ifdef ZEROS
  assert(is_aligned(zeros, ZEROS) && one++ == 0 && zeros[0]++ == 0 && zeros[6]++ == 0);
#endif
  return unused;
}

int main(void) {
  pthread_t threads[6];
  for (int at = 0; at < 6; ++at) pthread_create(&threads[at], NULL, look, NULL);
  look(NULL);
  for (int at = 0; at < 6; ++at) pthread_join(threads[at], NULL);
}
