// `--sync stm`: a word-based software transactional memory, after Dice, Shalev and Shavit's TL2.
//
// Each word maps to a versioned lock. A read is valid if its lock is free, and no newer than the
// transaction's start. Writes are buffered. A commit takes their locks, advances the clock,
// validates its reads, writes, and frees the locks with the new time.
#include <string.h>

#include "runtime.h"

enum { LOCKS = 1 << 16, MOST_DOUBLINGS = 10 };

/// A lock is an even time, or else one more than the address of the write that holds it.
static volatile uint32_t stm_locks[LOCKS] ALONE_IN_LINE;
static struct { volatile uint32_t now ALONE_IN_LINE; } stm_clock;

struct entry {
  volatile uint32_t* word;
  uint32_t value;
  uint32_t mask;     // The bits that are written. With none, the word only gets a new version.
  uint32_t version;  // What its lock was, if it is this entry that took it; or else 1.
};

struct list {
  struct entry* entries;
  size_t count;
  size_t room;
};

struct stm {
  uint32_t start;
  uint32_t filter;  // A bit for each word that may be among the writes.
  unsigned tries;
  uint32_t random;
  struct list reads, writes, taken, given;
  jmp_buf restart, ignored;
};

static volatile uint32_t* lock_of(const volatile void* word) {
  return &stm_locks[(uintptr_t)word / 4 % LOCKS];
}
static uint32_t bit_of(const volatile void* word) { return 1U << (uintptr_t)word / 4 % 32; }

static void* need(size_t size) {
  void* const memory = heap_take(size, 8);
  if (memory == NULL) fail(CALLER, "the software transactional memory is out of memory", "");
  return memory;
}

static struct entry* append(struct list* list, const volatile void* word) {
  if (list->count == list->room) {
    list->room = 2 * list->room + 32;
    struct entry* const old = list->entries;
    list->entries = memcpy(need(list->room * sizeof *old), old, list->count * sizeof *old);
    heap_give(old);
  }
  struct entry* const entry = &list->entries[list->count++];
  entry->word = (volatile uint32_t*)word;
  return entry;
}

#define FOR_EACH(each, list) \
  for (struct entry* each = (list).entries; each != (list).entries + (list).count; ++each)

static void start(struct stm* stm) {
  stm->reads.count = stm->writes.count = stm->taken.count = stm->given.count = stm->filter = 0;
  stm->start = stm_clock.now;
}

int* __atomesh_stm_begin(void) {
  struct core* const core = self->core;
  if (core->stm == NULL) {
    core->stm = memset(need(sizeof *core->stm), 0, sizeof *core->stm);
    core->stm->random = core->number;
  }
  if (core->depth++ > 0) return core->stm->ignored;
  start(core->stm);
  return core->stm->restart;
}

_Noreturn void __atomesh_stm_abort(void) {
  if (!in_stm()) fail(CALLER, "abort_transaction is outside a transaction", "");
  struct stm* const stm = self->core->stm;
  FOR_EACH(block, stm->taken) heap_give((void*)block->word);
  ++stm->tries;
  stm->random = stm->random * 1664525 + 1013904223;
  const unsigned window = 16U << (stm->tries < MOST_DOUBLINGS ? stm->tries : MOST_DOUBLINGS);
  for (unsigned pause = (stm->random >> 12) % window; pause > 0; --pause) __asm__ volatile("");
  self->core->depth = 1;
  start(stm);
  longjmp(stm->restart, 1);
}

unsigned __atomesh_stm_tries(void) { return in_stm() ? self->core->stm->tries : 0; }

static struct entry* find_write(struct stm* stm, const volatile void* word) {
  if ((stm->filter & bit_of(word)) == 0) return NULL;
  for (struct entry* write = stm->writes.entries + stm->writes.count;
       write != stm->writes.entries;) {
    if ((--write)->word == word) return write;
  }
  return NULL;
}

static bool is_valid(const struct stm* stm, uint32_t lock) {
  return lock % 2 == 0 && lock <= stm->start;
}

unsigned __atomesh_stm_load(const volatile void* word) {
  if (!in_stm()) return *(const volatile uint32_t*)word;
  struct stm* const stm = self->core->stm;
  const struct entry* const write = find_write(stm, word);
  if (write != NULL && write->mask == ~0U) return write->value;

  // A commit older than this transaction may still be writing, so the lock is read on both sides.
  const uint32_t lock = *lock_of(word);
  const uint32_t value = *(const volatile uint32_t*)word;
  if (!is_valid(stm, lock) || *lock_of(word) != lock) __atomesh_stm_abort();
  append(&stm->reads, word);
  return write == NULL ? value : (value & ~write->mask) | write->value;
}

