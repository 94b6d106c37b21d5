// `--sync lock`: every transaction holds one test-and-test-and-set lock.
#include "runtime.h"

static struct { volatile int held ALONE_IN_LINE; } transaction_lock;

void __atomesh_lock_begin(void) {
  if (self->core->depth == 0) take_lock(&transaction_lock.held, CALLER, "begin_transaction");
  ++self->core->depth;
}

void __atomesh_lock_end(void) {
  if (self->core->depth == 0) fail(CALLER, "end_transaction is outside a transaction", "");
  if (--self->core->depth == 0) drop_lock(&transaction_lock.held);
}

void __atomesh_lock_abort(void) {
  fail(CALLER, "abort_transaction cannot roll back under a lock", "; build with --sync tm or stm");
}
