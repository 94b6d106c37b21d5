// scanf, wscanf and their relatives. newlib's versions read a hexadecimal float as 0, and round a
// float twice.
#include <ctype.h>
#include <limits.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <wchar.h>
#include <wctype.h>

#include "common/attributes.h"
#include "common/parsing.h"

int __srefill_r(struct _reent*, FILE*);

struct input {
  FILE* file;
  size_t used;  // For %n.
  bool has_ended;

  // For wscanf, `format` has a byte for each character of `wide_format`.
  const char* format;
  const wchar_t* wide_format;
  wint_t ahead;  // Read and not yet consumed, or WEOF.

  // The field that is being read.
  size_t width_left;
  bool keeps_wide;  // `text` gets wide characters as they are.
  char* text;
  size_t length;
  size_t room;
};

/// %[position$][*][width][m][size]letter
struct conversion {
  size_t position;
  bool is_suppressed;
  size_t width;
  bool allocates;
  size_t bytes;  // Of an integer.
  bool is_long;  // A double, or wide characters.
  char letter;
  const char* set;  // What follows a [, up to `set_end`.
  const char* set_end;
};

static bool is_string(const FILE* file) { return (file->_flags & __SSTR) != 0; }

static wint_t read_wide(FILE* file) {
  if (!is_string(file)) return _fgetwc_r(_REENT, file);
  if (file->_r <= 0) return WEOF;
  file->_r -= sizeof(wchar_t), file->_p += sizeof(wchar_t);
  return (wint_t)((const wchar_t*)file->_p)[-1];
}

static int peek(struct input* input) {
  FILE* const file = input->file;
  if (input->wide_format != NULL) {
    if (input->ahead == WEOF && !input->has_ended) input->ahead = read_wide(file);
    input->has_ended |= input->ahead == WEOF;
    return input->has_ended ? EOF : (int)input->ahead;
  }
  if (file->_r <= 0 && !input->has_ended) input->has_ended = __srefill_r(_REENT, file) != 0;
  return input->has_ended ? EOF : *file->_p;
}

static void advance(struct input* input) {
  if (input->wide_format == NULL) --input->file->_r, ++input->file->_p;
  input->ahead = WEOF;
  ++input->used;
}

static int in_format(const struct input* input, const char* place) {
  return input->wide_format != NULL ? input->wide_format[place - input->format] : (uint8_t)*place;
}

static bool is_space(const struct input* input, int character) {
  return input->wide_format != NULL ? iswspace((wint_t)character) : isspace(character);
}

static void skip_spaces(struct input* input) {
  while (is_space(input, peek(input))) advance(input);
}

static int peek_in_text(struct input* input) { return input->width_left > 0 ? peek(input) : EOF; }

/// A number has only ASCII.
static int peek_in_field(struct input* input) {
  const int character = peek_in_text(input);
  return character <= SCHAR_MAX ? character : EOF;
}

/// Adds the next character to the field, if it is `wanted`.
static bool take_if(struct input* input, bool wanted) {
  if (!wanted) return false;
  if (input->length + MB_LEN_MAX + sizeof(wchar_t) >= input->room) {
    char* const text = _realloc_r(_REENT, input->text, 2 * input->room + 64);
    input->has_ended = text == NULL;
    if (text == NULL) return false;
    input->text = text;
    input->room = 2 * input->room + 64;
  }
  char* const end = input->text + input->length;
  const wchar_t character = peek(input);
  size_t bytes = 1;
  if (input->keeps_wide) {
    memcpy(end, &character, bytes = sizeof character);
  } else if (input->wide_format == NULL) {
    *end = (char)character;
  } else if ((bytes = wcrtomb(end, character, &(mbstate_t){0})) == (size_t)-1) {
    return false;
  }
  memset(end + bytes, 0, sizeof(wchar_t));
  input->length += bytes;
  --input->width_left;
  advance(input);
  return true;
}

/// Accepts upper and lower case.
static bool take(struct input* input, char wanted) {
  return take_if(input, tolower(peek_in_field(input)) == wanted);
}

static bool take_word(struct input* input, const char* word) {
  while (*word != '\0' && take(input, *word)) ++word;
  return *word == '\0';
}

static bool is_digit_in(int base, int character) {
  return base == 16 ? isxdigit(character) : character >= '0' && character < '0' + base;
}

static bool take_digits(struct input* input, int base) {
  const size_t before = input->length;
  while (take_if(input, is_digit_in(base, peek_in_field(input)))) continue;
  return input->length > before;
}

static void take_sign(struct input* input) {
  if (!take(input, '-')) take(input, '+');
}

static void store_integer(void* place, size_t bytes, uint64_t value) {
  const bool is_big_endian = __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__;
  memcpy(place, is_big_endian ? (char*)(&value + 1) - bytes : (char*)&value, bytes);
}

