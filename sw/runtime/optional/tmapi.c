// <tmapi.h> under `--sync stm`: restores a thread's private data when its transaction restarts.
#include <stddef.h>

#include "optional/undo_log.h"
#include "platform/context.h"

/// That of the function which began the outermost transaction.
static __thread const void* stack_pointer;

void __atomesh_locals_begin(int restarted) {
  if (self->core->depth == 1) stack_pointer = __builtin_frame_address(0);
  if (restarted) undo_log(0, stack_pointer);
}

void __atomesh_locals_save(volatile void* place, size_t size) {
  if (self->core->depth > 0) log_old_value(place, size, stack_pointer);
}

void __atomesh_locals_end(void) {
  if (self->core->depth == 0) commit_log();
}
