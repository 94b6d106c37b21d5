// valloc(), with which Splash-2 and other older benchmarks allocate their shared memory.
#include <malloc.h>
#include <unistd.h>

#include "common/attributes.h"

WEAK void* valloc(size_t size) { return memalign((size_t)getpagesize(), size); }
