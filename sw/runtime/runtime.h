// What the parts of the runtime share. A core's and a thread's own data lie on that core's stack,
// so none of it is ever in another core's line.
#pragma once

#include <atomesh/tm.h>
#include <pthread.h>
#include <setjmp.h>
#include <stdbool.h>
#include <stdint.h>
#include <sys/reent.h>

// The runtime's own names must not clash with a program's.
#define boot __atomesh_boot
#define fail __atomesh_fail
#define await_change __atomesh_await_change
#define refuse_wait __atomesh_refuse_wait
#define serve_threads __atomesh_serve_threads
#define run_main_thread __atomesh_run_main_thread
#define coreless __atomesh_coreless
#define take_turns __atomesh_take_turns
#define offer_core __atomesh_offer_core
#define libc_thread_begin __atomesh_libc_thread_begin
#define libc_thread_end __atomesh_libc_thread_end
#define run_key_destructors __atomesh_run_key_destructors
#define outwait __atomesh_outwait
#define streams_begin __atomesh_streams_begin
#define heap_begin __atomesh_heap_begin
#define heap_take __atomesh_heap_take
#define heap_give __atomesh_heap_give
#define heap_size_of __atomesh_heap_size_of
#define heap_is_zeroed __atomesh_heap_is_zeroed
#define stm_note_taken __atomesh_stm_note_taken
#define stm_give_later __atomesh_stm_give_later

#define DEVICE(name) (*(volatile uint32_t*)(0x80000000 + ATOMESH_##name))
#define CALLER __builtin_return_address(0)
#define UNUSED __attribute__((unused))
#define WEAK __attribute__((weak))

enum { LINE = 64, OPEN_LEVELS = 3 };
#define ALONE_IN_LINE __attribute__((aligned(LINE)))

struct core {
  unsigned number;
  unsigned parked;  // Threads that have given way to its present one.
  unsigned depth;   // Of a transaction that is a lock, or in software.
  struct stm* stm;
  void (*make_irrevocable)(void);  // stm.c's, which only its users should have to link.
  unsigned unlikely_numbers;
};

struct key_value {
  unsigned generation;
  void* value;
};

/// What a level of open children has in place of the thread's `reent`. Only they write it.
struct child_state {
  struct _reent reent ALONE_IN_LINE;
  struct __locale_t* threads_locale;  // As they last saw it.
};

/// A running thread. Its `__thread` variables lie just below.
struct context {
  /// The open children that it is in. Under `--nesting open` the core answers a transaction's load
  /// of the word at %g7 with that, and otherwise this is 0.
  volatile unsigned open_children;
  struct core* core;
  struct thread* thread;
  struct key_value* keys;
  unsigned threads_started;
  unsigned stream_calls;  // On the terminal: under way, one inside another.
  bool is_main;
  bool has_child_state[OPEN_LEVELS];
  bool unflushed;  // The terminal has some of its bytes.
  jmp_buf exit;
  struct _reent reent;
  struct child_state child_states[OPEN_LEVELS];
};

register struct context* self __asm__("g7");

/// The words that <atomesh/machine.h> lists.
extern const uint32_t* boot;

/// Ends the run, with a message about the call at `caller`.
_Noreturn void fail(const void* caller, const char* first, const char* second);

/// A transaction that waited would be aborted by what it waits for, or would keep that from
/// happening.
void refuse_wait(const void* caller, const char* what);

/// Spins while `*word` is `value`.
void await_change(const volatile void* word, int value, const void* caller, const char* what);

/// The same, for something that the library waits for behind the program's back. It is allowed in a
/// transaction: one in hardware starts again. If that cannot, the run ends with `what`.
void outwait(const volatile int* word, int value, const void* caller, const char* what);

static inline bool try_lock(volatile int* lock) {
  return *lock == 0 && __atomic_exchange_n(lock, 1, __ATOMIC_ACQUIRE) == 0;
}

static inline void take_lock(volatile int* lock, const void* caller, const char* what) {
  while (!try_lock(lock)) await_change(lock, 1, caller, what);
}

