// What compiled C++ calls, by the Itanium C++ ABI, if it has no exceptions and no type information.
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>

#include "common/attributes.h"
#include "heap/heap.h"
#include "platform/host.h"
#include "platform/transactions.h"
#include "threads/wait.h"

// ---------------------------------------------------------------------------------- Static objects

void* __dso_handle;

struct destructor_call {
  void (*destructor)(void*);
  void* object;
};

static void destroy_object(UNUSED int status, void* call) {
  const struct destructor_call* const what = call;
  what->destructor(what->object);
}

int __cxa_atexit(void (*destructor)(void*), void* object, UNUSED void* module) {
  make_irrevocable();
  struct destructor_call* const call = heap_alloc(sizeof *call, 8);
  if (call == NULL) return -1;
  *call = (struct destructor_call){destructor, object};
  return on_exit(destroy_object, call);
}

/// Of a static object in a function. The compiler's own code tests the first byte.
struct guard {
  volatile uint8_t is_constructed;
  volatile int lock;
};

int __cxa_guard_acquire(struct guard* guard) {
  make_irrevocable();
  while (!try_lock(&guard->lock)) {
    wait_or_restart(&guard->lock, 1, CALLER, "another thread is constructing this static object");
  }
  if (!guard->is_constructed) return true;
  release_lock(&guard->lock);
  return false;
}

void __cxa_guard_release(struct guard* guard) {
  guard->is_constructed = true;
  release_lock(&guard->lock);
}

void __cxa_pure_virtual(void) { fail(CALLER, "a pure virtual function was called", ""); }

// ---------------------------------------------------------------------------------- new and delete

/// A program may replace these. The names in the object file are those of C++.
WEAK void* new_object(size_t size) __asm__("_Znwj");
WEAK void* new_array(size_t size) __asm__("_Znaj");
WEAK void delete_object(void* memory) __asm__("_ZdlPv");
WEAK void delete_array(void* memory) __asm__("_ZdaPv");
WEAK void delete_sized_object(void* memory, size_t size) __asm__("_ZdlPvj");
WEAK void delete_sized_array(void* memory, size_t size) __asm__("_ZdaPvj");

// For types that are aligned to more than 8 bytes.
WEAK void* new_aligned(size_t size, size_t alignment) __asm__("_ZnwjSt11align_val_t");
WEAK void* new_aligned_array(size_t size, size_t alignment) __asm__("_ZnajSt11align_val_t");
WEAK void delete_aligned(void* memory) __asm__("_ZdlPvSt11align_val_t");
WEAK void delete_aligned_array(void* memory) __asm__("_ZdaPvSt11align_val_t");
WEAK void delete_sized_aligned(void* memory) __asm__("_ZdlPvjSt11align_val_t");
WEAK void delete_sized_aligned_array(void* memory) __asm__("_ZdaPvjSt11align_val_t");

static void* required(void* memory, const void* caller) {
  if (memory == NULL) fail(caller, "new found the heap full", "; give a larger --memory-size");
  return memory;
}

void __cxa_throw_bad_array_new_length(void) { fail(CALLER, "new[] was given a bad length", ""); }

void* new_object(size_t size) { return required(malloc(size), CALLER); }
void* new_array(size_t size) { return new_object(size); }
void delete_object(void* memory) { free(memory); }
void delete_array(void* memory) { delete_object(memory); }
void delete_sized_object(void* memory, UNUSED size_t size) { delete_object(memory); }
void delete_sized_array(void* memory, UNUSED size_t size) { delete_array(memory); }

void* new_aligned(size_t size, size_t alignment) {
  return required(aligned_alloc(alignment, size), CALLER);
}
void* new_aligned_array(size_t size, size_t alignment) { return new_aligned(size, alignment); }
void delete_aligned(void* memory) { free(memory); }
void delete_aligned_array(void* memory) { free(memory); }
void delete_sized_aligned(void* memory) { free(memory); }
void delete_sized_aligned_array(void* memory) { free(memory); }
