// Which thread runs on which core. A thread starts on the lowest free core, and stays there. If no
// core is free, the thread is queued until one is, or until it can start as a guest: an additional
// thread on the core of a waiting thread, its host. That happens at once if the host waits for a
// thread's end, and otherwise only when all cores are blocked. A program that has a core for each
// thread is thus never disturbed.
//
// Scheduling is cooperative. A core switches between its threads when one waits and another is
// ready.
#include "threads/scheduler.h"

#include <atomesh/tm.h>
#include <limits.h>
#include <stdbool.h>
#include <stdint.h>

#include "common/attributes.h"
#include "common/spin_lock.h"
#include "heap/heap.h"
#include "platform/context.h"
#include "platform/cpu.h"
#include "platform/host.h"
#include "threads/thread.h"

enum {
  SPINS_TO_BLOCK = 128,  // Iterations of a wait, after which its core counts as blocked.
  POLLS_TO_BLOCK = 64,   // Calls of yield_core(), likewise.
  MIN_DEFAULT_STACK = 32 << 10,
  HEAP_DIVISOR = 16,  // The n-th default stack gets at most heap / HEAP_DIVISOR / n.
};

/// A thread that has yielded to another. It is ready once `*word` is not `value`.
struct parked {
  struct frame* frame;
  const volatile int* word;
  int value;
  struct parked* next;
};

/// The scheduler of one core. Other cores read only the first three members.
static struct scheduler {
  const volatile int* volatile word CACHE_ALIGNED;  // Blocked while this holds `value`.
  volatile int value;
  volatile unsigned blocked_at;  // By the queue's `clock`.

  struct parked* parked;  // The oldest first.
  // Hosts whose guest runs on their own stack, so that they cannot resume before it ends. Encoded
  // as ATOMESH_ASR_DISPLACED is.
  unsigned covered;
  volatile int guests;  // With stacks of their own.
  struct thread* ended;
  unsigned polls;
} schedulers[MAX_CORES];

/// The head of the queue, which every wait reads.
struct run_queue run_queue;

static struct {
  volatile int lock CACHE_ALIGNED;
  struct thread* last;
  volatile unsigned clock;                     // Counts the times that a core has become blocked.
  struct thread* volatile on_core[MAX_CORES];  // On the core's own stack. Core 0 has main.
  volatile unsigned default_stacks;            // How many threads have one.
} queue;

static const volatile int zero;

static struct scheduler* own_scheduler(void) { return &schedulers[self->core->number]; }

// --------------------------------------------------------------------------------------- The queue

/// The lock's holder never waits, so this need not yield the core.
static void lock_queue(void) {
  while (queue.lock != 0 || __atomic_exchange_n(&queue.lock, 1, __ATOMIC_ACQUIRE) != 0) continue;
}

/// Call this with the lock held. Returns `thread` if it was queued, and otherwise null.
static struct thread* dequeue(struct thread* thread) {
  if (thread == NULL || !thread->queued) return NULL;
  struct thread* before = NULL;
  for (struct thread* at = run_queue.first; at != thread; at = at->next) before = at;
  *(before != NULL ? &before->next : &run_queue.first) = thread->next;
  if (queue.last == thread) queue.last = before;
  thread->queued = false;
  report_unstarted(-1);
  return thread;
}

/// Dequeues `wanted`, or the first thread if that is null.
static struct thread* take_queued(struct thread* wanted) {
  lock_queue();
  struct thread* const thread = dequeue(wanted != NULL ? wanted : run_queue.first);
  release_lock(&queue.lock);
  return thread;
}

void schedule(struct thread* thread) {
  lock_queue();
  unsigned core = 1;
  while (core < atomesh_cores() && queue.on_core[core] != NULL) ++core;
  if (core < atomesh_cores()) {
    queue.on_core[core] = thread;
  } else {
    thread->queued = true;
    *(queue.last != NULL ? &queue.last->next : &run_queue.first) = thread;
    queue.last = thread;
    report_unstarted(1);
  }
  release_lock(&queue.lock);
  __atomic_thread_fence(__ATOMIC_SEQ_CST);
  if (core < atomesh_cores()) wake_core(core);
}

bool schedule_on(struct thread* thread, unsigned core) {
  lock_queue();
  const bool is_free = queue.on_core[core] == NULL;
  if (is_free) queue.on_core[core] = thread;
  release_lock(&queue.lock);
  __atomic_thread_fence(__ATOMIC_SEQ_CST);
  if (is_free) wake_core(core);
  return is_free;
}

int core_of(const struct thread* thread) {
  if (thread == self->thread) return (int)self->core->number;
  for (unsigned core = 1; core < atomesh_cores(); ++core) {
    if (queue.on_core[core] == thread) return (int)core;
  }
  return (pthread_t)thread == main_thread_id() ? 0 : -1;
}

// ------------------------------------------------------------------------------------------ Stacks

static size_t core_stack_size(void) { return boot[ATOMESH_BOOT_STACK_SIZE]; }

