// A transaction that is serial because an earlier attempt printed. With an argument, it aborts
// after printing.
#include <assert.h>
#include <atomesh/tm.h>
#include <stdio.h>

static volatile int before, after;

int main(int argc, char** argv) {
  (void)argv;
  begin_transaction();
  ++before;
  if (transaction_tries() == 1) abort_transaction();
  printf("attempt %u\n", transaction_tries());
  ++after;
  if (argc > 1) abort_transaction();
  end_transaction();
  assert(before == 1 && after == 1);
}
