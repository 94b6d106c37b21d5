// Output to the terminal, which collects a thread's bytes and shows them in one piece.
#pragma once

#define flush_terminal __atomesh_flush_terminal

/// Shows what this thread has printed, unless a call on stdout or stderr is still in progress.
void flush_terminal(void);
