// malloc() and its relatives. Those that end in _r serve newlib itself, and a software transaction
// that restarts does not free their blocks.
#include <errno.h>
#include <malloc.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "common/attributes.h"
#include "heap/heap.h"
#include "platform/transactions.h"
#include "tm/stm.h"

void* _memalign_r(struct _reent* reent, size_t alignment, size_t size) {
  void* const memory = heap_alloc(size, alignment);
  if (memory == NULL) reent->_errno = ENOMEM;
  return memory;
}

void* _malloc_r(struct _reent* reent, size_t size) { return _memalign_r(reent, 8, size); }
void _free_r(UNUSED struct _reent* reent, void* memory) { heap_free(memory); }

static size_t product(size_t count, size_t size) {
  size_t total;
  return __builtin_mul_overflow(count, size, &total) ? SIZE_MAX : total;
}

static void* cleared(void* memory, size_t size) {
  return memory == NULL || heap_is_zeroed(memory) ? memory : memset(memory, 0, size);
}

void* _calloc_r(struct _reent* reent, size_t count, size_t size) {
  return cleared(_malloc_r(reent, product(count, size)), count * size);
}

/// A block moves if most of it would be wasted.
static void* shrunk(void* old, size_t size) {
  void* const memory = heap_size_of(old) > 2 * size + LINE_BYTES ? heap_alloc(size, 8) : NULL;
  if (memory == NULL) return old;
  memcpy(memory, old, size);
  heap_free(old);
  return memory;
}

void* _realloc_r(struct _reent* reent, void* old, size_t size) {
  const size_t had = old != NULL ? heap_size_of(old) : 0;
  if (old != NULL && size == 0) return heap_free(old), NULL;
  if (old != NULL && size <= had) return shrunk(old, size);
  // With room to spare, growing by small steps is not quadratic.
  void* memory = size < had + had / 4 ? heap_alloc(had + had / 4, 8) : NULL;
  if (memory == NULL) memory = _malloc_r(reent, size);
  if (memory == NULL) return NULL;
  memcpy(memory, old, had);
  heap_free(old);
  return memory;
}

static inline void* allocate(size_t alignment, size_t size) {
  void* const memory = heap_alloc(size, alignment);
  if (memory == NULL) return errno = ENOMEM, NULL;
  if (in_stm()) stm_note_allocation(memory);
  return memory;
}

WEAK void* memalign(size_t alignment, size_t size) {
  if ((alignment & (alignment - 1)) != 0) return errno = EINVAL, NULL;
  return allocate(alignment, size);
}

WEAK void free(void* memory) {
  if (memory != NULL && in_stm()) return stm_defer_free(memory);
  heap_free(memory);
}

WEAK void* malloc(size_t size) { return allocate(8, size); }
WEAK void* calloc(size_t count, size_t size) {
  return cleared(malloc(product(count, size)), count * size);
}
WEAK void* aligned_alloc(size_t alignment, size_t size) { return memalign(alignment, size); }
size_t malloc_usable_size(void* memory) { return memory != NULL ? heap_size_of(memory) : 0; }

void __atomesh_stm_read(void* value, const volatile void* place, size_t size);

WEAK void* realloc(void* old, size_t size) {
  if (!in_stm()) return _realloc_r(_REENT, old, size);
  const size_t had = malloc_usable_size(old);
  if (old != NULL && size == 0) return free(old), NULL;
  void* const memory = malloc(size);
  if (memory == NULL) return NULL;
  __atomesh_stm_read(memory, old, had < size ? had : size);
  free(old);
  return memory;
}

static char* copy_of(const char* text, size_t length) {
  char* const copy = malloc(length + 1);
  if (copy == NULL) return NULL;
  copy[length] = '\0';
  return memcpy(copy, text, length);
}

WEAK char* strdup(const char* text) { return copy_of(text, strlen(text)); }
WEAK char* strndup(const char* text, size_t most) { return copy_of(text, strnlen(text, most)); }

WEAK int posix_memalign(void** memory, size_t alignment, size_t size) {
  if (alignment < sizeof(void*) || (alignment & (alignment - 1)) != 0) return EINVAL;
  *memory = memalign(alignment, size);
  return *memory != NULL ? 0 : ENOMEM;
}