static inline void drop_lock(volatile int* lock) { __atomic_store_n(lock, 0, __ATOMIC_RELEASE); }

/// Fibonacci hashing: the upper bits depend on all of the number's.
static inline uint32_t scattered(uint32_t number) { return number * 0x9e3779b9; }

/// An odd number to start a word that threads wait on. A program may free a barrier or a condition,
/// or set it up again, before all that it has woken have looked; they must not find the old value.
static inline unsigned unlikely_number(void) {
  return scattered(++self->core->unlikely_numbers << 11 | self->core->number << 1 | 1);
}

static inline bool in_hardware_transaction(void) {
  return ATOMESH_READ_ASR(ATOMESH_ASR_TRANSACTION) != 0;
}

/// Whether the program has any, and so serial mode may stop a core that holds a lock. It stops none
/// inside a transaction, so the library then uses those instead.
static inline bool has_hardware_transactions(void) {
  extern WEAK char __atomesh_has_transactions[];
  return __atomesh_has_transactions != NULL && ATOMESH_READ_ASR(ATOMESH_ASR_HAS_TM) != 0;
}

// Unlike begin_transaction(), this does not count as one of the program's.
static inline void begin_library_transaction(void) {
  ATOMESH_WRITE_ASR(ATOMESH_ASR_TRANSACTION, ATOMESH_BEGIN);
}
static inline void end_library_transaction(void) { end_transaction(); }

/// Makes a hardware transaction irrevocable, as any access of a device does. Its open children then
/// merge, and so may write what their ancestors have.
static inline void merge_levels(void) { (void)DEVICE(TIMER_HERTZ); }

/// An open child cannot write a line that an ancestor has written. So the heap and newlib have a
/// state for each level of open children, up to OPEN_LEVELS, and one for all else, which is 0.
static inline unsigned open_level(void) {
  if (__builtin_expect(ATOMESH_READ_ASR(ATOMESH_ASR_TRANSACTION) < 2, true)) return 0;
  const unsigned level = self->open_children;
  return level <= OPEN_LEVELS ? level : (merge_levels(), 0);
}

/// Comes before a change of what the library has only once, for all levels.
static inline void leave_open_level(void) {
  if (open_level() > 0) merge_levels();
}

// threads.c and keys.c
_Noreturn void run_main_thread(struct core* core, void* (*function)(void*));
_Noreturn void serve_threads(struct core* core);
void run_key_destructors(void);

// scheduler.c. Every wait outside a transaction goes through it: other threads of the same core may
// run meanwhile.
extern struct coreless { struct thread* volatile first ALONE_IN_LINE; } coreless;
void take_turns(const volatile int* word, int value, bool is_idle);

/// Inline, so that the account of a hang names the function that waits.
static inline void wait_while(const volatile int* word, int value) {
  const bool shares_core = self->core->parked > 0;
  while (__atomic_load_n(word, __ATOMIC_ACQUIRE) == value) {
    if (shares_core || coreless.first != NULL) return take_turns(word, value, /*is_idle=*/false);
  }
}

/// For each round of a wait that also ends at a time.
void offer_core(void);

// reent.c: the C library's state for the calling thread.
void libc_thread_begin(bool is_main);
void libc_thread_end(void);

// streams.c
void streams_begin(void);
void _cleanup_r(struct _reent* reent);

// heap.c. A block has at least the size that was asked for, and is aligned to 8 at least.
void heap_begin(void);
void* heap_take(size_t size, size_t alignment);
void heap_give(void* memory);
size_t heap_size_of(const void* memory);
/// Whether a block that has just been taken is known to hold only zeros.
bool heap_is_zeroed(const void* memory);

// stm.c: for blocks that a transaction in software allocates and frees.
void stm_note_taken(void* memory);
void stm_give_later(void* memory);

static inline bool in_stm(void) { return self->core->stm != NULL && self->core->depth > 0; }

/// Comes before anything that a transaction in software could not undo. It may restart that.
static inline void make_irrevocable(void) {
  if (in_stm()) self->core->make_irrevocable();
}