/// Bytes beside those of `mask` may be another thread's, outside any transaction.
static void store_now(volatile uint32_t* word, uint32_t value, uint32_t mask) {
  if (mask == ~0U) *word = value;
  for (unsigned byte = 0; byte < 4 && mask + 1 > 1; ++byte) {
    const unsigned shift = 24 - 8 * byte;
    if ((mask >> shift & 1) != 0) ((volatile uint8_t*)word)[byte] = (uint8_t)(value >> shift);
  }
}

static void store_masked(volatile void* word, uint32_t value, uint32_t mask) {
  if (!in_stm()) return store_now(word, value, mask);
  struct stm* const stm = self->core->stm;
  struct entry* write = find_write(stm, word);
  if (write == NULL) {
    write = append(&stm->writes, word);
    write->value = write->mask = 0;
    stm->filter |= bit_of(word);
  }
  write->value = (write->value & ~mask) | (value & mask);
  write->mask |= mask;
}

void __atomesh_stm_store(volatile void* word, unsigned value) { store_masked(word, value, ~0U); }

/// How much of `size` bytes at `at` is in the first word.
static size_t part_of(uintptr_t at, size_t size) { return size < 4 - at % 4 ? size : 4 - at % 4; }

void __atomesh_stm_read(void* value, const volatile void* place, size_t size) {
  uint8_t* to = value;
  for (uintptr_t at = (uintptr_t)place; size > 0;) {
    const uint32_t word = __atomesh_stm_load((const void*)(at / 4 * 4));
    for (size_t part = part_of(at, size); part > 0; --part, --size) {
      *to++ = (uint8_t)(word >> (24 - at++ % 4 * 8));
    }
  }
}

void __atomesh_stm_write(volatile void* place, const void* value, size_t size) {
  const uint8_t* from = value;
  for (uintptr_t at = (uintptr_t)place; size > 0;) {
    void* const word = (void*)(at / 4 * 4);
    uint32_t bits = 0;
    uint32_t mask = 0;
    for (size_t part = part_of(at, size); part > 0; --part, --size) {
      const unsigned shift = 24 - at++ % 4 * 8;
      bits |= (uint32_t)*from++ << shift;
      mask |= 0xffU << shift;
    }
    store_masked(word, bits, mask);
  }
}

void stm_note_taken(void* memory) { append(&self->core->stm->taken, memory); }

// The block's words get new versions, so that a transaction which still points there aborts.
void stm_give_later(void* memory) {
  struct stm* const stm = self->core->stm;
  append(&stm->given, memory);
  const size_t words = heap_size_of(memory) / 4;
  for (size_t index = 0; index < words && index < LOCKS; ++index) {
    store_masked((uint32_t*)memory + index, 0, 0);
  }
}

/// What a lock was before this transaction took it, if it did.
static uint32_t before_own(const struct stm* stm, uint32_t lock) {
  const struct entry* const write = (const struct entry*)(lock - 1);
  const bool own = lock % 2 == 1 && write >= stm->writes.entries &&
                   write < stm->writes.entries + stm->writes.count;
  return own ? write->version : lock;
}

static _Noreturn void unlock_and_abort(struct stm* stm, const struct entry* end) {
  for (const struct entry* write = stm->writes.entries; write != end; ++write) {
    if (write->version != 1) *lock_of(write->word) = write->version;
  }
  __atomesh_stm_abort();
}

static void commit_writes(struct stm* stm) {
  FOR_EACH(write, stm->writes) {
    const uint32_t lock = *lock_of(write->word);
    write->version = lock % 2 == 0 ? lock : 1;
    const bool held = lock % 2 == 0 ? __sync_bool_compare_and_swap(lock_of(write->word), lock,
                                                                   (uint32_t)write + 1)
                                    : before_own(stm, lock) != lock;
    if (!held) unlock_and_abort(stm, write);
  }
  const uint32_t time = __atomic_add_fetch(&stm_clock.now, 2, __ATOMIC_SEQ_CST);
  if (time != stm->start + 2) {
    FOR_EACH(read, stm->reads) {
      if (is_valid(stm, before_own(stm, *lock_of(read->word)))) continue;
      unlock_and_abort(stm, stm->writes.entries + stm->writes.count);
    }
  }
  FOR_EACH(write, stm->writes) store_now(write->word, write->value, write->mask);
  FOR_EACH(write, stm->writes) {
    if (write->version != 1) *lock_of(write->word) = time;
  }
}

void __atomesh_stm_end(void) {
  if (!in_stm()) fail(CALLER, "end_transaction is outside a transaction", "");
  struct core* const core = self->core;
  if (core->depth == 1) {
    if (core->stm->writes.count > 0) commit_writes(core->stm);
    FOR_EACH(block, core->stm->given) heap_give((void*)block->word);
    core->stm->tries = 0;
  }
  --core->depth;
}