static size_t stack_bytes(const struct thread* thread) {
  if (thread->stack_size == 0) return core_stack_size();
  if (thread->has_default_stack) return thread->stack_size;
  return (thread->stack_size + thread_overhead() + LINE_BYTES - 1) / LINE_BYTES * LINE_BYTES;
}

static size_t room_on_stack(void) { return (uintptr_t)__builtin_frame_address(0) - stack_start(); }

bool reserve_stack(struct thread* thread) {
  if (thread->stack_size > SIZE_MAX / 4) return false;
  if (thread->stack_size == 0 || stack_bytes(thread) + thread_overhead() <= core_stack_size())
    return true;
  return (thread->stack = heap_alloc(stack_bytes(thread), LINE_BYTES)) != NULL;
}

/// For a guest that asked for no size. Stacks shrink as guests grow in number, so that together
/// they leave most of the heap to the program. If the heap is full, the thread gets no stack.
static void allocate_default_stack(struct thread* thread) {
  const unsigned rank = __atomic_add_fetch(&queue.default_stacks, 1, __ATOMIC_SEQ_CST);
  const size_t share = (boot[ATOMESH_BOOT_STACKS] - boot[ATOMESH_BOOT_HEAP]) / HEAP_DIVISOR / rank;
  for (size_t size = core_stack_size();; size /= 2) {
    const bool is_smallest = size / 2 < MIN_DEFAULT_STACK || size / 4 < thread_overhead();
    if (is_smallest || size <= share || rank == 1) thread->stack = heap_alloc(size, LINE_BYTES);
    if (thread->stack != NULL) {
      thread->stack_size = size;
      thread->has_default_stack = true;
      return;
    }
    if (is_smallest) break;
  }
  __atomic_fetch_sub(&queue.default_stacks, 1, __ATOMIC_SEQ_CST);
}

static void allocate_stack(struct thread* thread) {
  if (thread->stack_size == 0) return allocate_default_stack(thread);
  thread->stack = heap_alloc(stack_bytes(thread), LINE_BYTES);
}

static void free_stack(struct thread* thread) {
  heap_free(thread->stack);
  if (thread->has_default_stack) __atomic_fetch_sub(&queue.default_stacks, 1, __ATOMIC_SEQ_CST);
}

static bool fits_here(const struct thread* thread) {
  const size_t least = thread->stack_size != 0 ? stack_bytes(thread) : core_stack_size() / 8 * 7;
  return thread->stack == NULL && room_on_stack() >= least;
}

// ------------------------------------------------------------------------------- Context switching

/// The present thread is about to run the program's own code.
static void mark_running(struct scheduler* sched) {
  sched->word = NULL;
  report_displaced(self->core->parked + sched->covered);
}

static struct parked** find_ready(struct scheduler* sched) {
  struct parked** link = &sched->parked;
  while (*link != NULL && *(*link)->word == (*link)->value) link = &(*link)->next;
  return *link != NULL ? link : NULL;
}

static struct frame* unpark(struct parked** link) {
  struct parked* const parked = *link;
  *link = parked->next;
  --self->core->parked;
  return parked->frame;
}

/// Switches to `next`. It may return before `*word` has changed.
static void park(struct scheduler* sched, const volatile int* word, int value, struct frame* next) {
  struct parked parked = {.word = word, .value = value};
  struct parked** link = &sched->parked;
  while (*link != NULL) link = &(*link)->next;
  *link = &parked;
  ++self->core->parked;
  sched->word = NULL;
  switch_threads(&parked.frame, next);

  struct thread* const ended = sched->ended;
  if (ended == NULL) return;
  sched->ended = NULL;
  free_stack(ended);
  finish_thread(ended);
}

static bool resume_ready(struct scheduler* sched, const volatile int* word, int value) {
  struct parked** const ready = find_ready(sched);
  if (ready != NULL) park(sched, word, value, unpark(ready));
  return ready != NULL;
}

/// The thread on the core's own stack outlives every guest, so there is always one to resume.
static _Noreturn void run_guest(struct core* core, struct thread* thread) {
  struct context between_threads;
  between_threads.core = core;
  set_self(&between_threads);
  struct scheduler* const sched = own_scheduler();
  mark_running(sched);
  run_thread(core, thread);
  --sched->guests;
  sched->ended = thread;
  struct parked** const ready = find_ready(sched);
  struct frame* unused;
  switch_threads(&unused, unpark(ready != NULL ? ready : &sched->parked));
  __builtin_trap();
}

static void run_here(struct scheduler* sched, struct thread* thread) {
  mark_running(sched);
  run_thread(self->core, thread);
  finish_thread(thread);
}

static unsigned started_threads(void) {
  lock_queue();
  unsigned count = living_threads();
  for (const struct thread* at = run_queue.first; at != NULL; at = at->next) --count;
  release_lock(&queue.lock);
  return count;
}

/// With no room in the heap, the guest runs on the rest of its host's stack.
static void run_on_host_stack(struct scheduler* sched, struct thread* thread) {
  if (thread->stack_size != 0 && !fits_here(thread)) {
    fail(thread->function, "the heap has no room for this thread's stack",
         "; give more --cores, or a larger --memory-size");
  }
  sched->covered =
      started_threads() * ATOMESH_HEAP_IS_FULL + sched->covered % ATOMESH_HEAP_IS_FULL + 1;
  run_here(sched, thread);
  if (--sched->covered % ATOMESH_HEAP_IS_FULL == 0) sched->covered = 0;
}

