// What instrumented C++ calls under -fgnu-tm, for new, delete and exceptions. itm.c has the rest.
#include <stddef.h>
#include <stdint.h>

#include "common/attributes.h"
#include "optional/undo_log.h"
#include "platform/host.h"

// ---------------------------------------------------------------------------------- new and delete

/// GCC names an operator's instrumented clone _ZGTt and the rest of its symbol. `kind` is w for an
/// object and a for an array, and `freeing` is l and a. The form without exceptions takes a tag.
#define OPERATORS(kind, freeing)                                                                   \
  void* _Zn##kind##j(size_t size);                                                                 \
  void* _Zn##kind##jRKSt9nothrow_t(size_t size, const void* tag);                                  \
  void _Zd##freeing##Pv(void* memory);                                                             \
  void* _ZGTtn##kind##j(size_t size) {                                                             \
    return deleted_on_undo(_Zn##kind##j(size), _Zd##freeing##Pv);                                  \
  }                                                                                                \
  void* _ZGTtn##kind##jRKSt9nothrow_t(size_t size, const void* tag) {                              \
    return deleted_on_undo(_Zn##kind##jRKSt9nothrow_t(size, tag), _Zd##freeing##Pv);               \
  }                                                                                                \
  void _ZGTtd##freeing##Pv(void* memory) { log_action(CALL_ON_COMMIT, _Zd##freeing##Pv, memory); } \
  void _ZGTtd##freeing##Pvj(void* memory, UNUSED size_t size) { _ZGTtd##freeing##Pv(memory); }     \
  void _ZGTtd##freeing##PvRKSt9nothrow_t(void* memory, UNUSED const void* tag) {                   \
    _ZGTtd##freeing##Pv(memory);                                                                   \
  }

static void* deleted_on_undo(void* memory, void (*delete)(void*)) {
  log_action(CALL_ON_UNDO, delete, memory);
  return memory;
}

OPERATORS(w, l)
OPERATORS(a, a)

// -------------------------------------------------------------------------------------- Exceptions

void* __cxa_allocate_exception(size_t size);
void __cxa_free_exception(void* exception);
_Noreturn void __cxa_throw(void* exception, void* type, void (*destructor)(void*));
void* __cxa_begin_catch(void* exception);
void __cxa_end_catch(void);

static void refuse_undo(void* thrower) {
  fail(thrower, "__transaction_cancel cannot undo this exception",
       ": the transaction runs instrumented; let it commit once it has thrown or caught");
}

/// libstdc++'s state for exceptions is not instrumented, and so is not in the log.
static void forbid_undo(void* caller) { log_action(CALL_ON_UNDO, refuse_undo, caller); }

void* _ITM_cxa_allocate_exception(size_t size) {
  forbid_undo(CALLER);
  return __cxa_allocate_exception(size);
}

void* _ITM_cxa_begin_catch(void* exception) {
  forbid_undo(CALLER);
  return __cxa_begin_catch(exception);
}

void _ITM_cxa_free_exception(void* exception) { __cxa_free_exception(exception); }
void _ITM_cxa_end_catch(void) { __cxa_end_catch(); }

void _ITM_cxa_throw(void* exception, void* type, void (*destructor)(void*)) {
  __cxa_throw(exception, type, destructor);
}

/// libstdc++'s exceptions call the barriers by weak references, which take no file from an archive.
uint8_t _ITM_RU1(const uint8_t* place);
__attribute__((used)) static __typeof__(_ITM_RU1)* const barriers = _ITM_RU1;
