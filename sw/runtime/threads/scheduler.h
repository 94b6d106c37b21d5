// Assigns threads to cores. Every wait outside a transaction goes through the scheduler, so that
// other threads of the same core may run meanwhile.
#pragma once

#include <stdbool.h>
#include <stddef.h>

#include "common/attributes.h"
#include "platform/context.h"
#include "threads/thread.h"

#define run_queue __atomesh_run_queue
#define serve_threads __atomesh_serve_threads
#define reserve_stack __atomesh_reserve_stack
#define schedule __atomesh_schedule
#define schedule_on __atomesh_schedule_on
#define core_of __atomesh_core_of
#define yield_idle_core __atomesh_yield_idle_core
#define yield_while __atomesh_yield_while
#define yield_core __atomesh_yield_core
#define await_thread __atomesh_await_thread
#define run_queued_while __atomesh_run_queued_while

/// The threads that have no core yet.
extern struct run_queue { struct thread* volatile first CACHE_ALIGNED; } run_queue;

/// The main loop of every core but core 0.
_Noreturn void serve_threads(struct core* core);

/// Allocates the stack from the heap if a core's own would be too small. False if there is no room.
bool reserve_stack(struct thread* thread);
void schedule(struct thread* thread);
/// False if the core is not free. It must not be core 0, which has the main thread.
bool schedule_on(struct thread* thread, unsigned core);
/// -1 for another thread that has no core to itself, or has ended.
int core_of(const struct thread* thread);

/// Runs the core's other threads while `*word` is `value`. It starts a queued thread at once if
/// `is_idle`, and otherwise only when all cores are blocked.
void yield_while(const volatile int* word, int value, bool is_idle);

/// Inline, so that the report of a hang names the function that waits.
static inline void wait_while(const volatile int* word, int value) {
  const bool shares_core = self->core->parked > 0;
  while (__atomic_load_n(word, __ATOMIC_ACQUIRE) == value) {
    if (shares_core || run_queue.first != NULL) return yield_while(word, value, /*is_idle=*/false);
  }
}

/// For each iteration of a polling loop, such as a wait with a timeout.
void yield_core(void);
/// The same, but it starts a queued thread at once.
void yield_idle_core(void);

// These wait as wait_while() does, and meanwhile start queued threads.
void await_thread(struct thread* thread);
void run_queued_while(const volatile int* word, int value);
