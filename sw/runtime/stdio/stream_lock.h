// A stream's lock, which newlib leaves to the system to define.
#pragma once

#include <stdbool.h>
#include <sys/lock.h>

#include "common/attributes.h"
#include "platform/context.h"

struct __lock {
  volatile int held CACHE_ALIGNED;
  struct context* volatile owner;
  unsigned depth;
  bool is_transaction;  // The owner began a transaction to take the lock.

  // A ticket queue of the threads that want the lock.
  volatile unsigned next_ticket;
  volatile unsigned served;

  volatile int is_open;  // If not, the next fopen() may reuse the stream.

  // A transaction reads these before it prints, so they avoid the line that every call writes.
  volatile int flocks CACHE_ALIGNED;  // The owner's calls of flockfile() that are in force.
  bool is_terminal;                   // The stream is stdout or stderr.
};
