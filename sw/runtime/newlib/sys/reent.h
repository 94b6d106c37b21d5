// For the build of newlib, which keeps all its state in a `struct _reent`, one for each thread.
// POSIX has just one of each of these for the process.
#pragma once

#include_next <sys/reent.h>

#undef _REENT_STRTOK_LAST
#undef _REENT_RAND48_SEED
#undef _REENT_RAND48_MULT
#undef _REENT_RAND48_ADD
#undef _REENT_SIGNGAM
#undef _REENT_TM
#undef _REENT_ASCTIME_BUF
#undef _REENT_MBLEN_STATE
#undef _REENT_MBTOWC_STATE
#undef _REENT_WCTOMB_STATE
#undef _REENT_MBRLEN_STATE
#undef _REENT_MBRTOWC_STATE
#undef _REENT_MBSRTOWCS_STATE
#undef _REENT_WCRTOMB_STATE
#undef _REENT_WCSRTOMBS_STATE

#define ATOMESH_PROCESS (_GLOBAL_REENT->_new._reent)

#define _REENT_STRTOK_LAST(thread) (ATOMESH_PROCESS._strtok_last)
#define _REENT_RAND48_SEED(thread) (ATOMESH_PROCESS._r48._seed)
#define _REENT_RAND48_MULT(thread) (ATOMESH_PROCESS._r48._mult)
#define _REENT_RAND48_ADD(thread) (ATOMESH_PROCESS._r48._add)
#define _REENT_SIGNGAM(thread) (ATOMESH_PROCESS._gamma_signgam)
#define _REENT_TM(thread) (&ATOMESH_PROCESS._localtime_buf)
#define _REENT_ASCTIME_BUF(thread) (ATOMESH_PROCESS._asctime_buf)
#define _REENT_MBLEN_STATE(thread) (ATOMESH_PROCESS._mblen_state)
#define _REENT_MBTOWC_STATE(thread) (ATOMESH_PROCESS._mbtowc_state)
#define _REENT_WCTOMB_STATE(thread) (ATOMESH_PROCESS._wctomb_state)
#define _REENT_MBRLEN_STATE(thread) (ATOMESH_PROCESS._mbrlen_state)
#define _REENT_MBRTOWC_STATE(thread) (ATOMESH_PROCESS._mbrtowc_state)
#define _REENT_MBSRTOWCS_STATE(thread) (ATOMESH_PROCESS._mbsrtowcs_state)
#define _REENT_WCRTOMB_STATE(thread) (ATOMESH_PROCESS._wcrtomb_state)
#define _REENT_WCSRTOMBS_STATE(thread) (ATOMESH_PROCESS._wcsrtombs_state)
