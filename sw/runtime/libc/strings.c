// newlib's strcasecmp takes a byte above 127 as negative, and so sorts it first.
#include <ctype.h>
#include <stdint.h>
#include <strings.h>

#include "common/attributes.h"

static int compare_folded(const char* a, const char* b, size_t most) {
  for (; most > 0; --most, ++a, ++b) {
    const int difference = tolower((uint8_t)*a) - tolower((uint8_t)*b);
    if (difference != 0 || *a == '\0') return difference;
  }
  return 0;
}

WEAK int strcasecmp(const char* a, const char* b) { return compare_folded(a, b, SIZE_MAX); }
WEAK int strncasecmp(const char* a, const char* b, size_t most) {
  return compare_folded(a, b, most);
}
