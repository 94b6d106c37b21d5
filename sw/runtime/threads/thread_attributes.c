// The attributes of a new thread.
#include <errno.h>
#include <pthread.h>

#include "common/attributes.h"
#include "platform/host.h"

int pthread_attr_init(pthread_attr_t* attributes) {
  *attributes = (pthread_attr_t){.detach_state = PTHREAD_CREATE_JOINABLE};
  return 0;
}

int pthread_attr_destroy(pthread_attr_t* attributes) { return pthread_attr_init(attributes); }

int pthread_attr_setdetachstate(pthread_attr_t* attributes, int state) {
  if (state != PTHREAD_CREATE_JOINABLE && state != PTHREAD_CREATE_DETACHED) return EINVAL;
  attributes->detach_state = state;
  return 0;
}

int pthread_attr_getdetachstate(const pthread_attr_t* attributes, int* state) {
  *state = attributes->detach_state;
  return 0;
}

int pthread_attr_setstacksize(pthread_attr_t* attributes, size_t size) {
  if (size < PTHREAD_STACK_MIN) return EINVAL;
  attributes->stack_size = size;
  return 0;
}

int pthread_attr_getstacksize(const pthread_attr_t* attributes, size_t* size) {
  *size = attributes->stack_size != 0 ? attributes->stack_size : boot[ATOMESH_BOOT_STACK_SIZE];
  return 0;
}

int pthread_attr_setscope(UNUSED pthread_attr_t* attributes, int scope) {
  return scope == PTHREAD_SCOPE_SYSTEM ? 0 : scope == PTHREAD_SCOPE_PROCESS ? ENOTSUP : EINVAL;
}

int pthread_attr_getscope(UNUSED const pthread_attr_t* attributes, int* scope) {
  *scope = PTHREAD_SCOPE_SYSTEM;
  return 0;
}

/// It takes no memory: the core checks the stack pointer itself.
int pthread_attr_setguardsize(pthread_attr_t* attributes, size_t size) {
  attributes->guard_size = size;
  return 0;
}

int pthread_attr_getguardsize(const pthread_attr_t* attributes, size_t* size) {
  *size = attributes->guard_size;
  return 0;
}

int pthread_attr_setinheritsched(pthread_attr_t* attributes, int inherit) {
  if (inherit != PTHREAD_INHERIT_SCHED && inherit != PTHREAD_EXPLICIT_SCHED) return EINVAL;
  attributes->inherit_sched = inherit;
  return 0;
}

int pthread_attr_getinheritsched(const pthread_attr_t* attributes, int* inherit) {
  *inherit = attributes->inherit_sched;
  return 0;
}
