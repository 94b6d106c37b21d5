// newlib's <math.h>, without its macro that makes log2(x) an inexact log(x) / M_LN2.
#pragma once

#include_next <math.h>

#undef log2
