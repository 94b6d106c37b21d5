// The heap's memory, as pages with a bit each. Runs of them are taken and given by
// compare-and-swap, and free neighbours are one run by themselves.
//
// An arena's chunks lie upwards from a home of its own in the first quarter, so that cores seldom
// touch the same bits. Large blocks lie downwards from the top. The zones of the open levels lie
// between: a quarter of all pages for the first, and half as many for each next.
#include "heap.h"

enum { LEAST_PAGE = 1024, MOST_PAGES = 1 << 14, MOST_CHUNK = 16, GROUP = 32, NO_PAGE = MOST_PAGES };
enum direction { DOWN = -1, UP = 1 };

struct group {
  volatile uint32_t used ALONE_IN_LINE;
  volatile uint32_t dirty;  // The pages that have been given back. The others hold zeros.
};

size_t page_size ALONE_IN_LINE;

static struct {
  struct group* groups ALONE_IN_LINE;
  char* start;
  size_t count;
  size_t between_homes;
  size_t chunk;
} pages;

void pages_begin(char* start, char* end) {
  const size_t size = (size_t)(end - start);
  for (page_size = LEAST_PAGE; size / page_size >= MOST_PAGES;) page_size *= 2;
  pages.groups = (struct group*)start;
  pages.start = (char*)(pages.groups + rounded(size / page_size, GROUP) / GROUP);
  pages.count = (size_t)(end - pages.start) / page_size;
  const size_t share = pages.count / 4 / atomesh_cores();
  pages.between_homes = share < GROUP ? share : share / GROUP * GROUP;
  pages.chunk = share < MOST_CHUNK ? share : MOST_CHUNK;
}

/// It is also where the next level's zone ends.
static size_t zone_start(unsigned level) {
  return (pages.count / 4 + (pages.count / 2 >> level)) / GROUP * GROUP;
}

/// Comes before a write of these pages' bits.
static void mind_zones(size_t first, size_t end) {
  if (!in_hardware_transaction() || end <= zone_start(OPEN_LEVELS) || first >= zone_start(0))
    return;
  const unsigned level = open_level();
  if (level == 0 || first < zone_start(level) || end > zone_start(level - 1))
    heap_before_crossing();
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
static size_t most_skew(void) { return page_size / 16; }
static size_t skew_of(size_t page) { return page % 61 * LINE % most_skew(); }
static size_t pages_for(size_t size) { return (size + most_skew() + page_size - 1) / page_size; }

static struct span take_run(size_t count, size_t from, size_t end, enum direction direction) {
  for (size_t first; (first = find_run(count, from, end, direction)) != NO_PAGE;) {
    mind_zones(first, first + count);
    bool is_zeroed;
    if (!claim(first, first + count, &is_zeroed)) continue;
    char* const start = pages.start + first * page_size;
    return (struct span){start + skew_of(first), start + count * page_size, is_zeroed};
  }
  return (struct span){0};
}

static struct span take_in_zone(size_t usual, size_t least, unsigned level, unsigned core) {
  const size_t start = zone_start(level);
  const size_t end = zone_start(level - 1);
  // Each level a page further into its group, so that their first blocks are in other cache sets.
  const size_t home = start + (end - start) / GROUP * core / atomesh_cores() * GROUP + level;
  const struct span span = take_run(usual, home, end, UP);
  return span.start != NULL ? span : take_run(least, start, end, UP);
}

struct span pages_take_chunk(size_t size, unsigned arena) {
  const size_t least = pages_for(size);
  const size_t usual = least > pages.chunk ? least : pages.chunk;
  const unsigned cores = atomesh_cores();
  if (arena >= cores) return take_in_zone(usual, least, arena / cores, arena % cores);
  const struct span span = take_run(usual, arena * pages.between_homes, pages.count, UP);
  return span.start != NULL ? span : take_run(least, 0, pages.count, UP);
}

struct span pages_take_large(size_t size, unsigned level) {
  const size_t count = pages_for(size);
  if (level > 0) return take_in_zone(count, count, level, atomesh_core());
  return take_run(count, pages.count - 1, pages.count, DOWN);
}

static size_t page_of(const void* place) {
  return (size_t)((const char*)place - pages.start) / page_size;
}

void pages_give(const void* start, const void* end) {
  mind_zones(page_of(start), page_of(end));
  for (size_t page = page_of(start); page < page_of(end); page = next_group(page)) {
    __sync_fetch_and_or(&pages.groups[page / GROUP].dirty, bits_from(page, page_of(end)));
  }
  release(page_of(start), page_of(end));
}
