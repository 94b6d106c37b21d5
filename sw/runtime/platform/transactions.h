// How the library finds out which kind of transaction it runs in, and adapts to that.
#pragma once

#include <atomesh/tm.h>
#include <stdbool.h>

#include "common/attributes.h"
#include "platform/context.h"
#include "platform/host.h"

static inline bool in_hardware_transaction(void) { return __atomesh_depth() != 0; }

/// Whether the program uses hardware transactions. Serial mode may then stop a core that holds a
/// lock. It stops no core inside a transaction, so the library uses transactions instead of locks.
static inline bool has_hardware_transactions(void) {
  extern WEAK char __atomesh_has_transactions[];
  return __atomesh_has_transactions != NULL && system_has_tm();
}

// Unlike begin_transaction(), this does not make has_hardware_transactions() true.
static inline void begin_library_transaction(void) { __atomesh_begin(); }
static inline void end_library_transaction(void) { end_transaction(); }

/// Makes a hardware transaction irrevocable, as any access to a device does. Its open children then
/// merge with it, and so may write lines that their ancestors have written.
static inline void merge_levels(void) { (void)DEVICE(TIMER_HERTZ); }

/// An open child cannot write a line that an ancestor has written. So the heap and newlib keep a
/// state for each level of open children, up to OPEN_LEVELS. All other code uses level 0.
static inline unsigned open_level(void) {
  if (__builtin_expect(__atomesh_depth() < 2, true)) return 0;
  if (!COUNTS_OPEN_CHILDREN) return self->open_children = 0;
  const unsigned level = self->open_children;
  return level <= OPEN_LEVELS ? level : (merge_levels(), 0);
}

/// Call this before changing library state that all levels share.
static inline void leave_open_level(void) {
  if (open_level() > 0) merge_levels();
}

static inline bool in_stm(void) { return self->core->stm != NULL && self->core->depth > 0; }

/// Call this before anything that a software transaction could not undo. The transaction may
/// restart.
static inline void make_irrevocable(void) {
  if (in_stm()) self->core->make_irrevocable();
}
