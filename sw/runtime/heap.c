// Each core has a heap of its own, so threads do not conflict over it, and the hardware rolls it
// back with the rest of a transaction.
//
// A small block that is freed stays in a cache of that core, if there is room. Any other merges in
// the arena that it came from; those of other cores go to their inboxes, in batches. When memory
// runs out, a core empties every cache and inbox, so an idle core keeps nothing from the others.
//
// It has another for each open level. Ancestors write the blocks that their children have
// allocated, so each of those is whole lines, wrapped in an arena's block that has its header in
// another line.
#include "heap.h"

enum { CACHES = 64, MOST_CACHED = 64, MOST_LEAVING = 32, MOST_ARENA_PAGES = 4 };

/// In place of an arena's number, for a wrapped block, and for a large one with pages of its own.
/// The word before its header has the start of what it lies in.
enum { WRAPPED = 8189, NO_ARENA, NO_ARENA_ZEROED };

struct heap {
  volatile int busy ALONE_IN_LINE;
  struct block* leaving;  // Freed here, and not yet sent to their arenas.
  unsigned leaving_count;
  size_t leaving_size;
  struct block* arrived;    // Out of the inbox, and not yet merged.
  struct block* set_aside;  // Freed by transactions, and of another open level.
  struct arena arena;
  struct block* caches[CACHES];  // By grains.
  struct block* volatile inbox ALONE_IN_LINE;
};

static struct {
  struct heap* first ALONE_IN_LINE;
  struct heap* end;
} heaps;

void heap_begin(void) {
  char* const end = (char*)boot[ATOMESH_BOOT_STACKS];
  heaps.first = (struct heap*)boot[ATOMESH_BOOT_HEAP];
  heaps.end = heaps.first + (1 + OPEN_LEVELS) * atomesh_cores();
  if ((char*)heaps.end > end) {
    fail(CALLER, "the heap is too small for so many cores", "; give a larger --memory-size");
  }
  pages_begin((char*)heaps.end, end);
}

/// This core's, unless another is emptying that. Each core holds one at most, so one is free.
static inline struct heap* enter_heap(unsigned level) {
  const unsigned first = level == 0 ? 0 : level * atomesh_cores();
  unsigned number = first + self->core->number;
  while (!try_lock(&heaps.first[number].busy)) number = first + (number + 1) % atomesh_cores();
  heaps.first[number].arena.number = number;
  return &heaps.first[number];
}

static bool is_unused_open_heap(const struct heap* heap) {
  return heap >= heaps.first + atomesh_cores() && heap->arena.number == 0;
}

// A core whose open children have never used the heap has none to mind.
void heap_before_crossing(void) {
  for (unsigned level = 1; level <= OPEN_LEVELS && in_hardware_transaction(); ++level) {
    const struct heap* const heap = &heaps.first[level * atomesh_cores() + self->core->number];
    if (!is_unused_open_heap(heap)) return merge_levels();
  }
}

static void* start_of(const struct block* block) { return ((void**)block)[-1]; }

static struct block* place_in(void* start, char* least, char* end, size_t alignment) {
  struct block* const block = block_of((void*)rounded((size_t)least, alignment));
  ((void**)block)[-1] = start;
  block->size = (size_t)(end - (char*)block);
  return block;
}

static struct block* pop(struct block** list) {
  struct block* const block = *list;
  if (block != NULL) *list = block->next;
  return block;
}

static void send(struct block* first, struct block* last) {
  struct block* volatile* const inbox = &heaps.first[first->arena].inbox;
  do last->next = *inbox;
  while (!__sync_bool_compare_and_swap(inbox, last->next, first));
}

/// Frees a block that is in no arena itself.
static void give_surroundings(struct block* block) {
  if (block->arena == WRAPPED) return send(start_of(block), start_of(block));
  pages_give(start_of(block), after(block));
}

static void send_leaving(struct heap* heap) {
  while (heap->leaving != NULL) {
    struct block* const first = heap->leaving;
    struct block* last = first;
    while (last->next != NULL && last->next->arena == first->arena) last = last->next;
    heap->leaving = last->next;
    send(first, last);
  }
  heap->leaving_count = heap->leaving_size = 0;
}

static void send_home(struct heap* heap, struct block* block) {
  if (block->arena == heap->arena.number) return arena_give(&heap->arena, block);
  block->next = heap->leaving;
  heap->leaving = block;
  heap->leaving_size += block->size;
  if (++heap->leaving_count == MOST_LEAVING || heap->leaving_size > MOST_ARENA_PAGES * page_size) {
    send_leaving(heap);
  }
}

/// Merges one of the blocks that other cores have sent, if there is one.
static bool receive(struct heap* heap) {
  if (heap->arrived == NULL && heap->inbox != NULL) {
    heap->arrived = __atomic_exchange_n(&heap->inbox, NULL, __ATOMIC_ACQUIRE);
  }
  if (heap->arrived == NULL) return false;
  arena_give(&heap->arena, pop(&heap->arrived));
  return true;
}

static struct block* take_uncached(struct heap* heap, size_t size, size_t alignment) {
  for (;;) {
    struct block* const block = arena_take(&heap->arena, size, alignment, false);
    if (block != NULL) return block;
    if (!receive(heap) && !arena_grow(&heap->arena, size, alignment)) return NULL;
  }
}

static bool is_large(size_t size, size_t alignment) {
  return size + alignment > MOST_ARENA_PAGES * page_size;
}

