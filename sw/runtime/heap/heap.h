// The heap, in three layers. pages.c allocates runs of pages. arena.c cuts such runs into blocks,
// and merges free blocks. heap.c gives each core an arena, and returns a freed block to the arena
// that it came from.
//
// Nothing in a hardware transaction waits for another core, which serial mode may have stopped.
//
// An open child must write no line that an ancestor has written. So each open level has its own
// arenas and its own zone of pages, and freeing another level's block in a transaction is deferred.
// A transaction that must cross these bounds merges its levels first.
#pragma once

#include <stdbool.h>
#include <stddef.h>

#define heap_init __atomesh_heap_init
#define heap_alloc __atomesh_heap_alloc
#define heap_free __atomesh_heap_free
#define heap_size_of __atomesh_heap_size_of
#define heap_is_zeroed __atomesh_heap_is_zeroed

void heap_init(void);

/// The block has at least `size` bytes, and is aligned to at least 8. Null if there is no room.
void* heap_alloc(size_t size, size_t alignment);
void heap_free(void* memory);
size_t heap_size_of(const void* memory);

/// Whether a block that has just been allocated is known to hold only zeros.
bool heap_is_zeroed(const void* memory);
