// For the build of libstdc++, in place of its header for newlib: what the runtime has, and
// libstdc++'s configure does not look for on such a system.
#pragma once

#define _GLIBCXX_HAVE_TLS 1
#define _GLIBCXX_HAVE_ALIGNED_ALLOC 1
#define _GLIBCXX_HAVE_STRTOLD 1
#define _GLIBCXX_HAVE_TIMESPEC_GET 1
#define _GLIBCXX_HAVE_QUICK_EXIT 1
#define _GLIBCXX_HAVE_AT_QUICK_EXIT 1

// A weak reference would not take its function from an archive.
#define _GLIBCXX_GTHREAD_USE_WEAK 0
