// Which thread runs on which core. A thread starts on the lowest core that is free, and stays
// there. If none is, it is queued until one is, or until it can be the guest of a thread that
// waits: at once if that one waits for a thread's end, and otherwise only when all cores are
// blocked. A program that has a core for each thread is thus never disturbed.
//
// Nothing interrupts a thread. Those of one core take turns whenever one waits and another is
// ready.
#include "scheduler.h"

#include <limits.h>

enum {
  MOST_CORES = 1024,
  PATIENCE = 128,  // Rounds of a wait, after which its core counts as blocked.
  POLLS = 64,      // Calls of offer_core() that do as much.
  LEAST_GRANT = 32 << 10,
  GRANTS_IN_HEAP = 16,  // The n-th grant is at most an n-th of this part of the heap.
};

/// A thread that has given way to another. It is ready once `*word` is not `value`.
struct parked {
  struct frame* frame;
  const volatile int* word;
  int value;
  struct parked* next;
};

/// What switch_threads() leaves on a stack.
struct frame {
  struct context* context;
  char* stack_start;
  char* stack_end;
  uint32_t other_locals[5];
  void* arguments[6];
  struct frame* caller;
  uintptr_t call;  // The address of the instruction.
  uint32_t fsr;
  uint32_t rest[7];
};

void switch_threads(struct frame** leave, struct frame* enter) __asm__("__atomesh_switch_threads");

/// The threads of one core. Other cores read only the first three members.
static struct seat {
  const volatile int* volatile word ALONE_IN_LINE;  // If the core is blocked: while it is `value`.
  volatile int value;
  volatile unsigned turn;  // Lower for a core that has been blocked for longer.

  struct parked* parked;  // The oldest first.
  // Threads that have another on their own stack, and may be ready before it: as for
  // ATOMESH_ASR_DISPLACED.
  unsigned buried;
  volatile int guests;  // With stacks of their own.
  struct thread* ended;
  unsigned polls;
} seats[MOST_CORES];

/// The head of the queue, which every wait reads.
struct coreless coreless;

static struct {
  volatile int lock ALONE_IN_LINE;
  struct thread* last;
  volatile unsigned turns;
  struct thread* volatile on_core[MOST_CORES];  // On the core's own stack. Core 0 has main.
  volatile unsigned grants;  // Guests that asked for no size, and have a stack from the heap.
} queue;

static const volatile int zero;

static struct seat* own_seat(void) { return &seats[self->core->number]; }

// ---------------------------------------------------------------------------------------- The
// queue

/// Its holder never waits, so neither need this give its core away.
static void lock_queue(void) {
  while (queue.lock != 0 || __atomic_exchange_n(&queue.lock, 1, __ATOMIC_ACQUIRE) != 0) continue;
}

/// With the lock held. Gives `thread`, which may be null, if that is queued.
static struct thread* unqueue(struct thread* thread) {
  if (thread == NULL || !thread->queued) return NULL;
  struct thread* before = NULL;
  for (struct thread* at = coreless.first; at != thread; at = at->next) before = at;
  *(before != NULL ? &before->next : &coreless.first) = thread->next;
  if (queue.last == thread) queue.last = before;
  thread->queued = false;
  ATOMESH_WRITE_ASR(ATOMESH_ASR_UNSTARTED, -1);
  return thread;
}

/// That thread, or the first.
static struct thread* take_queued(struct thread* wanted) {
  lock_queue();
  struct thread* const thread = unqueue(wanted != NULL ? wanted : coreless.first);
  drop_lock(&queue.lock);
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
    *(queue.last != NULL ? &queue.last->next : &coreless.first) = thread;
    queue.last = thread;
    ATOMESH_WRITE_ASR(ATOMESH_ASR_UNSTARTED, 1);
  }
  drop_lock(&queue.lock);
  __atomic_thread_fence(__ATOMIC_SEQ_CST);
  if (core < atomesh_cores()) ATOMESH_WRITE_ASR(ATOMESH_ASR_WAKE, core);
}

// -------------------------------------------------------------------------------------------
// Stacks

static size_t usual_stack(void) { return boot[ATOMESH_BOOT_STACK_SIZE]; }

static size_t stack_bytes(const struct thread* thread) {
  if (thread->stack_size == 0) return usual_stack();
  if (thread->has_grant) return thread->stack_size;
  return (thread->stack_size + thread_overhead() + LINE - 1) / LINE * LINE;
}

static size_t room_on_stack(void) {
  return (uintptr_t)__builtin_frame_address(0) - ATOMESH_READ_ASR(ATOMESH_ASR_STACK_START);
}

