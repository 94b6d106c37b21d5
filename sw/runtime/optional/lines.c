// getline() and getdelim(). Older programs may use these names for their own purposes.
#include <stdio.h>

#include "common/attributes.h"

WEAK ssize_t getdelim(char** line, size_t* room, int delimiter, FILE* file) {
  return __getdelim(line, room, (unsigned char)delimiter, file);
}

WEAK ssize_t getline(char** line, size_t* room, FILE* file) { return __getline(line, room, file); }
