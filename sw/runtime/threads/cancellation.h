// Cancellation points. They cost a program nothing unless it calls pthread_cancel().
#pragma once

#include <stdbool.h>
#include <stddef.h>

#include "common/attributes.h"

#define is_cancelled __atomesh_is_cancelled
#define await_change_or_cancel __atomesh_await_change_or_cancel

/// Whether optional/cancel.c is linked. No event wakes a cancelled thread, so a wait at a
/// cancellation point must then poll.
static inline bool has_cancellation(void) {
  extern WEAK const char __atomesh_has_cancellation[];
  return __atomesh_has_cancellation != NULL;
}

/// Whether pthread_testcancel() would end this thread.
bool is_cancelled(void);

/// As await_change(), but it also returns once is_cancelled().
void await_change_or_cancel(const volatile void* word, int value, const void* caller,
                            const char* what);
