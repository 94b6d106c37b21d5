// Thread-specific data: pthread_key_create() and its relatives.
#include <errno.h>
#include <pthread.h>
#include <stdbool.h>
#include <string.h>

#include "heap/heap.h"
#include "platform/context.h"
#include "threads/thread.h"

struct key_value {
  unsigned generation;
  void* value;
};

/// A generation is odd while the key exists, so a value of a deleted key is never seen.
static struct {
  unsigned generation;
  void (*destructor)(void*);
} keys[PTHREAD_KEYS_MAX];

static bool exists(pthread_key_t key) {
  return key < PTHREAD_KEYS_MAX && keys[key].generation % 2 == 1;
}

int pthread_key_create(pthread_key_t* key, void (*destructor)(void*)) {
  for (*key = 0; *key < PTHREAD_KEYS_MAX; ++*key) {
    const unsigned unused = keys[*key].generation & ~1U;
    if (__sync_bool_compare_and_swap(&keys[*key].generation, unused, unused + 1)) {
      keys[*key].destructor = destructor;
      return 0;
    }
  }
  return EAGAIN;
}

int pthread_key_delete(pthread_key_t key) {
  if (!exists(key)) return EINVAL;
  ++keys[key].generation;
  return 0;
}

int pthread_setspecific(pthread_key_t key, const void* value) {
  if (!exists(key)) return EINVAL;
  if (self->keys == NULL) {
    const size_t size = PTHREAD_KEYS_MAX * sizeof *self->keys;
    if ((self->keys = heap_alloc(size, 8)) == NULL) return ENOMEM;
    memset(self->keys, 0, size);
  }
  self->keys[key] = (struct key_value){keys[key].generation, (void*)value};
  return 0;
}

void* pthread_getspecific(pthread_key_t key) {
  if (self->keys == NULL || !exists(key)) return NULL;
  return self->keys[key].generation == keys[key].generation ? self->keys[key].value : NULL;
}

void run_key_destructors(void) {
  bool again = self->keys != NULL;
  for (unsigned round = 0; again && round < PTHREAD_DESTRUCTOR_ITERATIONS; ++round) {
    again = false;
    for (pthread_key_t key = 0; key < PTHREAD_KEYS_MAX; ++key) {
      void* const value = pthread_getspecific(key);
      if (value == NULL || keys[key].destructor == NULL) continue;
      self->keys[key].value = NULL;
      keys[key].destructor(value);
      again = true;
    }
  }
  heap_free(self->keys);
  self->keys = NULL;
}
