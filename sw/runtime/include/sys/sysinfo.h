// The number of cores, under the names that GNU gives it.
#pragma once

#include <sys/cdefs.h>

__BEGIN_DECLS
int get_nprocs(void);
int get_nprocs_conf(void);
__END_DECLS
