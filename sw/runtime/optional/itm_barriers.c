// The loads and stores of the transactional memory ABI, which GCC's instrumented code calls. The
// hardware or the global lock isolates them, so they only keep old values. itm.c has the rest.
#include <stdint.h>
#include <string.h>

#include "optional/itm.h"

// GCC passes the address of a packed member as it is.
#define IS_ALIGNED(place) ((uintptr_t)(place) % __alignof__(*(place)) == 0)

#define LOAD(name, type)                  \
  type name(const type* place) {          \
    if (IS_ALIGNED(place)) return *place; \
    type value;                           \
    memcpy(&value, place, sizeof value);  \
    return value;                         \
  }

#define STORE(name, type)                  \
  void name(type* place, type value) {     \
    itm_will_write(place, sizeof value);   \
    if (IS_ALIGNED(place)) {               \
      *place = value;                      \
    } else {                               \
      memcpy(place, &value, sizeof value); \
    }                                      \
  }

// aR, aW and fW are hints: after a read, after a write, and for a write.
#define BARRIERS(suffix, type)  \
  LOAD(_ITM_R##suffix, type)    \
  LOAD(_ITM_RaR##suffix, type)  \
  LOAD(_ITM_RaW##suffix, type)  \
  LOAD(_ITM_RfW##suffix, type)  \
  STORE(_ITM_W##suffix, type)   \
  STORE(_ITM_WaR##suffix, type) \
  STORE(_ITM_WaW##suffix, type) \
  void _ITM_L##suffix(const type* place) { itm_will_write(place, sizeof *place); }

BARRIERS(U1, uint8_t)
BARRIERS(U2, uint16_t)
BARRIERS(U4, uint32_t)
BARRIERS(U8, uint64_t)
BARRIERS(F, float)
BARRIERS(D, double)
BARRIERS(E, long double)
BARRIERS(CF, float _Complex)
BARRIERS(CD, double _Complex)
BARRIERS(CE, long double _Complex)

void _ITM_LB(const void* place, size_t size) { itm_will_write(place, size); }

// These return `to`: GCC uses that as the result of the memcpy() or memset() that it has replaced.
static void* move_private(void* to, const void* from, size_t size) {
  return memmove(to, from, size);
}

static void* move_shared(void* to, const void* from, size_t size) {
  itm_will_write(to, size);
  return memmove(to, from, size);
}

static void* set_shared(void* to, int byte, size_t size) {
  itm_will_write(to, size);
  return memset(to, byte, size);
}

#define ALIAS(name, function) __typeof__(function) name __attribute__((alias(#function)));
#define COPIES(kinds, function) \
  ALIAS(_ITM_memcpy##kinds, function) ALIAS(_ITM_memmove##kinds, function)

// R and W are the source and the destination. Each is transactional (t) or not (n).
#define COPIES_TO_SHARED(source)    \
  COPIES(source##Wt, move_shared)   \
  COPIES(source##WtaR, move_shared) \
  COPIES(source##WtaW, move_shared)

COPIES_TO_SHARED(Rn)
COPIES_TO_SHARED(Rt)
COPIES_TO_SHARED(RtaR)
COPIES_TO_SHARED(RtaW)
COPIES(RtWn, move_private)
COPIES(RtaRWn, move_private)
COPIES(RtaWWn, move_private)
ALIAS(_ITM_memsetW, set_shared)
ALIAS(_ITM_memsetWaR, set_shared)
ALIAS(_ITM_memsetWaW, set_shared)
