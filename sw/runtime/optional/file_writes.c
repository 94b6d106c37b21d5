// Opening files, and the _write_r() that can write to them.
#include <errno.h>
#include <fcntl.h>
#include <stdint.h>
#include <stdio.h>
#include <unistd.h>

#include "common/attributes.h"
#include "stdio/descriptors.h"

int __wrap__open_r(struct _reent* reent, const char* path, int flags, UNUSED int permissions) {
  const int access = flags & O_ACCMODE;
  return open_host_file(
      reent, path,
      (access != O_WRONLY ? ATOMESH_OPEN_READ : 0) | (access != O_RDONLY ? ATOMESH_OPEN_WRITE : 0) |
          (access != O_RDONLY && flags & O_APPEND ? ATOMESH_OPEN_APPEND : 0) |
          (flags & O_CREAT ? ATOMESH_OPEN_CREATE : 0) |
          (flags & O_TRUNC ? ATOMESH_OPEN_TRUNCATE : 0) | (flags & O_EXCL ? ATOMESH_OPEN_NEW : 0));
}

static void send_data(const char* at, const char* end) {
  while (at != end) {
    if ((uintptr_t)at % 4 == 0 && end - at >= 4) {
      DEVICE(HOST_TEXT_WORD) = *(const uint32_t*)at;
      at += 4;
    } else {
      DEVICE(HOST_TEXT) = (unsigned char)*at++;
    }
  }
}

_ssize_t _write_r(struct _reent* reent, int file, const void* bytes, size_t count) {
  enum { MOST_AT_ONCE = 1 << 16 };
  if (file <= STDERR_FILENO) return write_terminal(reent, file, bytes, count);
  if (!select_file(file)) return set_errno(reent, EBADF);
  size_t done = 0;
  do {
    const size_t part = count - done < MOST_AT_ONCE ? count - done : MOST_AT_ONCE;
    send_data((const char*)bytes + done, (const char*)bytes + done + part);
    if (host_result(reent, DEVICE(HOST_WRITE)) < 0) return done > 0 ? (_ssize_t)done : -1;
    done += part;
  } while (done < count);
  return (_ssize_t)count;
}

/// stdout and stderr have no buffer, wherever they lead. streams.c says why.
FILE* __real_freopen(const char*, const char*, FILE*);
int __real_setvbuf(FILE*, char*, int, size_t);
FILE* __wrap_freopen(const char* path, const char* mode, FILE* file) {
  FILE* const result = __real_freopen(path, mode, file);
  if (result == &__sf[STDOUT_FILENO] || result == &__sf[STDERR_FILENO])
    __real_setvbuf(result, NULL, _IONBF, 0);
  return result;
}

// A program may use these names for its own purposes.
WEAK int open(const char* path, int flags, ...) { return __wrap__open_r(_REENT, path, flags, 0); }

WEAK int creat(const char* path, UNUSED mode_t permissions) {
  return __wrap__open_r(_REENT, path, O_WRONLY | O_CREAT | O_TRUNC, 0);
}

/// newlib's would be in /tmp.
WEAK FILE* tmpfile(void) {
  const int file =
      open_host_file(_REENT, "", ATOMESH_OPEN_READ | ATOMESH_OPEN_WRITE | ATOMESH_OPEN_UNNAMED);
  return _fdopen_r(_REENT, file, "w+");
}