bool reserve_stack(struct thread* thread) {
  if (thread->stack_size > SIZE_MAX / 4) return false;
  if (thread->stack_size == 0 || stack_bytes(thread) + thread_overhead() <= usual_stack())
    return true;
  return (thread->stack = heap_take(stack_bytes(thread), LINE)) != NULL;
}

/// For a guest that asked for no size. Stacks shrink as guests grow in number, so that together
/// they leave most of the heap to the program. If it has taken that too, the thread gets none.
static void grant_stack(struct thread* thread) {
  const unsigned rank = __atomic_add_fetch(&queue.grants, 1, __ATOMIC_SEQ_CST);
  const size_t share =
      (boot[ATOMESH_BOOT_STACKS] - boot[ATOMESH_BOOT_HEAP]) / GRANTS_IN_HEAP / rank;
  for (size_t size = usual_stack();; size /= 2) {
    const bool is_least = size / 2 < LEAST_GRANT || size / 4 < thread_overhead();
    if (is_least || size <= share || rank == 1) thread->stack = heap_take(size, LINE);
    if (thread->stack != NULL) {
      thread->stack_size = size;
      thread->has_grant = true;
      return;
    }
    if (is_least) break;
  }
  __atomic_fetch_sub(&queue.grants, 1, __ATOMIC_SEQ_CST);
}

static void take_stack(struct thread* thread) {
  if (thread->stack_size == 0) return grant_stack(thread);
  thread->stack = heap_take(stack_bytes(thread), LINE);
}

static void give_stack(struct thread* thread) {
  heap_give(thread->stack);
  if (thread->has_grant) __atomic_fetch_sub(&queue.grants, 1, __ATOMIC_SEQ_CST);
}

static bool fits_here(const struct thread* thread) {
  const size_t least = thread->stack_size != 0 ? stack_bytes(thread) : usual_stack() / 8 * 7;
  return thread->stack == NULL && room_on_stack() >= least;
}

// ------------------------------------------------------------------------------------ Taking turns

static void report_displaced(unsigned count) { ATOMESH_WRITE_ASR(ATOMESH_ASR_DISPLACED, count); }

/// The present thread is about to run the program's own code.
static void go_on(struct seat* seat) {
  seat->word = NULL;
  report_displaced(self->core->parked + seat->buried);
}

static struct parked** find_ready(struct seat* seat) {
  struct parked** link = &seat->parked;
  while (*link != NULL && *(*link)->word == (*link)->value) link = &(*link)->next;
  return *link != NULL ? link : NULL;
}

static struct frame* unpark(struct parked** link) {
  struct parked* const parked = *link;
  *link = parked->next;
  --self->core->parked;
  return parked->frame;
}

/// It may come back before `*word` has changed.
static void park(struct seat* seat, const volatile int* word, int value, struct frame* next) {
  struct parked parked = {.word = word, .value = value};
  struct parked** link = &seat->parked;
  while (*link != NULL) link = &(*link)->next;
  *link = &parked;
  ++self->core->parked;
  seat->word = NULL;
  switch_threads(&parked.frame, next);

  struct thread* const ended = seat->ended;
  if (ended == NULL) return;
  seat->ended = NULL;
  give_stack(ended);
  finish_thread(ended);
}

static bool resume_ready(struct seat* seat, const volatile int* word, int value) {
  struct parked** const ready = find_ready(seat);
  if (ready != NULL) park(seat, word, value, unpark(ready));
  return ready != NULL;
}

/// The thread on the core's own stack outlasts every guest, so there is one to go on with.
static _Noreturn void run_guest(struct core* core, struct thread* thread) {
  struct context between_threads;
  between_threads.core = core;
  self = &between_threads;
  struct seat* const seat = own_seat();
  go_on(seat);
  run_thread(core, thread);
  --seat->guests;
  seat->ended = thread;
  struct parked** const ready = find_ready(seat);
  struct frame* unused;
  switch_threads(&unused, unpark(ready != NULL ? ready : &seat->parked));
  __builtin_trap();
}

static void run_here(struct seat* seat, struct thread* thread) {
  go_on(seat);
  run_thread(self->core, thread);
  finish_thread(thread);
}

static unsigned started_threads(void) {
  lock_queue();
  unsigned count = living_threads();
  for (const struct thread* at = coreless.first; at != NULL; at = at->next) --count;
  drop_lock(&queue.lock);
  return count;
}

/// With no room in the heap, the guest runs on the rest of its host's stack.
static void bury_host(struct seat* seat, struct thread* thread) {
  if (thread->stack_size != 0 && !fits_here(thread)) {
    fail(thread->function, "the heap has no room for this thread's stack",
         "; give more --cores, or a larger --memory-size");
  }
  seat->buried = started_threads() * ATOMESH_HEAP_IS_FULL + seat->buried % ATOMESH_HEAP_IS_FULL + 1;
  run_here(seat, thread);
  if (--seat->buried % ATOMESH_HEAP_IS_FULL == 0) seat->buried = 0;
}

