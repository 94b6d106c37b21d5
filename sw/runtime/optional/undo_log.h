// A thread's log of old values and deferred calls, for rollbacks that software performs.
#pragma once

#include <stddef.h>

#define log_length __atomesh_log_length
#define log_old_value __atomesh_log_old_value
#define log_action __atomesh_log_action
#define undo_log __atomesh_undo_log
#define commit_log __atomesh_commit_log

enum entry_kind { OLD_VALUE, CALL_ON_UNDO, CALL_ON_COMMIT };

/// In entries.
extern __thread size_t log_length;

/// A rollback discards the stack below `stack_pointer`, so a place there is not logged.
void log_old_value(const volatile void* place, size_t size, const void* stack_pointer);
void log_action(enum entry_kind when, void (*function)(void*), void* argument);

/// Undoes and removes the entries after the first `length`, the newest first. It leaves the stack
/// below `stack_pointer` alone.
void undo_log(size_t length, const void* stack_pointer);

/// Empties the log, and then makes its calls on commit, the oldest first.
void commit_log(void);
