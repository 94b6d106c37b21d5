// What newlib's system calls on files share. files.c defines the functions.
#pragma once

#include <reent.h>
#include <stdbool.h>
#include <stdint.h>
#include <unistd.h>

#include "platform/host.h"
#include "platform/transactions.h"

#define open_host_file __atomesh_open_host_file
#define write_terminal __atomesh_write_terminal

static inline int set_errno(struct _reent* reent, int error) {
  reent->_errno = error;
  return -1;
}

/// The result of a call on the host's files, from the device's register.
static inline int host_result(struct _reent* reent, uint32_t word) {
  return (int)word < 0 ? set_errno(reent, -(int)word) : (int)word;
}

/// Selects the file for this core's next device accesses. False if it is not open.
static inline bool select_file(int file) {
  if (is_on_board()) return false;
  make_irrevocable();
  DEVICE(HOST_FILE) = (uint32_t)file;
  return DEVICE(HOST_FILE) != 0;
}

/// `mode` has <atomesh/machine.h>'s ATOMESH_OPEN_ flags.
int open_host_file(struct _reent* reent, const char* path, unsigned mode);

_ssize_t write_terminal(struct _reent* reent, int file, const void* bytes, size_t count);
