// From a core's first C function to main(), and from a program's end to the host.
#include <atomesh/tm.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "common/attributes.h"
#include "heap/heap.h"
#include "platform/context.h"
#include "platform/host.h"
#include "threads/scheduler.h"
#include "threads/thread.h"

const uint32_t* boot CACHE_ALIGNED;

typedef void (*procedure)(void);
extern procedure __atomesh_constructors[], __atomesh_destructors[];

int main(int argc, char** argv, char** environment);

static void* run_main(UNUSED void* argument) {
  for (procedure* at = __atomesh_constructors; at != __atomesh_destructors; ++at) (*at)();
  exit(main((int)boot[ATOMESH_BOOT_ARGC], (char**)&boot[ATOMESH_BOOT_ARGV], environ));
}

_Noreturn void __atomesh_start(unsigned number, const uint32_t* words) {
  // So that a core costs nothing until it is first needed.
  if (number != 0) sleep_core();
  struct core core = {.number = number};
  if (number != 0) serve_threads(&core);
  boot = words;
  heap_init();
  run_main_thread(&core, run_main);
}

void _exit(int status) {
  if (is_on_board()) exit_on_board(status);
  for (;;) DEVICE(HOST_EXIT) = (uint32_t)status;
}

void fail(const void* caller, const char* first, const char* second) {
  if (is_on_board()) fail_on_board(caller, first, second);
  while (*first != '\0') DEVICE(HOST_TEXT) = (unsigned char)*first++;
  while (*second != '\0') DEVICE(HOST_TEXT) = (unsigned char)*second++;
  for (;;) DEVICE(HOST_FAIL) = (uint32_t)caller;
}

void __assert_func(const char* file, int line, UNUSED const char* function, const char* condition) {
  char place[128];
  snprintf(place, sizeof place, "%s:%d: an assertion failed: ", file, line);
  fail(CALLER, place, condition);
}

unsigned atomesh_cores(void) { return boot[ATOMESH_BOOT_CORES]; }
unsigned atomesh_core(void) { return self->core->number; }
