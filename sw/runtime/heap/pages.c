// The heap's memory, as pages with a bit each. Runs of pages are allocated and freed by
// compare-and-swap. Adjacent free runs need no merging.
//
// Each arena's chunks grow upwards from its own home page in the first quarter, so that cores
// seldom touch the same bits. Large blocks grow downwards from the top. The zones of the open
// levels lie between: a quarter of all pages for the first level, and half as many for each further
// one.
#include "heap/pages.h"

#include <atomesh/tm.h>
#include <stdbool.h>
#include <stdint.h>

#include "common/attributes.h"
#include "platform/context.h"
#include "platform/transactions.h"

enum { MIN_PAGE = 1024, MAX_PAGES = 1 << 14, MAX_CHUNK = 16, GROUP = 32, NO_PAGE = MAX_PAGES };
enum direction { DOWN = -1, UP = 1 };

struct group {
  volatile uint32_t used CACHE_ALIGNED;
  volatile uint32_t
      dirty;  // The pages that have been freed, or all on a board. The others hold zeros.
};

size_t page_size CACHE_ALIGNED;

static struct {
  struct group* groups CACHE_ALIGNED;
  char* start;
  size_t count;
  size_t between_homes;
  size_t chunk;
} pages;

void pages_init(char* start, char* end) {
  const size_t size = (size_t)(end - start);
  for (page_size = MIN_PAGE; size / page_size >= MAX_PAGES;) page_size *= 2;
  pages.groups = (struct group*)start;
  pages.start = (char*)(pages.groups + round_up(size / page_size, GROUP) / GROUP);
  pages.count = (size_t)(end - pages.start) / page_size;
  const size_t share = pages.count / 4 / atomesh_cores();
  pages.between_homes = share < GROUP ? share : share / GROUP * GROUP;
  pages.chunk = share < MAX_CHUNK ? share : MAX_CHUNK;
  if (!is_on_board()) return;
  for (struct group* group = pages.groups; (char*)group != pages.start; ++group) {
    group->used = 0;
    group->dirty = ~0U;
  }
}

/// The next level's zone ends at the same page.
static size_t zone_start(unsigned level) {
  return (pages.count / 4 + (pages.count / 2 >> level)) / GROUP * GROUP;
}

/// Call this before writing the bits of these pages.
static void before_touching_pages(size_t first, size_t end) {
  if (!in_hardware_transaction() || end <= zone_start(OPEN_LEVELS) || first >= zone_start(0))
    return;
  const unsigned level = open_level();
  if (level == 0 || first < zone_start(level) || end > zone_start(level - 1))
    before_crossing_levels();
}

/// The lowest page of the first free run that a walk from `page` comes to.
static size_t find_run(size_t wanted, size_t page, size_t end, enum direction direction) {
  for (size_t run = 0; page < end;) {
    const uint32_t used = pages.groups[page / GROUP].used;
    const bool at_edge = page % GROUP == (direction == UP ? 0 : GROUP - 1);
    const bool all_alike = (used == 0 || used == ~0U) && (page | (GROUP - 1)) < end;
    const size_t step = at_edge && all_alike ? GROUP : 1;
    if (used >> page % GROUP & 1) {
      run = 0;
    } else if (run + step >= wanted) {
      return direction == UP ? page - run : page + run + 1 - wanted;
    } else {
      run += step;
    }
    page += step * (size_t)direction;
  }
  return NO_PAGE;
}

static size_t next_group(size_t page) { return (page | (GROUP - 1)) + 1; }

/// The bits of the pages from `page` up to `end`, as far as they are in the first one's group.
static uint32_t bits_from(size_t page, size_t end) {
  return ~0U << page % GROUP & (end < next_group(page) ? ~(~0U << end % GROUP) : ~0U);
}

static void release(size_t first, size_t end) {
  for (size_t page = first; page < end; page = next_group(page)) {
    __sync_fetch_and_and(&pages.groups[page / GROUP].used, ~bits_from(page, end));
  }
}

static bool claim_bits(volatile uint32_t* word, uint32_t bits) {
  for (uint32_t used; ((used = *word) & bits) == 0;) {
    if (__sync_bool_compare_and_swap(word, used, used | bits)) return true;
  }
  return false;
}

/// Fails if another core was faster.
static bool claim(size_t first, size_t end, bool* is_zeroed) {
  *is_zeroed = true;
  for (size_t page = first; page < end; page = next_group(page)) {
    struct group* const group = &pages.groups[page / GROUP];
    if (!claim_bits(&group->used, bits_from(page, end))) {
      release(first, page);
      return false;
    }
    if ((group->dirty & bits_from(page, end)) != 0) *is_zeroed = false;
  }
  return true;
}

// Each span starts a few lines into its page, or all would start in the same bank and cache set.
static size_t max_skew(void) { return page_size / 16; }
static size_t skew_of(size_t page) { return page % 61 * LINE_BYTES % max_skew(); }
static size_t pages_for(size_t size) { return (size + max_skew() + page_size - 1) / page_size; }

static struct span alloc_run(size_t count, size_t from, size_t end, enum direction direction) {
  for (size_t first; (first = find_run(count, from, end, direction)) != NO_PAGE;) {
    before_touching_pages(first, first + count);
    bool is_zeroed;
    if (!claim(first, first + count, &is_zeroed)) continue;
    char* const start = pages.start + first * page_size;
    return (struct span){start + skew_of(first), start + count * page_size, is_zeroed};
  }
  return (struct span){0};
}

static struct span alloc_in_zone(size_t usual, size_t least, unsigned level, unsigned core) {
  const size_t start = zone_start(level);
  const size_t end = zone_start(level - 1);
  // Each level starts a page further into its group, so that the levels' first blocks are in
  // different cache sets.
  const size_t home = start + (end - start) / GROUP * core / atomesh_cores() * GROUP + level;
  const struct span span = alloc_run(usual, home, end, UP);
  return span.start != NULL ? span : alloc_run(least, start, end, UP);
}

struct span pages_alloc_chunk(size_t size, unsigned arena) {
  const size_t least = pages_for(size);
  const size_t usual = least > pages.chunk ? least : pages.chunk;
  const unsigned cores = atomesh_cores();
  if (arena >= cores) return alloc_in_zone(usual, least, arena / cores, arena % cores);
  const struct span span = alloc_run(usual, arena * pages.between_homes, pages.count, UP);
  return span.start != NULL ? span : alloc_run(least, 0, pages.count, UP);
}

struct span pages_alloc_large(size_t size, unsigned level) {
  const size_t count = pages_for(size);
  if (level > 0) return alloc_in_zone(count, count, level, atomesh_core());
  return alloc_run(count, pages.count - 1, pages.count, DOWN);
}

static size_t page_of(const void* place) {
  return (size_t)((const char*)place - pages.start) / page_size;
}

void pages_free(const void* start, const void* end) {
  before_touching_pages(page_of(start), page_of(end));
  for (size_t page = page_of(start); page < page_of(end); page = next_group(page)) {
    __sync_fetch_and_or(&pages.groups[page / GROUP].dirty, bits_from(page, page_of(end)));
  }
  release(page_of(start), page_of(end));
}
