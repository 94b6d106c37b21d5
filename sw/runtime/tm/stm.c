// `--sync stm`: a word-based software transactional memory, after Dice, Shalev and Shavit's TL2.
//
// Each word maps to a versioned lock. A read is valid if its lock is free, and no newer than the
// transaction's start. Writes are buffered. A commit takes their locks, advances the clock,
// validates its reads, writes, and frees the locks with the new time.
//
// There are two additions. A transaction ends only when all older ones have, so that none still
// accesses what it has privatized or freed. And a transaction that does I/O first becomes
// irrevocable: it makes the clock odd, which blocks all other commits until its own.
#include "tm/stm.h"

#include <atomesh/tm.h>
#include <setjmp.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>

#include "common/attributes.h"
#include "common/hash.h"
#include "heap/heap.h"
#include "platform/context.h"
#include "platform/host.h"
#include "platform/transactions.h"

enum { LOCKS = 1 << 16, MAX_DOUBLINGS = 10, LONG_READ_SET = 1024 };

/// A lock is an even time, or else one more than the address of the write that holds it.
static volatile uint32_t stm_locks[LOCKS] CACHE_ALIGNED;
static struct { volatile uint32_t now CACHE_ALIGNED; } stm_clock;

/// For each core, one more than the start of its transaction, or else 0.
static struct { volatile uint32_t since CACHE_ALIGNED; } stm_running[MAX_CORES];

/// A program that privatizes nothing may define this as 0. Only a transaction that frees memory
/// then waits for older ones.
WEAK int atomesh_stm_privatizes = 1;

struct entry {
  volatile uint32_t* word;
  uint32_t value;
  uint32_t mask;     // The bits that are written.
  uint32_t version;  // Its lock's old value, if this entry took the lock; or else 1.
  size_t earlier;    // One more than the index of the write before it in its bucket, or else 0.
};

struct list {
  struct entry* entries;
  size_t count;
  size_t capacity;
};

struct stm {
  uint32_t start;
  uint32_t quiescent_at;  // No transaction that started before this time is still running.
  uint32_t newest;        // The latest version that it has read, or `quiescent_at`.
  size_t* buckets;        // One for each of `writes.capacity`, encoded as `earlier` is.
  size_t compact_at;      // The size of the read set at which compact_reads() runs.
  bool blocks_commits;
  bool is_irrevocable;
  unsigned tries;
  uint32_t random;
  struct list reads, writes, allocated, freed;
  jmp_buf restart, ignored;
};

static volatile uint32_t* lock_of(const volatile void* word) {
  return &stm_locks[(uintptr_t)word / 4 % LOCKS];
}

static void* alloc_or_fail(size_t size) {
  void* const memory = heap_alloc(size, 8);
  if (memory == NULL) fail(CALLER, "the software transactional memory is out of memory", "");
  return memory;
}

static void grow(struct list* list) {
  list->capacity = list->capacity > 0 ? 2 * list->capacity : 32;
  struct entry* const old = list->entries;
  list->entries =
      memcpy(alloc_or_fail(list->capacity * sizeof *old), old, list->count * sizeof *old);
  heap_free(old);
}

static inline struct entry* append(struct list* list, const volatile void* word) {
  if (list->count == list->capacity) grow(list);
  struct entry* const entry = &list->entries[list->count++];
  entry->word = (volatile uint32_t*)word;
  return entry;
}

#define FOR_EACH(each, list) \
  for (struct entry* each = (list).entries; each != (list).entries + (list).count; ++each)

static size_t* bucket_of(const struct stm* stm, const volatile void* word) {
  return &stm->buckets[(uint64_t)hash_of((uintptr_t)word) * stm->writes.capacity >> 32];
}

static void put_in_bucket(struct stm* stm, struct entry* write, size_t index) {
  size_t* const bucket = bucket_of(stm, write->word);
  write->earlier = *bucket;
  *bucket = index + 1;
}

static void grow_writes(struct stm* stm) {
  grow(&stm->writes);
  heap_free(stm->buckets);
  const size_t size = stm->writes.capacity * sizeof *stm->buckets;
  stm->buckets = memset(alloc_or_fail(size), 0, size);
  for (size_t index = 0; index < stm->writes.count; ++index) {
    put_in_bucket(stm, &stm->writes.entries[index], index);
  }
}

static inline struct entry* find_write(struct stm* stm, const volatile void* word) {
  for (size_t next = stm->writes.count > 0 ? *bucket_of(stm, word) : 0; next != 0;) {
    struct entry* const write = &stm->writes.entries[next - 1];
    if (write->word == word) return write;
    next = write->earlier;
  }
  return NULL;
}

static uint32_t even_time(void) { return stm_clock.now & ~1U; }

/// The exchange is a fence: others must know of the transaction before it reads.
static void run_from(struct stm* stm, uint32_t time) {
  stm->start = time;
  __atomic_exchange_n(&stm_running[self->core->number].since, time + 1, __ATOMIC_ACQUIRE);
}

