// GCC's -fgnu-tm: the transactional memory ABI, as the manual of GCC's libitm defines it.
//
// GCC compiles a transaction twice: as it is, and instrumented, with a call for each shared access.
// The uninstrumented code runs, in a hardware transaction or under the global lock.
//
// A transaction that may cancel is a best-effort one, so that the hardware can undo it. Where that
// is impossible, the instrumented code runs and software undoes it: in a child, under the lock, and
// after the attempts have failed, since serial mode may make the next one irrevocable.
#include "optional/itm.h"

#include <atomesh/tm.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>

#include "common/attributes.h"
#include "heap/heap.h"
#include "optional/undo_log.h"
#include "platform/calls.h"
#include "platform/host.h"
#include "platform/transactions.h"

// The ABI's constants: a transaction's properties, the actions that its begin returns, the reasons
// for an abort, and the results of queries.
enum { HAS_INSTRUMENTED = 1, HAS_UNINSTRUMENTED = 2, NEVER_CANCELS = 8, GOES_IRREVOCABLE = 0x40 };
enum {
  RUN_INSTRUMENTED = 1,
  RUN_UNINSTRUMENTED = 2,
  SAVE_LOCALS = 4,
  RESTORE_LOCALS = 8,
  SKIP = 16
};
enum { USER_ABORT = 1, OUTER_ABORT = 16 };
enum { OUTSIDE, RETRYABLE, IRREVOCABLE };
enum { NO_TRANSACTION_ID = 1, ABI_VERSION = 90 };

enum { MAX_ATTEMPTS = 8 };

/// For cancel_transaction().
enum { CANCELLED = 0xfe00, NEEDS_UNDO_LOG };

/// Where a transaction began that software would undo.
struct checkpoint {
  struct checkpoint* outer;
  unsigned depth;
  bool is_instrumented;
  size_t log_length;
  void* stack_pointer;
  void* call;
  uint32_t registers[KEPT_REGISTERS];
};

/// The outermost transaction changes this before its begin and after its end, and so keeps it out
/// of the write set.
static __thread struct {
  unsigned depth;
  bool is_best_effort;
  bool is_irrevocable;
  struct checkpoint* innermost;
  uint64_t id;  // 0 until the program asks for it.
} state;

/// `atomesh cc --sync lock` defines this when it links.
extern WEAK char __atomesh_sync_lock[];
void __atomesh_lock_begin(void);
void __atomesh_lock_end(void);

static inline void begin_level(void) {
  if (__atomesh_sync_lock != NULL) return __atomesh_lock_begin();
  begin_library_transaction();
}

static inline void leave_level(void) {
  if (--state.depth > 0) return;
  state.is_best_effort = state.is_irrevocable = false;
  state.id = 0;
  commit_log();
}

static void end_level(void) {
  if (__atomesh_sync_lock != NULL) {
    __atomesh_lock_end();
  } else {
    end_library_transaction();
  }
  struct checkpoint* const checkpoint = state.innermost;
  if (checkpoint != NULL && checkpoint->depth == state.depth) {
    state.innermost = checkpoint->outer;
    heap_free(checkpoint);
  }
  leave_level();
}

static void push_checkpoint(bool is_instrumented, void* stack_pointer, void* call) {
  struct checkpoint* const checkpoint = heap_alloc(sizeof *checkpoint, 8);
  if (checkpoint == NULL) fail(call, "the heap has no room for a transaction's checkpoint", "");
  *checkpoint = (struct checkpoint){
      state.innermost, state.depth, is_instrumented, log_length, stack_pointer, call, {0}};
  keep_registers(checkpoint->registers, stack_pointer);
  state.innermost = checkpoint;
}

/// Returns once more from the _ITM_beginTransaction() that made the checkpoint.
static _Noreturn __attribute__((noinline)) void return_again(const struct checkpoint* checkpoint,
                                                             uint32_t actions) {
  RETURN_AGAIN(checkpoint->stack_pointer, checkpoint->call, checkpoint->registers, actions);
}

static bool can_try_hardware(uint32_t properties) {
  return __atomesh_sync_lock == NULL && !in_hardware_transaction() &&
         (properties & (HAS_UNINSTRUMENTED | GOES_IRREVOCABLE)) == HAS_UNINSTRUMENTED;
}

