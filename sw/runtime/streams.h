// What streams.c, stream_locks.c and files.c share.
#pragma once

#include <stdio.h>
#include <sys/lock.h>

#include "runtime.h"

#define flush_terminal __atomesh_flush_terminal

/// newlib's name for a stream's lock.
struct __lock {
  volatile int held ALONE_IN_LINE;
  struct context* volatile owner;
  unsigned depth;
  bool is_transaction;  // The owner began one to take it.

  // The queue of those that want it.
  volatile unsigned next_ticket;
  volatile unsigned served;

  volatile int is_open;  // Or else the stream is there for the next fopen().

  // What a transaction reads before it prints, apart from what every call writes.
  volatile int flocks ALONE_IN_LINE;  // The owner's calls of flockfile() that are in force.
  bool is_terminal;                   // It is stdout's or stderr's.
};

/// Shows what this thread has printed, unless that is only a part of one call's text.
void flush_terminal(void);
