#include "optional/undo_log.h"

#include <atomesh/tm.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>

#include "common/attributes.h"
#include "heap/heap.h"
#include "platform/cpu.h"
#include "platform/host.h"

enum { ENTRY_BYTES = 8 };

struct entry {
  void* place;  // Or a call's argument.
  uint16_t kind;
  uint16_t size;
  union {
    char bytes[ENTRY_BYTES];
    void (*function)(void*);
  };
};

__thread size_t log_length;
static __thread size_t capacity;
static __thread struct entry* entries;

static struct entry* append(void) {
  if (log_length == capacity) {
    capacity = capacity > 0 ? 2 * capacity : 16;
    struct entry* const larger = heap_alloc(capacity * sizeof *entries, 8);
    if (larger == NULL) fail(CALLER, "the heap has no room for a transaction's undo log", "");
    memcpy(larger, entries, log_length * sizeof *entries);
    heap_free(entries);
    entries = larger;
  }
  return &entries[log_length++];
}

static bool is_discarded(const volatile void* place, const void* stack_pointer) {
  return (uintptr_t)place >= stack_start() && (uintptr_t)place < (uintptr_t)stack_pointer;
}

void log_old_value(const volatile void* place, size_t size, const void* stack_pointer) {
  if (is_discarded(place, stack_pointer)) return;
  for (size_t done = 0; done < size; done += ENTRY_BYTES) {
    struct entry* const entry = append();
    entry->kind = OLD_VALUE;
    entry->place = (char*)place + done;
    entry->size = size - done < ENTRY_BYTES ? size - done : ENTRY_BYTES;
    memcpy(entry->bytes, entry->place, entry->size);
  }
}

void log_action(enum entry_kind when, void (*function)(void*), void* argument) {
  *append() = (struct entry){.kind = when, .function = function, .place = argument};
}

void undo_log(size_t length, const void* stack_pointer) {
  while (log_length > length) {
    const struct entry* const entry = &entries[--log_length];
    if (entry->kind == CALL_ON_UNDO) {
      entry->function(entry->place);
    } else if (entry->kind == OLD_VALUE && !is_discarded(entry->place, stack_pointer)) {
      memcpy(entry->place, entry->bytes, entry->size);
    }
  }
}

// A call may run a transaction of its own, which needs an empty log.
void commit_log(void) {
  struct entry* const first = entries;
  if (first == NULL) return;
  const struct entry* const end = first + log_length;
  entries = NULL;
  log_length = capacity = 0;
  for (const struct entry* entry = first; entry != end; ++entry) {
    if (entry->kind == CALL_ON_COMMIT) entry->function(entry->place);
  }
  heap_free(first);
}