/// Starts a thread on this core, whose present one waits while `*word` is `value`.
static void start_guest(struct scheduler* sched, struct thread* thread, const volatile int* word,
                        int value) {
  if (thread == NULL) return;
  sched->polls = 0;
  if (thread->stack == NULL) allocate_stack(thread);
  if (thread->stack == NULL) return run_on_host_stack(sched, thread);

  char* const end = thread->stack + stack_bytes(thread);
  struct frame* const first = first_frame(thread->stack, end, run_guest, self->core, thread);
  ++sched->guests;
  park(sched, word, value, first);
}

// ----------------------------------------------------------------------------------------- Waiting

static void declare_blocked(struct scheduler* sched, const volatile int* word, int value,
                            unsigned blocked_at) {
  sched->value = value;
  sched->blocked_at = blocked_at;
  sched->word = word;
}

/// The sum of all cores' `blocked_at`. It is 0 unless all are blocked, and none for longer than
/// this one.
static uint64_t sum_of_block_times(const struct scheduler* own) {
  uint64_t sum = 0;
  for (const struct scheduler* sched = schedulers; sched != schedulers + atomesh_cores(); ++sched) {
    const volatile int* const word = sched->word;
    if (word == NULL || *word != sched->value || sched->blocked_at < own->blocked_at) return 0;
    sum += sched->blocked_at;
  }
  return sum;
}

/// The second scan proves that the cores were all blocked at the same time.
static bool must_yield(const struct scheduler* sched) {
  const uint64_t sum = sum_of_block_times(sched);
  return sum != 0 && sum == sum_of_block_times(sched);
}

void yield_while(const volatile int* word, int value, bool is_idle) {
  struct scheduler* const sched = own_scheduler();
  for (unsigned rounds = 0; __atomic_load_n(word, __ATOMIC_ACQUIRE) == value;) {
    report_displaced(sched->covered);
    if (resume_ready(sched, word, value)) {
      rounds = 0;
    } else if (run_queue.first == NULL) {
      continue;
    } else if (is_idle || (rounds == SPINS_TO_BLOCK && must_yield(sched))) {
      start_guest(sched, take_queued(NULL), word, value);
      rounds = 0;
    } else if (rounds < SPINS_TO_BLOCK && ++rounds == SPINS_TO_BLOCK) {
      declare_blocked(sched, word, value, __atomic_add_fetch(&queue.clock, 1, __ATOMIC_SEQ_CST));
    }
  }
  mark_running(sched);
}

void run_queued_while(const volatile int* word, int value) {
  yield_while(word, value, /*is_idle=*/true);
}

void await_thread(struct thread* thread) {
  struct scheduler* const sched = own_scheduler();
  if (thread->queued && fits_here(thread) && take_queued(thread) != NULL) run_here(sched, thread);
  run_queued_while(&thread->state, RUNNING);
}

// A thread that polls is always ready, and is the last to yield to a new thread.
void yield_core(void) {
  if (__atomesh_depth() != 0 || self->core->depth != 0) return;
  struct scheduler* const sched = own_scheduler();
  if (resume_ready(sched, &zero, 1)) return mark_running(sched);
  if (run_queue.first == NULL || (sched->polls < POLLS_TO_BLOCK && ++sched->polls < POLLS_TO_BLOCK))
    return;
  declare_blocked(sched, &zero, 0, UINT_MAX);
  if (!must_yield(sched)) return;
  start_guest(sched, take_queued(NULL), &zero, 1);
  mark_running(sched);
}

void yield_idle_core(void) {
  if (run_queue.first == NULL) return yield_core();
  struct scheduler* const sched = own_scheduler();
  start_guest(sched, take_queued(NULL), &zero, 1);
  mark_running(sched);
}

/// Once its guests have ended, the core takes the next thread, or is free.
static void release_core(struct scheduler* sched) {
  for (int guests; (guests = sched->guests) > 0;) run_queued_while(&sched->guests, guests);
  lock_queue();
  queue.on_core[sched - schedulers] = dequeue(run_queue.first);
  release_lock(&queue.lock);
  mark_running(sched);
}

void serve_threads(struct core* core) {
  struct context between_threads;
  between_threads.core = core;
  set_self(&between_threads);
  struct scheduler* const sched = own_scheduler();
  for (;;) {
    struct thread* thread;
    while ((thread = queue.on_core[core->number]) == NULL) sleep_core();
    if (thread->stack == NULL) {
      run_thread(core, thread);
      // If it can be, the core is free before a join returns, so that the next thread finds it.
      const bool is_alone = sched->guests == 0;
      if (is_alone) release_core(sched);
      finish_thread(thread);
      if (is_alone) continue;
    } else {
      start_guest(sched, thread, &sched->guests, 1);
    }
    release_core(sched);
  }
}
