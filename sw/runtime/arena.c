// An arena cuts chunks of pages into blocks. A free block merges with its free neighbours, by
// Knuth's boundary tags, and waits in a bin for its size. A chunk that is all free goes back.
//
// A chunk ends with a block of size 0, whose `next` is the chunk's first.
#include "heap.h"

enum { QUICK_LOOKS = 8 };

/// There are two for each power of two.
static unsigned bin_of(size_t size) {
  unsigned bin = 0;
  size /= GRAIN;
  for (; size >= 4 << 4; size >>= 4) bin += 8;
  for (; size >= 4; size >>= 1) bin += 2;
  bin += size - 2;
  return bin < BINS ? bin : BINS - 1;
}

static void put_in_bin(struct arena* arena, struct block* block) {
  const unsigned bin = bin_of(block->size);
  block->link = &arena->bins[bin];
  block->next = *block->link;
  if (block->next != NULL) block->next->link = &block->next;
  *block->link = block;
  arena->filled |= 1U << bin;
  block->is_binned = true;
  after(block)->before = block->size / GRAIN;
}

static void take_from_bin(struct block* block) {
  *block->link = block->next;
  if (block->next != NULL) block->next->link = block->link;
}

void arena_give(struct arena* arena, struct block* block) {
  if (after(block)->is_binned) {
    take_from_bin(after(block));
    block->size += after(block)->size;
  }
  if (block->before != 0) {
    const size_t size = block->size;
    block = (struct block*)((char*)block - block->before * GRAIN);
    take_from_bin(block);
    block->size += size;
  }
  const struct block* const next = after(block);
  if (next->size == 0 && next->next == block) return pages_give(block, next + 1);
  put_in_bin(arena, block);
}

static struct block* take_binned(struct arena* arena, size_t size, bool thorough) {
  if (arena->filled == 0) return NULL;
  for (unsigned bin = bin_of(size); bin < BINS && arena->filled >> bin != 0; ++bin) {
    bin += (unsigned)__builtin_ctz(arena->filled >> bin);
    struct block* block = arena->bins[bin];
    if (block == NULL) arena->filled &= ~(1U << bin);
    for (unsigned looks = 0; block != NULL && (thorough || looks < QUICK_LOOKS); ++looks) {
      if (block->size >= size) {
        take_from_bin(block);
        block->is_binned = false;
        return block;
      }
      block = block->next;
    }
  }
  return NULL;
}

static struct block* new_block(void* place, size_t size, unsigned arena) {
  struct block* const block = place;
  block->size = size;
  block->before = block->is_binned = 0;
  block->arena = arena;
  return block;
}

/// Cuts a block down to `size`, and returns the rest, unless that would be too small for a block.
static inline struct block* split(struct block* block, size_t size) {
  const size_t rest = block->size - size;
  if (rest < LEAST_BLOCK) return NULL;
  block->size = size;
  return new_block(after(block), rest, block->arena);
}

/// With room for `aligned` to work.
static size_t padded(size_t size, size_t alignment) {
  return alignment > GRAIN ? size + alignment + LEAST_BLOCK : size;
}

/// Frees as much of the block's front as aligns its memory.
static struct block* aligned(struct arena* arena, struct block* block, size_t alignment) {
  const size_t gap = -(uintptr_t)memory_of(block) & (alignment - 1);
  if (gap == 0) return block;
  struct block* const rest = split(block, gap < LEAST_BLOCK ? gap + alignment : gap);
  arena_give(arena, block);
  return rest;
}

struct block* arena_take(struct arena* arena, size_t size, size_t alignment, bool thorough) {
  struct block* block = take_binned(arena, padded(size, alignment), thorough);
  if (block != NULL) {
    block = aligned(arena, block, alignment);
    struct block* const rest = split(block, size);
    if (rest != NULL) put_in_bin(arena, rest);
    if (rest == NULL) after(block)->before = 0;
  } else if (arena->open != NULL && arena->open->size >= padded(size, alignment)) {
    block = aligned(arena, arena->open, alignment);
    arena->open = split(block, size);
  }
  return block;
}

void arena_close(struct arena* arena) {
  if (arena->open != NULL) arena_give(arena, arena->open);
  arena->open = NULL;
}

bool arena_grow(struct arena* arena, size_t size, size_t alignment) {
  const struct span chunk =
      pages_take_chunk(padded(size, alignment) + sizeof(struct block), arena->number);
  if (chunk.start == NULL) return false;
  arena_close(arena);
  struct block* const last = new_block((struct block*)chunk.end - 1, 0, arena->number);
  arena->open = new_block(chunk.start, (size_t)((char*)last - chunk.start), arena->number);
  last->next = arena->open;
  return true;
}