static struct block* take_large(size_t size, size_t alignment, unsigned level) {
  const struct span span = pages_take_large(size + alignment + HEADER, level);
  if (span.start == NULL) return NULL;
  struct block* const block = place_in(span.start, span.start + 2 * HEADER, span.end, alignment);
  block->arena = span.is_zeroed ? NO_ARENA_ZEROED : NO_ARENA;
  return block;
}

static struct block* take_wrapped(struct heap* heap, size_t size, size_t alignment) {
  if (alignment < LINE) alignment = LINE;
  struct block* const wrap = take_uncached(heap, rounded(size - HEADER, LINE) + alignment, GRAIN);
  if (wrap == NULL) return NULL;
  struct block* const block = place_in(wrap, (char*)wrap + LINE, (char*)after(wrap), alignment);
  block->arena = WRAPPED;
  return block;
}

static struct block* take_in_child(size_t size, size_t alignment, unsigned level) {
  struct heap* const heap = enter_heap(level);
  struct block* const block = is_large(size, alignment) ? take_large(size, alignment, level)
                                                        : take_wrapped(heap, size, alignment);
  drop_lock(&heap->busy);
  return block;
}

static inline struct block* take(size_t size, size_t alignment) {
  if (is_large(size, alignment)) return take_large(size, alignment, 0);
  struct heap* const heap = enter_heap(0);
  struct block* block = size / GRAIN < CACHES ? heap->caches[size / GRAIN] : NULL;
  if (block != NULL && ((uintptr_t)memory_of(block) & (alignment - 1)) == 0) {
    heap->caches[size / GRAIN] = block->next;
  } else {
    block = take_uncached(heap, size, alignment);
  }
  drop_lock(&heap->busy);
  return block;
}

/// A hardware transaction cannot wait for a heap, and so leaves it out.
static bool visit(struct heap* heap) {
  if (is_unused_open_heap(heap)) return false;
  while (!try_lock(&heap->busy)) {
    if (in_hardware_transaction()) return false;
  }
  return true;
}

static void empty_caches(struct heap* heap) {
  for (struct block* block; (block = pop(&heap->set_aside)) != NULL;) {
    block->arena >= WRAPPED ? give_surroundings(block) : send_home(heap, block);
  }
  for (struct block** cache = heap->caches; cache != heap->caches + CACHES; ++cache) {
    while (*cache != NULL) send_home(heap, pop(cache));
  }
  send_leaving(heap);
}

static void merge_all(struct heap* heap) {
  while (receive(heap)) continue;
  arena_close(&heap->arena);
}

static void for_each_heap(void (*action)(struct heap*)) {
  for (struct heap* heap = heaps.first; heap != heaps.end; ++heap) {
    if (!visit(heap)) continue;
    action(heap);
    drop_lock(&heap->busy);
  }
}

static __attribute__((cold)) struct block* take_when_short(size_t size, size_t alignment) {
  heap_before_crossing();
  for_each_heap(empty_caches);
  for_each_heap(merge_all);
  struct block* block = take(size, alignment);
  struct heap* const open_heaps = heaps.first + atomesh_cores();
  for (struct heap* heap = heaps.first; block == NULL && heap != open_heaps; ++heap) {
    if (!visit(heap)) continue;
    block = arena_take(&heap->arena, size, alignment, true);
    drop_lock(&heap->busy);
  }
  // An arena may have given its pages back just before the visit.
  return block != NULL ? block : take(size, alignment);
}

void* heap_take(size_t size, size_t alignment) {
  if (size > SIZE_MAX / 2 || alignment > SIZE_MAX / 4) return NULL;
  size = size > GRAIN ? rounded(size, GRAIN) + HEADER : LEAST_BLOCK;
  if (alignment < GRAIN) alignment = GRAIN;
  const unsigned level = open_level();
  struct block* block = level == 0 ? take(size, alignment) : take_in_child(size, alignment, level);
  if (block == NULL) block = take_when_short(size, alignment);
  if (block == NULL) return NULL;
  block->next =
      NULL;  // So no open child can free a block that an ancestor's abort would take back.
  return memory_of(block);
}

static bool put_in_cache(struct heap* heap, struct block* block) {
  if (block->size / GRAIN >= CACHES) return false;
  struct block** const cache = &heap->caches[block->size / GRAIN];
  const unsigned count = *cache != NULL ? (*cache)->count : 0;
  if (count == MOST_CACHED) return false;
  block->count = count + 1;
  block->next = *cache;
  *cache = block;
  return true;
}

/// In a transaction, where the block or the caller is an open level's.
static void give_in_level(struct block* block, unsigned level) {
  struct heap* const heap = enter_heap(level);
  struct block* const wrap = block->arena == WRAPPED ? start_of(block) : NULL;
  if (wrap != NULL && wrap->arena == heap->arena.number) {
    arena_give(&heap->arena, wrap);
  } else {
    block->next = heap->set_aside;
    heap->set_aside = block;
  }
  drop_lock(&heap->busy);
}

void heap_give(void* memory) {
  if (memory == NULL) return;
  struct block* const block = block_of(memory);
  const unsigned level = open_level();
  if (level > 0) return give_in_level(block, level);
  if (block->arena >= WRAPPED) {
    const bool waits = in_hardware_transaction() && block->arena == WRAPPED;
    return waits ? give_in_level(block, 0) : give_surroundings(block);
  }
  struct heap* const heap = enter_heap(0);
  if (!put_in_cache(heap, block)) send_home(heap, block);
  drop_lock(&heap->busy);
}

bool heap_is_zeroed(const void* memory) { return block_of(memory)->arena == NO_ARENA_ZEROED; }
size_t heap_size_of(const void* memory) { return block_of(memory)->size - HEADER; }
