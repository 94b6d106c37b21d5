// Finds a function's frame description entry (FDE) for libgcc's unwinder, in the index that the
// linker has sorted. It takes no lock and writes nothing, so transactions that throw do not
// conflict.
#include <stddef.h>
#include <stdint.h>

#include "threads/thread.h"

/// .eh_frame_hdr, as the Linux Standard Base defines it and GNU ld encodes it.
extern const struct {
  uint8_t version_and_encodings[4];
  int32_t eh_frame;
  uint32_t count;
  struct {
    int32_t function, fde;  // From the start of the index.
  } entries[];
} unwind_index __asm__("__atomesh_unwind_index");

struct fde {
  uint32_t length, common_entry, code_start, code_size;
};

/// What the addresses in an FDE may be relative to.
struct bases {
  uintptr_t text, data, function;
};

static uintptr_t address_of(int32_t offset) { return (uintptr_t)&unwind_index + offset; }

const struct fde* _Unwind_Find_FDE(uintptr_t pc, struct bases* bases) {
  size_t low = 0;
  for (size_t high = unwind_index.count; high - low > 1;) {
    const size_t middle = (low + high) / 2;
    *(address_of(unwind_index.entries[middle].function) <= pc ? &low : &high) = middle;
  }
  const uintptr_t function = address_of(unwind_index.entries[low].function);
  const struct fde* const fde = (const struct fde*)address_of(unwind_index.entries[low].fde);
  *bases = (struct bases){.function = function};
  // A thread's frames end at run_thread(). Those of a thread that waits for it may lie beyond.
  return pc - function < fde->code_size && function != (uintptr_t)run_thread ? fde : NULL;
}
