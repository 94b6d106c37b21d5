// What a core of the harness has beyond SPARC V8. The core's model and the C runtime share this
// file.
#pragma once

// NOLINTBEGIN(readability-identifier-naming): these are the names of C.

// Ancillary state registers, for `rd` and `wr`.
enum {
  ATOMESH_ASR_RELEASE = 18,  // write: an address, whose line may leave the read set
  ATOMESH_ASR_SLEEP = 19,    // write: wait for a wake, as a LEON powers down; may end for no reason
  ATOMESH_ASR_PAUSE = 20,    // write: idle for this many cycles, unless in a transaction; likewise
  ATOMESH_ASR_HAS_TM = 21,   // read: 1, unless the system has no transactions
  ATOMESH_ASR_STACK_START = 22,  // read and write: arithmetic must not take %sp below this
  ATOMESH_ASR_STACK_END = 23,    // read and write: nor above this
  ATOMESH_ASR_TRANSACTION = 24,  // write: one of the next enum; read: the nesting depth
  ATOMESH_ASR_TRIES = 25,        // read: the aborts since the last commit
  ATOMESH_ASR_LOG_ADDRESS = 26,  // write
  ATOMESH_ASR_LOG_SIZE = 27,     // write
  ATOMESH_ASR_REGION = 28,       // write: 1 begins a region of interest, and 0 ends it
  ATOMESH_ASR_WAKE = 29,         // write: a core's number; its present or next sleep ends

  // For the report of a hang.
  ATOMESH_ASR_UNSTARTED = 30,  // write: add this to the threads that have not had a core yet
  ATOMESH_ASR_DISPLACED = 31,  // write: how many threads the present one keeps from this core
};

// While a full heap keeps threads from running, ATOMESH_ASR_DISPLACED has this added for each
// thread of the program that has started and not ended.
enum { ATOMESH_HEAP_IS_FULL = 1 << 16 };

// In a transaction that cannot roll back, ATOMESH_ABORT is an error and ATOMESH_TRY_ABORT does
// nothing.
enum { ATOMESH_BEGIN, ATOMESH_BEGIN_OPEN, ATOMESH_END, ATOMESH_ABORT, ATOMESH_TRY_ABORT };

// Two more values for ATOMESH_ASR_TRANSACTION. A best-effort transaction is not retried: its
// rollback continues after its begin, with a status in %g1. ATOMESH_CANCEL rolls back all its
// levels. The bits from ATOMESH_CODE_SHIFT up are copied from the cancel to the status.
enum { ATOMESH_BEGIN_BEST_EFFORT = 5, ATOMESH_CANCEL };
enum { ATOMESH_CODE_SHIFT = 8 };

// The low bits of that status. Those up to ATOMESH_CAUSE_IO are the core port's status codes.
enum {
  ATOMESH_STARTED,
  ATOMESH_CAUSE_CONFLICT,
  ATOMESH_CAUSE_OVERFLOW,
  ATOMESH_CAUSE_CYCLE,
  ATOMESH_CAUSE_CAPACITY,
  ATOMESH_CAUSE_EXPLICIT,
  ATOMESH_CAUSE_SERIAL,
  ATOMESH_CAUSE_IO,
  ATOMESH_CAUSE_NESTED = 16,  // it did not begin: the outermost transaction is not best-effort
  ATOMESH_CAUSE_NO_HARDWARE,  // it did not begin: there are no hardware transactions
};

// A program finds the memory's first byte here, so that no offset from a null pointer reaches it.
enum { ATOMESH_MEMORY = 0x20000000 };

// The registers of the devices, from address 0x80000000. Each core has its own view of them.
enum {
  ATOMESH_TERMINAL_OUTPUT = 0x0000,  // write: a byte for standard output
  ATOMESH_TERMINAL_ERROR = 0x0004,   // write: one for standard error
  ATOMESH_TERMINAL_FLUSH = 0x0008,   // write: show this core's bytes, all in one piece
  ATOMESH_TERMINAL_INPUT = 0x000c,   // read: the next byte of standard input, or -1

  ATOMESH_TIMER_LOW = 0x1000,    // read: the cycle; this also latches its upper word
  ATOMESH_TIMER_HIGH = 0x1004,   // read: that word
  ATOMESH_TIMER_HERTZ = 0x1008,  // read: the cycles that count as a second

  ATOMESH_HOST_TEXT = 0x2000,      // write: the next byte of a path, a message or data
  ATOMESH_HOST_OPEN = 0x2004,      // read: opens that path; a number from 3, or minus an errno
  ATOMESH_HOST_FILE = 0x2008,      // write: selects a file; read: its mode, or 0 if not open
  ATOMESH_HOST_SIZE = 0x200c,      // read
  ATOMESH_HOST_POSITION = 0x2010,  // read and write
  ATOMESH_HOST_BYTE = 0x2014,      // read: the next byte
  ATOMESH_HOST_WORD = 0x2018,      // read: the next four
  ATOMESH_HOST_CLOSE = 0x201c,     // write
  ATOMESH_HOST_EXIT = 0x2020,      // write: ends the program with this status
  ATOMESH_HOST_FAIL = 0x2024,  // write: ends it with that message, about the code at this address

  // Each of these reads uses up the text, and gives minus an errno if it fails.
  ATOMESH_HOST_TEXT_WORD = 0x2028,  // write: the next four bytes of the text
  ATOMESH_HOST_ARGUMENT = 0x202c,   // write
  ATOMESH_HOST_OPEN_AS = 0x2030,    // read: as ATOMESH_HOST_OPEN, with the argument as the mode
  ATOMESH_HOST_WRITE = 0x2034,      // read: writes the text, of up to 64K, to the selected file
  ATOMESH_HOST_RESIZE = 0x2038,     // read: makes the argument that file's size
  ATOMESH_HOST_REMOVE = 0x203c,     // read: removes that path
  ATOMESH_HOST_RENAME = 0x2040,     // read: the text is the old path, a zero, and the new path

  ATOMESH_END_OF_DEVICES = 0x3000,
};

// The flags of a file's mode.
enum {
  ATOMESH_OPEN_READ = 1,
  ATOMESH_OPEN_WRITE = 2,
  ATOMESH_OPEN_APPEND = 4,
  ATOMESH_OPEN_CREATE = 8,
  ATOMESH_OPEN_TRUNCATE = 16,
  ATOMESH_OPEN_NEW = 32,      // with CREATE: the file must not exist
  ATOMESH_OPEN_UNNAMED = 64,  // a temporary file, whatever the path
};

// Each core starts at the entry point in supervisor mode, with its number in %o0, the end of its
// stack in %sp, and in %o1 the address of these words.
enum {
  ATOMESH_BOOT_CORES,
  ATOMESH_BOOT_HEAP,
  ATOMESH_BOOT_STACKS,  // where the heap ends
  ATOMESH_BOOT_STACK_SIZE,
  ATOMESH_BOOT_ARGC,
  ATOMESH_BOOT_ARGV,  // its pointers start here
};

// NOLINTEND(readability-identifier-naming)
