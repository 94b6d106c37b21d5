// Scheduling policies and priorities, as an unprivileged process has them on Linux: only
// SCHED_OTHER, whose one priority is 0.
#include <errno.h>
#include <pthread.h>
#include <sched.h>
#include <stdbool.h>

#include "common/attributes.h"

enum { HIGHEST_REAL_TIME_PRIORITY = 99 };

static bool is_real_time(int policy) { return policy == SCHED_FIFO || policy == SCHED_RR; }

static int policy_error(int policy, int priority) {
  if (is_real_time(policy) && priority >= 1 && priority <= HIGHEST_REAL_TIME_PRIORITY) return EPERM;
  return policy == SCHED_OTHER && priority == 0 ? 0 : EINVAL;
}

WEAK int sched_get_priority_min(int policy) {
  return policy == SCHED_OTHER || is_real_time(policy) ? is_real_time(policy)
                                                       : (errno = EINVAL, -1);
}

WEAK int sched_get_priority_max(int policy) {
  return is_real_time(policy) ? HIGHEST_REAL_TIME_PRIORITY : sched_get_priority_min(policy);
}

WEAK int sched_getscheduler(UNUSED pid_t process) { return SCHED_OTHER; }

WEAK int sched_setscheduler(UNUSED pid_t process, int policy,
                            const struct sched_param* parameters) {
  const int error = policy_error(policy, parameters->sched_priority);
  return error == 0 ? 0 : (errno = error, -1);
}

WEAK int sched_getparam(UNUSED pid_t process, struct sched_param* parameters) {
  return parameters->sched_priority = 0;
}

WEAK int sched_setparam(pid_t process, const struct sched_param* parameters) {
  return sched_setscheduler(process, SCHED_OTHER, parameters);
}

int pthread_getschedparam(UNUSED pthread_t id, int* policy, struct sched_param* parameters) {
  *policy = SCHED_OTHER;
  return parameters->sched_priority = 0;
}

int pthread_setschedparam(UNUSED pthread_t id, int policy, const struct sched_param* parameters) {
  return policy_error(policy, parameters->sched_priority);
}

int pthread_setschedprio(UNUSED pthread_t id, int priority) {
  return policy_error(SCHED_OTHER, priority);
}

int pthread_attr_getschedpolicy(UNUSED const pthread_attr_t* attributes, int* policy) {
  *policy = SCHED_OTHER;
  return 0;
}

int pthread_attr_setschedpolicy(UNUSED pthread_attr_t* attributes, int policy) {
  return is_real_time(policy) ? ENOTSUP : policy_error(policy, 0);
}

int pthread_attr_getschedparam(UNUSED const pthread_attr_t* attributes,
                               struct sched_param* parameters) {
  return parameters->sched_priority = 0;
}

int pthread_attr_setschedparam(UNUSED pthread_attr_t* attributes,
                               const struct sched_param* parameters) {
  return policy_error(SCHED_OTHER, parameters->sched_priority);
}

static int concurrency_hint;

int pthread_getconcurrency(void) { return concurrency_hint; }

int pthread_setconcurrency(int level) {
  if (level < 0) return EINVAL;
  concurrency_hint = level;
  return 0;
}

/// There is no fork(), so the handlers are never due.
int pthread_atfork(UNUSED void (*prepare)(void), UNUSED void (*parent)(void),
                   UNUSED void (*child)(void)) {
  return 0;
}
