// The process's streams. Opening and closing one takes no lock.
//
// stdout and stderr never have a buffer, so writing to them changes nothing in their FILE. Output
// keeps its order, and a transaction may print while another core is stopped in the middle of a
// call.
#include "stdio/streams.h"

#include <errno.h>
#include <stdbool.h>
#include <stdio.h>
#include <unistd.h>

#include "common/attributes.h"
#include "common/spin_lock.h"
#include "heap/heap.h"
#include "platform/transactions.h"
#include "stdio/stream_lock.h"

// newlib's, for a stream on a file descriptor.
int __sread(struct _reent*, void*, char*, int);
int __swrite(struct _reent*, void*, const char*, int);
_fpos_t __sseek(struct _reent*, void*, _fpos_t, int);
int __sclose(struct _reent*, void*);

static struct __lock standard_locks[3] = {
    [STDOUT_FILENO].is_terminal = true, [STDERR_FILENO].is_terminal = true};

#define STANDARD_STREAM(number, ...)            \
  [number] = {._file = number,                  \
              ._cookie = &__sf[number],         \
              ._lock = &standard_locks[number], \
              ._read = __sread,                 \
              ._write = __swrite,               \
              ._seek = __sseek,                 \
              ._close = __sclose,               \
              __VA_ARGS__}
#define OUTPUT_STREAM(number)                                                 \
  STANDARD_STREAM(number, ._flags = __SWR | __SNBF, ._p = __sf[number]._nbuf, \
                  ._bf = {__sf[number]._nbuf, 1})

FILE __sf[3] CACHE_ALIGNED = {STANDARD_STREAM(STDIN_FILENO, ._flags = __SRD),
                              OUTPUT_STREAM(STDOUT_FILENO), OUTPUT_STREAM(STDERR_FILENO)};

void streams_init(void) {
  _GLOBAL_REENT->__sglue = (struct _glue){._niobs = 3, ._iobs = __sf};
  _GLOBAL_REENT->__sdidinit = true;
}

// What newlib calls around its own table of streams.
void __sinit(UNUSED struct _reent* reent) {}
void __sfp_lock_acquire(void) {}
void __sfp_lock_release(void) {}

/// Any other stream. It stays in the list for ever, so that walking the list is always safe.
struct stream {
  struct _glue link;
  FILE file;
  struct __lock lock;
};

static struct stream* claim_stream(void) {
  struct _glue** const list = &_GLOBAL_REENT->__sglue._next;
  for (struct _glue* link = *list; link != NULL; link = link->_next) {
    if (try_lock(&((struct stream*)link)->lock.is_open)) return (struct stream*)link;
  }
  struct stream* const stream = heap_alloc(sizeof *stream, LINE_BYTES);
  if (stream == NULL) return NULL;
  *stream = (struct stream){.link = {._niobs = 1, ._iobs = &stream->file}, .lock.is_open = true};
  do stream->link._next = *list;
  while (!__sync_bool_compare_and_swap(list, stream->link._next, &stream->link));
  return stream;
}

/// The first step of fopen() and its relatives, which then set the real flags.
FILE* __sfp(struct _reent* reent) {
  make_irrevocable();
  leave_open_level();
  struct stream* const stream = claim_stream();
  if (stream == NULL) {
    reent->_errno = ENOMEM;
    return NULL;
  }
  stream->file = (FILE){._flags = 1, ._file = -1, ._lock = &stream->lock};
  return &stream->file;
}

/// The last step of fclose().
void __retarget_lock_close_recursive(_LOCK_T lock) { release_lock(&lock->is_open); }

static int flush_if_written(struct _reent* reent, FILE* file) {
  return (file->_flags & __SWR) != 0 && file->_p != file->_bf._base ? _fflush_r(reent, file) : 0;
}

/// Other threads may hold streams, so this locks only those that have unwritten data.
static int flush_all(void) {
  int result = 0;
  for (struct _glue* link = _GLOBAL_REENT->__sglue._next; link != NULL; link = link->_next) {
    result |= flush_if_written(_REENT, link->_iobs);
  }
  return result;
}

/// At exit().
void _cleanup_r(UNUSED struct _reent* reent) { flush_all(); }

int __wrap_fflush(FILE* file) { return file != NULL ? _fflush_r(_REENT, file) : flush_all(); }

static bool is_terminal(const FILE* file) {
  return file == &__sf[STDOUT_FILENO] || file == &__sf[STDERR_FILENO];
}

int __real_setvbuf(FILE*, char*, int, size_t);
int __wrap_setvbuf(FILE* file, char* buffer, int mode, size_t size) {
  if (!is_terminal(file)) return __real_setvbuf(file, buffer, mode, size);
  return mode == _IOFBF || mode == _IOLBF || mode == _IONBF ? 0 : EOF;
}

/// The last step of putc(). newlib's version passes the byte through the FILE, even without a
/// buffer.
int __real___swbuf_r(struct _reent*, int, FILE*);
int __wrap___swbuf_r(struct _reent* reent, int character, FILE* file) {
  if (!is_terminal(file)) return __real___swbuf_r(reent, character, file);
  const unsigned char byte = (unsigned char)character;
  file->_w = 0;
  return _fwrite_unlocked_r(reent, &byte, 1, 1, file) == 1 ? byte : EOF;
}
