// printf's numbered arguments, as in "%2$s %1$d". newlib misreads any that has a width or a flag.
// So such a format is rewritten without the numbers, and its arguments are reordered to match.
//
// A va_list points to the arguments' words, of which a double or a long long has two.
#include <stdarg.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <wchar.h>

#include "platform/cpu.h"

/// A format of `char` or of `wchar_t`.
struct format {
  const void* text;
  bool is_wide;
};

/// One use of an argument.
struct use {
  size_t number;  // From 1.
  size_t words;
};

typedef int (*printer)(struct _reent*, FILE*, const void* format, va_list);

static unsigned character_at(struct format format, size_t at) {
  return format.is_wide ? ((const unsigned*)format.text)[at] : ((const uint8_t*)format.text)[at];
}

static bool is_one_of(unsigned letter, const char* letters) {
  return letter > 0 && letter < 128 && strchr(letters, (int)letter) != NULL;
}

/// Reads a position such as "12$". Returns 0 if none comes next.
static size_t read_position(struct format format, size_t* at) {
  size_t number = 0;
  size_t end = *at;
  while (character_at(format, end) - '0' < 10)
    number = 10 * number + character_at(format, end++) - '0';
  if (number == 0 || character_at(format, end) != '$') return 0;
  *at = end + 1;
  return number;
}

/// Copies the format without its numbers, and returns how many uses those were.
static size_t strip_positions(struct format format, void* plain, struct use* uses) {
  size_t count = 0;
  bool in_conversion = false;
  struct use value = {0};
  for (size_t from = 0, to = 0;; ++to) {
    const unsigned letter = character_at(format, from++);
    if (format.is_wide) ((unsigned*)plain)[to] = letter;
    if (!format.is_wide) ((uint8_t*)plain)[to] = (uint8_t)letter;
    if (letter == 0) return count;
    if (!in_conversion) {
      in_conversion = letter == '%';
      if (in_conversion) value = (struct use){read_position(format, &from), 1};
    } else if (letter == '*') {
      uses[count] = (struct use){read_position(format, &from), 1};
      if (uses[count].number != 0) ++count;
    } else if (is_one_of(letter, "jq") || (letter == 'l' && character_at(format, from) == 'l')) {
      value.words = 2;
    } else if (!is_one_of(letter, "0123456789.+-#' hlztL")) {
      if (is_one_of(letter, "aAeEfFgG")) value.words = 2;
      if (letter == 'n') value.words = 1;
      // A long double of more than two words is passed by its address.
      if (sizeof(long double) > 8 && character_at(format, from - 2) == 'L') value.words = 1;
      if (value.number != 0) uses[count++] = value;
      in_conversion = false;
    }
  }
}

/// How many words come before an argument. An argument that the format omits counts as one word.
static size_t offset_of(size_t number, const struct use* uses, size_t count) {
  size_t offset = number - 1;
  for (size_t at = 0; at < count; ++at) {
    size_t first = 0;
    while (uses[first].number != uses[at].number) ++first;
    if (first == at && uses[at].number < number) offset += uses[at].words - 1;
  }
  return offset;
}

/// The words of padding before an argument, and before those that precede it.
static size_t padding_up_to(size_t number, const uint32_t* first, const struct use* uses,
                            size_t count) {
  size_t padding = 0;
  for (size_t each = 1; ALIGNS_WIDE_ARGUMENTS && each <= number; ++each) {
    const size_t offset = offset_of(each, uses, count);
    const bool is_wide = offset_of(each + 1, uses, count) - offset == 2;
    if (is_wide && (uintptr_t)(first + offset + padding) % 8 != 0) ++padding;
  }
  return padding;
}

static int print_numbered(printer print, struct _reent* reent, FILE* file, struct format format,
                          va_list arguments) {
  size_t length = 0;
  size_t most = 1;
  while (character_at(format, length) != 0) most += character_at(format, length++) == '$';
  unsigned plain[format.is_wide ? length + 1 : length / sizeof(unsigned) + 1];
  struct use uses[most];
  uint32_t words[2 * most];
  const size_t count = strip_positions(format, plain, uses);
  for (size_t at = 0, filled = 0; at < count; filled += uses[at++].words) {
    const uint32_t* const first = (uint32_t*)arguments + offset_of(uses[at].number, uses, count) +
                                  padding_up_to(uses[at].number, arguments, uses, count);
    if (ALIGNS_WIDE_ARGUMENTS && uses[at].words == 2) filled += (uintptr_t)&words[filled] % 8 / 4;
    memcpy(&words[filled], first, uses[at].words * sizeof *words);
  }
  return print(reent, file, plain, count > 0 ? words : arguments);
}

// Every variant of printf calls one of these.
#define WRAP_PRINTER(name, find, is_wide)                                                    \
  int __real_##name(struct _reent*, FILE*, const void*, va_list);                            \
  int __wrap_##name(struct _reent* reent, FILE* file, const void* text, va_list list) {      \
    if (find(text, '$') == NULL) return __real_##name(reent, file, text, list);              \
    return print_numbered(__real_##name, reent, file, (struct format){text, is_wide}, list); \
  }

WRAP_PRINTER(_vfprintf_r, strchr, false)
WRAP_PRINTER(_svfprintf_r, strchr, false)
WRAP_PRINTER(_vfwprintf_r, wcschr, true)
WRAP_PRINTER(_svfwprintf_r, wcschr, true)

int __wrap_vfprintf(FILE* file, const char* text, va_list list) {
  return __wrap__vfprintf_r(_REENT, file, text, list);
}

int __wrap_vfwprintf(FILE* file, const wchar_t* text, va_list list) {
  return __wrap__vfwprintf_r(_REENT, file, text, list);
}
