// Changes files as its arguments say, and prints each result: `w PATH` writes, `a PATH` appends,
// `d PATH` deletes and `m FROM TO` moves. `t PATH` writes from transactions that conflict.
#include <atomesh/tm.h>
#include <errno.h>
#include <stdbool.h>
#include <stdio.h>

#include "library/team.h"

static FILE* shared_file;
static unsigned counter;

static void write_in_transactions(unsigned thread) {
  for (int step = 0; step < 4; ++step) {
    begin_transaction();
    const unsigned number = TM_READ(counter);
    TM_WRITE(counter, number + 1);
    fprintf(shared_file, "%x", number);
    if (thread % 2 == 0) fflush(shared_file);
    end_transaction();
  }
}

/// It leaves the stream for exit() to flush.
static bool write_to(const char* path, const char* mode) {
  FILE* const file = fopen(path, mode);
  return file != NULL && fputs("new\n", file) >= 0;
}

int main(int argc, char** argv) {
  for (int at = 1; at + 1 < argc; at += 2) {
    const char* const path = argv[at + 1];
    bool is_done = true;
    switch (argv[at][0]) {
      case 'd': is_done = remove(path) == 0; break;
      case 'm': is_done = rename(path, argv[++at + 1]) == 0; break;
      case 't': shared_file = fopen(path, "w"), together(4, write_in_transactions); break;
      default: is_done = write_to(path, argv[at]);
    }
    puts(is_done ? "done" : strerror(errno));
  }
}
