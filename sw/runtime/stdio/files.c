// newlib's system calls, for the terminal and for the host's files. Files are read-only.
#include <atomesh/tm.h>
#include <errno.h>
#include <fcntl.h>
#include <reent.h>
#include <stdbool.h>
#include <stdint.h>
#include <sys/stat.h>
#include <unistd.h>

#include "common/attributes.h"
#include "platform/context.h"
#include "platform/host.h"
#include "platform/transactions.h"
#include "stdio/terminal.h"

static int set_errno(struct _reent* reent, int error) {
  reent->_errno = error;
  return -1;
}

/// Selects the file for this core's next device accesses. False if it is not open.
static bool select_file(int file) {
  make_irrevocable();
  DEVICE(HOST_FILE) = (uint32_t)file;
  return DEVICE(HOST_FILE) != 0;
}

static bool is_terminal(int file) { return file >= STDIN_FILENO && file <= STDERR_FILENO; }

void flush_terminal(void) {
  if (self->unflushed && self->stream_calls == 0) DEVICE(TERMINAL_FLUSH) = self->unflushed = false;
}

int _open_r(struct _reent* reent, const char* path, int flags, UNUSED int mode) {
  if ((flags & O_ACCMODE) != O_RDONLY) return set_errno(reent, EROFS);
  make_irrevocable();
  while (*path != '\0') DEVICE(HOST_TEXT) = (unsigned char)*path++;
  const int file = (int)DEVICE(HOST_OPEN);
  return file < 0 ? set_errno(reent, -file) : file;
}

int _close_r(struct _reent* reent, int file) {
  if (is_terminal(file)) return 0;
  if (!select_file(file)) return set_errno(reent, EBADF);
  DEVICE(HOST_CLOSE) = 0;
  return 0;
}

_ssize_t _write_r(struct _reent* reent, int file, const void* bytes, size_t count) {
  if (file != STDOUT_FILENO && file != STDERR_FILENO) return set_errno(reent, EBADF);
  make_irrevocable();
  volatile uint32_t* const port =
      file == STDOUT_FILENO ? &DEVICE(TERMINAL_OUTPUT) : &DEVICE(TERMINAL_ERROR);
  for (size_t at = 0; at < count; ++at) *port = ((const unsigned char*)bytes)[at];
  self->unflushed = true;
  flush_terminal();
  return (_ssize_t)count;
}

static _ssize_t read_line(char* bytes, size_t count) {
  make_irrevocable();
  size_t done = 0;
  for (int byte = 0; done < count && byte != '\n' && (byte = (int)DEVICE(TERMINAL_INPUT)) >= 0;) {
    bytes[done++] = (char)byte;
  }
  return (_ssize_t)done;
}

_ssize_t _read_r(struct _reent* reent, int file, void* bytes, size_t count) {
  if (file == STDIN_FILENO) return read_line(bytes, count);
  if (!select_file(file)) return set_errno(reent, EBADF);
  const uint32_t size = DEVICE(HOST_SIZE);
  const uint32_t position = DEVICE(HOST_POSITION);
  if (position >= size) return 0;
  if (count > size - position) count = size - position;
  for (char *at = bytes, *end = at + count; at != end;) {
    if ((uintptr_t)at % 4 == 0 && end - at >= 4) {
      *(uint32_t*)at = DEVICE(HOST_WORD);
      at += 4;
    } else {
      *at++ = (char)DEVICE(HOST_BYTE);
    }
  }
  return (_ssize_t)count;
}

_off_t _lseek_r(struct _reent* reent, int file, _off_t offset, int whence) {
  if (!select_file(file)) return set_errno(reent, is_terminal(file) ? ESPIPE : EBADF);
  if (whence == SEEK_CUR) offset += (_off_t)DEVICE(HOST_POSITION);
  if (whence == SEEK_END) offset += (_off_t)DEVICE(HOST_SIZE);
  if (offset < 0) return set_errno(reent, EINVAL);
  DEVICE(HOST_POSITION) = (uint32_t)offset;
  return offset;
}

int _fstat_r(struct _reent* reent, int file, struct stat* status) {
  *status = (struct stat){.st_mode = S_IFCHR};
  if (is_terminal(file)) return 0;
  if (!select_file(file)) return set_errno(reent, EBADF);
  *status = (struct stat){.st_mode = S_IFREG | 0444, .st_size = (off_t)DEVICE(HOST_SIZE)};
  return 0;
}

int _stat_r(struct _reent* reent, const char* path, struct stat* status) {
  const int file = _open_r(reent, path, O_RDONLY, 0);
  return file < 0 ? -1 : _fstat_r(reent, file, status) + _close_r(reent, file);
}

int _isatty_r(UNUSED struct _reent* reent, int file) { return is_terminal(file); }
int _unlink_r(struct _reent* reent, UNUSED const char* path) { return set_errno(reent, EROFS); }
int _getpid_r(UNUSED struct _reent* reent) { return 1; }

// A program may use these names for its own purposes.
WEAK int open(const char* path, int flags, ...) { return _open_r(_REENT, path, flags, 0); }
WEAK int close(int file) { return _close_r(_REENT, file); }
WEAK int read(int file, void* bytes, size_t count) { return _read_r(_REENT, file, bytes, count); }
WEAK off_t lseek(int file, off_t offset, int whence) {
  return _lseek_r(_REENT, file, offset, whence);
}
WEAK int fstat(int file, struct stat* status) { return _fstat_r(_REENT, file, status); }
WEAK int stat(const char* path, struct stat* status) { return _stat_r(_REENT, path, status); }
WEAK int isatty(int file) { return is_terminal(file); }
WEAK pid_t getpid(void) { return 1; }

WEAK int write(int file, const void* bytes, size_t count) {
  return _write_r(_REENT, file, bytes, count);
}

WEAK long sysconf(int name) {
  if (name == _SC_NPROCESSORS_ONLN || name == _SC_NPROCESSORS_CONF) return (long)atomesh_cores();
  return name == _SC_PAGESIZE ? 4096 : set_errno(_REENT, EINVAL);
}
