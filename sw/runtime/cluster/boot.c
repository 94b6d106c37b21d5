// From entry.S to main.c: core 0 prepares the memory, and releases the other cores.
#include <atomesh/cluster.h>
#include <stdint.h>
#include <string.h>

#include "platform/cpu.h"
#include "platform/host.h"

extern char __atomesh_zeros[], __atomesh_zeros_end[];

void _start(void);
_Noreturn void __atomesh_start(unsigned number, const uint32_t* words);

_Noreturn void __atomesh_boot_core(unsigned number, const uint32_t* words) {
  if (number == 0) {
    if (is_on_board()) memset(__atomesh_zeros, 0, (size_t)(__atomesh_zeros_end - __atomesh_zeros));
    DEVICE(CLUSTER_RELEASE) = (uintptr_t)_start;
  }
  __atomesh_start(number, words);
}
