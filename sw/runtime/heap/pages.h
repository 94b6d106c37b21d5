// The heap's lowest layer: runs of pages.
#pragma once

#include <stdbool.h>
#include <stddef.h>

#define page_size __atomesh_page_size
#define pages_init __atomesh_pages_init
#define pages_alloc_chunk __atomesh_pages_alloc_chunk
#define pages_alloc_large __atomesh_pages_alloc_large
#define pages_free __atomesh_pages_free
#define before_crossing_levels __atomesh_before_crossing_levels

/// All zeros if there was no room.
struct span {
  char* start;
  char* end;
  bool is_zeroed;
};

extern size_t page_size;

void pages_init(char* start, char* end);
/// For an arena to cut up. The span has at least `size` bytes, and usually many more.
struct span pages_alloc_chunk(size_t size, unsigned arena);
/// For one large block.
struct span pages_alloc_large(size_t size, unsigned level);
void pages_free(const void* start, const void* end);

/// A hook that heap.c defines. It is called before a write to another open level's data.
void before_crossing_levels(void);

static inline size_t round_up(size_t size, size_t step) { return (size + step - 1) & -step; }