static bool scan_integer(struct input* input, const struct conversion* conversion, void* place) {
  const char letter = conversion->letter;
  int base = letter == 'i' ? 0 : letter == 'o' ? 8 : letter == 'd' || letter == 'u' ? 10 : 16;
  take_sign(input);
  const bool has_zero = take(input, '0');
  if (has_zero && base % 16 == 0 && take(input, 'x')) base = 16;
  if (base == 0) base = has_zero ? 8 : 10;
  if (!take_digits(input, base) && !has_zero) return false;
  if (place == NULL) return true;
  store_integer(place, conversion->bytes,
                letter == 'd' || letter == 'i' ? (uint64_t)strtoll(input->text, NULL, base)
                                               : strtoull(input->text, NULL, base));
  return true;
}

static bool take_real(struct input* input) {
  take_sign(input);
  if (take(input, 'i'))
    return take_word(input, "nf") && (!take(input, 'i') || take_word(input, "nity"));
  if (take(input, 'n')) {
    if (!take_word(input, "an")) return false;
    if (!take(input, '(')) return true;
    while (take_if(input, isalnum(peek_in_field(input))) || take(input, '_')) continue;
    return take(input, ')');
  }
  const bool has_zero = take(input, '0');
  const int base = has_zero && take(input, 'x') ? 16 : 10;
  bool has_digits = take_digits(input, base) || (has_zero && base == 10);
  if (take(input, '.') && take_digits(input, base)) has_digits = true;
  if (has_digits && take(input, base == 16 ? 'p' : 'e')) {
    take_sign(input);
    take_digits(input, 10);
  }
  return has_digits;
}

static bool scan_real(struct input* input, const struct conversion* conversion, void* place) {
  if (!take_real(input)) return false;
  if (sizeof(long double) > sizeof(double) && place != NULL &&
      conversion->bytes == sizeof(long long))
    return *(long double*)place = strtod(input->text, NULL), true;
  if (place != NULL && conversion->is_long) *(double*)place = strtod(input->text, NULL);
  if (place != NULL && !conversion->is_long) *(float*)place = strtof(input->text, NULL);
  return true;
}

static bool is_in_set(const struct input* input, const char* set, const char* end, int character) {
  const bool is_inverse = *set == '^';
  for (const char* at = set + is_inverse; at != end; ++at) {
    const int first = in_format(input, at);
    if (at[1] == '-' && at + 2 < end && in_format(input, at + 2) >= first) at += 2;
    if (character >= first && character <= in_format(input, at)) return !is_inverse;
  }
  return is_inverse;
}

static bool belongs(struct input* input, const struct conversion* conversion) {
  const int character = peek_in_text(input);
  if (character == EOF) return false;
  if (conversion->letter == '[')
    return is_in_set(input, conversion->set, conversion->set_end, character);
  return conversion->letter == 'c' || !is_space(input, character);
}

/// For wide characters, the width counts characters and not bytes.
static size_t take_characters(struct input* input, const struct conversion* conversion) {
  mbstate_t state = {0};
  size_t count = 0;
  while (take_if(input, belongs(input, conversion))) {
    const char* const last = &input->text[input->length - 1];
    const size_t result =
        conversion->is_long && !input->keeps_wide ? mbrtowc(NULL, last, 1, &state) : 1;
    if (result == (size_t)-1) return 0;
    result == (size_t)-2 ? ++input->width_left : ++count;
  }
  return count;
}

static bool scan_text(struct input* input, const struct conversion* conversion, void* place) {
  input->keeps_wide = input->wide_format != NULL && (conversion->is_long || place == NULL);
  size_t count = take_characters(input, conversion);
  if (count == 0 || place == NULL) return count > 0;
  if (!conversion->is_long) count = input->length;
  if (conversion->letter != 'c') ++count;
  if (conversion->allocates) {
    place = *(void**)place = malloc(conversion->is_long ? count * sizeof(wchar_t) : count);
    if (place == NULL) return false;
  }
  if (input->keeps_wide) {
    memcpy(place, input->text, count * sizeof(wchar_t));
  } else if (conversion->is_long) {
    mbstowcs(place, input->text, count);
  } else {
    memcpy(place, input->text, count);
  }
  return true;
}