/// Starts a thread on this core, whose present one waits while `*word` is `value`.
static void host(struct seat* seat, struct thread* thread, const volatile int* word, int value) {
  if (thread == NULL) return;
  seat->polls = 0;
  if (thread->stack == NULL) take_stack(thread);
  if (thread->stack == NULL) return bury_host(seat, thread);

  // switch_threads() returns from this frame, as if run_guest() had been called from the one above.
  enum { RETURN_OFFSET = 8 };
  char* const end = thread->stack + stack_bytes(thread);
  struct frame* const first = (struct frame*)end - 2;
  *first = (struct frame){.stack_start = thread->stack,
                          .stack_end = end,
                          .arguments = {self->core, thread},
                          .caller = first + 1,
                          .call = (uintptr_t)run_guest - RETURN_OFFSET};
  ++seat->guests;
  park(seat, word, value, first);
}

// ------------------------------------------------------------------------------------------
// Waiting

static void declare_blocked(struct seat* seat, const volatile int* word, int value, unsigned turn) {
  seat->value = value;
  seat->turn = turn;
  seat->word = word;
}

/// Adds up the turns. 0 unless all cores are blocked, and none for longer than this one.
static uint64_t turns_of_blocked(const struct seat* own) {
  uint64_t sum = 0;
  for (const struct seat* seat = seats; seat != seats + atomesh_cores(); ++seat) {
    const volatile int* const word = seat->word;
    if (word == NULL || *word != seat->value || seat->turn < own->turn) return 0;
    sum += seat->turn;
  }
  return sum;
}

/// The second look shows that the cores were all blocked at one time.
static bool must_give_way(const struct seat* seat) {
  const uint64_t turns = turns_of_blocked(seat);
  return turns != 0 && turns == turns_of_blocked(seat);
}

void take_turns(const volatile int* word, int value, bool is_idle) {
  struct seat* const seat = own_seat();
  for (unsigned rounds = 0; __atomic_load_n(word, __ATOMIC_ACQUIRE) == value;) {
    report_displaced(seat->buried);
    if (resume_ready(seat, word, value)) {
      rounds = 0;
    } else if (coreless.first == NULL) {
      continue;
    } else if (is_idle || (rounds == PATIENCE && must_give_way(seat))) {
      host(seat, take_queued(NULL), word, value);
      rounds = 0;
    } else if (rounds < PATIENCE && ++rounds == PATIENCE) {
      declare_blocked(seat, word, value, __atomic_add_fetch(&queue.turns, 1, __ATOMIC_SEQ_CST));
    }
  }
  go_on(seat);
}

void work_while(const volatile int* word, int value) { take_turns(word, value, /*is_idle=*/true); }

void await_thread(struct thread* thread) {
  struct seat* const seat = own_seat();
  if (thread->queued && fits_here(thread) && take_queued(thread) != NULL) run_here(seat, thread);
  work_while(&thread->state, RUNNING);
}

// A thread that polls is always ready, and is the last to give way to a new one.
void offer_core(void) {
  if (ATOMESH_READ_ASR(ATOMESH_ASR_TRANSACTION) != 0 || self->core->depth != 0) return;
  struct seat* const seat = own_seat();
  if (resume_ready(seat, &zero, 1)) return go_on(seat);
  if (coreless.first == NULL || (seat->polls < POLLS && ++seat->polls < POLLS)) return;
  declare_blocked(seat, &zero, 0, UINT_MAX);
  if (!must_give_way(seat)) return;
  host(seat, take_queued(NULL), &zero, 1);
  go_on(seat);
}

/// Once its guests have ended, the core takes the next thread, or is free.
static void vacate(struct seat* seat) {
  for (int guests; (guests = seat->guests) > 0;) work_while(&seat->guests, guests);
  lock_queue();
  queue.on_core[seat - seats] = unqueue(coreless.first);
  drop_lock(&queue.lock);
  go_on(seat);
}

void serve_threads(struct core* core) {
  struct context between_threads;
  between_threads.core = core;
  self = &between_threads;
  struct seat* const seat = own_seat();
  for (;;) {
    struct thread* thread;
    while ((thread = queue.on_core[core->number]) == NULL) ATOMESH_WRITE_ASR(ATOMESH_ASR_SLEEP, 0);
    if (thread->stack == NULL) {
      run_thread(core, thread);
      // If it can be, the core is free before a join returns, so that the next thread finds it.
      const bool is_alone = seat->guests == 0;
      if (is_alone) vacate(seat);
      finish_thread(thread);
      if (is_alone) continue;
    } else {
      host(seat, thread, &seat->guests, 1);
    }
    vacate(seat);
  }
}
