// The properties of the system. A program may use these names for its own purposes.
#include <atomesh/tm.h>
#include <errno.h>
#include <sys/sysinfo.h>
#include <time.h>
#include <unistd.h>

#include "common/attributes.h"

enum { SYSTEM_PAGE_BYTES = 4096 };

WEAK long sysconf(int name) {
  switch (name) {
    case _SC_NPROCESSORS_ONLN:
    case _SC_NPROCESSORS_CONF: return (long)atomesh_cores();
    case _SC_PAGESIZE: return SYSTEM_PAGE_BYTES;
    case _SC_CLK_TCK: return CLK_TCK;
    default: return errno = EINVAL, -1;
  }
}

WEAK int getpagesize(void) { return SYSTEM_PAGE_BYTES; }
WEAK int get_nprocs(void) { return (int)atomesh_cores(); }
WEAK int get_nprocs_conf(void) { return (int)atomesh_cores(); }
