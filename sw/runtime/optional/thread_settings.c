// A thread's name and affinity, and the pthread_create() that starts a thread on a core of its
// affinity. A thread never moves, so an affinity that is set later is only recorded.
#define _GNU_SOURCE
#include <atomesh/tm.h>
#include <errno.h>
#include <pthread.h>
#include <reent.h>
#include <sched.h>
#include <stdbool.h>
#include <string.h>
#include <unistd.h>

#include "common/attributes.h"
#include "heap/heap.h"
#include "platform/context.h"
#include "threads/scheduler.h"
#include "threads/thread.h"

enum { NAME_BYTES = 16 };

/// It stays in the list for ever, and serves each later thread whose record has the same address.
struct settings {
  const struct thread* thread;
  struct settings* next;
  cpu_set_t affinity;
  char name[NAME_BYTES];
};

static struct settings* volatile all_settings CACHE_ALIGNED;

static void set_all_cores(cpu_set_t* set) {
  CPU_ZERO(set);
  for (unsigned core = 0; core < atomesh_cores(); ++core) CPU_SET(core, set);
}

/// Null if the heap is full.
static struct settings* settings_of(struct thread* thread) {
  struct settings* settings = all_settings;
  while (settings != NULL && settings->thread != thread) settings = settings->next;
  if (settings == NULL) {
    if ((settings = heap_alloc(sizeof *settings, LINE_BYTES)) == NULL) return NULL;
    *settings = (struct settings){.thread = thread};
    set_all_cores(&settings->affinity);
    do settings->next = all_settings;
    while (!__sync_bool_compare_and_swap(&all_settings, settings->next, settings));
  } else if (!thread->has_settings) {
    settings->name[0] = '\0';
    set_all_cores(&settings->affinity);
  }
  thread->has_settings = true;
  return settings;
}

int pthread_setname_np(pthread_t id, const char* name) {
  if (strlen(name) >= NAME_BYTES) return ERANGE;
  struct settings* const settings = settings_of((struct thread*)id);
  if (settings == NULL) return ENOMEM;
  strcpy(settings->name, name);
  return 0;
}

int pthread_getname_np(pthread_t id, char* name, size_t size) {
  if (size < NAME_BYTES) return ERANGE;
  const struct settings* const settings = settings_of((struct thread*)id);
  if (settings == NULL) return ENOMEM;
  strcpy(name, settings->name);
  return 0;
}

// ---------------------------------------------------------------------------------------- Affinity

/// Copies the cores that exist, and returns how many there were.
static unsigned copy_cores(size_t size, cpu_set_t* set, size_t from_size, const cpu_set_t* from) {
  CPU_ZERO_S(size, set);
  for (unsigned core = 0; core < atomesh_cores(); ++core) {
    if (CPU_ISSET_S(core, from_size, from)) CPU_SET_S(core, size, set);
  }
  return (unsigned)CPU_COUNT_S(size, set);
}

static int get_cores(size_t size, cpu_set_t* set, const cpu_set_t* from) {
  if (size < CPU_ALLOC_SIZE(atomesh_cores())) return EINVAL;
  copy_cores(size, set, sizeof *from, from);
  return 0;
}

/// Most programs pin a thread only to keep it from moving, so the call succeeds all the same.
static void warn_of_misplaced_thread(void) {
  static const char text[] =
      "atomesh: warning: a thread may run outside its affinity; threads never move, and only "
      "pthread_attr_setaffinity_np places one, on a core that is free\n";
  static volatile int has_warned CACHE_ALIGNED;
  if (__atomic_exchange_n(&has_warned, 1, __ATOMIC_SEQ_CST) == 0)
    _write_r(_REENT, STDERR_FILENO, text, sizeof text - 1);
}

int pthread_setaffinity_np(pthread_t id, size_t size, const cpu_set_t* set) {
  struct thread* const thread = (struct thread*)id;
  cpu_set_t cores;
  const unsigned count = copy_cores(sizeof cores, &cores, size, set);
  if (count == 0) return EINVAL;
  struct settings* const settings = settings_of(thread);
  if (settings == NULL) return ENOMEM;
  settings->affinity = cores;
  if (count < atomesh_cores() && !CPU_ISSET(core_of(thread), &cores)) warn_of_misplaced_thread();
  return 0;
}

int pthread_getaffinity_np(pthread_t id, size_t size, cpu_set_t* set) {
  const struct settings* const settings = settings_of((struct thread*)id);
  return settings != NULL ? get_cores(size, set, &settings->affinity) : ENOMEM;
}

/// 0 names the calling thread, and the process's number the main thread.
static pthread_t thread_numbered(pid_t number) {
  return number == 0 ? pthread_self() : number == _getpid_r(_REENT) ? main_thread_id() : 0;
}

WEAK int sched_setaffinity(pid_t number, size_t size, const cpu_set_t* set) {
  const pthread_t id = thread_numbered(number);
  const int error = id != 0 ? pthread_setaffinity_np(id, size, set) : ESRCH;
  return error == 0 ? 0 : (errno = error, -1);
}

WEAK int sched_getaffinity(pid_t number, size_t size, cpu_set_t* set) {
  const pthread_t id = thread_numbered(number);
  const int error = id != 0 ? pthread_getaffinity_np(id, size, set) : ESRCH;
  return error == 0 ? 0 : (errno = error, -1);
}

int pthread_attr_setaffinity_np(pthread_attr_t* attributes, size_t size, const cpu_set_t* set) {
  attributes->has_affinity = size != 0 && set != NULL;
  if (attributes->has_affinity) copy_cores(sizeof(cpu_set_t), &attributes->affinity, size, set);
  return 0;
}

int pthread_attr_getaffinity_np(const pthread_attr_t* attributes, size_t size, cpu_set_t* set) {
  cpu_set_t all;
  set_all_cores(&all);
  return get_cores(size, set, attributes->has_affinity ? &attributes->affinity : &all);
}

static void schedule_by_affinity(struct thread* thread, const pthread_attr_t* attributes) {
  if (attributes == NULL || !attributes->has_affinity) return schedule(thread);
  struct settings* const settings = settings_of(thread);
  if (settings != NULL) settings->affinity = attributes->affinity;
  for (unsigned core = 1; core < atomesh_cores(); ++core) {
    if (CPU_ISSET(core, &attributes->affinity) && schedule_on(thread, core)) return;
  }
  if ((unsigned)CPU_COUNT(&attributes->affinity) < atomesh_cores()) warn_of_misplaced_thread();
  // Programs pin their threads in rising order, so the highest core is the least likely to be
  // asked for.
  for (unsigned core = atomesh_cores() - 1; core > 0; --core) {
    if (schedule_on(thread, core)) return;
  }
  schedule(thread);
}

int pthread_create(pthread_t* id, const pthread_attr_t* attributes, void* (*function)(void*),
                   void* argument) {
  if (attributes != NULL && attributes->has_affinity && CPU_COUNT(&attributes->affinity) == 0)
    return EINVAL;
  return create_thread(id, attributes, function, argument, CALLER, schedule_by_affinity);
}
