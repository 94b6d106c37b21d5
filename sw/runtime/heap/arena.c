// An arena cuts chunks of pages into blocks. A free block merges with its free neighbours, by
// Knuth's boundary tags, and goes in a bin for its size. A chunk that is entirely free returns to
// pages.c.
//
// A chunk ends with a block of size 0, whose `next` is the chunk's first.
#include "heap/arena.h"

#include <stdbool.h>
#include <stdint.h>

#include "heap/pages.h"

enum { QUICK_PROBES = 8 };

/// There are two bins for each power of two.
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
  arena->nonempty_bins |= 1U << bin;
  block->is_binned = true;
  next_block(block)->previous_grains = block->size / GRAIN;
}

static void remove_from_bin(struct block* block) {
  *block->link = block->next;
  if (block->next != NULL) block->next->link = block->link;
}

void arena_free(struct arena* arena, struct block* block) {
  if (next_block(block)->is_binned) {
    remove_from_bin(next_block(block));
    block->size += next_block(block)->size;
  }
  if (block->previous_grains != 0) {
    const size_t size = block->size;
    block = (struct block*)((char*)block - block->previous_grains * GRAIN);
    remove_from_bin(block);
    block->size += size;
  }
  const struct block* const next = next_block(block);
  if (next->size == 0 && next->next == block) return pages_free(block, next + 1);
  put_in_bin(arena, block);
}

static struct block* alloc_from_bins(struct arena* arena, size_t size, bool exhaustive) {
  if (arena->nonempty_bins == 0) return NULL;
  for (unsigned bin = bin_of(size); bin < BINS && arena->nonempty_bins >> bin != 0; ++bin) {
    bin += (unsigned)__builtin_ctz(arena->nonempty_bins >> bin);
    struct block* block = arena->bins[bin];
    if (block == NULL) arena->nonempty_bins &= ~(1U << bin);
    for (unsigned probes = 0; block != NULL && (exhaustive || probes < QUICK_PROBES); ++probes) {
      if (block->size >= size) {
        remove_from_bin(block);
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
  block->previous_grains = block->is_binned = 0;
  block->arena = arena;
  return block;
}

/// Cuts a block down to `size`, and returns the rest, unless that would be too small for a block.
static inline struct block* split(struct block* block, size_t size) {
  const size_t rest = block->size - size;
  if (rest < MIN_BLOCK) return NULL;
  block->size = size;
  return new_block(next_block(block), rest, block->arena);
}

/// Adds the room that aligned() needs.
static size_t padded(size_t size, size_t alignment) {
  return alignment > GRAIN ? size + alignment + MIN_BLOCK : size;
}

/// Frees enough of the block's front to align its memory.
static struct block* aligned(struct arena* arena, struct block* block, size_t alignment) {
  const size_t gap = -(uintptr_t)memory_of(block) & (alignment - 1);
  if (gap == 0) return block;
  struct block* const rest = split(block, gap < MIN_BLOCK ? gap + alignment : gap);
  arena_free(arena, block);
  return rest;
}

struct block* arena_alloc(struct arena* arena, size_t size, size_t alignment, bool exhaustive) {
  struct block* block = alloc_from_bins(arena, padded(size, alignment), exhaustive);
  if (block != NULL) {
    block = aligned(arena, block, alignment);
    struct block* const rest = split(block, size);
    if (rest != NULL) put_in_bin(arena, rest);
    if (rest == NULL) next_block(block)->previous_grains = 0;
  } else if (arena->top != NULL && arena->top->size >= padded(size, alignment)) {
    block = aligned(arena, arena->top, alignment);
    arena->top = split(block, size);
  }
  return block;
}

void arena_close(struct arena* arena) {
  if (arena->top != NULL) arena_free(arena, arena->top);
  arena->top = NULL;
}

bool arena_grow(struct arena* arena, size_t size, size_t alignment) {
  const struct span chunk =
      pages_alloc_chunk(padded(size, alignment) + sizeof(struct block), arena->number);
  if (chunk.start == NULL) return false;
  arena_close(arena);
  struct block* const last = new_block((struct block*)chunk.end - 1, 0, arena->number);
  arena->top = new_block(chunk.start, (size_t)((char*)last - chunk.start), arena->number);
  last->next = arena->top;
  return true;
}