RETURNS_AGAIN(_ITM_beginTransaction, properties, NEVER_CANCELS) {
  ++state.depth;
  const bool may_cancel = (properties & NEVER_CANCELS) == 0;
  if (may_cancel && can_try_hardware(properties)) {
    state.is_best_effort = true;
    for (unsigned attempt = 0; attempt < MAX_ATTEMPTS; ++attempt) {
      const unsigned status = try_transaction();
      if (status == ATOMESH_STARTED) return RUN_UNINSTRUMENTED;
      if (ATOMESH_CODE(status) == CANCELLED) return leave_level(), SKIP;
      if (!atomesh_is_conflict(status)) break;
    }
    state.is_best_effort = false;
  }

  if (properties & GOES_IRREVOCABLE) state.is_irrevocable = true;
  begin_level();
  // A transaction that goes irrevocable has no instrumented code itself, but its children do.
  const bool can_log = (properties & (HAS_INSTRUMENTED | GOES_IRREVOCABLE)) != 0;
  if (may_cancel) push_checkpoint(can_log, CALLERS_STACK, CALL_SITE);
  const bool is_plain =
      (properties & HAS_UNINSTRUMENTED) != 0 && (state.innermost == NULL || !can_log);
  return is_plain ? RUN_UNINSTRUMENTED : RUN_INSTRUMENTED | SAVE_LOCALS;
}

void _ITM_commitTransaction(void) { end_level(); }
void _ITM_commitTransactionEH(UNUSED void* exception) { end_level(); }

_Noreturn void _ITM_abortTransaction(uint32_t reason) {
  if (state.depth == 0 || (reason & ~OUTER_ABORT) != USER_ABORT) {
    fail(CALLER, "_ITM_abortTransaction serves only __transaction_cancel, in a transaction", "");
  }
  const struct checkpoint* target = state.innermost;
  const bool is_outer = (reason & OUTER_ABORT) != 0;
  while (is_outer && target != NULL && target->outer != NULL) target = target->outer;
  if (state.is_best_effort) {
    if (is_outer || target == NULL) cancel_transaction(CANCELLED);
    if (!target->is_instrumented) cancel_transaction(NEEDS_UNDO_LOG);
  }
  if (target == NULL || !target->is_instrumented) {
    fail(CALLER, "__transaction_cancel cannot undo this transaction",
         ": GCC has made no instrumented code for it; move it to a function of its own");
  }

  const struct checkpoint checkpoint = *target;
  undo_log(checkpoint.log_length, checkpoint.stack_pointer);
  while (state.depth >= checkpoint.depth) end_level();
  return_again(&checkpoint, SKIP | RESTORE_LOCALS);
}

void itm_will_write(const void* place, size_t size) {
  if (state.innermost != NULL) log_old_value(place, size, state.innermost->stack_pointer);
}

/// Uninstrumented code is isolated anyway, and its first I/O makes the hardware irrevocable.
void _ITM_changeTransactionMode(UNUSED int mode) { state.is_irrevocable = true; }

static void* freed_on_undo(void* memory) {
  if (state.innermost != NULL) log_action(CALL_ON_UNDO, free, memory);
  return memory;
}

void* _ITM_malloc(size_t size) { return freed_on_undo(malloc(size)); }
void* _ITM_calloc(size_t count, size_t size) { return freed_on_undo(calloc(count, size)); }

void _ITM_free(void* memory) {
  if (state.innermost == NULL) return free(memory);
  log_action(CALL_ON_COMMIT, free, memory);
}

/// The linker script collects GCC's table of functions and their instrumented clones.
extern const struct clone {
  void *function, *instrumented;
} __atomesh_clones[], __atomesh_clones_end[];

static void* find_clone(const void* function) {
  for (const struct clone* clone = __atomesh_clones; clone != __atomesh_clones_end; ++clone) {
    if (clone->function == function) return clone->instrumented;
  }
  return NULL;
}

void* _ITM_getTMCloneSafe(void* function) {
  void* const clone = find_clone(function);
  if (clone == NULL)
    fail(CALLER, "a transaction calls a function that is not transaction_safe", "");
  return clone;
}

void* _ITM_getTMCloneOrIrrevocable(void* function) {
  void* const clone = find_clone(function);
  if (clone == NULL) state.is_irrevocable = true;
  return clone != NULL ? clone : function;
}

// GCC calls none of the rest. They are for programs.

void _ITM_addUserCommitAction(void (*function)(void*), UNUSED uint64_t id, void* argument) {
  log_action(CALL_ON_COMMIT, function, argument);
}

void _ITM_addUserUndoAction(void (*function)(void*), void* argument) {
  if (state.is_best_effort) cancel_transaction(NEEDS_UNDO_LOG);
  log_action(CALL_ON_UNDO, function, argument);
}

int _ITM_inTransaction(void) {
  return state.depth == 0 ? OUTSIDE : state.is_irrevocable ? IRREVOCABLE : RETRYABLE;
}

uint64_t _ITM_getTransactionId(void) {
  if (state.depth == 0) return NO_TRANSACTION_ID;
  if (state.id == 0) state.id = (uint64_t)++self->core->nonces << 32 | self->core->number;
  return state.id;
}

int _ITM_versionCompatible(int version) { return version == ABI_VERSION; }
const char* _ITM_libraryVersion(void) { return "Atomesh, ABI 0.90"; }

_Noreturn void _ITM_error(UNUSED const void* location, UNUSED int code) {
  fail(CALLER, "the program has called _ITM_error", "");
}
