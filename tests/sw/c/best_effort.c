// Best-effort transactions: each way in which try_transaction() returns.
#include <atomesh/tm.h>

#include "library/team.h"

static volatile int value CACHE_ALIGNED;
static volatile int flag CACHE_ALIGNED;
static volatile int lock CACHE_ALIGNED;

static void cancelling(void) {
  volatile int local = 1;
  const unsigned status = try_transaction();
  if (status == ATOMESH_STARTED) {
    value = local = 2;
    if (atomesh_transaction_depth() == 1) cancel_transaction(0xabcd);
  }
  assert(ATOMESH_CAUSE(status) == ATOMESH_CAUSE_EXPLICIT && ATOMESH_CODE(status) == 0xabcd);
  assert(value == 0 && local == 1 && atomesh_transaction_depth() == 0);

  const unsigned aborted = try_transaction();
  if (aborted == ATOMESH_STARTED) abort_transaction();
  assert(aborted == ATOMESH_CAUSE_EXPLICIT);

  begin_transaction();
  value = transaction_tries();
  end_transaction();
  assert(value == 0);
}

/// The hardware would run each attempt after the first in serial mode, where it could print.
static void printing(void) {
  for (int attempt = 0; attempt < 3; ++attempt) {
    const unsigned status = try_transaction();
    if (status == ATOMESH_STARTED) {
      puts("from a best-effort transaction");
      end_transaction();
    }
    assert(status == ATOMESH_CAUSE_IO);
  }
  assert(try_transaction() == ATOMESH_STARTED);
  end_transaction();
}

static void nesting(void) {
  const unsigned outer = try_transaction();
  if (outer == ATOMESH_STARTED) {
    value = 1;
    if (try_transaction() == ATOMESH_STARTED) end_transaction();
    begin_transaction();
    if (try_transaction() == ATOMESH_STARTED) cancel_transaction(atomesh_transaction_depth());
    cancel_transaction(0);
  }
  assert(ATOMESH_CODE(outer) == 3 && value == 0);

  begin_transaction();
  const unsigned inner = try_transaction();
  end_transaction();
  assert(inner == ATOMESH_CAUSE_NESTED);
}

/// Prints the level at which an abort of the child arrives.
static void child(void) {
  if (try_transaction() != ATOMESH_STARTED) {
    puts("parent");
    return;
  }
  if (try_transaction() == ATOMESH_STARTED) abort_transaction();
  end_transaction();
  puts("child");
}

/// Core 0 waits in a transaction for a store that core 1 makes only after a store of core 0's.
static void wait_in_a_transaction(unsigned number) {
  if (number == 1) {
    while (value == 0) continue;
    flag = 1;
    return;
  }
  if (try_transaction() == ATOMESH_STARTED) {
    value = 1;
    while (flag == 0) continue;
    end_transaction();
  }
  value = 1;
}
static void waiting(void) {
  const unsigned status = try_transaction();
  while (status == ATOMESH_STARTED && flag == 0) continue;
  assert(status == ATOMESH_CAUSE_CONFLICT);
  together(2, wait_in_a_transaction);
}

static void add_with_a_fallback(unsigned number) {
  for (int step = 0; step < 20; ++step) {
    if (try_transaction() == ATOMESH_STARTED) {
      if (lock) cancel_transaction(1);
      ++value;
      end_transaction();
    } else {
      while (lock || __sync_lock_test_and_set(&lock, 1)) continue;
      const int old = value;
      delay(number);
      value = old + 1;
      __sync_lock_release(&lock);
    }
  }
}
static void fallback(void) {
  together(4, add_with_a_fallback);
  assert(value == 80);
}

static void all(void) {
  cancelling();
  printing();
  nesting();
  fallback();
  value = 0;
  waiting();
}

static void too_large(void) {
  static char log[256] CACHE_ALIGNED;
  static volatile char data[2048] CACHE_ALIGNED;
  store_log_address(log);
  store_log_size(sizeof log);
  for (int attempt = 0; attempt < 3; ++attempt) {
    const unsigned status = try_transaction();
    if (status == ATOMESH_STARTED) {
      for (size_t at = 0; at < sizeof data; at += 64) data[at] = 1;
      end_transaction();
    }
    assert(status == ATOMESH_CAUSE_CAPACITY && data[0] == 0);
  }
}

/// Moving to the RTL and back is no abort that the program sees.
static void region(void) {
  assert(try_transaction() == ATOMESH_STARTED);
  atomesh_roi_begin();
  ++value;
  end_transaction();
  atomesh_roi_end();
  assert(value == 1);
}

static void stray_cancel(void) {
  begin_transaction();
  cancel_transaction(1);
}

int main(int argc, char** argv) {
  assert(argc == 2);
  CHOICE(all);
  CHOICE(child);
  CHOICE(fallback);
  CHOICE(too_large);
  CHOICE(region);
  CHOICE(stray_cancel);
  return 1;
}
