// Finds a function's frame description entry (FDE) for libgcc's unwinder, in a sorted index. It
// takes no lock and writes nothing, so transactions that throw do not conflict.
#include <stddef.h>
#include <stdint.h>

#include "common/attributes.h"
#include "heap/heap.h"
#include "platform/cpu.h"
#include "platform/host.h"
#include "threads/thread.h"

/// .eh_frame_hdr, as the Linux Standard Base defines it and GNU ld encodes it.
struct index {
  uint8_t version_and_encodings[4];
  int32_t eh_frame;
  uint32_t count;
  struct entry {
    int32_t function, fde;  // From the start of the index.
  } entries[];
};

/// `length` counts what follows it. `code_start` is relative to its own address.
struct fde {
  uint32_t length, common_entry, code_start, code_size;
};

/// What the addresses in an FDE may be relative to.
struct bases {
  uintptr_t text, data, function;
};

#if LINKER_INDEXES_FRAMES

extern const struct index __atomesh_unwind_index;
#define unwind_index (&__atomesh_unwind_index)

#else

static struct { struct index* index CACHE_ALIGNED; } made;
#define unwind_index made.index

extern const struct fde __atomesh_frames[], __atomesh_frames_end[];

/// Among the FDEs lie common entries, which have 0 for their own, and perhaps a length of 0.
#define FOR_EACH_FDE(fde)                                                     \
  for (const struct fde* fde = __atomesh_frames; fde != __atomesh_frames_end; \
       fde = (const void*)((const char*)&fde->common_entry + fde->length))    \
    if (fde->length != 0 && fde->common_entry != 0)

/// The FDEs are almost in the order of their code, so each moves only a few places.
#pragma GCC diagnostic ignored "-Wprio-ctor-dtor"
__attribute__((constructor(100))) static void make_index(void) {
  const size_t most = (size_t)((const char*)__atomesh_frames_end - (const char*)__atomesh_frames) /
                      sizeof(struct fde);
  struct index* const index = heap_alloc(sizeof *index + most * sizeof(struct entry), LINE_BYTES);
  if (index == NULL) fail(CALLER, "the heap has no room for the index of C++ exceptions", "");
  size_t count = 0;
  FOR_EACH_FDE(fde) {
    const struct entry entry = {(uintptr_t)&fde->code_start + fde->code_start - (uintptr_t)index,
                                (uintptr_t)fde - (uintptr_t)index};
    struct entry* at = &index->entries[count++];
    for (; at != index->entries && at[-1].function > entry.function; --at) *at = at[-1];
    *at = entry;
  }
  index->count = count;
  unwind_index = index;
}

#endif

static uintptr_t address_of(int32_t offset) { return (uintptr_t)unwind_index + offset; }

const struct fde* _Unwind_Find_FDE(uintptr_t pc, struct bases* bases) {
  const struct entry* const entries = unwind_index->entries;
  size_t low = 0;
  for (size_t high = unwind_index->count; high - low > 1;) {
    const size_t middle = (low + high) / 2;
    *(address_of(entries[middle].function) <= pc ? &low : &high) = middle;
  }
  const uintptr_t function = address_of(entries[low].function);
  const struct fde* const fde = (const struct fde*)address_of(entries[low].fde);
  *bases = (struct bases){.function = function};
  // A thread's frames end at run_thread(). Those of a thread that waits for it may lie beyond.
  return pc - function < fde->code_size && function != (uintptr_t)run_thread ? fde : NULL;
}
