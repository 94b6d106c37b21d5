// The functions behind <sched.h>'s CPU_ macros.
#define _GNU_SOURCE
#include <sched.h>
#include <stdlib.h>

cpu_set_t* __atomesh_cpu_alloc(size_t count) { return malloc(CPU_ALLOC_SIZE(count)); }
void __atomesh_cpu_free(cpu_set_t* set) { free(set); }

int __atomesh_cpu_count(size_t size, const cpu_set_t* set) {
  int count = 0;
  for (size_t at = 0; at < size; ++at) {
    for (unsigned bits = ((const unsigned char*)set)[at]; bits != 0; bits &= bits - 1) ++count;
  }
  return count;
}

void __atomesh_cpu_combine(size_t size, cpu_set_t* set, const cpu_set_t* one, char operation,
                           const cpu_set_t* other) {
  for (size_t at = 0; at < size; ++at) {
    const char a = ((const char*)one)[at], b = ((const char*)other)[at];
    ((char*)set)[at] = operation == '&' ? a & b : operation == '|' ? a | b : a ^ b;
  }
}
