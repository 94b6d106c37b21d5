// What a program finds on the cluster of RISC-V CPUs, beside what machine.h describes. The loaders
// and the C runtime share this file.
#pragma once

// NOLINTBEGIN(readability-identifier-naming): these are the names of C.

enum { ATOMESH_CLUSTER_MAX_CORES = 64 };

// A loader leaves these words at ATOMESH_MEMORY. Only core 0 starts, at the entry point.
enum {
  ATOMESH_LOADER_BOOT,     // the address of machine.h's ATOMESH_BOOT_ words
  ATOMESH_LOADER_CONSOLE,  // the address of LiteX's UART; or 0, for machine.h's terminal and host
  ATOMESH_LOADER_HAS_TM,   // 1, unless the system has no transactions
};

// The cluster's registers, from address 0x80000000.
enum {
  ATOMESH_CLUSTER_RELEASE = 0x3000,   // write: every CPU's reset vector; starts the other CPUs
  ATOMESH_CLUSTER_COUNTING = 0x3004,  // write: 0 holds all counters, and 1 runs them
  ATOMESH_CLUSTER_FLUSH = 0x3008,     // write: code has changed
  ATOMESH_CLUSTER_RESTART = 0x300c,   // write: resets the cluster, so that the BIOS boots again
  ATOMESH_CLUSTER_COUNTERS = 0x4000,  // read: each core's counts, of 64 bits, the low word first
};
enum { ATOMESH_COUNTS = 32 };  // of one core

// A program's bytes on the serial line are its standard output, until ATOMESH_ESCAPE and one of
// these. Numbers are little-endian.
enum {
  ATOMESH_ESCAPE = 0xff,       // twice, it stands for itself
  ATOMESH_SEND_OUTPUT = 'o',   // standard output follows
  ATOMESH_SEND_ERROR = 'e',    // standard error follows
  ATOMESH_SEND_INPUT = 'i',    // the reply is a count of bytes, 0 at the end, and those bytes
  ATOMESH_SEND_FAILURE = 'f',  // the code's address, and a message that ends with a zero
  ATOMESH_SEND_EXIT = 'x',  // the status; then of each core, its counts and its adapter's `resets`
};
enum { ATOMESH_MAX_INPUT = 15 };  // in one reply

// NOLINTEND(readability-identifier-naming)
