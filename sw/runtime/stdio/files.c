// newlib's system calls, for the terminal and for the host's files. A board has no files.
#include <errno.h>
#include <reent.h>
#include <stdbool.h>
#include <stdint.h>
#include <sys/stat.h>
#include <unistd.h>

#include "common/attributes.h"
#include "platform/context.h"
#include "platform/host.h"
#include "platform/transactions.h"
#include "stdio/descriptors.h"
#include "stdio/terminal.h"

static bool is_terminal(int file) { return file >= STDIN_FILENO && file <= STDERR_FILENO; }

void flush_terminal(void) {
  if (self->unflushed && self->stream_calls == 0) DEVICE(TERMINAL_FLUSH) = self->unflushed = false;
}

static void send_path(const char* path) {
  make_irrevocable();
  while (*path != '\0') DEVICE(HOST_TEXT) = (unsigned char)*path++;
}

int open_host_file(struct _reent* reent, const char* path, unsigned mode) {
  if (is_on_board()) return set_errno(reent, ENOSYS);
  send_path(path);
  DEVICE(HOST_ARGUMENT) = mode;
  return host_result(reent, DEVICE(HOST_OPEN_AS));
}

int _close_r(struct _reent* reent, int file) {
  if (is_terminal(file)) return 0;
  if (!select_file(file)) return set_errno(reent, EBADF);
  DEVICE(HOST_CLOSE) = 0;
  return 0;
}

_ssize_t write_terminal(struct _reent* reent, int file, const void* bytes, size_t count) {
  if (file != STDOUT_FILENO && file != STDERR_FILENO) return set_errno(reent, EBADF);
  make_irrevocable();
  if (is_on_board()) return write_console(file == STDERR_FILENO, bytes, count), (_ssize_t)count;
  volatile uint32_t* const port =
      file == STDOUT_FILENO ? &DEVICE(TERMINAL_OUTPUT) : &DEVICE(TERMINAL_ERROR);
  for (size_t at = 0; at < count; ++at) *port = ((const unsigned char*)bytes)[at];
  self->unflushed = true;
  flush_terminal();
  return (_ssize_t)count;
}

/// For a program that opens no file. optional/file_writes.c has the other version.
WEAK __typeof__(_write_r) _write_r __attribute__((alias("__atomesh_write_terminal")));

static _ssize_t read_line(char* bytes, size_t count) {
  make_irrevocable();
  if (is_on_board()) return (_ssize_t)read_console(bytes, count);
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
  const int file = open_host_file(reent, path, ATOMESH_OPEN_READ);
  if (file >= 0) return _fstat_r(reent, file, status) + _close_r(reent, file);
  if (reent->_errno != EISDIR) return -1;
  *status = (struct stat){.st_mode = S_IFDIR | 0555};
  return 0;
}

int _unlink_r(struct _reent* reent, const char* path) {
  if (is_on_board()) return set_errno(reent, ENOSYS);
  send_path(path);
  return host_result(reent, DEVICE(HOST_REMOVE));
}

int _rename_r(struct _reent* reent, const char* from, const char* to) {
  if (is_on_board()) return set_errno(reent, ENOSYS);
  send_path(from);
  DEVICE(HOST_TEXT) = '\0';
  send_path(to);
  return host_result(reent, DEVICE(HOST_RENAME));
}

static int resize_file(int file, off_t size) {
  if (!select_file(file)) return set_errno(_REENT, is_terminal(file) ? EINVAL : EBADF);
  if (size < 0) return set_errno(_REENT, EINVAL);
  DEVICE(HOST_ARGUMENT) = (uint32_t)size;
  return host_result(_REENT, DEVICE(HOST_RESIZE));
}

int _isatty_r(UNUSED struct _reent* reent, int file) { return is_terminal(file); }
int _getpid_r(UNUSED struct _reent* reent) { return 1; }

// A program may use these names for its own purposes.
WEAK int close(int file) { return _close_r(_REENT, file); }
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

WEAK int read(int file, void* bytes, size_t count) {
  if (select_file(file) && (DEVICE(HOST_FILE) & ATOMESH_OPEN_READ) == 0)
    return set_errno(_REENT, EBADF);
  return _read_r(_REENT, file, bytes, count);
}

WEAK int unlink(const char* path) { return _unlink_r(_REENT, path); }
WEAK int ftruncate(int file, off_t size) { return resize_file(file, size); }

WEAK int truncate(const char* path, off_t size) {
  const int file = open_host_file(_REENT, path, ATOMESH_OPEN_WRITE);
  return file < 0 ? -1 : resize_file(file, size) + _close_r(_REENT, file);
}

/// The host saves the files when the run ends.
WEAK int fsync(int file) {
  return select_file(file) ? 0 : set_errno(_REENT, is_terminal(file) ? EINVAL : EBADF);
}

WEAK int access(const char* path, int rights) {
  struct stat status;
  if (_stat_r(_REENT, path, &status) != 0) return -1;
  if (S_ISDIR(status.st_mode)) return 0;
  if ((rights & X_OK) != 0) return set_errno(_REENT, EACCES);
  if ((rights & W_OK) == 0) return 0;
  const int file = open_host_file(_REENT, path, ATOMESH_OPEN_WRITE);
  return file < 0 ? -1 : _close_r(_REENT, file);
}
