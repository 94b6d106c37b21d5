// Transactions that begin inside wrappers. The test finds lines by their comments.
#include <atomesh/tm.h>
#include <pthread.h>

#define NOT_INLINED __attribute__((noipa))

enum { ROUNDS = 20 };

static volatile int total;
static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;

static inline void enter_inline(void) { begin_transaction(); }
static inline void leave_inline(void) { end_transaction(); }

NOT_INLINED static void enter(void) {
  while (try_transaction() != ATOMESH_STARTED) continue;
}
NOT_INLINED static void leave(void) { end_transaction(); }

NOT_INLINED static void enter_and_count(void) {
  enter();
  ++total;
}

// With optimization, this function is gone from the stack when its transaction ends.
NOT_INLINED static void count_under_mutex(void) {
  pthread_mutex_lock(&mutex);  // mutex
  ++total;
  pthread_mutex_unlock(&mutex);
}

static inline void leave_scope(int* guard) { (void)guard, end_transaction(); }
#define GUARD __attribute__((cleanup(leave_scope))) int guard = (enter_inline(), 0)

// With -flto, the debugging information has the second block outside the loop's, and both cover it.
NOT_INLINED static void count_in_blocks(void) {
  for (int round = 0; round < ROUNDS; ++round) {
    {
      GUARD;  // first block
      if (__builtin_expect(total < 0, 0)) enter();
    }
    {
      GUARD;  // second block
      total += atomesh_core() + 1;
    }
  }
}

int main(void) {
  atomesh_roi_begin();
  enter_inline(), ++total, leave_inline();  // inlined
  enter();                                  // called
  ++total;
  leave();
  enter_and_count();  // two deep
  end_transaction();
  count_under_mutex();
  count_in_blocks();
  atomesh_roi_end();
  return total != 4 + ROUNDS;
}
