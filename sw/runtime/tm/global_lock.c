// `--sync lock`: every transaction holds one test-and-test-and-set lock.
#include "common/attributes.h"
#include "common/spin_lock.h"
#include "platform/context.h"
#include "platform/host.h"
#include "threads/wait.h"

static struct { volatile int held CACHE_ALIGNED; } transaction_lock;

void __atomesh_lock_begin(void) {
  if (self->core->depth == 0) acquire_lock(&transaction_lock.held, CALLER, "begin_transaction");
  ++self->core->depth;
}

void __atomesh_lock_end(void) {
  if (self->core->depth == 0) fail(CALLER, "end_transaction is outside a transaction", "");
  if (--self->core->depth == 0) release_lock(&transaction_lock.held);
}

void __atomesh_lock_abort(void) {
  fail(CALLER, "abort_transaction cannot roll back under a lock", "; build with --sync tm or stm");
}
