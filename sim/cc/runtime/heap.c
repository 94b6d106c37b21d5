// Each core has a heap of its own, so threads neither lock nor conflict over it, and the hardware
// rolls it back with the rest of a transaction.
//
// A quarter of the memory is dealt out at the start. A core that has used its part, or that wants a
// large block, takes more from the rest by one compare-and-swap. A freed block stays with the core
// that frees it, unless it is a large one that can go straight back.
#include "runtime.h"

enum { GRAIN = 8, LARGEST_SMALL = GRAIN * (SMALL_CLASSES - 1), LEAST_REFILL = 1 << 14 };

/// What comes before a block's memory. Its size counts this too.
struct block {
  size_t size;
  struct block* next;  // While it is free.
};

static struct {
  volatile size_t used ALONE_IN_LINE;
  volatile bool reused;  // Until a block has come back, all beyond `used` is zeros.
} common_heap;

static size_t rounded(size_t size, size_t step) { return (size + step - 1) & -step; }
static char* end_of(const struct block* block) { return (char*)block + block->size; }

/// An odd number of lines, so that the cores' heaps start at different banks.
static size_t part_size(void) {
  const size_t all = boot[ATOMESH_BOOT_STACKS] - boot[ATOMESH_BOOT_HEAP];
  return (all / 4 / boot[ATOMESH_BOOT_CORES] / LINE | 1) * LINE;
}

static char* part_of(unsigned core) { return (char*)boot[ATOMESH_BOOT_HEAP] + core * part_size(); }
static char* common_start(void) { return part_of(boot[ATOMESH_BOOT_CORES]); }

static struct block* take_common(size_t size) {
  const size_t all = boot[ATOMESH_BOOT_STACKS] - (size_t)common_start();
  size = rounded(size, LINE);
  for (size_t used; size <= all - (used = common_heap.used);) {
    if (!__sync_bool_compare_and_swap(&common_heap.used, used, used + size)) continue;
    struct block* const block = (struct block*)(common_start() + used);
    block->size = size;
    return block;
  }
  return NULL;
}

static bool give_common(const struct block* block) {
  if (block->size < LEAST_REFILL || (size_t)block % LINE != 0 || (char*)block < common_start())
    return false;
  const size_t start = (size_t)((char*)block - common_start());
  if (common_heap.used != start + block->size) return false;
  common_heap.reused = true;
  return __sync_bool_compare_and_swap(&common_heap.used, start + block->size, start);
}

static void give_large(struct heap* heap, struct block* block) {
  struct block** link = &heap->large;
  while (*link != NULL && end_of(*link) < (char*)block) link = &(*link)->next;
  if (*link != NULL && end_of(*link) == (char*)block) {
    (*link)->size += block->size;
    block = *link;
    *link = block->next;
  }
  if ((char*)*link == end_of(block)) {
    block->size += (*link)->size;
    *link = (*link)->next;
  }
  struct block* const next = *link;
  if (give_common(block)) return;
  block->next = next;
  *link = block;
}

static void give(struct heap* heap, struct block* block) {
  if (block->size > LARGEST_SMALL) return give_large(heap, block);
  block->next = heap->small[block->size / GRAIN];
  heap->small[block->size / GRAIN] = block;
}

/// Cuts a block in two, and returns the second part.
static struct block* split(struct block* block, size_t size) {
  struct block* const rest = (struct block*)((char*)block + size);
  rest->size = block->size - size;
  block->size = size;
  return rest;
}

static struct block* take_freed(struct heap* heap, size_t size) {
  for (struct block** link = &heap->large; *link != NULL; link = &(*link)->next) {
    struct block* const block = *link;
    if (block->size < size) continue;
    *link = block->next;
    if (block->size - size >= LINE) {
      struct block* const rest = split(block, size);
      rest->next = *link;
      *link = rest;
    }
    return block;
  }
  return NULL;
}

static struct block* take_new(struct heap* heap, size_t size) {
  if (heap->end == NULL) {
    heap->next = part_of(self->core->number);
    heap->end = heap->next + part_size();
  }
  if (size > (size_t)(heap->end - heap->next)) {
    const size_t refill = part_size() / 4 + LEAST_REFILL;
    struct block* const more = size < refill / 4 ? take_common(refill) : NULL;
    if (more == NULL) {
      struct block* const alone = take_common(size);
      if (!common_heap.reused) heap->zeroed = alone;
      return alone;
    }
    heap->next = (char*)more;
    heap->end = end_of(more);
  }
  struct block* const block = (struct block*)heap->next;
  heap->next += block->size = size;
  return block;
}

static struct block* take(struct heap* heap, size_t size) {
  struct block* block = size <= LARGEST_SMALL ? heap->small[size / GRAIN] : NULL;
  if (block != NULL) {
    heap->small[size / GRAIN] = block->next;
    return block;
  }
  block = take_freed(heap, size);
  return block != NULL ? block : take_new(heap, size);
}

void* heap_take(size_t size, size_t alignment) {
  if (size > SIZE_MAX / 4 || alignment > SIZE_MAX / 4) return NULL;
  struct heap* const heap = &self->core->heap;
  heap->zeroed = NULL;
  size = rounded(size, GRAIN) + sizeof(struct block);
  struct block* block = take(heap, alignment > GRAIN ? size + alignment - GRAIN : size);
  if (block == NULL) return NULL;
  const size_t gap = alignment > GRAIN ? -(size_t)(block + 1) % alignment : 0;
  if (gap > 0) {
    struct block* const before = block;
    block = split(before, gap);
    give(heap, before);
  }
  return block + 1;
}

void heap_give(void* memory) {
  if (memory != NULL) give(&self->core->heap, (struct block*)memory - 1);
}

bool heap_is_zeroed(const void* memory) {
  return (const struct block*)memory - 1 == self->core->heap.zeroed;
}

size_t heap_size_of(const void* memory) {
  return ((const struct block*)memory - 1)->size - sizeof(struct block);
}
