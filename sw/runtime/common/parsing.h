// Parsing helpers. Each advances `*text` past what it has read.
#pragma once

#include <ctype.h>
#include <stdbool.h>

static inline bool skip(const char** text, char expected) {
  if (**text != expected) return false;
  ++*text;
  return true;
}

/// 0 if there is no digit.
static inline unsigned read_number(const char** text) {
  unsigned number = 0;
  while (isdigit((unsigned char)**text)) number = 10 * number + (unsigned)(*(*text)++ - '0');
  return number;
}