static void stop_running(void) { stm_running[self->core->number].since = 0; }

static void start(struct stm* stm) {
  FOR_EACH(write, stm->writes) * bucket_of(stm, write->word) = 0;
  stm->reads.count = stm->writes.count = stm->allocated.count = stm->freed.count = 0;
  stm->newest = stm->quiescent_at;
  stm->compact_at = LONG_READ_SET;
  run_from(stm, even_time());
}

static void become_irrevocable(void);

jmp_buf* __atomesh_stm_begin(void) {
  struct core* const core = self->core;
  if (core->stm == NULL) {
    core->stm = memset(alloc_or_fail(sizeof *core->stm), 0, sizeof *core->stm);
    core->stm->random = core->number;
    core->make_irrevocable = become_irrevocable;
  }
  if (core->depth++ > 0) return &core->stm->ignored;
  start(core->stm);
  return &core->stm->restart;
}

static _Noreturn void restart(struct stm* stm) {
  stop_running();
  FOR_EACH(block, stm->allocated) heap_free((void*)block->word);
  ++stm->tries;
  stm->random = stm->random * 1664525 + 1013904223;
  const unsigned window = 16U << (stm->tries < MAX_DOUBLINGS ? stm->tries : MAX_DOUBLINGS);
  for (unsigned pause = (stm->random >> 12) % window; pause > 0; --pause) __asm__ volatile("");
  self->core->depth = 1;
  start(stm);
  longjmp(stm->restart, 1);
}

static void unblock_commits(struct stm* stm) {
  if (stm->blocks_commits) stm_clock.now = even_time();
  stm->blocks_commits = stm->is_irrevocable = false;
}

_Noreturn void __atomesh_stm_abort(void) {
  if (!in_stm()) fail(CALLER, "abort_transaction is outside a transaction", "");
  struct stm* const stm = self->core->stm;
  if (stm->is_irrevocable) {
    fail(CALLER, "abort_transaction cannot undo this transaction",
         ": it has used a stream or a file, or called pthread_once or atexit");
  }
  unblock_commits(stm);
  restart(stm);
}

unsigned __atomesh_stm_tries(void) { return in_stm() ? self->core->stm->tries : 0; }

static bool is_valid(const struct stm* stm, uint32_t lock) {
  return lock % 2 == 0 && lock <= stm->start;
}

/// Moves the transaction's start to the present, or restarts it if what it has read has changed.
static void extend_snapshot(struct stm* stm) {
  const uint32_t time = even_time();
  if (time == stm->start) return;
  FOR_EACH(read, stm->reads) {
    if (!is_valid(stm, *lock_of(read->word))) restart(stm);
  }
  run_from(stm, time);
}

/// A long transaction may be polling for a commit that is itself waiting for older transactions to
/// end. So it periodically extends its snapshot, and drops repeated reads.
static void compact_reads(struct stm* stm) {
  enum { RECENT_BITS = 6 };
  const volatile uint32_t* recent[1 << RECENT_BITS] = {0};
  size_t kept = 0;
  FOR_EACH(read, stm->reads) {
    const size_t slot = hash_of((uintptr_t)read->word) >> (32 - RECENT_BITS);
    if (recent[slot] != read->word) stm->reads.entries[kept++].word = read->word;
    recent[slot] = read->word;
  }
  stm->reads.count = kept;
  stm->compact_at = 2 * kept + LONG_READ_SET;
  extend_snapshot(stm);
}

/// If the transaction must restart here, it still blocks other commits, so its next attempt
/// succeeds.
static void become_irrevocable(void) {
  struct stm* const stm = self->core->stm;
  while (!stm->blocks_commits) {
    const uint32_t time = stm_clock.now;
    stm->blocks_commits =
        time % 2 == 0 && __sync_bool_compare_and_swap(&stm_clock.now, time, time + 1);
  }
  extend_snapshot(stm);
  stm->is_irrevocable = true;
}

unsigned __atomesh_stm_load(const volatile void* word) {
  if (!in_stm()) return *(const volatile uint32_t*)word;
  struct stm* const stm = self->core->stm;
  const struct entry* const write = find_write(stm, word);
  if (write != NULL && write->mask == ~0U) return write->value;

  // A commit older than this transaction may still be writing, so the lock is read both before and
  // after the word.
  uint32_t lock, value;
  for (;;) {
    lock = *lock_of(word);
    value = *(const volatile uint32_t*)word;
    if (is_valid(stm, lock) && *lock_of(word) == lock) break;
    if (!stm->blocks_commits) restart(stm);
  }
  if (lock > stm->newest) stm->newest = lock;
  append(&stm->reads, word);
  if (stm->reads.count == stm->compact_at) compact_reads(stm);
  return write == NULL ? value : (value & ~write->mask) | write->value;
}

