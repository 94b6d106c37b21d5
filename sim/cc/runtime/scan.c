// scanf and its kin. newlib's own reads a hexadecimal float as 0, and rounds a float twice.
#include <ctype.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <wchar.h>

#include "parsing.h"
#include "runtime.h"

int __srefill_r(struct _reent*, FILE*);

struct input {
  FILE* file;
  size_t used;  // For %n.
  bool has_ended;

  // The field that is being read.
  size_t width_left;
  char* text;
  size_t length;
  size_t room;
};

/// %[position$][*][width][m][size]letter
struct conversion {
  size_t position;
  bool is_dropped;
  size_t width;
  bool allocates;
  size_t bytes;  // Of a whole number.
  bool is_long;  // A double, or wide characters.
  char letter;
  const char* set;  // What follows a [, up to `set_end`.
  const char* set_end;
};

static int peek(struct input* input) {
  FILE* const file = input->file;
  if (file->_r <= 0 && !input->has_ended) input->has_ended = __srefill_r(_REENT, file) != 0;
  return input->has_ended ? EOF : *file->_p;
}

static void pass(struct input* input) {
  --input->file->_r, ++input->file->_p;
  ++input->used;
}

static void pass_spaces(struct input* input) {
  while (isspace(peek(input))) pass(input);
}

static int peek_in_field(struct input* input) { return input->width_left > 0 ? peek(input) : EOF; }

/// Adds the next character to the field, if it is `wanted`.
static bool take_if(struct input* input, bool wanted) {
  if (!wanted) return false;
  if (input->length + 1 >= input->room) {
    char* const text = _realloc_r(_REENT, input->text, 2 * input->room + 64);
    input->has_ended = text == NULL;
    if (text == NULL) return false;
    input->text = text;
    input->room = 2 * input->room + 64;
  }
  input->text[input->length++] = (char)*input->file->_p;
  input->text[input->length] = '\0';
  --input->width_left;
  pass(input);
  return true;
}

/// In either case.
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

static void store_whole(void* place, size_t bytes, uint64_t value) {
  memcpy(place, (char*)(&value + 1) - bytes, bytes);  // SPARC is big-endian.
}

static bool scan_whole(struct input* input, const struct conversion* conversion, void* place) {
  const char letter = conversion->letter;
  int base = letter == 'i' ? 0 : letter == 'o' ? 8 : letter == 'd' || letter == 'u' ? 10 : 16;
  take_sign(input);
  const bool has_zero = take(input, '0');
  if (has_zero && base % 16 == 0 && take(input, 'x')) base = 16;
  if (base == 0) base = has_zero ? 8 : 10;
  if (!take_digits(input, base) && !has_zero) return false;
  if (place == NULL) return true;
  store_whole(place, conversion->bytes,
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
  if (place != NULL && conversion->is_long) *(double*)place = strtod(input->text, NULL);
  if (place != NULL && !conversion->is_long) *(float*)place = strtof(input->text, NULL);
  return true;
}

static bool is_in_set(const char* set, const char* end, int character) {
  const bool is_inverse = *set == '^';
  for (const char* at = set + is_inverse; at != end; ++at) {
    const uint8_t first = (uint8_t)*at;
    if (at[1] == '-' && at + 2 < end && (uint8_t)at[2] >= first) at += 2;
    if (character >= first && character <= (uint8_t)*at) return !is_inverse;
  }
  return is_inverse;
}

static bool belongs(const struct conversion* conversion, int character) {
  if (character == EOF) return false;
  if (conversion->letter == '[') return is_in_set(conversion->set, conversion->set_end, character);
  return conversion->letter == 'c' || !isspace(character);
}

/// For wide characters the width counts those, and not their bytes.
static size_t take_characters(struct input* input, const struct conversion* conversion) {
  mbstate_t state = {0};
  size_t count = 0;
  while (take_if(input, belongs(conversion, peek_in_field(input)))) {
    const char* const last = &input->text[input->length - 1];
    const size_t result = conversion->is_long ? mbrtowc(NULL, last, 1, &state) : 1;
    if (result == (size_t)-1) return 0;
    result == (size_t)-2 ? ++input->width_left : ++count;
  }
  return count;
}

static bool scan_text(struct input* input, const struct conversion* conversion, void* place) {
  size_t count = take_characters(input, conversion);
  if (count == 0 || place == NULL) return count > 0;
  if (conversion->letter != 'c') ++count;
  if (conversion->allocates) {
    place = *(void**)place = malloc(conversion->is_long ? count * sizeof(wchar_t) : count);
    if (place == NULL) return false;
  }
  if (conversion->is_long) mbstowcs(place, input->text, count);
  if (!conversion->is_long) memcpy(place, input->text, count);
  return true;
}

/// From after the %. A format that ends too soon gives the letter 0.
static struct conversion read_conversion(const char** format) {
  struct conversion conversion = {.width = read_number(format), .bytes = sizeof(int)};
  if (skip(format, '$')) conversion.position = conversion.width, conversion.width = 0;
  conversion.is_dropped = skip(format, '*');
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
    if (place != NULL) store_whole(place, conversion->bytes, input->used);
    return true;
  }
  if (letter == '\0') return false;
  if (letter != 'c' && letter != '[') pass_spaces(input);
  input->length = 0;
  input->width_left = conversion->width > 0 ? conversion->width : letter == 'c' ? 1 : SIZE_MAX;
  if (strchr("diouxp", letter) != NULL) return scan_whole(input, conversion, place);
  if (strchr("aefg", letter) != NULL) return scan_real(input, conversion, place);
  return strchr("cs[", letter) != NULL && scan_text(input, conversion, place);
}

/// Every argument is a pointer, and on SPARC a va_list points to the arguments.
static int scan(struct input* input, const char* format, void* const* places) {
  int assigned = 0;
  for (size_t next = 0; *format != '\0';) {
    if (isspace((uint8_t)*format)) {
      pass_spaces(input);
      ++format;
    } else if (format[0] != '%' || format[1] == '%') {
      if (skip(&format, '%')) pass_spaces(input);
      if (peek(input) != (uint8_t)*format++)
        return assigned == 0 && input->has_ended ? EOF : assigned;
      pass(input);
    } else {
      ++format;
      const struct conversion conversion = read_conversion(&format);
      if (conversion.position > 0) next = conversion.position - 1;
      void* const place = conversion.is_dropped ? NULL : places[next++];
      if (!scan_field(input, &conversion, place)) {
        return assigned == 0 && input->has_ended && input->length == 0 ? EOF : assigned;
      }
      assigned += !conversion.is_dropped && conversion.letter != 'n';
    }
  }
  return assigned;
}

int _vfscanf_r(struct _reent* reent, FILE* file, const char* format, va_list arguments) {
  struct input input = {.file = file};
  const bool is_string = (file->_flags & __SSTR) != 0;
  if (!is_string) __lock_acquire_recursive(file->_lock);
  const int assigned = scan(&input, format, arguments);
  if (!is_string) __lock_release_recursive(file->_lock);
  _free_r(reent, input.text);
  return assigned;
}

// newlib's names for it, on a stream and on a string.
extern __typeof__(_vfscanf_r) __svfscanf_r __attribute__((alias("_vfscanf_r")));
extern __typeof__(_vfscanf_r) __ssvfscanf_r __attribute__((alias("_vfscanf_r")));

WEAK int vfscanf(FILE* file, const char* format, va_list arguments) {
  return _vfscanf_r(_REENT, file, format, arguments);
}
