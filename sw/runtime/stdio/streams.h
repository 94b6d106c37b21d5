// The start and the end of the process's streams.
#pragma once

#include <sys/reent.h>

#define streams_init __atomesh_streams_init

void streams_init(void);

/// newlib's name for flushing all streams at exit().
void _cleanup_r(struct _reent* reent);
