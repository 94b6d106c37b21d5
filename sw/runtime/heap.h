// The heap has three layers. pages.c deals out the memory in runs of pages. arena.c cuts such runs
// into blocks, and merges those that are free. heap.c gives each core an arena, and sends a freed
// block back to the one that it came from.
//
// Nothing in a hardware transaction waits for another core, which serial mode may have stopped.
//
// An open child must write no line that an ancestor has. So each open level has arenas and a zone
// of pages of its own, and what a transaction frees of another level's is set aside. One that has
// to cross these bounds merges its levels first.
#pragma once

#include "runtime.h"

#define pages_begin __atomesh_pages_begin
#define page_size __atomesh_page_size
#define pages_take_chunk __atomesh_pages_take_chunk
#define pages_take_large __atomesh_pages_take_large
#define pages_give __atomesh_pages_give
#define heap_before_crossing __atomesh_heap_before_crossing
#define arena_take __atomesh_arena_take
#define arena_give __atomesh_arena_give
#define arena_grow __atomesh_arena_grow
#define arena_close __atomesh_arena_close

enum { GRAIN = 8, HEADER = 8, LEAST_BLOCK = 16, BINS = 32 };

/// Two words of header, and then the program's memory.
struct block {
  size_t size;           // With the header.
  unsigned before : 18;  // The grains of the block before this one, if that is in a bin.
  unsigned is_binned : 1;
  unsigned arena : 13;

  // While it is free.
  struct block* next;
  union {
    struct block** link;  // In a bin: what points here.
    unsigned count;       // In a cache: of the blocks from here on.
  };
};

/// Zeros are an empty one.
struct arena {
  unsigned number;     // Its level times the cores, and its core.
  struct block* open;  // What new blocks are cut from, if no bin has one.
  uint32_t filled;     // A bit for each bin that may have blocks.
  struct block* bins[BINS];
};

/// All zeros if there was no room.
struct span {
  char* start;
  char* end;
  bool is_zeroed;
};

void pages_begin(char* start, char* end);
extern size_t page_size;
/// For an arena to cut up. It has at least `size` bytes, and usually many more.
struct span pages_take_chunk(size_t size, unsigned arena);
/// For one block.
struct span pages_take_large(size_t size, unsigned level);
void pages_give(const void* start, const void* end);

/// Comes before a write of what belongs to another open level.
void heap_before_crossing(void);

/// Each `size` is a block's. Unless it is `thorough`, the search may miss one that only just fits.
struct block* arena_take(struct arena* arena, size_t size, size_t alignment, bool thorough);
void arena_give(struct arena* arena, struct block* block);
/// Opens a new chunk, in which such a block fits.
bool arena_grow(struct arena* arena, size_t size, size_t alignment);
/// Frees the open block, and so its chunk if nothing in that is in use.
void arena_close(struct arena* arena);

static inline size_t rounded(size_t size, size_t step) { return (size + step - 1) & -step; }
static inline void* memory_of(struct block* block) { return (char*)block + HEADER; }
static inline struct block* block_of(const void* memory) {
  return (struct block*)((char*)memory - HEADER);
}
static inline struct block* after(const struct block* block) {
  return (struct block*)((char*)block + block->size);
}
