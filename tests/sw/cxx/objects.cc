// Static objects, virtual calls, new and delete, and each of our headers.
#include <atomesh/tm.h>
#include <fenv.h>
#include <pthread.h>
#include <semaphore.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/sysinfo.h>
#include <threads.h>
#include <unistd.h>

struct Base {
  virtual ~Base() = default;
  virtual void use() const = 0;
};

struct alignas(64) Named : Base {
  explicit Named(char letter) : name(letter) { printf("+%c", name), usleep(10); }
  ~Named() override { printf("-%c", name); }
  void use() const override { putchar(reinterpret_cast<uintptr_t>(this) % 64 == 0 ? name : '?'); }
  char name;
};

static Named second('b');
static Named first __attribute__((init_priority(200))) ('a');
static Named third('c');
static unsigned uses;

static int use_local(void* /*argument*/) {
  static Named local('l');
  local.use();
  begin_transaction();
  TM_WRITE(uses, TM_READ(uses) + 1);
  end_transaction();
  return 0;
}

int main() {
  atexit([] { putchar('x'); });
  thrd_t threads[3];
  for (thrd_t& thread : threads) thrd_create(&thread, use_local, nullptr);
  for (thrd_t thread : threads) pthread_join(thread, nullptr);
  const Base* const object = new Named('n');
  object->use();
  delete object;
  delete[] new int[uses];

  sem_t semaphore;
  rusage usage;
  return sem_init(&semaphore, 0, 0) + getrusage(RUSAGE_SELF, &usage) + fegetround() +
         sched_getcpu() + (get_nprocs() != static_cast<int>(atomesh_cores())) + (uses != 3);
}
