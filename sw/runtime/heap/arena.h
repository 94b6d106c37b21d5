// The heap's middle layer: blocks, and the arenas that they are cut from.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define arena_alloc __atomesh_arena_alloc
#define arena_free __atomesh_arena_free
#define arena_grow __atomesh_arena_grow
#define arena_close __atomesh_arena_close

/// Sizes are multiples of GRAIN bytes.
enum { GRAIN = 8, HEADER = 8, MIN_BLOCK = 16, BINS = 32 };

/// Two words of header, and then the program's memory.
struct block {
  size_t size;                    // With the header.
  unsigned previous_grains : 18;  // The size of the block before this one, if that is in a bin.
  unsigned is_binned : 1;
  unsigned arena : 13;

  // While the block is free.
  struct block* next;
  union {
    struct block** link;  // In a bin: the pointer to this block.
    unsigned count;       // In a cache: the length of the list from here on.
  };
};

/// All zeros is an empty arena.
struct arena {
  unsigned number;         // level * cores + core
  struct block* top;       // New blocks are cut from this one, if no bin has one.
  uint32_t nonempty_bins;  // A bit for each bin that may have blocks.
  struct block* bins[BINS];
};

/// Each `size` includes the header. Unless the search is `exhaustive`, it may miss a block that
/// only just fits.
struct block* arena_alloc(struct arena* arena, size_t size, size_t alignment, bool exhaustive);
void arena_free(struct arena* arena, struct block* block);
/// Adds a chunk of pages in which such a block fits.
bool arena_grow(struct arena* arena, size_t size, size_t alignment);
/// Frees the top block, and with it its chunk if nothing else in that is in use.
void arena_close(struct arena* arena);

static inline void* memory_of(struct block* block) { return (char*)block + HEADER; }
static inline struct block* block_of(const void* memory) {
  return (struct block*)((char*)memory - HEADER);
}
static inline struct block* next_block(const struct block* block) {
  return (struct block*)((char*)block + block->size);
}