/// Where the byte at this offset lies in its word.
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
#define SHIFT_OF(byte) (24 - 8 * (byte))
#else
#define SHIFT_OF(byte) (8 * (byte))
#endif

/// Bytes beside those of `mask` may be another thread's, outside any transaction.
static void store_now(volatile uint32_t* word, uint32_t value, uint32_t mask) {
  if (mask == ~0U) *word = value;
  for (unsigned byte = 0; byte < 4 && mask + 1 > 1; ++byte) {
    const unsigned shift = SHIFT_OF(byte);
    if ((mask >> shift & 1) != 0) ((volatile uint8_t*)word)[byte] = (uint8_t)(value >> shift);
  }
}

static void store_masked(volatile void* word, uint32_t value, uint32_t mask) {
  if (!in_stm()) return store_now(word, value, mask);
  struct stm* const stm = self->core->stm;
  struct entry* write = find_write(stm, word);
  if (write == NULL) {
    if (stm->writes.count == stm->writes.capacity) grow_writes(stm);
    write = append(&stm->writes, word);
    write->value = write->mask = 0;
    put_in_bucket(stm, write, stm->writes.count - 1);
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
      *to++ = (uint8_t)(word >> SHIFT_OF(at++ % 4));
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
      const unsigned shift = SHIFT_OF(at++ % 4);
      bits |= (uint32_t)*from++ << shift;
      mask |= 0xffU << shift;
    }
    store_masked(word, bits, mask);
  }
}

void stm_note_allocation(void* memory) { append(&self->core->stm->allocated, memory); }
void stm_defer_free(void* memory) { append(&self->core->stm->freed, memory); }

/// The lock's old value if this transaction holds it, and otherwise its present value.
static uint32_t version_before_locking(const struct stm* stm, uint32_t lock) {
  const struct entry* const write = (const struct entry*)(lock - 1);
  const bool own = lock % 2 == 1 && write >= stm->writes.entries &&
                   write < stm->writes.entries + stm->writes.count;
  return own ? write->version : lock;
}

static _Noreturn void unlock_and_restart(struct stm* stm, const struct entry* end) {
  for (const struct entry* write = stm->writes.entries; write != end; ++write) {
    if (write->version != 1) *lock_of(write->word) = write->version;
  }
  stop_running();
  while (stm_clock.now % 2 == 1) continue;
  restart(stm);
}

static bool try_lock_write(const struct stm* stm, struct entry* write) {
  const uint32_t lock = *lock_of(write->word);
  write->version = lock % 2 == 0 ? lock : 1;
  if (lock % 2 == 1) return version_before_locking(stm, lock) != lock;
  return __sync_bool_compare_and_swap(lock_of(write->word), lock, (uint32_t)write + 1);
}

/// Returns the time of a commit that holds its locks, if its reads are still valid.
static uint32_t advance_clock(struct stm* stm) {
  if (stm->blocks_commits) return stm_clock.now += 1;
  const struct entry* const end = stm->writes.entries + stm->writes.count;
  uint32_t time;
  do {
    time = stm_clock.now;
    if (time % 2 == 1) unlock_and_restart(stm, end);
  } while (!__sync_bool_compare_and_swap(&stm_clock.now, time, time + 2));
  if (time != stm->start) {
    FOR_EACH(read, stm->reads) {
      if (!is_valid(stm, version_before_locking(stm, *lock_of(read->word))))
        unlock_and_restart(stm, end);
    }
  }
  return time + 2;
}

static void commit_writes(struct stm* stm) {
  FOR_EACH(write, stm->writes) {
    while (!try_lock_write(stm, write)) {
      if (!stm->blocks_commits) unlock_and_restart(stm, write);
    }
  }
  const uint32_t time = stm->newest = advance_clock(stm);
  stm->blocks_commits = false;
  FOR_EACH(write, stm->writes) store_now(write->word, write->value, write->mask);
  FOR_EACH(write, stm->writes) {
    if (write->version != 1) *lock_of(write->word) = time;
  }
}

/// Waits for every transaction that started before the latest commit that this one knows of.
static void await_older(struct stm* stm) {
  if (!atomesh_stm_privatizes) stm->newest = stm->freed.count > 0 ? even_time() : stm->quiescent_at;
  if (stm->newest == stm->quiescent_at) return;
  __sync_synchronize();
  for (unsigned core = 0, cores = atomesh_cores(); core < cores; ++core) {
    while (stm_running[core].since - 1 < stm->newest) continue;
  }
  stm->quiescent_at = stm->newest;
}

void __atomesh_stm_end(void) {
  if (!in_stm()) fail(CALLER, "end_transaction is outside a transaction", "");
  struct core* const core = self->core;
  struct stm* const stm = core->stm;
  if (core->depth == 1) {
    if (stm->writes.count > 0) commit_writes(stm);
    unblock_commits(stm);
    stop_running();
    await_older(stm);
    FOR_EACH(block, stm->freed) heap_free((void*)block->word);
    stm->tries = 0;
  }
  --core->depth;
}