/// Starts after the %. A format that ends too soon gives the letter 0.
static struct conversion read_conversion(const char** format) {
  struct conversion conversion = {.width = read_number(format), .bytes = sizeof(int)};
  if (skip(format, '$')) conversion.position = conversion.width, conversion.width = 0;
  conversion.is_suppressed = skip(format, '*');
  if (conversion.width == 0) conversion.width = read_number(format);
  conversion.allocates = skip(format, 'm');
  if (skip(format, 'h')) conversion.bytes = skip(format, 'h') ? 1 : 2;
  conversion.is_long = **format == 'l' || **format == 'L';
  skip(format, 'l');
  if (skip(format, 'l') || skip(format, 'L') || skip(format, 'j') || skip(format, 'q')) {
    conversion.bytes = sizeof(long long);
  }
  if (!skip(format, 'z')) skip(format, 't');
  if (**format == '\0') return conversion;
  if (**format == 'C' || **format == 'S') conversion.is_long = true;
  conversion.letter = (char)tolower((uint8_t) * (*format)++);
  if (conversion.letter == '[') {
    conversion.set = *format;
    skip(format, '^');
    conversion.set_end = **format != '\0' ? strchr(*format + 1, ']') : NULL;
    if (conversion.set_end == NULL) return (struct conversion){0};
    *format = conversion.set_end + 1;
  }
  return conversion;
}

static bool scan_field(struct input* input, const struct conversion* conversion, void* place) {
  const char letter = conversion->letter;
  if (letter == 'n') {
    if (place != NULL) store_integer(place, conversion->bytes, input->used);
    return true;
  }
  if (letter == '\0') return false;
  if (letter != 'c' && letter != '[') skip_spaces(input);
  input->length = 0;
  input->keeps_wide = false;
  input->width_left = conversion->width > 0 ? conversion->width : letter == 'c' ? 1 : SIZE_MAX;
  if (strchr("diouxp", letter) != NULL) return scan_integer(input, conversion, place);
  if (strchr("aefg", letter) != NULL) return scan_real(input, conversion, place);
  return strchr("cs[", letter) != NULL && scan_text(input, conversion, place);
}

/// Every argument is a pointer, and a va_list points to the arguments.
static int scan(struct input* input, void* const* places) {
  const char* format = input->format;
  int assigned = 0;
  for (size_t next = 0; *format != '\0';) {
    if (is_space(input, in_format(input, format))) {
      skip_spaces(input);
      ++format;
    } else if (format[0] != '%' || format[1] == '%') {
      if (skip(&format, '%')) skip_spaces(input);
      if (peek(input) != in_format(input, format++))
        return assigned == 0 && input->has_ended ? EOF : assigned;
      advance(input);
    } else {
      ++format;
      const struct conversion conversion = read_conversion(&format);
      if (conversion.position > 0) next = conversion.position - 1;
      void* const place = conversion.is_suppressed ? NULL : places[next++];
      if (!scan_field(input, &conversion, place)) {
        return assigned == 0 && input->has_ended && input->length == 0 ? EOF : assigned;
      }
      assigned += !conversion.is_suppressed && conversion.letter != 'n';
    }
  }
  return assigned;
}

static int scan_file(struct _reent* reent, FILE* file, const char* format,
                     const wchar_t* wide_format, va_list arguments) {
  struct input input = {.file = file, .format = format, .wide_format = wide_format, .ahead = WEOF};
  if (!is_string(file)) __lock_acquire_recursive(file->_lock);
  const int assigned = scan(&input, arguments);
  if (!is_string(file)) {
    if (input.ahead != WEOF) _ungetwc_r(reent, input.ahead, file);
    __lock_release_recursive(file->_lock);
  }
  _free_r(reent, input.text);
  return assigned;
}

int _vfscanf_r(struct _reent* reent, FILE* file, const char* format, va_list arguments) {
  return scan_file(reent, file, format, NULL, arguments);
}

int _vfwscanf_r(struct _reent* reent, FILE* file, const wchar_t* format, va_list arguments) {
  char bytes[wcslen(format) + 1];
  for (size_t at = 0; at < sizeof bytes; ++at)
    bytes[at] = format[at] <= SCHAR_MAX ? (char)format[at] : '?';
  return scan_file(reent, file, bytes, format, arguments);
}

// newlib's names for them, on a stream and on a string.
extern __typeof__(_vfwscanf_r) __svfwscanf_r __attribute__((alias("_vfwscanf_r")));
extern __typeof__(_vfwscanf_r) __ssvfwscanf_r __attribute__((alias("_vfwscanf_r")));
extern __typeof__(_vfscanf_r) __svfscanf_r __attribute__((alias("_vfscanf_r")));
extern __typeof__(_vfscanf_r) __ssvfscanf_r __attribute__((alias("_vfscanf_r")));

WEAK int vfwscanf(FILE* file, const wchar_t* format, va_list arguments) {
  return _vfwscanf_r(_REENT, file, format, arguments);
}

WEAK int vfscanf(FILE* file, const char* format, va_list arguments) {
  return _vfscanf_r(_REENT, file, format, arguments);
}
