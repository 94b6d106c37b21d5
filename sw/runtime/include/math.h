// newlib's <math.h>, without its macro that makes log2(x) an inexact log(x) / M_LN2.
#pragma once

#include <newlib.h>

// newlib declares the functions of a long double only if that is a double. The runtime has them.
#ifndef _LDBL_EQ_DBL
#define _LDBL_EQ_DBL 1
#include_next <math.h>
#undef _LDBL_EQ_DBL
#else
#include_next <math.h>
#endif

#undef log2
